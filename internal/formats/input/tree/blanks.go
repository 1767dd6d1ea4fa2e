package tree

import (
	"bytes"
	"regexp"
	"unicode/utf8"
)

// noBreak is the space that web pages and word processors put in place of a plain one.
const noBreak = "\u00a0"

func trimBlanks(text []byte) []byte { return bytes.TrimLeft(text, " \t\r\n"+noBreak) }

func indentOf(line []byte) int {
	return utf8.RuneCount(line[:len(line)-len(bytes.TrimLeft(line, " \t"+noBreak))])
}

func plainSpaces(text []byte) []byte { return bytes.ReplaceAll(text, []byte(noBreak), []byte{' '}) }

// commentLength measures the comment that begins a JSON text. One that never ends is none.
func commentLength(text []byte) int {
	switch {
	case bytes.HasPrefix(text, []byte("//")), bytes.HasPrefix(text, []byte("#")):
		line, _, _ := bytes.Cut(text, []byte{'\n'})
		return len(line)
	case bytes.HasPrefix(text, []byte("/*")):
		if inside, _, ended := bytes.Cut(text[2:], []byte("*/")); ended {
			return len(inside) + 4
		}
	}
	return 0
}

// afterComments returns a JSON text from its first token on.
func afterComments(text []byte) []byte {
	text = trimBlanks(text)
	for length := commentLength(text); length > 0; length = commentLength(text) {
		text = trimBlanks(text[length:])
	}
	return text
}

// quotedLength measures the text in quotes that begins a text.
func quotedLength(text []byte) int {
	for i := 1; i < len(text); i++ {
		if text[i] == text[0] {
			return i + 1
		}
		if text[i] == '\\' && text[0] == '"' {
			i++
		}
	}
	return len(text)
}

// plainJSON puts spaces in place of comments and of no-break spaces between tokens, so that every token keeps its line and column.
func plainJSON(text []byte) []byte {
	plain := make([]byte, 0, len(text))
	for len(text) > 0 {
		length := commentLength(text)
		switch {
		case length > 0:
			for _, r := range string(text[:length]) {
				if r != '\n' {
					r = ' '
				}
				plain = append(plain, byte(r))
			}
		case bytes.HasPrefix(text, []byte(noBreak)):
			plain, length = append(plain, ' '), len(noBreak)
		case bytes.HasPrefix(text, []byte("/*")):
			return append(plain, text...)
		case text[0] == '"':
			length = quotedLength(text)
			plain = append(plain, text[:length]...)
		default:
			plain, length = append(plain, text[0]), 1
		}
		text = text[length:]
	}
	return plain
}

// yamlSpacer follows YAML just far enough to tell a no-break space between tokens from one in a name.
type yamlSpacer struct {
	rest, plain []byte
	// brackets are those that are open.
	brackets []byte
	// keyed says that the entry has had its key, and indent is the column of the line's last key or dash.
	keyed  bool
	indent int
	// pasted says that a space has been replaced, after which those at the ends of a name are not trusted either.
	pasted bool
}

// plainYAML puts spaces in place of the no-break spaces that indent a line or stand between tokens.
func plainYAML(text []byte) []byte {
	if !bytes.Contains(text, []byte(noBreak)) {
		return text
	}
	s := &yamlSpacer{rest: text, plain: make([]byte, 0, len(text))}
	for len(s.rest) > 0 {
		s.line()
	}
	return s.plain
}

func (s *yamlSpacer) keep(length int) {
	s.plain, s.rest = append(s.plain, s.rest[:length]...), s.rest[length:]
}

func (s *yamlSpacer) keepLine() {
	line, _, _ := bytes.Cut(s.rest, []byte{'\n'})
	s.keep(len(line))
}

// spaces replaces the blanks that come next, and counts them.
func (s *yamlSpacer) spaces() int {
	length := len(s.rest) - len(bytes.TrimLeft(s.rest, " \t\r"+noBreak))
	plain := plainSpaces(s.rest[:length])
	s.plain, s.rest, s.pasted = append(s.plain, plain...), s.rest[length:], s.pasted || len(plain) < length
	return len(plain)
}

func beginsBlank(text []byte) bool {
	return len(text) == 0 || text[0] <= ' ' || bytes.HasPrefix(text, []byte(noBreak))
}

func (s *yamlSpacer) line() {
	inBlock := false
	s.keyed = s.keyed && len(s.brackets) > 0
	for column := s.spaces(); len(s.rest) > 0 && s.rest[0] != '\n'; {
		before := len(s.plain)
		switch c := s.rest[0]; {
		case c == '#':
			s.keepLine()
		case c == '"' || c == '\'':
			s.keep(quotedLength(s.rest))
		case c == '[' || c == '{':
			s.brackets, s.keyed = append(s.brackets, c), false
			s.keep(1)
		case len(s.brackets) > 0 && (c == ']' || c == '}'):
			s.brackets = s.brackets[:len(s.brackets)-1]
			s.keep(1)
		case len(s.brackets) > 0 && c == ',':
			s.keyed = false
			s.keep(1)
		case c == ':' && (beginsBlank(s.rest[1:]) || len(s.brackets) > 0):
			s.keyed = true
			s.keep(1)
		case c == '-' && beginsBlank(s.rest[1:]):
			s.indent = column
			s.keep(1)
		case c == '&' || c == '*' || c == '!' || c == '|' || c == '>' || bytes.HasPrefix(s.rest, []byte("---")):
			inBlock = c == '|' || c == '>'
			for !beginsBlank(s.rest) && (len(s.brackets) == 0 || bytes.IndexByte([]byte(",]}"), s.rest[0]) < 0) {
				s.keep(1)
			}
		default:
			s.name()
		}
		if !s.keyed && bytes.HasPrefix(trimBlanks(s.rest[:min(len(s.rest), 8)]), []byte{':'}) {
			s.indent = column
		}
		column += len(s.plain) - before
		if s.beginsName() {
			s.keep(1)
			s.name()
		}
		column += s.spaces()
	}
	s.keep(min(len(s.rest), 1))
	if inBlock {
		s.block()
	}
}

// beginsName finds a no-break space that begins a value after a plain space: to Kubernetes that is another name.
func (s *yamlSpacer) beginsName() bool {
	after, found := bytes.CutPrefix(s.rest, []byte(" "+noBreak))
	return found && !s.pasted && len(s.brackets) == 0 && !beginsBlank(after) && bytes.IndexByte([]byte(`"'[{#|>&*`), after[0]) < 0
}

// laterColon finds the true end of a key that has a colon and a no-break space within it.
var laterColon = regexp.MustCompile(`^[^\s"'\[{#&|>][^\n,\[\]{}#]*:(\s|$)`)

// name keeps a scalar that has no quotes.
func (s *yamlSpacer) name() {
	inBrackets := len(s.brackets) > 0
	endsAt := func(text []byte) bool {
		switch {
		case len(text) == 0 || text[0] == '\n':
			return true
		case text[0] != ':':
			return inBrackets && bytes.IndexByte([]byte(",[]{}"), text[0]) >= 0
		}
		value, found := bytes.CutPrefix(text[1:], []byte(noBreak))
		if !found {
			return beginsBlank(value)
		}
		inList := inBrackets && s.brackets[len(s.brackets)-1] == '['
		return !s.keyed && !inList && !laterColon.Match(value[:min(len(value), 1000)])
	}
	for s.keep(1); !endsAt(s.rest); {
		after := bytes.TrimLeft(s.rest, " \t\r"+noBreak)
		gap := s.rest[:len(s.rest)-len(after)]
		switch {
		case len(gap) == 0:
		case bytes.HasPrefix(after, []byte{'#'}) && (s.pasted || gap[len(gap)-1] <= ' ' || beginsBlank(after[1:])):
			return
		case endsAt(after) && (s.pasted || inBrackets || bytes.HasPrefix(after, []byte{':'})):
			return
		}
		s.keep(max(len(gap), 1))
	}
}

// block keeps the lines of a text after "|" or ">", and mends only those that no-break spaces alone put into it.
func (s *yamlSpacer) block() {
	for len(s.rest) > 0 {
		line, _, _ := bytes.Cut(s.rest, []byte{'\n'})
		if indentOf(line) <= s.indent && len(trimBlanks(line)) > 0 {
			return
		}
		if s.pasted || len(line)-len(bytes.TrimLeft(line, " ")) <= s.indent {
			s.spaces()
		}
		s.keepLine()
		s.keep(min(len(s.rest), 1))
	}
}

func indentsWithTab(text []byte, number int) bool {
	for line := range bytes.Lines(text) {
		number--
		if number == 0 {
			return bytes.HasPrefix(bytes.TrimLeft(line, " "), []byte{'\t'})
		}
	}
	return false
}
