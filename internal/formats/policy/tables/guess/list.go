package guess

import (
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// guessList lays out a table whose cells are all names.
func (g *guesser) guessList() {
	for _, c := range g.titled(ofLimit) {
		// A role's scopes are its permissions, unless something else is.
		if strings.EqualFold(c.text, "scopes") && len(g.titled(ofUser, ofEmail, ofObject, ofAddress, ofRight, ofPermission)) == 0 {
			c.heading = ofPermission
		}
	}
	targets, parents := g.titled(ofObject, ofAddress, ofRight, ofPermission), g.titled(ofParent)
	user, role := g.findSubjects(len(targets) > 0, len(parents) > 0)
	if user != nil && role != nil && !slices.ContainsFunc(targets, func(c *column) bool { return c.heading == ofRight || c.heading == ofPermission || c.given }) {
		// An application or a folder beside a user's role says where the role holds.
		for _, c := range targets {
			c.heading = ofLimit
		}
		targets = nil
	}
	switch {
	case user != nil && role != nil && len(targets) > 0 && !role.given && (!user.plural || role.plural):
		role.heading, role = ofAttribute, nil
	case user != nil && role == nil && g.From == RoleList && len(targets) > 0:
		user, role = nil, user
	case user == nil && role != nil && g.From == AccessList && len(targets) > 0:
		user, role = role, nil
	}
	if user != nil && role != nil && !user.given && g.t.Page && (!user.exact || user.isProse()) {
		// On a page, "Typical users" describes a role.
		g.weak = true
		g.ask(layout.PartColumn(user.index), g.HeaderEnd(g.t), diag.New("unsure", "the column “%s” is taken for the users", user.text))
	}
	if user != nil {
		g.set(user, g.maybeList(user, layout.User, user.plural && role != nil && !role.plural))
	}
	if role != nil {
		g.set(role, g.maybeList(role, layout.Role, user != nil && !g.Columns[user.index].Kind.IsList() || len(targets) > 0 && g.tellApart(targets) && role.plural))
		for _, c := range parents {
			g.set(c, layout.Parents)
		}
		g.addNumbered(role, layout.Roles)
	}
	g.setTargets(targets, slices.DeleteFunc([]*column{user, role}, func(c *column) bool { return c == nil }))
	g.findRest()
	g.setOthers(len(targets) > 0 || len(parents) > 0)
}

// findSubjects picks the one column of users and the one of roles.
func (g *guesser) findSubjects(hasTarget, hasParent bool) (user, role *column) {
	role = best(g.titled(ofRole), func(c *column) bool {
		return strings.Contains(strings.ToLower(c.text), "rol") || strings.Contains(strings.ToLower(c.text), "рол")
	})
	user = best(g.titled(ofUser), func(c *column) bool { return !c.isDigits() && len(c.cells) == len(g.body) })
	if user == nil && (role == nil || !hasTarget) || user != nil && !user.exact && len(g.titled(ofEmail)) > 0 {
		user = best(g.titled(ofEmail), func(c *column) bool { return len(c.cells) == len(g.body) })
	}
	name := best(g.titled(ofName, ofPerson), func(c *column) bool { return !strings.Contains(strings.ToLower(c.text), "st") })
	switch {
	case name == nil || user != nil:
	case role == nil && name.heading == ofName && (hasTarget || hasParent):
		role = name
		if !hasParent && g.From == "" {
			g.weak = !slices.ContainsFunc(g.titled(ofRight, ofPermission), func(c *column) bool { return c.exact }) || !slices.ContainsFunc(name.cells, looksLikeRole)
			g.doubt(g.weak, layout.PartColumn(name.index), diag.New("unsure", "the column “%s” is taken for the roles", name.text))
		}
	case role != nil && name.heading == ofName && g.namesRolesAgain(name, role):
	case role != nil && !hasTarget && !hasParent || role == nil && hasTarget:
		user = name
		if words := wordsOf(name.text); slices.ContainsFunc(words, func(w string) bool {
			return slices.Contains([]string{"first", "last", "given", "surname", "firstname", "lastname", "фамилия"}, w)
		}) || len(g.titled(ofName, ofPerson)) > 1 && hasRepeats(name.cells) {
			g.ask(layout.PartColumn(name.index), g.HeaderEnd(g.t), diag.New("unsure", "the column “%s” is taken for the users, though two people may share such a name", name.text))
		}
	}
	return user, role
}

// namesRolesAgain finds a glossary, in which "Name" is the role's own name in words, and not a person's.
func (g *guesser) namesRolesAgain(name, role *column) bool {
	return !hasRepeats(role.cells) && !slices.ContainsFunc(role.cells, hasSeparator) &&
		(most(name.cells, looksLikeRole) || role.index < name.index && slices.ContainsFunc(g.columns, (*column).isProse) || slices.ContainsFunc(wordsOf(role.text), func(word string) bool { return word == "key" || word == "slug" }))
}

// best prefers a column that the user chose, then one with an exact title, then one that passes the test.
func best(columns []*column, good func(*column) bool) *column {
	if len(columns) == 0 {
		return nil
	}
	score := func(c *column) int { return 8*one(c.given) + 4*one(len(c.cells) > 0) + 2*one(good(c)) + one(c.exact) }
	return slices.MaxFunc(columns, func(a, b *column) int { return score(a) - score(b) })
}

const separators = ",;|"

func hasSeparator(cell string) bool { return strings.ContainsAny(cell, separators+table.Break) }

// maybeList makes a list of a column whose title is plural, or whose cells have separators where a list is likely.
func (g *guesser) maybeList(c *column, kind layout.Kind, likely bool) layout.Kind {
	if c.plural && (likely || slices.ContainsFunc(c.cells, hasSeparator)) || likely && slices.ContainsFunc(c.cells, hasSeparator) {
		return kind.List()
	}
	return kind
}

// addNumbered finds "Role 2" beside "Role 1".
func (g *guesser) addNumbered(first *column, kind layout.Kind) {
	for _, c := range g.titled(first.heading) {
		if c != first && (c.numbered || strings.EqualFold(c.text, first.text)) {
			g.set(c, kind)
			g.set(first, kind)
		}
	}
}

func (g *guesser) setTargets(targets, subjects []*column) {
	if len(targets) > 1 && all(targets[1:], func(c *column) bool { return c.numbered && c.heading == targets[0].heading }) {
		for _, c := range targets {
			g.set(c, layout.Permissions)
		}
		return
	}
	targets = g.withoutSpareAddresses(targets)
	g.setNames(targets, true)
	for _, c := range targets {
		kind := g.Columns[c.index].Kind
		listsRights := most(slices.DeleteFunc(slices.Clone(c.cells), func(cell string) bool { return !hasSeparator(cell) }), isAccess)
		switch {
		case kind == layout.Right && !g.More && g.holdsLevels(c):
			g.set(c, layout.Marks)
		case kind == layout.Right:
			g.set(c, g.maybeList(c, kind, listsRights))
		case len(targets) == 1:
			isCodes := slices.ContainsFunc(c.cells, isSpacedCodes)
			g.set(c, g.maybeList(c, kind, (c.plural || c.heading != ofObject && len(c.cells) > 1) && len(subjects) > 0 && g.tellApart(subjects[len(subjects)-1:]) && !g.HasColumn(layout.Kind.IsList)))
			if c.plural && isCodes {
				g.set(c, kind.List())
			}
			g.checkProse(c)
		case c.plural && slices.ContainsFunc(c.cells, hasSeparator) && count(targets, func(o *column) bool { return g.Columns[o.index].Kind == layout.Objects }) == 0:
			g.set(c, layout.Objects)
		}
	}
	for _, c := range subjects {
		if len(targets) > 0 && (c.plural || !c.exact) {
			g.checkEveryone(c)
		}
	}
}

// holdsLevels finds a column of rights that also says "none" or "no access".
func (g *guesser) holdsLevels(c *column) bool {
	return c.access == len(c.cells) && c.marks < c.plain && slices.ContainsFunc(c.cells, func(cell string) bool {
		return readCell(cell).mark == table.No && cell != "deny" && !isNumber(cell)
	})
}

func isSpacedCodes(cell string) bool {
	words := strings.Fields(cell)
	return len(words) > 1 && all(words, func(word string) bool {
		return strings.ContainsAny(strings.Trim(word, ".:"), "._:") && !hasSeparator(word)
	})
}

var proseWords = table.Vocabulary(map[bool]string{true: `everything except cannot not no plus same also including but only
	всё кроме не нет плюс только`})

// checkProse asks about a list that speaks of other lists, or denies, as "all of the above, but no billing" does.
func (g *guesser) checkProse(c *column) {
	if !c.plural && !g.Columns[c.index].Kind.IsList() && !g.t.Page {
		return
	}
	at := slices.IndexFunc(c.cells, func(cell string) bool {
		return !isMark(cell) && slices.ContainsFunc(layout.Split(cell, separators), func(item string) bool {
			words := strings.Fields(strings.ToLower(item))
			return len(words) > 7 || isCrossedOut(item) || slices.Contains([]string{"all", "full", "*", "все", "полный"}, words[0]) || slices.Contains(words, "+") ||
				len(words) > 1 && slices.ContainsFunc(words, func(word string) bool { return proseWords[word] })
		})
	})
	if at >= 0 && !c.given {
		g.weak = g.t.Page
		g.ask(layout.PartColumn(c.index), g.HeaderEnd(g.t), diag.New("unsure", "“%s” under “%s” is a sentence rather than a list of names: each of its parts would be one permission, whatever it says", shortened(c.cells[at]), c.text))
	}
}

// checkEveryone asks about "All" and "Editor+" among roles, which stand for others.
func (g *guesser) checkEveryone(c *column) {
	at := slices.IndexFunc(c.cells, func(cell string) bool {
		return strings.HasSuffix(cell, "+") || cell == "*" || slices.ContainsFunc(strings.Fields(strings.ToLower(cell)), func(word string) bool {
			return slices.Contains([]string{"all", "any", "everyone", "anyone", "above", "higher", "except", "or", "and", "все", "выше", "кроме"}, word)
		})
	})
	if words := wordsOf(c.text); len(words) > 0 && strings.HasPrefix(words[0], "min") {
		g.omit(layout.PartColumn(c.index), g.HeaderEnd(g.t), diag.New("narrowed", "the table does not say which roles are above those under “%s”, so they get nothing from it", c.text))
	} else if at >= 0 {
		g.ask(layout.PartColumn(c.index), g.HeaderEnd(g.t), diag.New("unsure", "“%s” under “%s” may stand for several roles, and would be read as the name of one", shortened(c.cells[at]), c.text))
	}
}

func shortened(cell string) string {
	if text := []rune(table.Shown(cell)); len(text) > 60 {
		return string(text[:60]) + "…"
	}
	return table.Shown(cell)
}

// findRest lets the last list go on in further cells.
func (g *guesser) findRest() {
	last := g.columns[len(g.columns)-1]
	kind := g.Columns[last.index].Kind
	var further []string
	for _, row := range g.body {
		further = append(further, row.Filled()[min(len(row.Filled()), len(g.columns)):]...)
	}
	if last.plural && kind.IsName() && len(further) > 0 && (len(g.columns) == 2 || kind.One() == layout.Right && all(further, layout.IsRightWord)) {
		g.set(last, kind.List())
		g.Rest = kind.List()
	}
}

// setOthers decides about the columns that name nothing. One beside a grant may narrow it; a directory says much else about its users.
func (g *guesser) setOthers(grants bool) {
	isTableOfRoles := !g.HasColumn(layout.Is(layout.User)) && g.HasColumn(func(k layout.Kind) bool { return k == layout.Role }) &&
		g.HasColumn(func(k layout.Kind) bool { return k == layout.Parents || k == layout.Permissions })
	complete := g.incomplete() == nil
	for _, c := range g.columns {
		mayLimit := c.heading == ofLimit || c.isSwitch() || c.text == "" && c.index > 0 ||
			grants && (c.heading == unknown && !c.isProse() || c.heading == ofRole || c.heading == ofParent || c.heading == ofAttribute && !isTableOfRoles && !g.HasColumn(layout.Is(layout.User)))
		switch {
		case g.Columns[c.index].Kind != layout.Skip || g.setSwitch(c) || !complete:
		case isTableOfRoles && isDescription(c.text) && !g.HasColumn(layout.Is(layout.Description)):
			g.set(c, layout.Description)
		case len(c.cells) == 0 && !g.More:
		case mayLimit && (len(c.cells) > 0 || c.text != ""):
			g.askAboutLimit(c)
		default:
			g.leaveOut(c)
		}
	}
}

func isDescription(title string) bool {
	title = strings.ToLower(title)
	return strings.Contains(title, "descr") || strings.Contains(title, "описание")
}

// guessSeparator takes the signs that the lists have. Where a cell has two kinds, the commas are within the names.
func (g *guesser) guessSeparator() string {
	var cells []string
	for i, c := range g.Columns {
		if c.Kind.IsList() {
			cells = append(cells, cellsOf(g.body, i)...)
		}
	}
	has := func(signs ...string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			return all(signs, func(sign string) bool { return strings.Contains(cell, sign) })
		})
	}
	switch {
	case g.Rest != "" && len(cells) == 0:
		return ""
	case has(";", ",") || has(",", "="):
		return ";"
	case has("|", ","):
		return "|"
	case has(" / ") && !slices.ContainsFunc(cells, func(cell string) bool { return strings.Count(cell, "/") > strings.Count(cell, " / ") }) && g.HasColumn(func(k layout.Kind) bool { return k == layout.Roles }):
		return ",;/"
	case has("|"):
		return separators
	case !slices.ContainsFunc(cells, hasSeparator) && slices.ContainsFunc(cells, isSpacedCodes):
		return " "
	}
	return ",;"
}
