# What an update keeps
"the roles and their permissions, since the file grants nothing": "роли и их полномочия, так как файл не выдаёт никаких прав"
"the users and their roles, since the file names no users": "пользователи и их роли, так как в файле нет пользователей"
"%d descriptions": {en: "%d description", one: "%d описание", few: "%d описания", many: "%d описаний"}
"the places of %d roles on the diagram": {en: "the place of %d role on the diagram", one: "положение %d роли на диаграмме", few: "положение %d ролей на диаграмме", many: "положение %d ролей на диаграмме"}
"%d links of inheritance, which agree with the file": {en: "%d link of inheritance, which agrees with the file", one: "%d связь наследования, которая не противоречит файлу", few: "%d связи наследования, которые не противоречат файлу", many: "%d связей наследования, которые не противоречат файлу"}
"%d named permissions, which agree with the file": {en: "%d named permission, which agrees with the file", one: "%d именованное полномочие, которое не противоречит файлу", few: "%d именованных полномочия, которые не противоречат файлу", many: "%d именованных полномочий, которые не противоречат файлу"}
"the object “%s”, which the file does not have and an assertion names: nobody has access to it": "объект «%s»: в файле его нет, но он назван в утверждении. Доступа к нему нет ни у кого"
"the right “%s”, which the file does not have and an assertion names: nobody has it": "право «%s»: в файле его нет, но оно названо в утверждении. Оно никому не выдано"
"the session set {%s}": "набор ролей сеанса {%s}"
"the constraint that %s": "ограничение: %s"
"the assertion that %s": "утверждение: %s"

# What it cannot keep
"%s. It is dropped, since the file has no “%s”": "%s. Правило удаляется, так как в файле нет «%s»"
"%s. It is narrowed, since the file has no “%s”, and becomes %s": "%s. В файле нет «%s», поэтому правило сужается. Остаётся %s"
"%s. The file replaces it with %s": "%s. Его заменяет из файла %s"
"the assignments of %s to roles that the file does not have": "назначения на роли, которых нет в файле. Их теряют: %s"
"a constraint on “%s” no longer reaches the roles that stop inheriting it: %s": "ограничение на роль «%s» больше не действует на роли, которые перестают её наследовать: %s"
"the roles of an access list are found and numbered anew, and these now hold something else. Check the rules that name them: %s": "роли для списка доступов подобраны и пронумерованы заново, и у этих теперь другие полномочия. Проверьте правила, в которых они названы: %s"

# What else it changes
"the file adds %s": "из файла добавляется %s"
"the name becomes “%s”": "название меняется на «%s»"
"the hierarchy kind becomes “%s” in place of “%s”": "вид иерархии становится «%s» вместо «%s»"
"%s: the rule of wildcards becomes “%s” in place of “%s”": "%s: правило шаблонов становится «%s» вместо «%s»"
"%s added (%d): %s": "%s, которые добавляются (%d): %s"
"%s removed (%d): %s": "%s, которые удаляются (%d): %s"

# The dialog
"Update": "Из файла"
"Update from a file": "Обновить из файла"
"Update the project": "Обновить проект"
"Access comes from the newer file. Constraints, assertions, descriptions, the diagram and the history stay. You see who gains and who loses before anything is saved.": "Доступы берутся из нового файла. Ограничения, утверждения, описания, диаграмма и история остаются. До сохранения вы увидите, кто получит и кто потеряет доступ."
"Have a newer file? Pasting it here drops the constraints and assertions that it lacks, and an update keeps them.": "Есть файл новее? Если вставить его сюда, пропадут ограничения и утверждения, которых в нём нет. Обновление их сохранит."
"Rules that would be broken": "Правила, которые будут нарушены"
"Cannot be kept as it is": "Нельзя сохранить как есть"
"Kept from the project": "Остаётся из проекта"
"Who gains and who loses": "Кто получает и кто теряет доступ"
"Other changes": "Другие изменения"
"Broken already": "Нарушено и сейчас"
"These are the first. “rolewright update” lists them all.": "Показано только начало. Полный список выводит «rolewright update»."
"Who gains and who loses is shown here once the questions about the table are answered.": "Ответьте на вопросы о таблице, и здесь появится, кто получает и кто теряет доступ."
"Take only what the file has": "Взять только то, что есть в файле"
"The file names no users, so those of the project stay unless you choose this.": "В файле нет пользователей, поэтому без этой отметки остаются пользователи проекта."
"The file grants nothing, so the roles of the project keep their permissions unless you choose this.": "Файл не выдаёт никаких прав, поэтому без этой отметки роли проекта сохраняют свои полномочия."
"Read by the layout that is kept with the project.": "Прочитано по разметке, сохранённой в проекте."
"the layout that is kept with the project does not fit these columns, so they are guessed anew": "разметка, сохранённая в проекте, не подходит к этим столбцам, поэтому они размечены заново"
"Guess the layout anew": "Разметить заново"
"Forgets the corrections that were made the last time.": "Исправления, сделанные в прошлый раз, не учитываются."
"Updating…": "Обновление…"
"Your last edits are not saved yet. Update the project once they are.": "Последние правки ещё не сохранены. Обновите проект, когда они сохранятся."
"The project was changed meanwhile, and is not updated yet. This is the new preview.": "Проект тем временем изменили, и он ещё не обновлён. Проверьте последствия заново."
"The project already agrees with the file.": "Проект уже соответствует файлу."
"The project is updated.": "Проект обновлён."

# The history
"Updated from a file": "Проект обновлён из файла"
"Updated from “%s”": "Проект обновлён из «%s»"
"Updated from “%s” and %d other files": {arg: 2, en: "Updated from “%s” and %d other file", one: "Проект обновлён из «%s» и ещё %d файла", few: "Проект обновлён из «%s» и ещё %d файлов", many: "Проект обновлён из «%s» и ещё %d файлов"}
"“%s” no longer inherits “%s”, since the file gives “%s” on “%s” only to the latter": "«%s» больше не наследует «%s», так как файл даёт право «%s» на «%s» только второй из них"
"“%s” no longer has the named permission “%s”, since the file does not give it “%s” on “%s”": "у роли «%s» больше нет именованного полномочия «%s», так как файл не даёт ей право «%s» на «%s»"
"“%s” inherited “%s” on “%s” from a role that loses it. The file still gives it, so it becomes a direct grant": "«%s» наследовала право «%s» на «%s» от роли, которая его теряет. В файле оно осталось, поэтому теперь выдано напрямую"
"a lost link kept two roles apart, so this constraint is added: %s": "утраченная связь разделяла две роли, поэтому добавляется ограничение: %s"
"Parts that were not kept as they were: %d.": "Не удалось сохранить как есть: %d."
