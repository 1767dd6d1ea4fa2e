package notation

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"rolewright/domain/diag"
)

// SplitSymbol cuts a name such as k_employee or EndSession_employee into its base
// and its subscript. A name such as read_file has no subscript.
func SplitSymbol(name string) (base, subscript string) {
	base, subscript, _ = strings.Cut(name, "_")
	if subscript != "" && base != "" && (len(base) <= 2 || strings.HasSuffix(base, "Session") || strings.HasSuffix(base, "Permission")) {
		return base, subscript
	}
	return name, ""
}

// Sentence sets as symbols the known names in a sentence, and the rest as Name does.
// A name in quotation marks is the policy's, and keeps its underscores.
func (p Printer) Sentence(text string, known func(name string) bool) string {
	var out strings.Builder
	plain := 0
	for at := 0; at < len(text); at++ {
		if at > 0 && !strings.ContainsRune(" ([", rune(text[at-1])) {
			continue
		}
		if name := leadingSymbol(text[at:], known); name != "" {
			out.WriteString(p.Name(text[plain:at]) + p.Symbol(name))
			plain = at + len(name)
			at = plain
		}
	}
	return out.String() + p.Name(text[plain:])
}

// leadingSymbol returns the longest known name with an underscore in its first word that the text begins with.
func leadingSymbol(text string, known func(string) bool) string {
	const longest = 4 << 10
	if word, _, _ := strings.Cut(text, " "); !strings.Contains(word, "_") {
		return ""
	}
	for end := min(len(text), longest); end > 0; end-- {
		if (end == len(text) || strings.ContainsRune(" .,:;)]", rune(text[end]))) && known(text[:end]) {
			return text[:end]
		}
	}
	return ""
}

// Shorten cuts a text after a number of characters, and marks the cut.
func Shorten(text string, limit int) string {
	if cut := fmt.Sprintf("%.*s", limit, text); cut != text {
		return cut + "…"
	}
	return text
}

// Shown puts U+FFFD in place of each character that a picture or a page cannot show, or would obey.
func Shown(text string) string {
	return strings.Map(func(r rune) rune {
		if diag.IsPrintable(r) {
			return r
		}
		return utf8.RuneError
	}, text)
}
