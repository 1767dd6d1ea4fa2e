package screen

import (
	"context"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
)

// Hit is something that the search box found.
type Hit struct {
	Kind  diag.Text
	Name  string
	Shown Query
}

const hitsOfAKind = 5

// Hits finds the parts of the policy and the commands of the model whose names have the words of the query's "search".
// An exact name comes first. A right followed by an object is taken for a question.
func (s *Screen) Hits(ctx context.Context) (hits []Hit) {
	typed := rbac.CleanName(s.Query.Get("search"))
	if typed == "" {
		return nil
	}
	if s.Policy != nil {
		hits = append(s.questionsIn(typed), s.partsNamed(typed)...)
	}
	// A model that has mistakes has no commands to find.
	if m, err := s.Model(ctx); err == nil {
		matches := grid.Matcher(typed)
		commands := slices.DeleteFunc(slices.Clone(m.CommandNames()), func(name string) bool { return !matches(name) })
		for _, name := range commands[:min(len(commands), 3)] {
			hits = append(hits, Hit{diag.Textf("Command"), name, s.Query.InView("oohru").Select("command", name)})
		}
	}
	slices.SortStableFunc(hits, func(a, b Hit) int { return inexact(a, typed) - inexact(b, typed) })
	return hits
}

func inexact(hit Hit, typed string) int {
	if strings.EqualFold(hit.Name, typed) {
		return 0
	}
	return 1
}

func (s *Screen) partsNamed(typed string) (hits []Hit) {
	for _, kind := range []struct {
		part rbac.Part
		text diag.Text
		view string
	}{
		{rbac.PartRole, diag.Textf("Role"), "roles"},
		{rbac.PartUser, diag.Textf("User"), "users"},
		{rbac.PartObject, diag.Textf("Object"), "permissions"},
		{rbac.PartPermission, diag.Textf("Named permission"), "permissions"},
		{rbac.PartRight, diag.Textf("Right"), "permissions"},
	} {
		// The shortest names are the nearest to what was typed.
		names := s.Complete(kind.part, typed, 40*hitsOfAKind)
		slices.SortStableFunc(names, func(a, b string) int { return len(a) - len(b) })
		for _, name := range names[:min(len(names), hitsOfAKind)] {
			hit := Hit{kind.text, name, s.Query.InView(kind.view).Select(string(kind.part), name)}
			if kind.part == rbac.PartUser && s.Has(rbac.PartGroup, name) {
				hit.Kind = diag.Textf("Group")
			}
			hits = append(hits, hit)
		}
	}
	return hits
}

func (s *Screen) questionsIn(typed string) (hits []Hit) {
	right, words, _ := strings.Cut(typed, " ")
	if words == "" || !s.Has(rbac.PartRight, s.RightsMeant(right)[0]) {
		return nil
	}
	objects := s.Complete(rbac.PartObject, words, 3)
	if !s.Policy.Wildcards.Objects.IsExact() && !strings.Contains(words, " ") && !slices.Contains(objects, words) {
		objects = slices.Insert(objects, 0, words)
	}
	for _, object := range objects {
		hits = append(hits, Hit{diag.Textf("Who can…?"), right + " " + object, s.Asking(rbac.Question{Right: right, Object: object})})
	}
	return hits
}
