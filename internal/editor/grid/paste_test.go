package grid_test

import (
	"slices"
	"strings"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/editor/grid"
	"rolewright/internal/testkit/policytest"
)

func wiki() *rbac.Policy {
	return &rbac.Policy{
		Objects: []rbac.Object{{Name: "wiki"}},
		Roles:   []rbac.Role{{Name: "north", Grants: []rbac.Grant{{Object: "wiki", Rights: []string{"read", "write"}}}}, {Name: "south"}},
		Users:   []rbac.User{{Name: "ann", Roles: []string{"north"}}},
	}
}

func TestAPastedTableIsReadAsAFileIs(t *testing.T) {
	for text, want := range map[string]string{
		"Role|wiki:read|wiki:write\nnorth|x|\neast||x":               "east wiki write; north wiki read",
		"Role|wiki:read|wiki:write\nnorth|✓|x":                       "north wiki read",
		"Object|Action|north|south\nwiki|write|no|yes":               "north wiki read; south wiki write",
		"|north|south\nread:wiki||x":                                 "north wiki write; south wiki read",
		"Role|wiki|blog\nnorth|R|RW":                                 "north blog read; north blog write; north wiki read",
		"role|object|right\nsouth|wiki|read":                         "north wiki read; north wiki write; south wiki read",
		"|north||south|\nResource|read|write|read|write\nwiki||x|x|": "north wiki write; south wiki read",
		"✓|x":      "north wiki read",
		"X|O\nO|X": "north wiki write; south wiki read",
		"|x":       "north wiki write",
	} {
		edits, err := matrixOf(wiki()).Paste(strings.ReplaceAll(text, "|", "\t"), 0, 0)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		edited := must(rbac.Apply(wiki(), edits...))
		var got []string
		for _, role := range edited.Roles {
			for access := range (policytest.Naive{Policy: edited}).Holds(role.Name) {
				got = append(got, role.Name+" "+access.Object+" "+access.Right)
			}
		}
		slices.Sort(got)
		if strings.Join(got, "; ") != want {
			t.Errorf("%q gives %q, want %s", text, got, want)
		}
	}
}

func TestAPasteThatWouldLoseACellIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"Role|wiki:read|wiki:write\nnorth|x|own only\nsouth|x|x": "“own only”",
		"user|role\nann|south": "what roles hold",
		"●|○":                  "column 2",
	} {
		if _, err := matrixOf(wiki()).Paste(strings.ReplaceAll(text, "|", "\t"), 0, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestAssignmentsArePastedAsAListOrAMatrix(t *testing.T) {
	for text, want := range map[string]string{
		"User|Roles\nann|south, east": "north south east",
		"Who|north|south\nann|x|✓":    "south",
		"|south|user\nann|x|x":        "north south user",
	} {
		g := grid.Assignments(must(rbac.NewEvaluator(wiki())), rbac.PartUser, grid.Filter{})
		edited := must(rbac.Apply(wiki(), must(g.Paste(strings.ReplaceAll(text, "|", "\t"), 0, 0))...))
		if got := strings.Join(edited.Users[0].Roles, " "); got != want {
			t.Errorf("%q gives ann %s, want %s", text, got, want)
		}
	}
}
