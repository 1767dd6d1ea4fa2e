package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

// newStaff puts dina in the place of gleb, and gives boris a role that a constraint forbids him.
const newStaff = "user,role\nanna,chief-accountant\nboris,accountant\nboris,auditor\nvera,finance-staff\nvera,auditor\ndina,employee\n"

type updatePreview struct {
	HTML, Reading string
	Ready         bool
	Revision      int
}

func (p updatePreview) confirmation() string {
	return fmt.Sprintf("?base=%d&reading=%s", p.Revision, p.Reading)
}

func previewUpdate(t *testing.T, client *servertest.Client, id, query string, files servertest.Files, texts ...string) (p updatePreview) {
	t.Helper()
	client.Post("/projects/"+id+"/editor/update/preview"+query, files).Want(http.StatusOK).JSON(&p)
	for _, text := range texts {
		if !strings.Contains(p.HTML, text) {
			t.Errorf("the preview lacks %q:\n%s", text, p.HTML)
		}
	}
	return p
}

func TestAnUpdateIsMadeOnlyOnTheRevisionOfItsPreview(t *testing.T) {
	server := servertest.Start(t)
	client, id := server.Client(t), server.CreatePolicy(policytest.Finance())
	files, update := servertest.Files{"<b>staff.csv": newStaff}, "/projects/"+id+"/editor/update"
	stale := previewUpdate(t, client, id, "", files, "gleb loses 2 accesses", "The user “boris” has", "Users added (1): dina")
	client.Post("/projects/"+id+"/rename", url.Values{"name": {"Renamed"}})
	for _, query := range []string{stale.confirmation(), "", "?base=-1", "?base=2&reading=another"} {
		client.Post(update+query, files).Want(http.StatusPreconditionFailed)
	}

	confirmation := previewUpdate(t, client, id, "", files).confirmation() + "&id=once"
	client.Post(update+confirmation, files).Want(http.StatusOK, `"saved":3`, "gleb loses")
	client.Post(update+confirmation, files).Want(http.StatusOK, `"saved":3`)
	if saved := server.Saved(id); saved.Revision != 3 || saved.Name != "Renamed" || len(saved.Policy.Constraints) != 1 {
		t.Errorf("revision %d is %+v", saved.Revision, saved.Policy)
	}
	client.Get("/projects/"+id+"?view=history").Want(http.StatusOK, "Updated from “&lt;b&gt;staff.csv”")

	again := previewUpdate(t, client, id, "", files, "already agrees", "Broken already")
	client.Post(update+again.confirmation(), files).Want(http.StatusOK, `"unchanged":true`)
	if previewUpdate(t, client, id, "", servertest.Files{"p.yaml": "version: 1\nroles: {a: {inherits: [b]}}\n"}, "p.yaml:2").Ready {
		t.Error("an invalid file can be confirmed")
	}
	client.Post("/projects/"+server.CreateModel("m", "oohru 1\n")+"/editor/update/preview", files).Want(http.StatusConflict)
}

func TestThePreviewOfAnUpdateHasEveryChangeOnSomePage(t *testing.T) {
	server := servertest.Start(t)
	client, id := server.Client(t), server.CreatePolicy(policytest.Workload(1, 120))
	files, pages := servertest.Files{"staff.csv": "user,role\nuser0,group0\n"}, ""
	for _, skip := range []string{"0", "50", "100"} {
		pages += previewUpdate(t, client, id, "?skip="+skip, files, "Lost: 119", "of 119").HTML
	}
	for i := 1; i < 120; i++ {
		if count := strings.Count(pages, fmt.Sprintf(">user%d</th>", i)); count != 1 {
			t.Errorf("user%d is in %d rows", i, count)
		}
	}
}

func TestUpdatingThroughTheAPI(t *testing.T) {
	server := servertest.Start(t)
	client, id := server.Client(t), server.CreatePolicy(policytest.Finance())
	update := "/api/v1/projects/" + id + "/update"
	var tried struct {
		Revision     int
		Kept, Broken []string
		Users        struct {
			Gained, Lost int
			Changes      []rbac.Change
		}
	}
	client.Post(update+"?dry-run&skip=5", newStaff).Want(http.StatusOK).JSON(&tried)
	last := []rbac.Change{{Subject: "gleb", Access: rbac.Access{Object: "phone-list", Right: "read"}}}
	if tried.Revision != 1 || len(tried.Kept) != 4 || len(tried.Broken) != 1 || tried.Users.Gained != 4 || tried.Users.Lost != 2 || !slices.Equal(tried.Users.Changes, last) {
		t.Errorf("the dry run says %+v", tried)
	}
	client.Post(update, newStaff).Want(http.StatusPreconditionRequired)
	client.Post(update, newStaff, "If-Match", `"7"`).Want(http.StatusPreconditionFailed)
	client.Post(update+"?dry-run", newStaff, "If-Match", `"7"`).Want(http.StatusPreconditionFailed)
	client.Post(update, "version: 1\nroles: 3\n", "If-Match", `"1"`).Want(http.StatusUnprocessableEntity, `"line":2`)
	if revision := server.Saved(id).Revision; revision != 1 {
		t.Fatalf("a dry run or a refusal made revision %d", revision)
	}
	client.Post(update, newStaff, "If-Match", `"1"`).Want(http.StatusOK, `"revision":2`, "boris")
	both := servertest.Files{"staff.csv": "user,role\nanna,auditor\n", "grants.csv": "role,object,right\nauditor,ledger,read\n"}
	client.Post(update, both, "If-Match", "*").Want(http.StatusOK, `"revision":3`, "It is dropped, since the file has no “accountant”")
}

func TestAProjectKeepsTheLayoutOfItsTables(t *testing.T) {
	const (
		matrix = "Permission,admin,editor,viewer\nread posts,yes,yes,yes\nwrite posts,yes,yes,no\n"
		longer = matrix + "delete posts,yes,yes,no\n"
		kept   = "Read by the layout that is kept"
	)
	leaveOutEditor := "corrections=" + url.QueryEscape(`[{"table":0,"part":"column:2","to":"skip"}]`)
	server := servertest.Start(t)
	client := server.Client(t)
	var made struct{ ID string }
	client.Post("/import?"+leaveOutEditor, servertest.Files{"roles.csv": matrix}).Want(http.StatusCreated).JSON(&made)
	id := client.Post("/projects/"+made.ID+"/copy", nil).ProjectID()
	update := func(query string, files servertest.Files, roles string, texts ...string) {
		t.Helper()
		confirmation := previewUpdate(t, client, id, "?"+query, files, texts...).confirmation()
		client.Post("/projects/"+id+"/editor/update"+confirmation+"&"+query, files).Want(http.StatusOK)
		if got := strings.Join(slices.Collect(server.Saved(id).Policy.Names(rbac.PartRole)), " "); got != roles {
			t.Errorf("the roles are %s, not %s", got, roles)
		}
	}
	update("", servertest.Files{"roles (1).csv": longer}, "admin viewer", kept, "admin gains")
	update("", servertest.Files{"staff.csv": "user,role\nann,admin\n"}, "admin viewer", "guessed anew", "ann gains")
	update("", servertest.Files{"roles.csv": matrix}, "admin viewer", kept, "ann loses")
	update("guess", servertest.Files{"roles.csv": matrix}, "admin editor viewer")
	update("", servertest.Files{"roles.csv": longer}, "admin editor viewer", kept)
	update(leaveOutEditor, servertest.Files{"roles.csv": longer}, "admin viewer")
	update("", servertest.Files{"roles.csv": matrix}, "admin viewer", kept)

	// A corrected value outlives a file that does not have it.
	crossed := servertest.Files{"roles.csv": matrix + "ban users,yes,no,x\n"}
	update("corrections="+url.QueryEscape(`[{"table":0,"part":"value:x","to":"no"}]`), crossed, "admin viewer")
	update("", servertest.Files{"roles.csv": matrix}, "admin viewer")
	update("", crossed, "admin viewer")
	if held := server.Saved(id).Evaluator.Holds("viewer"); len(held) != 1 {
		t.Errorf("the viewer holds %v", held)
	}
	update("", servertest.Files{"roles.csv": "role,object,right\neditor,posts,read\n"}, "editor", "guessed anew")
}
