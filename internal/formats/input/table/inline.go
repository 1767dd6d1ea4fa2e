package table

import (
	"html"
	"regexp"
	"strconv"
	"strings"
)

// maxMarkup bounds the text whose markup is read; no name is that long, and few lists are.
const maxMarkup = 20_000

// literals is where a sign that is text waits, among private characters, until the markup around it is gone.
const literals = 0xF0000

var (
	escapeOrCode = regexp.MustCompile("\\\\[[:punct:]]|``.+?``|`[^`]+`|<code>.*?</code>")
	footnoteMark = regexp.MustCompile(`\[\^([^\]]+)\]|(?i:<sup>(.*?)</sup>)|([¹²³⁴⁵⁶⁷⁸⁹⁰†‡]+)`)
	picture      = regexp.MustCompile(`!\[([^\]]*)\]\([^)]*\)|(?i:<img\s(?:[^>]*?\balt="([^"]*)")?[^>]*>)`)
	link         = regexp.MustCompile(`\[([^\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])|<((?:https?:|\w[\w.+-]*@)[^\s>]*)>`)
	lineBreak    = regexp.MustCompile(`(?i)\s*(?:</?(?:br|li|p|ul|ol)\b[^>]*>\s*)+`)
	tag          = regexp.MustCompile(`(?i)<!--.*?-->|</?(?:a|b|i|u|em|strong|span|div|font|center|small|big|kbd|tt|nobr|wbr|abbr|mark|sub|h[1-6])(?:\s[^>]*)?/?>`)
	stars        = regexp.MustCompile(`\*\*(\S(?:.*?\S)??)\*\*|(^|[\s(])\*([^\s*](?:[^*]*[^\s*])?)\*($|[\s,.;:)])`)
	underscores  = regexp.MustCompile(`(^|[\s(])__?([^\s_](?:.*?[^\s_])??)__?($|[\s,.;:)])`)
	// After a sign, as in "orders:*", a star is a part of the name.
	footnoteStars = regexp.MustCompile(`^([^*]*[\pL\pN)])\s*(\*+)$`)
	emojiCode     = regexp.MustCompile(`:[a-z0-9_+-]+:`)
	iconTag       = regexp.MustCompile(`(?i)^(?:\{\{<\s*(yes|no)\s*>\}\}|<(?:i|span)\s[^>]*\b(?:fa|bi|mdi|icon)-(check|times|xmark|close)\b[^>]*>\s*</(?:i|span)>)`)
)

var emoji = Vocabulary(map[string]string{
	"✅": ":white_check_mark: :check_mark_button:",
	"✔": ":heavy_check_mark: :check_mark: :check: :ballot_box_with_check: :material-check: :material-check-circle: :octicons-check-16: :fontawesome-solid-check: yes check",
	"❌": ":x: :cross_mark: :heavy_multiplication_x: :negative_squared_cross_mark: :material-close: :octicons-x-16: :fontawesome-solid-xmark: no times xmark close",
	"🚫": ":no_entry: :no_entry_sign:",
	"➖": ":heavy_minus_sign: :material-minus:",
	"➕": ":heavy_plus_sign:",
	"🟢": ":green_circle:",
	"🔴": ":red_circle:",
	"⭕": ":o:",
	"👍": ":+1: :thumbsup:",
	"⚠": ":warning:",
})

// plainText returns what a reader of the page sees in a cell. Footnote marks go to its end, since one may limit a grant.
func plainText(cell string) string {
	// A page uses no-break spaces for its looks. One that belongs to a name is exported by its number.
	cell = strings.TrimSpace(strings.ReplaceAll(strings.ReplaceAll(cell, "\u00a0", " "), "&nbsp;", " "))
	if len(cell) > maxMarkup || !strings.ContainsAny(cell, "\\`*_[<:&{¹²³⁴⁵⁶⁷⁸⁹⁰†‡") {
		return cell
	}
	cell = escapeOrCode.ReplaceAllStringFunc(cell, protect)
	notes := ""
	cell = footnoteMark.ReplaceAllStringFunc(cell, func(mark string) string {
		notes += " [" + strings.Trim(tag.ReplaceAllString(link.ReplaceAllString(footnoteMark.ReplaceAllString(mark, "$1$2$3"), "$1"), ""), "[]^") + "]"
		return ""
	})
	if icon := iconTag.FindStringSubmatch(cell); icon != nil {
		cell = emoji[strings.ToLower(icon[1]+icon[2])] + cell[len(icon[0]):]
	}
	cell = picture.ReplaceAllStringFunc(cell, func(markup string) string {
		if words := picture.ReplaceAllString(markup, "$1$2"); words != "" {
			return words
		}
		// A picture with no words must not pass for an empty cell.
		return "🖼"
	})
	cell = tag.ReplaceAllString(lineBreak.ReplaceAllString(link.ReplaceAllString(cell, "$1$2"), Break), "")
	for range 2 {
		cell = underscores.ReplaceAllString(stars.ReplaceAllString(cell, "$1$2$3$4"), "$1$2$3")
	}
	if starred := footnoteStars.FindStringSubmatch(cell); starred != nil {
		cell, notes = starred[1], notes+" ["+starred[2]+"]"
	}
	cell = emojiCode.ReplaceAllStringFunc(cell, func(code string) string {
		// In "a:x:b" it is a part of a name.
		if at := strings.Index(cell, code); emoji[code] != "" && (at == 0 || cell[at-1] == ' ') {
			return emoji[code]
		}
		return code
	})
	cell = strings.TrimSpace(html.UnescapeString(cell))
	if notes != "" {
		cell += footnote + notes
	}
	return strings.Map(func(r rune) rune {
		if r >= literals && r < literals+0x80 {
			return r - literals
		}
		return r
	}, cell)
}

// protect hides from further reading the sign after a backslash, or the text of a code span.
func protect(markup string) string {
	text := markup[1:]
	switch markup[0] {
	case '`':
		text = strings.ReplaceAll(strings.Trim(markup, "`"), `\|`, "|")
	case '<':
		text = html.UnescapeString(markup[len("<code>") : len(markup)-len("</code>")])
	}
	return strings.Map(func(r rune) rune {
		if r < 0x80 {
			return r + literals
		}
		return r
	}, strings.TrimSpace(text))
}

var markdownSign = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~${\u00a0¹²³⁴⁵⁶⁷⁸⁹⁰†‡]|(?:^| ):|^--")

// EscapeMarkdown writes a name so that a page shows it as it is, and it reads back the same.
func EscapeMarkdown(name string) string {
	return markdownSign.ReplaceAllStringFunc(name, func(sign string) string {
		if r := []rune(sign)[0]; r >= 0x80 {
			return "&#" + strconv.Itoa(int(r)) + ";"
		}
		return sign[:len(sign)-1] + `\` + sign[len(sign)-1:]
	})
}
