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
	// short has, by role, the few words by which its heirs refer to it.
	short []string
	// old says, by role, that it has the name of an old one.
	old []bool
}

func newTitles(r *Result, plan hierarchy.Plan) *titles {
	t := &titles{Result: r, plan: plan, short: make([]string, len(plan.Roles)), old: make([]bool, len(plan.Roles))}
	for _, rows := range r.matrix.Holders {
		t.holders = append(t.holders, r.users(rows))
	}
	return t
}

func (t *titles) call(role int32, name string) {
	t.short[role], t.old[role] = shorten(name, titleLength), true
}

// choices gives names for a role whose parents have theirs, the best first. It is called after its
// own grants. With none, it is called after the old roles that it joins, or else after the rarest of all that it holds.
func (t *titles) choices(role int32) []string {
	r := t.plan.Roles[role]
	parents := slices.Clone(r.Parents)
	rarity := map[int32]int{}
	for _, parent := range parents {
		rarity[parent] = 1 << 30
		for column := range t.plan.Roles[parent].Set.All() {
			rarity[parent] = min(rarity[parent], t.holders[column])
		}
	}
	slices.SortStableFunc(parents, func(a, b int32) int { return rarity[a] - rarity[b] })
	var names []string
	for _, parent := range parents[:min(len(parents), 3)] {
		names = append(names, t.short[parent])
	}
	granted, held := t.unmarked(own(t.plan, role)), t.unmarked(r.Set)
	switch {
	case len(granted) > 0:
		t.short[role] = t.grants(granted, titleLength)
		choices := []string{t.short[role]}
		for _, name := range names[:min(len(names), 2)] {
			choices = append(choices, t.short[role]+" + "+name)
		}
		return append(choices, t.grants(held, 2*titleLength))
	case len(held) == 0 || !slices.ContainsFunc(parents, func(parent int32) bool { return !t.old[parent] }):
		t.short[role] = shorten(strings.Join(names, " + "), 3*titleLength) + andMore(len(parents)-len(names))
		return []string{t.short[role]}
	}
	t.short[role] = t.grants(held, titleLength)
	return []string{t.short[role], t.grants(held, 2*titleLength)}
}

// target is an object, with the rights on it and the fewest users who have one of them.
type target struct {
	object, rights string
	holders        int
}

// grants words some columns as "invoices, orders: write +3": the rarest objects that there is room for, and the number of the rest.
func (t *titles) grants(set matrix.Set, room int) string {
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
	var targets []target
	for len(all) > 0 {
		next := target{object: t.accesses[all[0].access].Object, holders: all[0].holders}
		var rights []string
		for ; len(all) > 0 && t.accesses[all[0].access].Object == next.object; all = all[1:] {
			rights, next.holders = append(rights, t.accesses[all[0].access].Right), min(next.holders, all[0].holders)
		}
		text, shown := list(rights, titleLength*2/3)
		if shown < len(rights) {
			text += "…"
		}
		next.rights = text
		targets = append(targets, next)
	}
	slices.SortStableFunc(targets, func(a, b target) int { return cmp.Compare(a.holders, b.holders) })
	var text string
	shown := 0
	// The rarest objects go first, in groups of those with the same rights.
	for rest := targets; len(rest) > 0; {
		rights := rest[0].rights
		var objects []string
		rest = slices.DeleteFunc(slices.Clone(rest), func(other target) bool {
			if other.rights == rights {
				objects = append(objects, other.object)
			}
			return other.rights == rights
		})
		part, count := listFirst(objects, room-utf8.RuneCountInString(text+rights)-2)
		part += ": " + rights
		if shown > 0 {
			part = text + "; " + part
		}
		if shown > 0 && utf8.RuneCountInString(part) > room {
			break
		}
		text, shown = part, shown+count
	}
	return text + andMore(len(targets)-shown)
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
