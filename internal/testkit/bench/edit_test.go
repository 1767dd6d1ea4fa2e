package bench

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"testing"
	"time"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/servertest"
)

// gesture makes a run of edits of a policy. An odd step takes back the one before it, or moves on from it.
type gesture struct {
	name string
	// view is where it is made, with the first role or user selected.
	view string
	edit func(p *rbac.Policy, step int) rbac.Edit
}

var grant = gesture{"grant", "roles", func(p *rbac.Policy, step int) rbac.Edit {
	role, object := p.Roles[0], p.Objects[step/2%len(p.Objects)].Name
	granting := p.Roles[slices.IndexFunc(p.Roles, func(r rbac.Role) bool { return len(r.Grants) > 0 })]
	right := granting.Grants[0].Rights[0]
	had := slices.ContainsFunc(role.Grants, func(g rbac.Grant) bool { return g.Object == object && slices.Contains(g.Rights, right) })
	return rbac.Edit{Op: rbac.OpGrant, Name: role.Name, Object: object, Right: right, On: had == (step%2 == 1)}
}}

const team = "team"

// otherGestures are made on the generated policies alone, whose first user has the first role and no other.
var otherGestures = []gesture{
	{"assign", "users", func(p *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpAssign, Name: p.Users[0].Name, To: otherRole(p, step), On: step%2 == 0}
	}},
	{"join", "users", func(p *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpJoin, Name: p.Users[0].Name, To: team, On: step%2 == 0}
	}},
	{"inherit", "roles", func(p *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpInherit, Name: p.Roles[0].Name, To: otherRole(p, step), On: step%2 == 0}
	}},
	{"describe", "roles", func(p *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpDescribe, Part: rbac.PartRole, Name: p.Roles[0].Name, To: draft(step)}
	}},
	{"add-role", "roles", func(_ *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpAdd, Part: rbac.PartRole, Name: draft(step)}
	}},
	{"add-user", "users", func(_ *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpAdd, Part: rbac.PartUser, Name: draft(step)}
	}},
	{"rename", "roles", func(p *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpRename, Part: rbac.PartRole, Name: p.Roles[1+step].Name, To: draft(step)}
	}},
	{"remove", "users", func(p *rbac.Policy, step int) rbac.Edit {
		return rbac.Edit{Op: rbac.OpRemove, Part: rbac.PartUser, Name: p.Users[1+step].Name}
	}},
}

func otherRole(p *rbac.Policy, step int) string { return p.Roles[1+step/2*37%(len(p.Roles)-1)].Name }

func draft(step int) string { return "draft" + strconv.Itoa(step) }

// BenchmarkEdit times the editor's own request over loopback. The answer comes once the edit is
// on disk, and holds its consequences, the view and the cells of its grid.
func BenchmarkEdit(b *testing.B) {
	forEach(b, withUsers, func(b *testing.B, in input) {
		b.Run(grant.name, func(b *testing.B) { timeEdits(b, in.policy, grant) })
		if _, generated := generatedRoles[in.name]; generated {
			for _, g := range otherGestures {
				b.Run(g.name, func(b *testing.B) { timeEdits(b, in.policy, g) })
			}
		}
		b.Run("casbin", func(b *testing.B) {
			enforcer := loadCasbin(in.file("policy.csv"))
			for b.Loop() {
				if err := enforcer.LoadPolicy(); err != nil {
					b.Fatal(err)
				}
			}
		})
	})
}

func timeEdits(b *testing.B, p *rbac.Policy, g gesture) {
	if g.name == "join" {
		p = must(rbac.Apply(p, rbac.Edit{Op: rbac.OpAdd, Part: rbac.PartGroup, Name: team}, rbac.Edit{Op: rbac.OpAssign, Name: team, To: otherRole(p, 2), On: true}))
	}
	server := servertest.Start(b)
	client, id := server.Client(b), server.CreatePolicy(p)
	// The roles have the matrix under them, and the users are a list.
	editor, query, grids := "/projects/"+id+"/editor/", "?view=users&user="+url.QueryEscape(p.Users[0].Name), []string{}
	if g.view == "roles" {
		query, grids = "?view=roles&as=grid&role="+url.QueryEscape(p.Roles[0].Name), []string{"grid=permissions&top=0&left=0&bottom=60&right=50"}
	}
	client.Get(editor + "screen" + query).Want(http.StatusOK)
	var times []float64
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		change := map[string]any{"id": strconv.Itoa(i), "base": i + 1, "edits": []rbac.Edit{g.edit(p, i)}, "merge": true, "ask": true, "grids": grids}
		for saved := false; !saved; {
			start := time.Now()
			response := client.Post(editor+"edits"+query, change)
			took := time.Since(start)
			var answer struct {
				Consent, HTML string
				Grids         []*struct{}
			}
			response.Want(http.StatusOK).JSON(&answer)
			// A grave edit is sent again with its author's consent, and that request does all the work.
			change["consent"], saved = answer.Consent, answer.Consent == ""
			if saved {
				times = append(times, float64(took))
			}
			if saved && (answer.HTML == "" || len(answer.Grids) != len(grids) || slices.Contains(answer.Grids, nil)) {
				b.Fatalf("the answer lacks its view or its cells: %s", response.Body)
			}
		}
	}
	if saved := server.Saved(id).Revision; saved != len(times)+1 {
		b.Fatalf("%d edits made %d revisions", len(times), saved-1)
	}
	total := 0.0
	for _, took := range times {
		total += took
	}
	b.ReportMetric(total/float64(len(times)), "ns/op")
	reportPercentiles(b, "", times)
}
