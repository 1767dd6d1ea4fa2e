# The way in
"Find roles": "Поиск ролей"
"Create and find roles": "Создать и найти роли"
"The file has no roles, so each distinct set of access becomes one. This creates the project, and proposes fewer.": "В файле нет ролей, поэтому ролью становится каждый отдельный набор доступов. Кнопка создаст проект и предложит меньшее число ролей."
"Would fewer roles do?": "Можно ли обойтись меньшим числом ролей?"
"There is no access to find roles in yet": "Пока нет доступов, по которым можно искать роли"
"Import a list of who can do what, or draw some roles and give them to users.": "Импортируйте список, кому что можно, или нарисуйте несколько ролей и назначьте их пользователям."

# The search
"Goal": "Цель"
"Simplest policy": "Простейшая политика"
"Fewest roles": "Минимум ролей"
"The fewest roles, links, grants and assignments together": "Наименьшее общее число ролей, связей, разрешений и назначений"
"Keep a role as it is…": "Закрепить роль…"
"Do not keep “%s”": "Не закреплять «%s»"
"“%s” does not name one role to keep. Only the policy’s present roles can be kept.": "По имени «%s» не удалось определить роль. Закрепить можно только уже существующую роль."
"Waiting for a turn…": "Ждём очереди…"
"Finding roles…": "Ищем роли…"
"The server is too busy to keep the result.": "Сервер перегружен и не смог сохранить результат."

# The proposal
"Assignments": "Назначения"
"All together": "Всего"
"No fewer roles would do.": "Меньшим числом ролей не обойтись."
"The lower bound on the number of roles is %d.": "Нижняя граница числа ролей — %d."
"As few as %d roles may do, with more grants or assignments.": {en: "As few as %d role may do, with more grants or assignments.", one: "Возможно, хватит и %d роли, но разрешений или назначений будет больше.", few: "Возможно, хватит и %d ролей, но разрешений или назначений будет больше.", many: "Возможно, хватит и %d ролей, но разрешений или назначений будет больше."}
"Nothing better than the present roles was found.": "Ничего лучше нынешних ролей не найдено."
"These roles are kept, since rules name them: %s.": "Эти роли закреплены, так как упомянуты в правилах: %s."
"Try without that": "Искать без этого"
"+ %d personal": {en: "+ %d personal", one: "+ %d личная", few: "+ %d личные", many: "+ %d личных"}
"These rules cannot carry over": "Эти правила перенести нельзя"
"Keep the roles that rules name": "Закрепить роли из правил"
"Rows are users (%d), and columns are permissions (%d).": "Строки — пользователи (%d), столбцы — полномочия (%d)."
"Rows are users and groups (%d), and columns are permissions (%d).": "Строки — пользователи и группы (%d), столбцы — полномочия (%d)."
"Rows are the present roles (%d), and columns are permissions (%d).": "Строки — нынешние роли (%d), столбцы — полномочия (%d)."
"A colour is the role that grants them.": "Цвет — роль, которая их даёт."
"Grey is a personal role.": "Серым показаны личные роли."
"Not to scale.": "Не в масштабе."
"How much should roles explain?": "Какую долю доступов покрыть?"
"%v%% of all access": "%v%% всех доступов"
"The rest is kept in %d personal roles.": {en: "The rest is kept in %d personal role.", one: "Остальное — в %d личной роли.", few: "Остальное — в %d личных ролях.", many: "Остальное — в %d личных ролях."}
"Slide left to see how few explain the most.": "Сдвиньте влево: почти всё покрывают немногие роли."
"The number of roles against the share of access that they explain": "Зависимость числа ролей от доли доступов, которую они покрывают"
"Accept these roles": "Принять роли"
"Accept, and drop %d rules": {en: "Accept, and drop %d rule", one: "Принять и удалить %d правило", few: "Принять и удалить %d правила", many: "Принять и удалить %d правил"}
"Found %d roles in place of %d": {en: "Found %d role in place of %d", one: "Найдена %d роль вместо %d", few: "Найдены %d роли вместо %d", many: "Найдено %d ролей вместо %d"}

# Its roles and exceptions
"Proposed roles": "Предложенные роли"
"A new role is called after what sets it apart, and +N counts its other permissions. Click one to rename it.": "Новая роль названа по тому, что её отличает; +N — число остальных её полномочий. Нажмите на роль, чтобы переименовать её."
"Lists": "Списки"
"Find a role by its name, a member or an object": "Найти роль по имени, участнику или объекту"
"kept": "закреплена"
"same rights as before": "права прежние"
"Keep it with its present members, and find roles around it": "Закрепить её с нынешними участниками и найти остальные роли"
"Adds": "Добавляет"
"Through roles that inherit it": "Через роли-наследники"
"Exceptions": "Исключения"
"Where a user differs from nearly all of ten or more similar users. Click an access to see where it comes from. Accepting the roles changes none of them.": "Чем пользователь отличается от почти всех похожих на него, если таких не меньше десяти. Нажмите на доступ, чтобы узнать, откуда он. Если принять роли, эти отличия сохранятся."
"Has extra": "Лишнее"
"Lacks": "Недостающее"
"%d of %d similar have it": "есть у %d из %d похожих"
"Filter users and objects": "Фильтр пользователей и объектов"
