package mined

import (
	"slices"

	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/editor/screen"
)

const linesInPage = 50

// Roles is a page of the places of the roles that pass the filter, by their name, a member or an object.
func (v *View) Roles() screen.Page[int] {
	matches := grid.Matcher(v.Query.Get("words"))
	var places []int
	for i, role := range v.Proposal.Roles {
		if i == v.Picked || matches(role.Name) || slices.ContainsFunc(role.Members, matches) ||
			slices.ContainsFunc(role.Own, func(a rbac.Access) bool { return matches(a.Object + " " + a.Right) }) {
			places = append(places, i)
		}
	}
	return screen.PageAt(v.Screen, places, linesInPage, slices.Index(places, v.Picked))
}

// Through lists those who are not assigned a role, and have it by one that inherits it.
func (v *View) Through(role int) (names []string) {
	has, seen := map[string]bool{v.Proposal.Roles[role].Name: true}, map[string]bool{}
	for _, member := range v.Proposal.Roles[role].Members {
		seen[member] = true
	}
	// Kept roles come first, so one pass may miss an heir of a later role.
	for grew := true; grew; {
		grew = false
		for i, heir := range v.Proposal.Policy.Roles {
			if has[heir.Name] || !slices.ContainsFunc(heir.Inherits, func(parent string) bool { return has[parent] }) {
				continue
			}
			has[heir.Name], grew = true, true
			for _, member := range v.Proposal.Roles[i].Members {
				if !seen[member] {
					seen[member], names = true, append(names, member)
				}
			}
		}
	}
	return names
}

// Oddity is the exceptions of one user that have the same evidence.
type Oddity []mining.Exception

// Oddities lists those of one kind that pass a filter.
func (v *View) Oddities(lacks bool, filter string) (found []Oddity) {
	matches, places := grid.Matcher(filter), map[mining.Exception]int{}
	for _, x := range v.Exceptions {
		if x.Lacks != lacks || filter != "" && !matches(x.User+" "+x.Object+" "+x.Right) {
			continue
		}
		key := mining.Exception{User: x.User, Similar: x.Similar, Holders: x.Holders}
		if _, seen := places[key]; !seen {
			places[key], found = len(found), append(found, nil)
		}
		found[places[key]] = append(found[places[key]], x)
	}
	return found
}

// Unusual is a page of the oddities that pass the query's filter.
func (v *View) Unusual(lacks bool) screen.Page[Oddity] {
	return screen.PageOf(v.Screen, v.Oddities(lacks, v.Query.Get("words")), linesInPage)
}

// Personal counts the roles that hold what the cover leaves over.
func (v *View) Personal() (count int) {
	for _, role := range v.Proposal.Roles {
		if role.Origin == mining.Personal {
			count++
		}
	}
	return count
}
