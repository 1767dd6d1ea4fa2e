package screen

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/kube"
	"rolewright/domain/rbac"
	"rolewright/domain/wildcard"
	"rolewright/internal/editor/grid"
)

// ObjectLine is an object with some of its rights.
type ObjectLine struct {
	Object string
	Rights []rbac.Source
	// Family is what the line shares with those next to it, such as an API group. It is empty for the rest.
	Family string
}

// AccessList is one page of a list of objects.
type AccessList struct {
	Page[ObjectLine]
	// Accesses counts all that passes the filter.
	Accesses int
	// Brief says that the policy has one right, so that several lines fit side by side.
	Brief bool
}

// linesInPage is the length of a page of objects or of users, each with its chips.
const linesInPage = 50

// AccessOf lists what some roles hold, as it is written.
func (s *Screen) AccessOf(roles ...string) AccessList {
	return s.accessList(s.Evaluator.Grants(roles...), nil)
}

// AllAccess lists every object, with the rights on it that anyone is granted.
func (s *Screen) AllAccess() AccessList {
	granted := s.Granted(func(rbac.Access) bool { return true })
	return s.accessList(asSources(granted), slices.Collect(s.Policy.Names(rbac.PartObject)))
}

// accessList also has a line for each of the objects, even with no right.
func (s *Screen) accessList(sources []rbac.Source, objects []string) (list AccessList) {
	matches, rights := grid.Matcher(s.Query.Get("columns")), map[string][]rbac.Source{}
	for _, object := range objects {
		if matches(object) {
			rights[object] = nil
		}
	}
	for _, source := range sources {
		if !s.Query.On("columns") || matches(source.Object+" "+source.Right) {
			rights[source.Object] = append(rights[source.Object], source)
			list.Accesses++
		}
	}
	lines, sizes := make([]ObjectLine, 0, len(rights)), map[string]int{}
	for object, held := range rights {
		line := ObjectLine{object, held, s.familyOf(object)}
		lines = append(lines, line)
		sizes[line.Family]++
	}
	for i, line := range lines {
		if sizes[line.Family] < 2 || len(sizes) == 1 {
			lines[i].Family = ""
		}
	}
	slices.SortFunc(lines, func(a, b ObjectLine) int {
		return cmp.Or(compareNames(a.Family, b.Family), compareNames(a.Object, b.Object))
	})
	length := linesInPage
	if len(s.Evaluator.Rights()) == 1 {
		list.Brief, length = true, 4*linesInPage
	}
	list.Page = PageOf(s, lines, length)
	for _, line := range list.Rows {
		slices.SortFunc(line.Rights, func(a, b rbac.Source) int { return compareNames(a.Right, b.Right) })
	}
	return list
}

func (s *Screen) familyOf(object string) string {
	if s.Policy.Wildcards.Objects != wildcard.Kubernetes {
		return strings.TrimRight(nextPrefix(object, ""), ":/._- ")
	}
	o := kube.ParseObject(object)
	if o.URL != "" {
		return "URL"
	}
	return o.Group
}

// SubjectLine is a user or a group, with what it is given itself.
type SubjectLine struct {
	Name          string
	Roles, Groups []string
}

// Subjects lists one page of the users or of the groups. The filter of columns keeps those who are assigned such a role.
func (s *Screen) Subjects(part rbac.Part) (lines Page[SubjectLine]) {
	named, hasRole := grid.Matcher(s.Query.Get("rows")), grid.Matcher(s.Query.Get("columns"))
	// Every edit of a user draws this list, so it is kept as places, which are quicker to collect than names.
	count, nameAt := len(s.Policy.Users), func(place int) string { return s.Policy.Users[place].Name }
	if part == rbac.PartGroup {
		count, nameAt = len(s.Policy.Groups), func(place int) string { return s.Policy.Groups[place].Name }
	}
	places, byName, byRole, selected := make([]int32, 0, count), s.Query.On("rows"), s.Query.On("columns"), 0
	chosen, isChosen := s.Evaluator.Place(part, cmp.Or(s.Query.Get("user"), s.Query.Get("group")))
	for place := range count {
		if (!byName || named(nameAt(place))) && (!byRole || slices.ContainsFunc(s.Evaluator.Assigned(nameAt(place)), hasRole)) {
			if isChosen && place == chosen {
				selected = len(places)
			}
			places = append(places, int32(place))
		}
	}
	page := pageWith(s, "skip", places, linesInPage, selected)
	lines.Span = page.Span
	for _, place := range page.Rows {
		name := nameAt(int(place))
		user, _ := s.Evaluator.User(name)
		group, _ := s.Evaluator.Group(name)
		listed, _ := s.Groups(name)
		lines.Rows = append(lines.Rows, SubjectLine{name, slices.Concat(user.Roles, group.Roles), listed})
	}
	return lines
}
