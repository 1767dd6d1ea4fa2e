package mining

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"rolewright/domain/diag"
	"rolewright/domain/mining/internal/hierarchy"
	"rolewright/domain/rbac"
)

// placeholder is a name that the import of an access list makes up.
var placeholder = regexp.MustCompile(`^role-[0-9]+$`)

// label is what a role is called, and why.
type label struct {
	name   string
	origin Origin
	// old is the role of the input that it equals, or -1.
	old int32
}

// nameSpace hands out names that nothing else has.
type nameSpace struct {
	e     *rbac.Evaluator
	taken map[string]int
}

// isFree keeps off the names of old roles, which meant something else, and of users, whom some formats do not tell from roles.
func (n nameSpace) isFree(name string) bool {
	_, isRole := n.e.Role(name)
	_, isUser := n.e.User(name)
	_, isGroup := n.e.Group(name)
	return name != "" && n.taken[name] == 0 && !isRole && !isUser && !isGroup
}

// take returns the first of some names that is free, or else the first of all with a number.
func (n nameSpace) take(choices ...string) string {
	for i := range choices {
		choices[i] = rbac.CleanName(choices[i])
	}
	name := choices[max(0, slices.IndexFunc(choices, n.isFree))]
	for stem := name; !n.isFree(name); {
		n.taken[stem] = max(n.taken[stem], 1) + 1
		name = fmt.Sprintf("%s (%d)", stem, n.taken[stem])
	}
	n.taken[name] = 1
	return name
}

// label names the roles of a plan, by the key of their columns.
func (r *Result) label(plan hierarchy.Plan) map[string]label {
	equals := r.oldBySet()
	titles := newTitles(r, plan)
	space := nameSpace{r.e, map[string]int{}}
	labels := map[string]label{}
	order := parentsFirst(len(plan.Roles), func(id int32) []int32 { return plan.Roles[id].Parents })
	for _, id := range order {
		set := plan.Roles[id].Set
		l := label{origin: Found, old: -1}
		if int(id) < len(r.fixed) {
			l = label{origin: Kept, old: r.fixed[id]}
		} else if old, ok := equals[r.unmarked(set).Key()]; ok {
			l.old = old
			delete(equals, r.unmarked(set).Key())
		}
		if l.origin == Found && l.old >= 0 && !placeholder.MatchString(r.policy.Roles[l.old].Name) {
			l.origin = Equal
		}
		if l.origin == Found {
			l.name = space.take(titles.choices(id)...)
		} else {
			l.name = r.policy.Roles[l.old].Name
			titles.old[id] = l.name
		}
		labels[set.Key()] = l
	}
	return labels
}

// oldBySet finds, of the old roles that hold the same, the one whose name is best to keep.
func (r *Result) oldBySet() map[string]int32 {
	worth := make([]int, len(r.roles))
	for _, id := range r.assignmentOf {
		for _, role := range r.assignments[id].roles {
			worth[role]++
		}
	}
	best := map[string]int32{}
	for id, role := range r.roles {
		if role.barred || role.mark >= 0 || r.rolesOnly {
			continue
		}
		if placeholder.MatchString(r.policy.Roles[id].Name) {
			worth[id] = -1
		}
		key := r.unmarked(role.set).Key()
		if other, ok := best[key]; !ok || worth[id] > worth[other] {
			best[key] = int32(id)
		}
	}
	return best
}

// name gives the roles of a draft their labels and their final names.
func (d *draft) name(choice Choice) error {
	// With fewer roles to inherit, a role grants more itself, and its name must say so.
	shared := d.Result.labels
	if d.shared < len(d.Roles) {
		shared = d.label(hierarchy.Plan{Roles: d.Roles[:d.shared]})
	}
	space := nameSpace{d.e, map[string]int{}}
	for _, role := range d.Roles[:d.shared] {
		l, key := shared[role.Set.Key()], d.Result.labels[role.Set.Key()].name
		d.labels, d.keys = append(d.labels, l), append(d.keys, key)
		space.taken[l.name], space.taken[key] = 1, 1
	}
	if d.shared < len(d.Roles) {
		d.labelPersonal(space, cmp.Or(choice.PersonalWord, "personal"))
	}
	d.renamed = map[string]string{}
	roles, seen := make([]rbac.Role, len(d.labels)), map[string]bool{}
	for i, l := range d.labels {
		name := l.name
		if given, ok := choice.Names[d.keys[i]]; ok {
			name = rbac.CleanName(given)
		}
		if seen[name] {
			return diag.New("name-taken", "two roles would be called “%s”", name)
		}
		seen[name], roles[i].Name, d.names = true, name, append(d.names, name)
		if l.old >= 0 {
			d.renamed[d.policy.Roles[l.old].Name] = name
		}
	}
	return rbac.Validate(&rbac.Policy{Roles: roles})
}

// labelPersonal calls a personal role after its one member, unless it equals an old role whose name is still to be had.
func (d *draft) labelPersonal(space nameSpace, word string) {
	subjects, titles, equals := d.namesByRow(d.subjects), newTitles(d.Result, d.Plan), d.oldBySet()
	for i, rows := range d.rowsOf[d.shared:] {
		granted := d.unmarked(d.Roles[d.shared+i].Set)
		l := label{origin: Personal, old: -1}
		old, isOld := equals[granted.Key()]
		switch name := d.policy.Roles[old].Name; {
		case isOld && !placeholder.MatchString(name) && space.taken[name] == 0:
			l.name, l.old, space.taken[name] = name, old, 1
		case d.users(rows) > 1 && len(granted) > 0:
			// Those who are left with the same may be a small team.
			l.name = space.take(titles.grants(granted, granted, titleLength) + " (" + word + ")")
		default:
			l.name = space.take(shorten(subjects[rows[0]][0], 100) + " (" + word + ")")
		}
		d.labels, d.keys = append(d.labels, l), append(d.keys, l.name)
	}
}
