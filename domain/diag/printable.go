package diag

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsPrintable is false for a character that acts on what shows it, or that XML forbids: a control character,
// a line separator, a change in the direction of writing, and a noncharacter.
func IsPrintable(r rune) bool {
	if r < 0x2028 {
		return !unicode.IsControl(r)
	}
	return r > 0x202e && (r < 0x2066 || r > 0x2069) && !unicode.Is(unicode.Noncharacter_Code_Point, r)
}

// Printable writes each character that is not printable, and each byte that is not UTF-8, as an escape such as \x1b.
func Printable(text string) string {
	var out strings.Builder
	done := 0
	for at, r := range text {
		size := utf8.RuneLen(r)
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\ufffd") {
			size = 1
		} else if IsPrintable(r) {
			continue
		}
		quoted := strconv.QuoteToASCII(text[at : at+size])
		out.WriteString(text[done:at])
		out.WriteString(quoted[1 : len(quoted)-1])
		done = at + size
	}
	if done == 0 {
		return text
	}
	return out.String() + text[done:]
}
