package guess

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

var letters = map[rune]string{'c': "create", 'r': "read", 'u': "update", 'd': "delete", 'w': "write", 'x': "execute"}

var qualifiers = table.Vocabulary(map[bool]string{true: `own owned owner self mine only limited partial partially restricted conditional some sometimes
	maybe optional tbd todo pending assigned team department dept group all full any except if when not never without masked scoped no
	свои своя свой своё свое собственные только частично ограниченно условно иногда кроме если не нет без все полный полные`})

// limiters are the qualifiers with which hardly a name begins.
var limiters = table.Vocabulary(map[bool]string{true: "own only limited partial if when assigned self свои только частично если"})

var phrases = map[string]content{
	"read only": {rights: []string{"read"}}, "readonly": {rights: []string{"read"}}, "ro": {rights: []string{"read"}}, "r/o": {rights: []string{"read"}},
	"read access": {rights: []string{"read"}}, "view only": {rights: []string{"view"}}, "read write": {rights: []string{"read", "write"}},
	"только чтение": {rights: []string{"чтение"}}, "только просмотр": {rights: []string{"просмотр"}},

	"no access": {mark: table.No}, "noaccess": {mark: table.No}, "not allowed": {mark: table.No}, "not applicable": {mark: table.No},
	"not permitted": {mark: table.No}, "not available": {mark: table.No}, "нет доступа": {mark: table.No}, "нет прав": {mark: table.No}, "[ ]": {mark: table.No},

	"full": {full: true}, "full access": {full: true}, "full control": {full: true}, "all": {full: true},
	"полный": {full: true}, "полный доступ": {full: true}, "полные": {full: true}, "все": {full: true},

	"×": {mark: table.Cross},
}

// pictures only illustrate the rights that follow them.
const pictures = "👁👀📖🔍✏✍📝"

// content is what a cell says.
type content struct {
	mark   table.Mark
	rights []string
	// guessed lists the rights that are not among the common words for one.
	guessed       []string
	letters, full bool
}

func (c content) understood() bool { return c.mark != table.NoMark || len(c.rights) > 0 || c.full }

// readCell understands a mark, letters such as "CRUD" or "rw-", and a list of rights.
func readCell(cell string) content {
	if mark := table.MarkOf(cell); mark != table.NoMark {
		return content{mark: mark}
	}
	if len(cell) > 1000 {
		return content{}
	}
	lower := strings.ToLower(table.Shown(cell))
	if c, ok := phrases[strings.NewReplacer("-", " ", "_", " ").Replace(lower)]; ok {
		return c
	}
	if rights := readLetters(lower); rights != nil {
		return content{rights: rights, letters: true}
	}
	if sign, size := utf8.DecodeRuneInString(cell); sign > 0x2000 && unicode.IsSymbol(sign) {
		words := strings.TrimLeft(table.Shown(cell[size:]), " \ufe0e\ufe0f")
		if strings.ContainsRune(pictures, sign) && words != "" {
			c := readCell(words)
			return content{rights: c.rights, guessed: c.guessed}
		}
		return readSigned(table.MarkOf(cell[:size]), words)
	}
	return readRights(cell)
}

// readSigned reads "✅ Yes", "❌ No" and "✓ read", whose words must agree with the sign.
func readSigned(sign table.Mark, words string) content {
	c := readCell(words)
	switch {
	case sign == table.No && (c.mark == table.No || strings.HasPrefix(words, "[")):
		return content{mark: table.No}
	case sign == table.No || sign == table.NoMark || c.mark == table.No:
		return content{}
	case c.mark != table.NoMark:
		return content{mark: sign}
	}
	return c
}

// readRights takes a word that it does not know for a right only in a list with one that it knows.
func readRights(cell string) (c content) {
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;/|+&"+table.Break, r) }) {
		fields := strings.Fields(item)
		for i, word := range fields {
			switch lower := strings.ToLower(word); {
			case layout.IsRightWord(lower):
				c.rights = append(c.rights, lower)
			case (lower == "and" || lower == "и") && i+1 < len(fields):
			case len(fields) == 1 && couldBeRight(lower):
				c.rights, c.guessed = append(c.rights, word), append(c.guessed, word)
			default:
				return content{}
			}
		}
	}
	if len(c.guessed) == len(c.rights) {
		return content{}
	}
	return c
}

// couldBeRight refuses qualifiers, marks among rights, footnote signs, and stray letters.
func couldBeRight(word string) bool {
	isSign := func(r rune) bool { return !unicode.IsLetter(r) }
	parts := strings.FieldsFunc(word, func(r rune) bool { return strings.ContainsRune("-_.:", r) })
	return len([]rune(word)) > 2 && len(parts) > 0 && !slices.ContainsFunc(parts, func(part string) bool {
		return qualifiers[part] || table.MarkOf(part) != table.NoMark || strings.ContainsFunc(part, isSign)
	})
}

func readLetters(lower string) []string {
	var rights []string
	for _, letter := range lower {
		right, known := letters[letter]
		switch {
		case strings.ContainsRune("-,/ +", letter):
		case !known || slices.Contains(rights, right):
			return nil
		default:
			rights = append(rights, right)
		}
	}
	return rights
}

func isFilled(cell string) bool { return cell != "" }
func isMark(cell string) bool   { return cell != "" && readCell(cell).mark != table.NoMark }

// isLetters finds "rw" and "CRUD", which are hardly names.
func isLetters(cell string) bool { return len(cell) > 1 && readCell(cell).letters }

func isTick(cell string) bool { return table.MarkOf(cell) == table.Tick }

func isYes(cell string) bool { return isMark(cell) && readCell(cell).mark != table.No }

// isAccess reports whether a cell surely speaks of access, and so is not a name or a note.
func isAccess(cell string) bool {
	c := readCell(cell)
	return cell != "" && c.understood() && len(c.guessed) == 0
}

// isQualified finds "own only", "Yes (own)" and "⚠", which speak of access and are not plain.
func isQualified(cell string) bool {
	words := wordsOf(cell[:min(len(cell), 100)])
	if sign, _ := utf8.DecodeRuneInString(cell); sign > 0x2000 && unicode.IsSymbol(sign) {
		return len(words) <= 1 || table.MarkOf(string(sign)) != table.NoMark
	}
	if len(words) == 0 || strings.ContainsAny(cell[:1], "/0123456789") {
		return false
	}
	first, _, hasRemark := strings.Cut(cell, "(")
	isLimit := len(words) == 1 && qualifiers[words[0]] || len(words) <= 4 && !strings.Contains(cell, "_") && (limiters[words[0]] || words[len(words)-1] == "only")
	return isLimit || words[0] == "yes" || words[0] == "да" || hasRemark && isAccess(strings.TrimSpace(first)) ||
		len(words) == 2 && layout.IsRightWord(words[0]) && qualifiers[words[1]] || strings.ContainsAny(cell, "*?") && isAccess(strings.TrimRight(cell, "*? "))
}

func speaksOfAccess(cell string) bool { return isAccess(cell) || isQualified(cell) }
