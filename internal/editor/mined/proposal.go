package mined

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/mining"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
)

// renameKey, with a role's key after it, is the key of the query that renames the role.
const renameKey = "as."

type proposal struct {
	*mining.Proposal
	choice string
	raster *Raster
	weight int
}

func choiceOf(ctx context.Context, q screen.Query) mining.Choice {
	choice := mining.Choice{Cover: 100, Names: map[string]string{}, PersonalWord: i18n.T(ctx, "personal")}
	if cover, err := strconv.ParseFloat(q.Get("cover"), 64); err == nil && cover > 0 && cover < 100 {
		choice.Cover = cover
	}
	for key := range q {
		if role, ok := strings.CutPrefix(key, renameKey); ok && rbac.CleanName(q.Get(key)) != "" {
			choice.Names[role] = q.Get(key)
		}
	}
	return choice
}

func (found *search) propose(ctx context.Context, s *screen.Screen, choice mining.Choice) (*proposal, error) {
	key := fmt.Sprintf("%#v", choice)
	if last := found.last.Load(); last != nil && last.choice == key {
		return last, nil
	}
	if err := claim(ctx, s); err != nil {
		return nil, err
	}
	proposed, err := found.Propose(ctx, choice)
	if err != nil {
		return nil, err
	}
	p := &proposal{Proposal: proposed, choice: key, raster: rasterOf(proposed), weight: 3 * s.Size()}
	for _, role := range proposed.Roles {
		p.weight += 2 * bytesOfAccess * len(role.Own)
	}
	found.last.Store(p)
	return p, nil
}

// Accepted is what the query proposes. Equal options give an equal result, so a search that is no longer at hand is made again.
func Accepted(ctx context.Context, s *screen.Screen) (*mining.Proposal, error) {
	found, err := searchFor(ctx, s, nil)
	if err != nil {
		return nil, err
	}
	p, err := found.propose(ctx, s, choiceOf(ctx, s.Query))
	if err != nil {
		return nil, err
	}
	return p.Proposal, nil
}

// View is a proposal as a query shows it.
type View struct {
	*screen.Screen
	Options mining.Options
	// Fixed are the roles that were named to be kept, and Unknown the names that mean no one role.
	Fixed, Unknown []string
	// Proposal is nil until the search is done.
	Proposal *mining.Proposal
	// Cover is the percent that was asked for.
	Cover  float64
	Curve  []mining.Point
	Raster *Raster
	// Picked is the place of the selected role, or -1.
	Picked int
	// Mistakes say why the choice cannot be accepted. The proposal is then the nearest that can.
	Mistakes   diag.List
	Exceptions []mining.Exception
	Uncompared diag.List
}

// Show never searches.
func Show(ctx context.Context, s *screen.Screen) (*View, error) {
	choice := choiceOf(ctx, s.Query)
	v := &View{Screen: s, Options: Options(s), Cover: choice.Cover, Picked: -1}
	v.Fixed, v.Unknown = Fixed(s)
	found, err := known(ctx, s)
	if found == nil {
		return v, err
	}
	p, err := found.propose(ctx, s, choice)
	v.Mistakes = diag.From(err)
	// The name that was typed last is the likeliest cause, then any name, and then the cover.
	for _, relax := range []func(){func() { delete(choice.Names, s.Query.Get("pick")) }, func() { clear(choice.Names) }, func() { choice.Cover = 100 }} {
		if diag.From(err) != nil {
			relax()
			p, err = found.propose(ctx, s, choice)
		}
	}
	if err != nil {
		return nil, err
	}
	v.Proposal, v.Raster, v.Curve, v.Exceptions, v.Uncompared = p.Proposal, p.raster, found.Curve(), found.exceptions, found.uncompared
	v.Picked = slices.IndexFunc(p.Roles, func(role mining.Role) bool { return role.Key == s.Query.Get("pick") })
	return v, nil
}

// RenameKey is the key of the query that holds a role's new name.
func RenameKey(role mining.Role) string { return renameKey + role.Key }

// Picking returns the query that selects a proposed role, or none if it is selected.
func (v *View) Picking(role int) screen.Query {
	q := v.Query.With("pick", v.Proposal.Roles[role].Key, "list", "", "more", "", "skip", "")
	if v.Query.On("list") {
		q = q.With("words", "")
	} else if role == v.Picked {
		return v.Query.With("pick", "", "more", "", "skip", strconv.Itoa(v.Roles().From))
	}
	return q
}

// WithoutRenames returns the query with the names that were suggested.
func (v *View) WithoutRenames() screen.Query {
	q := v.Query.With()
	maps.DeleteFunc(q, func(key string, _ []string) bool { return strings.HasPrefix(key, renameKey) })
	return q
}

// Keeping returns the query that keeps one more role.
func (v *View) Keeping(role string) screen.Query {
	q := v.Query.With()
	q["fix"] = append(slices.Clone(v.Fixed), role)
	return q
}

// Idle reports whether to accept would gain nothing: no better roles were found, and none is renamed.
func (v *View) Idle() bool {
	p := v.Proposal
	return p.After == p.Before && p.Cover == 100 && !slices.ContainsFunc(p.Roles, func(role mining.Role) bool { return !v.Has(rbac.PartRole, role.Name) })
}
