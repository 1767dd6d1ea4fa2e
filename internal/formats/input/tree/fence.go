package tree

import (
	"bytes"
	"regexp"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

var (
	fenceLine    = regexp.MustCompile("^[\\s\\x{a0}]*(```+|~~~+)[\\s\\x{a0}]*([\\w+-]*)[^`]*$")
	dataLanguage = regexp.MustCompile(`(?i)^(ya?ml|json[c5]?|te?xt|)$`)
	documentName = regexp.MustCompile(`(?i)\.(ya?ml|json)(\.gz)?$`)
	outerKey     = regexp.MustCompile(`^[\s\x{a0}-]*["']?(version|name|description|objects|roles|users|groups|constraints|apiVersion|kind|realm|rules|subjects)["']?[ \x{a0}]*:`)
)

// IsDocumentName reports whether a file is named as YAML or JSON.
func IsDocumentName(name string) bool { return documentName.MatchString(name) }

// codeBlock is the text between two code fences of Markdown.
type codeBlock struct {
	text []byte
	// fence is the line of the first.
	fence int
}

// fencedDocuments finds the blocks that hold YAML or JSON, and the first line outside all blocks that looks like a part of a policy.
// An indented fence in a text with such lines belongs to a value.
func fencedDocuments(data []byte) (blocks []codeBlock, stray int) {
	if !bytes.Contains(data, []byte("```")) && !bytes.Contains(data, []byte("~~~")) {
		return nil, 0
	}
	var opening [][]byte
	var number, offset, start, fence int
	atMargin := false
	end := func(at int) {
		if dataLanguage.Match(opening[2]) && isBareDocument(data[start:at]) {
			blocks, atMargin = append(blocks, codeBlock{data[start:at], fence}), atMargin || bytes.HasPrefix(opening[0], opening[1])
		}
		opening = nil
	}
	for line := range bytes.Lines(data) {
		number, offset = number+1, offset+len(line)
		var mark [][]byte
		if text := bytes.TrimSpace(line); len(text) > 0 && (text[0] == '`' || text[0] == '~') {
			mark = fenceLine.FindSubmatch(line)
		}
		switch {
		case opening == nil && mark != nil:
			opening, start, fence = mark, offset, number
		case opening == nil && stray == 0 && outerKey.Match(line):
			stray = number
		case mark != nil && len(mark[2]) == 0 && bytes.HasPrefix(mark[1], opening[1]) && indentOf(line) <= indentOf(opening[0]):
			end(offset - len(line))
		}
	}
	if opening != nil {
		end(len(data))
	}
	if stray > 0 && !atMargin {
		return nil, 0
	}
	return blocks, stray
}

// unfence returns the one document that a text has in a code fence, on the lines where it stands. Any other text stays as it is.
func unfence(f source.File) ([]byte, error) {
	switch blocks, stray := fencedDocuments(f.Data); {
	case len(blocks) == 0:
		return f.Data, nil
	case f.InFolder && !IsDocumentName(f.Name):
		// An example in a folder's notes is no part of its policy.
		return nil, diag.New("unknown-format", "a code fence stands here: leave only the YAML or JSON in the file").At(f.Line(blocks[0].fence))
	case len(blocks) > 1:
		return nil, diag.New("syntax", "a second code fence begins here, after the one on line %d: keep one, or join them", blocks[0].fence).At(f.Line(blocks[1].fence))
	case stray > 0:
		return nil, diag.New("syntax", "this line is outside the code fence that begins on line %d: move it in, or remove it", blocks[0].fence).At(f.Line(stray))
	default:
		return append(bytes.Repeat([]byte{'\n'}, blocks[0].fence), blocks[0].text...), nil
	}
}

// blameFence names the cause of a mistake in a text with a fence at its margin that encloses no document.
func blameFence(f source.File, err error) error {
	if mistakes := diag.From(err); mistakes == nil || mistakes[0].Code != "syntax" {
		return err
	}
	number := 0
	for line := range bytes.Lines(f.Data) {
		number++
		if indentOf(line) == 0 && fenceLine.Match(line) {
			return diag.New("syntax", "a code fence stands here: leave only the YAML or JSON in the file").At(f.Line(number))
		}
	}
	return err
}
