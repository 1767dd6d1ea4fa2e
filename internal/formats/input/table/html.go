package table

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"rolewright/internal/formats/input/source"
)

// maxSpan is the most rows or columns that browsers let a cell span.
const maxSpan = 1_000

// htmlGrid collects the cells of an HTML table, in which a cell that spans is a merged range.
type htmlGrid struct {
	sheet
	// busy holds, for each column, the last row that a cell from above reaches.
	busy    map[int]int
	open    *area
	content strings.Builder
}

// readHTML reads a table that begins with the line. Its rows are numbered from that line on.
func (p *page) readHTML(first string) error {
	above, lines := p.line-1, []string{first}
	for p.rest != "" && !strings.Contains(strings.ToLower(lines[len(lines)-1]), "</table") {
		lines = append(lines, p.next())
	}
	g := &htmlGrid{busy: map[int]int{}}
	err := g.read(html.NewTokenizer(strings.NewReader(strings.Join(lines, " "))))
	if err == nil {
		err = g.fillMerged()
	}
	text := ""
	if err == nil {
		text, err = g.text(source.MaxSize / MaxTables * 16)
	}
	if err != nil {
		return source.TooLargeUnpacked(p.name)
	}
	p.add(text, above)
	return nil
}

func (g *htmlGrid) read(tokens *html.Tokenizer) error {
	for tokens.Next() != html.ErrorToken {
		raw, token := string(tokens.Raw()), tokens.Token()
		isCell := token.Data == "td" || token.Data == "th"
		if token.Type == html.TextToken || !isCell && token.Data != "tr" && token.Data != "table" {
			g.content.WriteString(raw)
			continue
		}
		if err := g.closeCell(); err != nil {
			return err
		}
		switch {
		case token.Type == html.EndTagToken:
		case isCell:
			g.openCell(token)
		case token.Data == "tr":
			g.row, g.column = g.row+1, 0
		}
	}
	return g.closeCell()
}

func (g *htmlGrid) openCell(token html.Token) {
	spans := map[string]int{}
	for _, attribute := range token.Attr {
		span, _ := strconv.Atoi(attribute.Val)
		spans[attribute.Key] = min(max(span, 1), maxSpan) - 1
	}
	g.row, g.column = max(g.row, 1), g.column+1
	for g.busy[g.column] >= g.row {
		g.column++
	}
	g.open = &area{g.row, g.column, g.row + spans["rowspan"], g.column + spans["colspan"]}
	for column := g.open.left; column <= g.open.right && column <= maxSpan; column++ {
		g.busy[column] = g.open.bottom
	}
	g.column = g.open.right
}

func (g *htmlGrid) closeCell() error {
	a, text := g.open, plainText(strings.Join(strings.Fields(g.content.String()), " "))
	g.open = nil
	g.content.Reset()
	if a == nil || text == "" {
		return nil
	}
	if a.bottom > a.top || a.right > a.left {
		g.merged = append(g.merged, *a)
	}
	return g.add(a.top, a.left, text)
}
