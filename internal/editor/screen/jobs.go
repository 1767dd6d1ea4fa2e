package screen

import (
	"context"
	"slices"
	"strconv"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
)

// Job is an edit of the selected roles together, tried before it is made.
type Job struct {
	Edits []rbac.Edit
	// After is the policy that it would give, unless Refusal says why there is none.
	After   *rbac.Policy
	Refusal *diag.Diagnostic
}

// TryJob works out a merge, a new parent of that name, or a copy of the first role's row onto the others.
func (s *Screen) TryJob(ctx context.Context, op rbac.Op, roles []string, parent string) (job Job, err error) {
	switch op {
	case rbac.OpMerge:
		job.Edits = []rbac.Edit{{Op: op, Name: roles[0], Roles: roles[1:]}}
	case rbac.OpExtract:
		job.Edits = []rbac.Edit{{Op: op, Name: s.FreeRoleName(parent), Roles: roles, On: true, At: s.placeForParent(roles)}}
	default:
		job.Edits = RowCopies(roles, true)
	}
	after, err := s.Edited(ctx, job.Edits...)
	job.After = after.Policy
	if causes := diag.From(err); len(causes) > 0 {
		job.Refusal, err = causes[0], nil
	}
	return job, err
}

// RowCopies copies the row of the first role onto each of the others.
func RowCopies(roles []string, add bool) (edits []rbac.Edit) {
	for _, target := range roles[1:] {
		edits = append(edits, rbac.Edit{Op: rbac.OpCopyRow, Name: roles[0], To: target, On: add})
	}
	return edits
}

// ConstraintsLeftBehind lists the constraints that bind the first role, and would not bind all that take a copy of its row.
func (s *Screen) ConstraintsLeftBehind(roles []string) []rbac.Constraint {
	source := s.Evaluator.Closure(roles[0])
	return slices.DeleteFunc(slices.Clone(s.Policy.Constraints), func(c rbac.Constraint) bool {
		return !slices.ContainsFunc(c.Roles, func(bound string) bool {
			return slices.Contains(source, bound) && slices.ContainsFunc(roles[1:], func(target string) bool { return s.Evaluator.Path(target, bound) == nil })
		})
	})
}

// Duplicating makes the edit that copies a role, beside it and under a name like the given one.
func (s *Screen) Duplicating(role, name string) rbac.Edit {
	edit := rbac.Edit{Op: rbac.OpDuplicate, Name: role, To: s.FreeRoleName(name)}
	if at, placed := s.Policy.Layout[role]; placed {
		edit.At = s.freePlace(at)
	}
	return edit
}

// Origin names the role that the selected one was just copied from. The query knows the copy
// by its place in the list, since the first thing done to it is a rename.
func (s *Screen) Origin(role string) string {
	origin, place := s.Query.Get("origin"), s.Query.Int("copy", -1)
	if place < 0 || place >= len(s.Policy.Roles) || s.Policy.Roles[place].Name != role || origin == role || !s.Has(rbac.PartRole, origin) {
		return ""
	}
	return origin
}

// FreeRoleName adds a number to a name that a role has.
func (s *Screen) FreeRoleName(wanted string) string {
	const roomForANumber = 8
	letters := []rune(wanted)
	wanted = rbac.CleanName(string(letters[:min(len(letters), rbac.MaxNameLength-roomForANumber)]))
	name := wanted
	for n := 2; s.Has(rbac.PartRole, name); n++ {
		name = wanted + " " + strconv.Itoa(n)
	}
	return name
}

// The distances between the centres of neighbours on the canvas.
const placeWidth, placeHeight = 200, 104

// placeForParent is one row from the roles, or nil where they are laid out for the user.
func (s *Screen) placeForParent(roles []string) *rbac.Point {
	var xs, ys []int
	for _, role := range roles {
		if at, placed := s.Policy.Layout[role]; placed {
			xs, ys = append(xs, at.X), append(ys, at.Y)
		}
	}
	if len(xs) == 0 {
		return nil
	}
	at := rbac.Point{X: (slices.Min(xs) + slices.Max(xs)) / 2, Y: slices.Min(ys) - placeHeight}
	if s.Policy.Kind().BottomUp() {
		at.Y = slices.Max(ys) + placeHeight
	}
	return s.freePlace(at)
}

func (s *Screen) freePlace(at rbac.Point) *rbac.Point {
	var taken []int
	for _, other := range s.Policy.Layout {
		if max(other.Y-at.Y, at.Y-other.Y) < placeHeight*2/3 {
			taken = append(taken, other.X)
		}
	}
	slices.Sort(taken)
	for _, x := range taken {
		if max(x-at.X, at.X-x) < placeWidth {
			at.X = x + placeWidth
		}
	}
	return &at
}

// ChoosingRole returns the query that selects a role, or that adds it where an open job asks for a second one.
func (s *Screen) ChoosingRole(role string) Query {
	q := s.Query.Select("role", role)
	if first := s.Query["role"]; s.Query.On("job") && len(first) == 1 && first[0] != role {
		q["role"] = []string{first[0], role}
	}
	return q
}
