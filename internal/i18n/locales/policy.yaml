"a name is empty": "имя пустое"
"the name “%s…” is longer than the limit of %d characters": "имя «%s…» длиннее предела в %d символов"
"the name %q has a line break, a tab or another control character": "в имени %q есть перевод строки, табуляция или другой управляющий символ"
"the name %q has spaces around it or is not in Unicode form NFC": "имя %q окружено пробелами или не приведено к форме Юникода NFC"
