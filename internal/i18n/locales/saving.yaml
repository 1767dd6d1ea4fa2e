# What a change does
"Nobody gains or loses access.": "Никто не получает и не теряет доступ."
"There is too much to count who gains and loses.": "Изменений слишком много, чтобы подсчитать, кто получает и теряет доступ."
"As a result, %s.": "В результате %s."
"No user is affected, only roles: %s.": "Пользователи не затронуты, только роли: %s."
"%s; %s": "%s; %s"
"%s, and there may be more": "%s, и это может быть не всё"
"%s gains %s": "%s получает %s"
"%s gain %s": "%s получают %s"
"%s loses %s": "%s теряет %s"
"%s lose %s": "%s теряют %s"
"%s and %d others": {arg: 2, en: "%s and %d other", one: "%s и ещё %d", few: "%s и ещё %d", many: "%s и ещё %d"}
"%d accesses": {en: "%d access", one: "%d доступ", few: "%d доступа", many: "%d доступов"}
"“%s” on “%s”": "«%s» на «%s»"
"And %d more breaches.": {en: "And %d more breach.", one: "И ещё %d нарушение.", few: "И ещё %d нарушения.", many: "И ещё %d нарушений."}
"See all": "Показать всё"
"%s. A rename is no gain or loss.": "%s. Переименование не считается ни получением, ни потерей доступа."

# The question before a grave change
"This change breaks a rule": "Это изменение нарушает правило"
"This change takes away much access": "Это изменение отнимает много доступов"
"This change takes a rule with it": "Это изменение затрагивает правило"
"This change is too large to count in full": "Это изменение слишком велико для полного подсчёта"
"Consequences": "Последствия"
"Not saved yet: %s": "Ещё не сохранено: %s"
"These rules will be gone or changed:": "Эти правила исчезнут или изменятся:"
"Do it anyway": "Всё равно сделать"

# The grids of users
"Would break a constraint: %s": "Нарушит ограничение: %s"
"Would break a constraint for “%s”: %s": "Нарушит ограничение для «%s»: %s"
"Breaks a constraint: %s": "Нарушает ограничение: %s"
"Breaks a constraint for “%s”: %s": "Нарушает ограничение для «%s»: %s"

# Two people at once
"both changes are to %s": "у обоих изменений один предмет: %s"
"the policy's own settings": "общие настройки политики"
"one rule": "одно и то же правило"
"the same part of the model": "одна и та же часть модели"
"one change renames what the other renames, removes or adds": "одно изменение переименовывает то, что другое переименовывает, удаляет или добавляет"
"the two changes are not valid together: %s": "вместе эти изменения недопустимы: %s"
"together the two changes break a rule: %s": "вместе эти изменения нарушают правило: %s"
"this change is too large to be checked against the other": "это изменение слишком велико, чтобы сверить его с другим"
"after the other change, “%s” would keep “%s” on “%s”": "после другого изменения «%s» сохранит «%s» на «%s»"
"after the other change, “%s” would not gain “%s” on “%s”": "после другого изменения «%s» не получит «%s» на «%s»"
"after the other change, “%s” would also gain “%s” on “%s”": "после другого изменения «%s» получит ещё и «%s» на «%s»"
"after the other change, “%s” would also lose “%s” on “%s”": "после другого изменения «%s» потеряет ещё и «%s» на «%s»"
"The project has changed since this text was opened. Applying it keeps those changes, or asks you if they conflict.": "Проект изменился с тех пор, как был открыт этот текст. При применении те изменения сохранятся, а в случае конфликта редактор спросит вас."
"Took back revision %s": "Отменена ревизия %s"
"revision %s cannot be taken back": "ревизию %s нельзя отменить"
"This step conflicts with a later change from elsewhere.": "Этот шаг конфликтует с более поздним изменением, сделанным в другом месте."
"Skip this step": "Пропустить этот шаг"
"That step was already taken back elsewhere.": "Этот шаг уже отменён в другом месте."
