"line %s": "строка %s"
"line %s, column %s": "строка %s, столбец %s"
"%s; did you mean “%s”?": "%s; может быть, «%s»?"
"%d roles": {en: "%d role", one: "%d роль", few: "%d роли", many: "%d ролей"}
