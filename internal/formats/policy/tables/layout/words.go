package layout

import (
	"slices"
	"strings"

	"rolewright/internal/formats/input/table"
)

var rightWords = table.Vocabulary(map[bool]string{true: `read write create update delete view edit list get put post patch add remove modify change
	insert select execute run call use approve reject review submit publish export import upload download print share manage admin
	administer assign comment search sign send archive restore audit append watch open close copy move deploy
	browse cancel configure connect destroy drop alter truncate grant revoke invite unlink rename merge push pull fork clone start stop
	restart pay refund void verify validate authorize authorise confirm request release lock unlock enable disable reset upsert query
	show index store save enter record process generate schedule monitor moderate maintain operate install register transfer reply
	triage head options exec invoke issue prepare resolve escalate subscribe unpublish reopen
	чтение запись создание изменение удаление просмотр редактирование правка добавление выполнение запуск вызов
	утверждение согласование печать экспорт импорт подпись управление читать писать создавать изменять удалять
	просматривать смотреть редактировать добавлять утверждать создать изменить удалить добавить проведение выгрузка загрузка
	администрирование публикация отправка поиск ввод`})

// IsRightWord reports whether a word is among the common ones for a right.
func IsRightWord(word string) bool { return len(word) < 40 && rightWords[strings.ToLower(word)] }

// SectionOf returns the name of a row that has nothing else, unless that is a right which nobody has.
func SectionOf(row table.Row) string {
	name := LoneCell(row)
	if IsRightWord(name) && !slices.Contains([]string{"admin", "store", "options", "администрирование"}, strings.ToLower(name)) {
		return ""
	}
	return name
}

// WithoutNotes empties the cells that are not read, which a section may have beside its name.
func (t *Table) WithoutNotes(row table.Row) table.Row {
	if LoneCell(row) != "" {
		return row
	}
	row = row.Clone()
	for i, c := range t.Columns[:min(len(t.Columns), len(row.Cells))] {
		if c.Kind == Skip || c.Kind == Description {
			row.Cells[i] = ""
		}
	}
	return row
}

// IsTotal finds the title of a row or a column of sums, whose 1 is no mark.
func IsTotal(title string) bool {
	switch strings.ToLower(strings.TrimSuffix(title, ":")) {
	case "total", "totals", "sum", "count", "итого", "всего":
		return true
	}
	return false
}

// LoneCell returns the only filled cell of a row, or "" if it has several.
func LoneCell(row table.Row) (text string) {
	for _, cell := range row.Cells {
		if cell != "" && text != "" {
			return ""
		}
		text += cell
	}
	return text
}

// MostlyListsRights reports whether more of the values that grant name rights than say yes.
func (t *Table) MostlyListsRights() bool {
	balance := 0
	for _, v := range t.Values {
		if v.Meaning == Listed {
			balance++
		} else if v.Grants() {
			balance--
		}
	}
	return balance > 0
}

// Split cuts a list at line breaks and at the separators that stand outside brackets.
func Split(cell, separator string) (items []string) {
	if len(cell) > 1 && cell[0] == '[' && cell[len(cell)-1] == ']' {
		cell = strings.NewReplacer(`"`, "", "'", "").Replace(cell[1 : len(cell)-1])
	}
	depth, start := 0, 0
	for i, r := range cell + table.Break {
		switch {
		case r == '(':
			depth++
		case r == ')' && depth > 0:
			depth--
		case r == rune(table.Break[0]) || depth == 0 && strings.ContainsRune(separator, r):
			item := strings.TrimSpace(cell[start:i])
			for _, bullet := range []string{"- ", "• ", "* "} {
				item = strings.TrimPrefix(item, bullet)
			}
			item = strings.TrimRight(item, ",; ")
			if item != "" {
				items = append(items, item)
			}
			start, depth = i+len(string(r)), 0
		}
	}
	return items
}

// CutBullet returns a name without the sign that puts it under another.
func CutBullet(name string) (rest string, found bool) {
	rest = strings.TrimLeft(name, "-–—•·↳└├─→ ")
	return rest, rest != "" && rest != name && (name[0] != '-' || strings.HasSuffix(name[:len(name)-len(rest)], " "))
}
