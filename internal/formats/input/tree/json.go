package tree

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

// cursor turns growing offsets into lines and columns.
type cursor struct {
	text         string
	offset       int
	line, column int32
}

func (c *cursor) moveTo(offset int) {
	for ; c.offset < offset; c.offset++ {
		if b := c.text[c.offset]; b == '\n' {
			c.line, c.column = c.line+1, 1
		} else if b&0xc0 != 0x80 {
			c.column++
		}
	}
}

func (c *cursor) position(file string) diag.Position {
	return diag.Position{File: file, Line: int(c.line), Column: int(c.column)}
}

func parseJSON(f source.File) ([]Node, error) {
	// Repeated keys are for the caller to report, with the place of the first.
	decoder := jsontext.NewDecoder(bytes.NewBuffer(f.Data), jsontext.AllowDuplicateNames(true))
	at := cursor{text: string(f.Data), line: 1, column: 1}
	entries := make([]entry, 0, min(countValues(f.Data), MaxValues))
	var open []int
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.ReadToken()
		if errors.Is(err, io.EOF) {
			return split(entries), nil
		}
		if err != nil {
			return nil, jsonMistake(f.Name, at, err)
		}
		typed := strings.TrimLeft(at.text[start:decoder.InputOffset()], " \t\r\n,:")
		at.moveTo(int(decoder.InputOffset()) - len(typed))
		value := entry{line: at.line, column: at.column, size: 1, kind: Scalar}
		switch typed[0] {
		case '}', ']':
			first := open[len(open)-1]
			entries[first].size, open = int32(len(entries)-first), open[:len(open)-1]
			continue
		case '{':
			value.kind, open = Map, append(open, len(entries))
		case '[':
			value.kind, open = List, append(open, len(entries))
		case 'n':
			value.kind = Null
		case '"':
			value.text = typed[1 : len(typed)-1]
			if strings.Contains(typed, `\`) {
				value.text = token.String()
			}
		default:
			value.text = typed
		}
		if len(open) > MaxDepth {
			return nil, tooDeep(at.position(f.Name))
		}
		if len(entries) == MaxValues {
			return nil, tooManyValues(at.position(f.Name))
		}
		entries = append(entries, value)
	}
}

func jsonMistake(file string, at cursor, err error) error {
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		at.moveTo(min(int(syntax.ByteOffset), len(at.text)))
		err = syntax.Err
	}
	if strings.HasPrefix(at.text[at.offset:], "${") {
		return Placeholder().At(at.position(file))
	}
	if strings.HasPrefix(at.text[at.offset:], "/*") {
		return diag.New("syntax", "the comment that begins here never ends").At(at.position(file))
	}
	return diag.New("syntax", "this is not valid JSON: %s", err.Error()).At(at.position(file))
}
