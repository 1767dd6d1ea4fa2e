package examples

import (
	"slices"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
)

var languages = []i18n.Language{i18n.English, i18n.Russian}

func TestEveryKindHasAnExampleWithoutFindings(t *testing.T) {
	for _, lang := range languages {
		var kinds []rbac.Hierarchy
		for _, example := range List(lang) {
			kinds = append(kinds, example.Policy.Kind())
			if example.Title == "" || example.Summary == "" {
				t.Errorf("%s/%s has no title or summary", lang, example.ID)
			}
			evaluator, err := rbac.NewEvaluator(example.Policy)
			if err != nil {
				t.Fatal(err)
			}
			for _, finding := range evaluator.Findings() {
				t.Errorf("%s/%s: %s", lang, example.ID, finding.Text)
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(kinds)), slices.Sorted(slices.Values(rbac.Hierarchies()))) {
			t.Errorf("%s has the kinds %v", lang, kinds)
		}
	}
}

// shape lists the sizes of a policy's parts, which a translation must keep.
func shape(p *rbac.Policy) []int {
	sizes := []int{len(p.Objects), len(p.Permissions), len(p.Sessions), len(p.Constraints), len(p.Assertions)}
	for _, role := range p.Roles {
		sizes = append(sizes, len(role.Inherits), len(role.Permissions), len(role.Grants))
		for _, grant := range role.Grants {
			sizes = append(sizes, len(grant.Rights), slices.IndexFunc(p.Objects, func(o rbac.Object) bool { return o.Name == grant.Object }))
		}
	}
	for _, user := range p.Users {
		sizes = append(sizes, len(user.Roles))
	}
	return sizes
}

func TestTranslationsHaveTheSameShape(t *testing.T) {
	russian := List(i18n.Russian)
	for i, english := range List(i18n.English) {
		if english.Title == russian[i].Title || !slices.Equal(shape(english.Policy), shape(russian[i].Policy)) {
			t.Errorf("%s: the Russian example is not a translation of the English one", english.ID)
		}
	}
}

func TestAnUnknownExample(t *testing.T) {
	for _, id := range []string{"", "nothing", "../ru/finance"} {
		if _, ok := Get(i18n.English, id); ok {
			t.Errorf("found %q", id)
		}
	}
}
