package tree

import (
	"bytes"
	"iter"
	"regexp"
	"strings"
)

// part is a run of whole lines of YAML that the library reads at one time. Its own tree takes some
// 300 bytes a value, so a large file is cut between documents, and a large document between the members of its maps and lists.
type part struct {
	text []byte
	// before counts the lines above it.
	before int
	// members, if any, are the value of the key that is the text, or a whole document if there is no text.
	members []part
}

// cutter holds the most values that the library is given at one time, and those that it is given where there is a choice.
type cutter struct{ most, usual int }

var libraryLimits = cutter{most: 1_500_000, usual: 100_000}

// documents cuts a file. It fails for a document that is too large and not laid out in lines.
func (c cutter) documents(data []byte) ([]part, bool) {
	file := part{text: data}
	if countValues(data) <= c.most {
		return []part{file}, true
	}
	isMark := func(line []byte) bool { return bytes.HasPrefix(line, []byte("---")) && beginsWith(line[2:], '-') }
	return c.gather(file.cut(isMark), func(document part, values int) (part, bool) {
		if values <= c.most {
			return document, true
		}
		if first, rest := document.firstLine(); bareMark.Match(first.text) {
			document = rest
		}
		members, ok := c.members(document, 1)
		return part{members: members}, ok
	})
}

var bareMark = regexp.MustCompile(`^---(\s+#.*)?\s*$`)

// members cuts a map or a list at the lines that are indented as its first is.
func (c cutter) members(p part, depth int) ([]part, bool) {
	indent, inList, even := -1, false, true
	members := p.cut(func(line []byte) bool {
		content := bytes.TrimLeft(line, " ")
		if text := bytes.TrimSpace(content); len(text) == 0 || text[0] == '#' {
			return false
		}
		own := len(line) - len(content)
		if indent < 0 {
			indent, inList = own, beginsWith(content, '-')
			even = !bytes.ContainsAny(content[:1], "[{&!|>")
			return false
		}
		even = even && own >= indent
		// The list under a key may be indented as the key is, and so is the ":" after a long key.
		return own == indent && (inList || !beginsWith(content, '-') && !beginsWith(content, ':'))
	})
	parts, ok := c.gather(members, func(member part, values int) (part, bool) {
		key, value := member.firstLine()
		// After a "?", or with a ":" at the key's own margin, the key is not just the first line.
		margin := strings.Repeat(" ", max(indent, 0))
		isLongKey := bytes.Contains(member.text, []byte("\n"+margin+":")) || bytes.Contains(append([]byte("\n"), key.text...), []byte("\n"+margin+"?"))
		if !inList && !isLongKey && depth < maxCutDepth && bytes.HasSuffix(bytes.TrimSpace(key.text), []byte{':'}) {
			if inner, ok := c.members(value, depth+1); ok {
				return part{key.text, key.before, inner}, true
			}
		}
		return member, values <= c.most
	})
	return parts, ok && even && indent >= 0
}

// maxCutDepth bounds how often a line is looked at.
const maxCutDepth = 6

func beginsWith(content []byte, indicator byte) bool {
	return content[0] == indicator && (len(content) == 1 || content[1] <= ' ')
}

// gather joins small neighbours into parts of the usual size, and hands each that is larger to divide.
func (c cutter) gather(small iter.Seq[part], divide func(p part, values int) (part, bool)) (parts []part, ok bool) {
	room := 0
	for p := range small {
		switch values := countValues(p.text); {
		case values <= room:
			last := &parts[len(parts)-1]
			last.text, room = last.text[:len(last.text)+len(p.text)], room-values
		case values <= c.usual:
			parts, room = append(parts, p), c.usual-values
		default:
			divided, ok := divide(p, values)
			if !ok {
				return nil, false
			}
			parts, room = append(parts, divided), 0
		}
	}
	return parts, true
}

// cut begins a new part at each line that begins one.
func (p part) cut(begins func(line []byte) bool) iter.Seq[part] {
	return func(yield func(part) bool) {
		rest, length, number := p, 0, p.before
		for line := range bytes.Lines(p.text) {
			if begins(line) && length > 0 {
				if !yield(part{text: rest.text[:length], before: rest.before}) {
					return
				}
				rest, length = part{text: rest.text[length:], before: number}, 0
			}
			length, number = length+len(line), number+1
		}
		yield(rest)
	}
}

// firstLine sets off the first line that is neither empty nor a comment, with those before it.
func (p part) firstLine() (first, rest part) {
	rest = p
	for line := range bytes.Lines(p.text) {
		rest.text, rest.before = rest.text[len(line):], rest.before+1
		if !IsBlank(line) {
			break
		}
	}
	return part{text: p.text[:len(p.text)-len(rest.text)], before: p.before}, rest
}
