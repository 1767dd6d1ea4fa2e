package table

import "strings"

// Mark is a cell that says yes or no.
type Mark int

// A Cross is a letter x: a yes, unless ticks or circles stand beside it. A Circle is a yes, unless other signs for one do.
const (
	NoMark Mark = iota
	No
	Yes
	Tick
	Cross
	Circle
	Inherited
)

// InheritedMark is the cell of a right that a role has through another role.
const InheritedMark = "inherited"

var marks = Vocabulary(map[Mark]string{
	No: `- – — − -- --- 0 0.0 0,0 n no false none null n/a na deny denied off nein non não nee нет н ложь запрещено ✗ ✘ ✕ ✖ ❌ ☐ ⛔ 🚫
		cannot hidden forbidden blocked disabled never prohibited disallowed unavailable скрыто скрыт запрет недоступно отказано ❎ ➖ ⬜ 🔴 🛑 ― ‐ ー － 否 无 []`,
	Yes:       "+ 1 1.0 1,0 y yes true allow allowed granted on ja oui sí sì sim да д истина разрешено ● • can permitted enabled ok есть доступно можно ⬤ ■ 🟢 ➕ 👍 是 [x]",
	Tick:      "✓ ✔ ☑ ✅ √ 🗸",
	Cross:     "x х",
	Circle:    "o о ○ ◯ 〇 ⭕",
	Inherited: InheritedMark,
})

// Vocabulary maps each of the space-separated words to its meaning.
func Vocabulary[T comparable](words map[T]string) map[string]T {
	meanings := map[string]T{}
	for meaning, list := range words {
		for word := range strings.FieldsSeq(list) {
			meanings[word] = meaning
		}
	}
	return meanings
}

// MarkOf reads a cell in any letter case. An empty cell says no.
func MarkOf(cell string) Mark {
	if cell == "" {
		return No
	}
	// An emoji may carry a variation selector, and a spreadsheet keeps "+" as text with an apostrophe.
	return marks[strings.ToLower(strings.TrimPrefix(strings.TrimRight(cell, "\ufe0e\ufe0f"), "'"))]
}

// PastedMarkOf also knows two signs of the editor's grid: "×" sets a cell there, and a copy shows "(x)" for one filled from elsewhere.
func PastedMarkOf(cell string) Mark {
	switch strings.ToLower(cell) {
	case "×":
		return Cross
	case "(x)":
		return Inherited
	}
	return MarkOf(cell)
}
