# What a search refuses
"“%s” is not a goal: use size or roles": "нет цели «%s»: укажите size или roles"
"the cover is a percent above 0 and at most 100": "покрытие задаётся в процентах: больше 0 и не больше 100"
"there is too much access to mine: the roles, or the users with different roles, hold more than the limit of %d accesses": "доступов слишком много для поиска ролей: у ролей или у пользователей с разными ролями их больше предела в %d"
"this cover needs %d roles with the personal ones, and the limit is %d: choose a higher one": "при таком покрытии ролей вместе с личными будет %d, а предел — %d: выберите покрытие выше"
"two roles would be called “%s”": "две роли получили бы имя «%s»"

# Rules that cannot carry over
"%s. It is dropped, since these roles are gone: %s": "%s. Правило удаляется, так как этих ролей больше нет: %s"
"%s. It is dropped, since these roles have other members: %s": "%s. Правило удаляется, так как у этих ролей теперь другие участники: %s"
"%s. It is dropped, since a new role joins what it keeps apart": "%s. Правило удаляется, так как новая роль объединяет то, что оно разделяет"
"%s. It is dropped, since the new roles would break it": "%s. Правило удаляется, так как новые роли нарушили бы его"

# Notes
"nobody is assigned a role, so every role stays, and the parts that they share become their parents": "роли никому не назначены, поэтому все они остаются, а их общие части становятся родительскими ролями"
"nobody is assigned a role, so every role stays; the goal “size” finds the parts that they share": "роли никому не назначены, поэтому все они остаются; их общие части находит поиск наименьшего размера"
"these roles are left out, since nobody has them: %s": "эти роли убраны, так как их ни у кого нет: %s"
"these roles are left out, since no session can use them: %s": "эти роли убраны, так как их нельзя использовать ни в одном сеансе: %s"
"these named permissions become plain grants: %s": "эти именованные полномочия станут обычными разрешениями ролей: %s"
"each group and each user keeps what its own roles gave, with wildcards as they are written; the lower bound counts in the same way": "каждая группа и каждый пользователь сохраняют то, что давали их собственные роли, а шаблоны остаются как записаны; нижняя граница считается так же"

# Exceptions
"%d of %d similar users have it": "среди похожих пользователей это есть у %d из %d"
"“%s” has “%s” on “%s”: %s": "у «%s» есть «%s» на «%s»: %s"
"“%s” lacks “%s” on “%s”: %s": "у «%s» нет «%s» на «%s»: %s"

# The command
"personal": "личная"
"roles: %d → %d, links: %d → %d, grants: %d → %d, assignments: %d → %d, size: %d → %d": "роли: %d → %d, связи: %d → %d, разрешения: %d → %d, назначения: %d → %d, размер: %d → %d"
"nobody gains or loses anything, and the number of roles is the fewest possible": "никто ничего не получает и не теряет, а число ролей — наименьшее из возможных"
"nobody gains or loses anything; the lower bound on the number of roles is %d": "никто ничего не получает и не теряет; нижняя граница числа ролей — %d"
"“%s” gives %s to %s": "роль «%s» даёт %s; её участники: %s"
"note: %s": "примечание: %s"
"warning: %s": "предупреждение: %s"
"to carry a rule over, name its roles with --keep": "чтобы сохранить правило, укажите его роли в --keep"
"shared roles (%d) explain %.1f%% of all access; the exceptions are in personal roles (%d):": "общие роли (%d) объясняют %.1f%% всех доступов; исключения вынесены в личные роли (%d):"
"users are not compared with similar ones: %s": "сравнение с похожими пользователями пропущено: %s"
"access that hardly any similar user has:": "доступы, которых нет почти ни у кого из похожих пользователей:"
"access that nearly all similar users have:": "доступы, которые есть почти у всех похожих пользователей:"
