package guess

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

var denials = table.Vocabulary(map[bool]string{true: `deny denied denies forbid forbidden prohibited disallowed cannot excluded except exceptions not restrictions
	запрет запреты запрещено запрещённые запрещенные нельзя кроме исключения не`})

// withholding are the words that deny only what follows them.
var withholding = table.Vocabulary(map[bool]string{true: "no cannot without removed revoked restricted blocked withheld missing нет без отозванные снятые"})

var limitTitle = title{heading: ofLimit, exact: true}

// isOwnOnly finds the title of a column that narrows the rights beside it. "Self" alone may be a role.
func isOwnOnly(title string) bool {
	words := wordsOf(title)
	return len(words) > 1 && speaksOfOwn(title) && all(words, func(word string) bool {
		return qualifiers[word] || word == "records" || word == "rows" || word == "data"
	})
}

// takesAway finds a cell such as "Deny" or "expired", which voids its row under any title.
func takesAway(cell string) bool {
	if cell == "" || len(cell) > 30 {
		return false
	}
	meaning := switchWords[strings.ToLower(cell)]
	return meaning == layout.Deny || meaning == layout.No || strings.EqualFold(cell, "revoke")
}

// isCrossedOut finds "!pay" and "❌ pay" in a list.
func isCrossedOut(item string) bool {
	sign, _ := utf8.DecodeRuneInString(item)
	return sign == '!' || unicode.IsSymbol(sign) && table.MarkOf(string(sign)) == table.No
}

// isDenial finds "Cannot" and "Denied actions". "Deny bookings" is a permission.
func isDenial(title string) bool {
	words := wordsOf(title[:min(len(title), 80)])
	// "Restricted user" is a role.
	isWithheld := func(word string) bool {
		return lookUp(word).isTarget() || word == "from" || word == "доступа" || words[0] == "cannot" && layout.IsRightWord(word)
	}
	if len(words) > 1 && withholding[words[0]] && all(words[1:], isWithheld) {
		return true
	}
	isOther := func(word string) bool {
		return !denials[word] && lookUp(word).heading == unknown && !slices.Contains([]string{"can", "may", "must", "do", "to", "what", "is", "может"}, word)
	}
	return slices.ContainsFunc(words, func(word string) bool { return denials[word] }) && !slices.ContainsFunc(words, isOther)
}

// checkDenials asks about a column or a table that lists what is not allowed, and so must not be read as grants.
func (g *guesser) checkDenials() {
	ask := func(part layout.Part, title string) {
		g.settle(part)
		g.ask(part, max(g.Line, g.HeaderEnd(g.t)), diag.New(codeDenial, "“%s” may list what is forbidden, and a policy has only grants: leave it out, unless it does grant", title))
	}
	if g.ours {
		return
	}
	for _, c := range g.columns {
		if !c.given && len(c.cells) > 0 && isDenial(c.text) {
			ask(layout.PartColumn(c.index), c.text)
		}
	}
	if g.saved == nil && isDenial(g.Heading) {
		ask(layout.PartUse, g.Heading)
	}
}

const codeDenial = "denial"

// findScopes finds a column such as "Access" that says "own" or "any", and so limits the rest of its row.
func (g *guesser) findScopes() {
	isRule := slices.ContainsFunc(g.columns, func(c *column) bool { return c.exact && c.heading == ofRole }) &&
		slices.ContainsFunc(g.columns, func(c *column) bool { return c.exact && c.isTarget() })
	hasYes := slices.ContainsFunc(g.columns, func(c *column) bool { return slices.ContainsFunc(c.cells, isYes) })
	for _, c := range g.columns {
		isFree := c.exact && (c.heading == ofRight || c.heading == ofPermission || c.heading == ofAttribute) || isRule && c.heading == unknown && !namesRight(c.text) && !g.isRole(c.text)
		if hasYes && isFree && !c.given && all(c.cells, isScope) && slices.ContainsFunc(c.cells, speaksOfOwn) {
			c.title = limitTitle
		}
	}
}

var ownWords = table.Vocabulary(map[bool]string{true: "own owned self mine свои своя свой своё свое своих собственные"})

func speaksOfOwn(cell string) bool {
	return slices.ContainsFunc(wordsOf(cell[:min(len(cell), 200)]), func(word string) bool { return ownWords[word] })
}

// isScope finds "own", "own, any" and "none", which say how far a right reaches.
func isScope(cell string) bool {
	return table.MarkOf(cell) == table.No || len(cell) < 60 && slices.ContainsFunc(wordsOf(cell), func(word string) bool { return qualifiers[word] || word == "global" }) && !looksLikePermission(cell)
}

// checkLeftOut asks about each column that is not read and voids some row. Such a row may stand far down.
func (g *guesser) checkLeftOut() {
	unread := g.where(func(c *column) bool {
		return g.Columns[c.index].Kind == layout.Skip && !c.given && !g.Asks(layout.PartColumn(c.index))
	})
	if len(unread) == 0 {
		return
	}
	voids := make([]bool, len(unread))
	for row := range g.t.Rows(g.HeaderEnd(g.t)) {
		for i, c := range unread {
			if c.index >= len(row.Cells) {
				break
			}
			voids[i] = voids[i] || takesAway(row.Cells[c.index])
		}
	}
	for i, c := range unread {
		if voids[i] {
			g.settle(layout.PartColumn(c.index))
			g.askAboutLimit(c)
		}
	}
}

// checkFootnotes tells of the first name with a footnote, which may limit what its row or column grants.
// One on a role bears on all that the role holds, and so is a question.
func (g *guesser) checkFootnotes() {
	if !g.t.Page {
		return
	}
	told := map[bool]bool{true: g.saved != nil}
	for row := range g.t.Rows(0) {
		for i, cell := range row.Cells[:min(len(row.Cells), len(g.Columns))] {
			kind := g.Columns[i].Kind
			if at := slices.IndexFunc(g.t.Head[:len(g.Header)], func(header table.Row) bool { return header.Line == row.Line }); at >= 0 && kind == layout.Marks {
				kind = g.Header[at]
			}
			if onRole := kind.IsSubject(); table.HasFootnote(cell) && kind.IsName() && !told[onRole] {
				told[onRole] = true
				g.doubtAt(onRole, layout.PartColumn(i), row.Line, diag.New("guessed", "footnotes on names, such as the one on “%s”, are not read, and may limit access", g.t.NameIn(cell)))
			}
		}
	}
}

// isLegend finds a table that explains the signs of the others: each row is a sign and its words.
func (g *guesser) isLegend() bool {
	signs := cellsOf(g.body, 0)
	if slices.ContainsFunc(g.columns, func(c *column) bool { return c.isName() || g.isRole(c.text) }) {
		return false
	}
	return len(g.Columns) == 2 && len(signs) > 1 && !hasRepeats(signs) && g.saved == nil && all(signs, func(cell string) bool { return len(wordsOf(cell)) == 0 })
}
