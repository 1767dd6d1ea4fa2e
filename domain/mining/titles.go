package mining

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"rolewright/domain/mining/internal/hierarchy"
	"rolewright/domain/mining/internal/matrix"
)

// titleLength is the number of characters past which a title lists no more.
const titleLength = 32

// titles says what sets a role apart, in the policy's own words.
type titles struct {
	*Result
	plan hierarchy.Plan
	// holders counts, by column, the users who have it.
	holders []int
	// old has, by role, the name of the old one that it equals.
	old []string
}

func newTitles(r *Result, plan hierarchy.Plan) *titles {
	t := &titles{Result: r, plan: plan, old: make([]string, len(plan.Roles))}
	for _, rows := range r.matrix.Holders {
		t.holders = append(t.holders, r.users(rows))
	}
	return t
}

// choices gives names for a role whose parents have theirs, the best first. It is called after its
// own grants. With none, it is called after the old roles that it joins, or else after what each parent brings.
func (t *titles) choices(role int32) []string {
	r := t.plan.Roles[role]
	lead, held := t.unmarked(own(t.plan, role)), t.unmarked(r.Set)
	if len(lead) == 0 {
		var names []string
		for _, parent := range r.Parents {
			names = append(names, shorten(t.old[parent], titleLength))
		}
		if len(held) == 0 || !slices.Contains(names, "") {
			if len(names) > 3 {
				names = append(names[:3], "…")
			}
			return []string{strings.Join(names, " + ")}
		}
		lead = t.brought(r.Parents)
	}
	return []string{t.grants(lead, held, titleLength), t.grants(held, held, titleLength), t.grants(held, held, 2*titleLength)}
}

// brought has, for each of some roles, the rarest of the columns that none of the others has.
func (t *titles) brought(roles []int32) matrix.Set {
	givers := map[int32]int{}
	for _, role := range roles {
		for column := range t.unmarked(t.plan.Roles[role].Set).All() {
			givers[column]++
		}
	}
	var columns []int32
	for _, role := range roles {
		if set := slices.Collect(t.unmarked(t.plan.Roles[role].Set).All()); len(set) > 0 {
			columns = append(columns, slices.MinFunc(set, func(a, b int32) int { return cmp.Or(givers[a]-givers[b], t.holders[a]-t.holders[b]) }))
		}
	}
	slices.Sort(columns)
	return matrix.SetOf(columns...)
}

// target is an object, with as many of the rights on it as a title has room for, and the fewest users who have one of them.
type target struct {
	object, rights string
	shown, holders int
}

// targets lists the objects of some columns, the rarest first.
func (t *titles) targets(set matrix.Set) (targets []target) {
	type held struct {
		access  int32
		holders int
	}
	var all []held
	for column := range set.All() {
		for _, access := range t.columns[column] {
			all = append(all, held{access, t.holders[column]})
		}
	}
	slices.SortFunc(all, func(a, b held) int { return int(a.access - b.access) })
	for len(all) > 0 {
		next := target{object: t.accesses[all[0].access].Object, holders: all[0].holders}
		var rights []string
		for ; len(all) > 0 && t.accesses[all[0].access].Object == next.object; all = all[1:] {
			rights, next.holders = append(rights, t.accesses[all[0].access].Right), min(next.holders, all[0].holders)
		}
		next.rights, next.shown = list(rights, titleLength*2/3)
		targets = append(targets, next)
	}
	slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(a.holders, b.holders) })
	return targets
}

// grants words a role as "invoices, orders: write +3": the rarest of lead that there is room for, in groups of objects with the
// same rights, and the number of all else that it holds. Without that, the strongest role would look like the weakest.
func (t *titles) grants(lead, held matrix.Set, room int) (text string) {
	shown := 0
	for rest, tries := t.targets(lead), 0; len(rest) > 0 && tries < 6; tries++ {
		first := rest[0]
		var objects []string
		rest = slices.DeleteFunc(rest, func(other target) bool {
			alike := other.rights == first.rights && other.shown == first.shown
			if alike {
				objects = append(objects, other.object)
			}
			return alike
		})
		before := text
		if shown > 0 {
			before += "; "
		}
		part, count := listFirst(objects, room-utf8.RuneCountInString(before+first.rights)-2)
		part = before + part + ": " + first.rights
		if shown == 0 || utf8.RuneCountInString(part) <= room {
			text, shown = part, shown+count*first.shown
		}
	}
	return text + andMore(t.matrix.Width(held)-shown)
}

// listFirst is list for names of which the first matter most, even if they are numbers.
func listFirst(names []string, room int) (text string, shown int) {
	for count := len(names); ; count -= 1 + count/16 {
		text, shown = list(names[:count], room)
		if shown == count {
			return text, shown
		}
		if _, err := strconv.Atoi(names[0]); err != nil {
			return text, shown
		}
	}
}

// list joins as many names as fit, and at least one. Numbers are sorted, and their runs are written as 6–20.
func list(names []string, room int) (text string, shown int) {
	numbers := make([]int, len(names))
	for i, name := range names {
		number, err := strconv.Atoi(name)
		if err != nil || number < 0 || strconv.Itoa(number) != name {
			numbers = nil
			break
		}
		numbers[i] = number
	}
	slices.Sort(numbers)
	for shown < len(names) {
		item, count := shorten(names[shown], 2*titleLength), 1
		if numbers != nil {
			run := 1
			for shown+run < len(names) && numbers[shown+run] == numbers[shown]+run {
				run++
			}
			item = strconv.Itoa(numbers[shown])
			if run > 2 {
				item, count = item+"–"+strconv.Itoa(numbers[shown+run-1]), run
			}
		}
		if shown > 0 {
			item = text + ", " + item
			if utf8.RuneCountInString(item) > room {
				break
			}
		}
		text, shown = item, shown+count
	}
	return text, shown
}

func andMore(count int) string {
	if count == 0 {
		return ""
	}
	return " +" + strconv.Itoa(count)
}

func shorten(name string, most int) string {
	if utf8.RuneCountInString(name) <= most {
		return name
	}
	return string([]rune(name)[:most-1]) + "…"
}
