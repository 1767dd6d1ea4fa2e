package table

import (
	"bytes"
	"regexp"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

// MaxTables limits the tables of one input.
const MaxTables = 1_000

// TooManyTables is the refusal of an input past MaxTables.
func TooManyTables(at diag.Position) error {
	return diag.New(diag.CodeLimit, "there are more tables than the limit of %d", MaxTables).At(at)
}

var (
	headingLine = regexp.MustCompile(`^(?:#{1,6}\s+(.*?)[\s#]*(?:\{#.*\})?|\*\*([^*]+?):?\*\*:?)$`)
	struckOut   = regexp.MustCompile(`(?i)^[\s*]*(?:~~[^~]+~~|<(?:s|del|strike)>[^<]+</\w+>)[\s*]*$`)
	htmlTable   = regexp.MustCompile(`(?i)^<table[\s>]`)
)

// isHeaderRule finds the line under the header of a Markdown table.
func isHeaderRule(line string) bool {
	return strings.Trim(line, "|:- \t\n") == "" && strings.Contains(line, "|") && strings.Contains(line, "-")
}

// IsMarkdown reports whether a text has a Markdown or HTML table. In YAML only an indented line can be a part of one,
// so a text that may be YAML counts only for a table at its margin.
func IsMarkdown(data []byte, atMargin bool) bool {
	if !bytes.Contains(data, []byte("|")) && !bytes.Contains(data, []byte("<table")) {
		return false
	}
	var before []byte
	for line := range bytes.Lines(data) {
		if !atMargin {
			line = bytes.TrimLeft(line, " \t>")
		}
		if len(line) > 0 && bytes.IndexByte([]byte("|:-"), line[0]) >= 0 && isHeaderRule(string(line)) && bytes.Contains(before, []byte("|")) || bytes.HasPrefix(line, []byte("<table")) {
			return true
		}
		before = line
	}
	return false
}

// page reads a Markdown page line by line.
type page struct {
	name, rest string
	line       int // of the line that was read last
	heading    string
	tables     []*Table
	warnings   diag.List
}

// FromMarkdown finds the tables of a page. Front matter, prose, comments and code are not data.
func FromMarkdown(f source.File) ([]*Table, diag.List, error) {
	p := &page{name: f.Name, rest: string(f.Data)}
	if p.peek() == "---" && strings.Contains(p.rest, "\n---") {
		p.next()
		p.skipTo(func(line string) bool { return line == "---" })
	}
	for p.rest != "" {
		line := p.next()
		var err error
		switch {
		case strings.HasPrefix(line, "```") && !strings.Contains(strings.TrimLeft(line, "`"), "`"), strings.HasPrefix(line, "~~~"):
			fence := line[:len(line)-len(strings.TrimLeft(line, line[:1]))]
			p.skipTo(func(line string) bool { return strings.HasPrefix(line, fence) && strings.Trim(line, fence[:1]) == "" })
		case strings.HasPrefix(line, "<!--") && !strings.Contains(line, "-->"):
			p.skipTo(func(line string) bool { return strings.Contains(line, "-->") })
		case htmlTable.MatchString(line):
			err = p.readHTML(line)
		case strings.Contains(line, "|") && isHeaderRule(p.peek()):
			err = p.readTable(line)
		case strings.HasPrefix(line, "|") && strings.Count(line, "|") > 2:
			p.warnings = append(p.warnings, diag.New("skipped", "this row is in no table, and is left out").At(f.Line(p.line)))
		case line != "" && len(p.peek()) > 2 && strings.Trim(p.peek(), "=-") == "":
			p.heading = plainText(line)
		default:
			if match := headingLine.FindStringSubmatch(line); match != nil {
				p.heading = plainText(match[1] + match[2])
			}
		}
		if err == nil && len(p.tables) > MaxTables {
			err = TooManyTables(f.Line(p.line))
		}
		if err != nil {
			return nil, nil, err
		}
	}
	legend := Reservations(string(f.Data))
	for _, t := range p.tables {
		t.Legend = legend
	}
	return p.tables, p.warnings, nil
}

// peek returns the next line without its indentation and the signs of a quotation.
func (p *page) peek() string {
	line, _, _ := strings.Cut(p.rest, "\n")
	return strings.TrimSpace(strings.TrimLeft(line, " \t>"))
}

func (p *page) next() string {
	line := p.peek()
	_, p.rest, _ = strings.Cut(p.rest, "\n")
	p.line++
	return line
}

func (p *page) skipTo(isLast func(string) bool) {
	for p.rest != "" {
		if isLast(p.next()) {
			return
		}
	}
}

func (p *page) readTable(header string) error {
	var text strings.Builder
	above := p.line - 1
	for line := header; ; line = p.next() {
		cells := splitPipes(line)
		if len(cells) > MaxColumns {
			return tooWide().At(diag.Position{File: p.name, Line: p.line})
		}
		if p.line > above+2 && len(cells) > 0 && struckOut.MatchString(cells[0]) {
			p.warnings = append(p.warnings, diag.New("skipped", "this row is struck out, and is left out").At(diag.Position{File: p.name, Line: p.line}))
		} else if p.line != above+2 && !isRemark(line) {
			for _, cell := range cells {
				text.WriteString(`"` + quoted.Replace(plainText(cell)) + `",`)
			}
		}
		text.WriteByte('\n')
		// An empty line may stand between rows, unless a new table follows it.
		for p.rest != "" && p.peek() == "" && p.continuesAfterGap() {
			p.next()
			text.WriteByte('\n')
		}
		if ahead := *p; !strings.Contains(ahead.next(), "|") || p.line > above+1 && ahead.startsTable() {
			break
		}
	}
	p.add(text.String(), above)
	return nil
}

// isRemark reports whether a comment takes the whole line, and not only its first cell.
func isRemark(line string) bool {
	_, after, _ := strings.Cut(line, "-->")
	return strings.HasPrefix(line, "<!--") && !strings.Contains(after, "|")
}

// startsTable reports whether the line that was read last is a header. A row of dashes has short ones.
func (p *page) startsTable() bool {
	return isHeaderRule(p.peek()) && strings.Contains(p.peek(), "--")
}

func (p *page) continuesAfterGap() bool {
	ahead := *p
	ahead.next()
	return strings.HasPrefix(ahead.next(), "|") && !ahead.startsTable()
}

func (p *page) add(text string, above int) {
	t := &Table{Name: p.name, Sheet: true, Page: true, text: text, delimiter: ',', above: above}
	t.Heading = clean(t.NameIn(p.heading))
	t.readHead()
	if len(t.Head) > 0 {
		p.tables = append(p.tables, t)
	}
}

// splitPipes cuts a row at each bar that has no backslash before it.
func splitPipes(line string) (cells []string) {
	start := 0
	for i := 0; i < len(line) && len(cells) <= MaxColumns; i++ {
		switch line[i] {
		case '\\':
			i++
		case '|':
			if i > 0 {
				cells = append(cells, line[start:i])
			}
			start = i + 1
		}
	}
	if start < len(line) {
		cells = append(cells, line[start:])
	}
	return cells
}
