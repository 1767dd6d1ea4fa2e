package guess

import (
	"slices"
	"strings"
	"unicode/utf8"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// maxValues bounds the distinct values of a layout. Any further one is not understood.
const maxValues = 5_000

// value is a distinct text in the columns that are read by their values.
type value struct {
	content
	text string
	line int
	// inMarks is set unless it stands only in columns that switch a row on or off.
	inMarks bool
}

// survey is what one pass over all the cells finds.
type survey struct {
	values []*value
	rows   int
	blanks bool
}

func (s survey) with(is func(*value) bool) []*value {
	return slices.DeleteFunc(slices.Clone(s.values), func(v *value) bool { return !v.inMarks || !is(v) })
}

func (s survey) marked(mark table.Mark) []*value {
	return s.with(func(v *value) bool { return v.mark == mark })
}

func (g *guesser) survey() (s survey) {
	var columns []int
	for i, c := range g.Columns {
		if c.Kind.HasValues() {
			columns = append(columns, i)
		}
	}
	if len(columns) == 0 {
		return s
	}
	known := map[string]*value{}
	counts := map[*value]int{}
	for row := range g.t.Rows(g.HeaderEnd(g.t)) {
		if g.isHeaderAgain(row) || g.Rest == "" && len(row.Filled()) > len(g.Columns) {
			continue
		}
		s.rows++
		for _, i := range columns {
			cell := row.Cell(i)
			if cell == "" {
				s.blanks = s.blanks || layout.LoneCell(row) == ""
				continue
			}
			v := known[table.Shown(cell)]
			if v == nil && len(known) < maxValues {
				v = &value{content: readCell(cell), text: strings.Clone(table.Shown(cell)), line: row.Line}
				known[v.text], s.values = v, append(s.values, v)
			}
			if v != nil {
				counts[v]++
				v.inMarks = v.inMarks || g.Columns[i].Kind == layout.Marks
			}
		}
	}
	for v, n := range counts {
		g.Counts[v.text] = n
	}
	return s
}

var switchWords = table.Vocabulary(map[layout.Meaning]string{
	layout.Yes:  "active activated permit grant активен активна активный работает включен включён",
	layout.No:   "inactive deactivated suspended locked deleted terminated expired revoked deprovisioned archived заблокирован отключен отключён уволен неактивен",
	layout.Deny: "deny denied forbid forbidden prohibited запрещено запрет",
})

func switchMeaning(text string) layout.Meaning {
	if meaning := switchWords[strings.ToLower(text)]; meaning != "" {
		return meaning
	}
	switch table.MarkOf(text) {
	case table.No:
		return layout.No
	case table.Yes, table.Tick:
		return layout.Yes
	}
	return layout.Unknown
}

// guessValues says what each value means among the others.
func (g *guesser) guessValues() survey {
	s := g.survey()
	among := g.neighbours(s)
	for _, v := range s.values {
		meaning := layout.Value{Text: v.text, Meaning: switchMeaning(v.text)}
		if v.inMarks {
			meaning.Meaning, meaning.Rights = g.meaningOf(v, among)
			if words, explained := g.t.Legend[strings.ToLower(v.text)]; explained && meaning.Grants() && !g.ours && g.Counts[v.text+" [*]"] == 0 {
				meaning.Meaning, meaning.Rights = layout.Unknown, nil
				g.ask(layout.PartValue(v.text), v.line, diag.New("unsure", "the file explains “%s” as “%s”: say what it means, or it grants nothing", v.text, words))
			}
		} else if meaning.Meaning == layout.No && g.isSwitchedOffBy(v.text) {
			meaning.Meaning = layout.Yes
		}
		g.Values = append(g.Values, meaning)
	}
	return s
}

// isSwitchedOffBy finds "locked" under the title "Locked", where it is a yes.
func (g *guesser) isSwitchedOffBy(text string) bool {
	return readTitle(text).heading == ofDisabled && g.HasColumn(layout.Is(layout.Unless)) && !g.HasColumn(layout.Is(layout.If))
}

// neighbours is what else a table has, on which the meaning of a sign depends.
type neighbours struct {
	ticks, circles, letters, strayLetters, levels, namedRight bool
	// noNo is set when nothing but an x could say no.
	noNo   bool
	yeses  int
	rights []string
	rows   int
}

func (g *guesser) neighbours(s survey) neighbours {
	has := func(is func(*value) bool) bool { return len(s.with(is)) > 0 }
	n := neighbours{
		ticks: len(s.marked(table.Tick)) > 0, circles: len(s.marked(table.Circle)) > 0, yeses: len(s.marked(table.Yes)), rows: s.rows,
		noNo:    !s.blanks && len(s.marked(table.No)) == 0,
		letters: has(func(v *value) bool { return v.letters }),
		levels:  has(func(v *value) bool { return isNumber(v.text) && !v.understood() }),
		strayLetters: has(func(v *value) bool {
			return !v.understood() && utf8.RuneCountInString(v.text) == 1 && len(wordsOf(v.text)) == 1 && !isNumber(v.text)
		}),
		namedRight: g.Has(layout.Is(layout.Right)) && (g.Has(layout.Is(layout.Object)) || g.Has(layout.Is(layout.Permission))),
	}
	for _, v := range s.with(func(*value) bool { return true }) {
		for _, right := range v.rights {
			if len(n.rights) < 100 && !slices.Contains(n.rights, right) {
				n.rights = append(n.rights, right)
			}
		}
	}
	return n
}

func (g *guesser) meaningOf(v *value, among neighbours) (layout.Meaning, []string) {
	part := layout.PartValue(v.text)
	unsure := func() { g.ask(part, v.line, diag.New("unsure", "it is not clear what “%s” means here", v.text)) }
	switch {
	case v.mark == table.Inherited:
		return layout.Inherited, nil
	case v.mark == table.No:
		return layout.No, nil
	case v.mark == table.Cross:
		return g.meaningOfCross(v, among, unsure)
	case v.mark == table.Circle && (among.ticks || among.yeses > 0 || len(among.rights) > 0):
		unsure()
		return layout.Unknown, nil
	case v.text == "1" && among.levels, v.letters && len(v.text) == 1 && among.strayLetters:
		unsure()
		if v.letters {
			return layout.Listed, v.rights
		}
		return layout.Yes, nil
	case v.mark != table.NoMark, v.full && (among.namedRight || len(among.rights) == 0):
		return layout.Yes, nil
	case v.full:
		rights := append(slices.Clone(among.rights), "full")
		g.note(part, v.line, diag.New("guessed", "“%s” is taken for these rights: %s", v.text, diag.Names(rights)))
		return layout.Listed, rights
	case len(v.rights) == 0 || among.namedRight:
		return layout.Unknown, nil
	}
	for _, word := range v.guessed {
		g.note(part, v.line, diag.New("guessed", "“%s” is taken for the name of a right", word))
	}
	return layout.Listed, v.rights
}

// meaningOfCross tells the x that marks a cell from the one that crosses it out.
func (g *guesser) meaningOfCross(v *value, among neighbours, unsure func()) (layout.Meaning, []string) {
	switch {
	case g.ours:
	case among.ticks:
		g.note(layout.PartValue(v.text), v.line, diag.New("guessed", "the matrix has ticks, so “%s” is taken for a cross and grants nothing", v.text))
		return layout.No, nil
	case among.circles:
		g.note(layout.PartValue(v.text), v.line, diag.New("guessed", "the matrix has circles, so “%s” is taken for a cross and grants nothing", v.text))
		return layout.No, nil
	case among.noNo && (among.yeses == 1 || among.strayLetters || len(among.rights) > 0 && among.rows > 1), v.text == "×" && among.yeses > 0, among.strayLetters:
		unsure()
		return layout.No, nil
	case among.letters && !among.namedRight:
		return layout.Listed, []string{letters['x']}
	}
	return layout.Yes, nil
}

// checkUnderstood asks when more cells are unclear than grant anything.
func (g *guesser) checkUnderstood(s survey) {
	unclear, granting := 0, 0
	var first *value
	for i, v := range g.Values {
		switch {
		case v.Grants():
			granting += g.Counts[v.Text]
		case v.Meaning == layout.Unknown && !g.valueGiven[v.Text]:
			unclear += g.Counts[v.Text]
			if first == nil || g.Counts[v.Text] > g.Counts[first.text] {
				first = s.values[i]
			}
		}
	}
	if granting+unclear == 0 && len(s.marked(table.No)) > 0 && s.blanks && g.saved == nil {
		g.ask(layout.PartUse, g.Line, diag.New("unsure", "no cell says yes: if an empty one does, fill it in"))
	}
	if unclear > granting && !g.confirmed[layout.PartValue(first.text)] && !g.Asks(layout.PartValue(first.text)) {
		g.weak = g.weak || granting == 0 && !slices.ContainsFunc(g.columns, func(c *column) bool { return c.holdsMarks && g.isRole(c.text) })
		g.ask(layout.PartValue(first.text), first.line, diag.New("unsure", "most cells are not understood, such as “%s”: say what they mean, or they grant nothing", shortened(first.text)))
	}
}
