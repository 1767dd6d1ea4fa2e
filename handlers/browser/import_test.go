package browser_test

import (
	"os"
	"path/filepath"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/servertest"
	"rolewright/internal/testkit/testenv"
)

// importer is a tab on the home page.
type importer struct {
	*browsertest.Tab
	t      *testing.T
	server *servertest.Server
}

func openImporter(t *testing.T) importer {
	server := servertest.Start(t)
	return importer{browsertest.Open(t, server.URL), t, server}
}

func (in importer) file(name, content string) string {
	path := filepath.Join(in.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		in.t.Fatal(err)
	}
	return path
}

// shows waits for a finished preview that has each of the texts.
func (in importer) shows(texts ...string) {
	in.t.Helper()
	for _, text := range texts {
		in.WaitText("#import-preview:not([aria-busy])", text)
	}
}

// made waits for the editor, and returns its project.
func (in importer) made() *workspace.Snapshot {
	in.t.Helper()
	in.WaitFor("#export")
	return in.server.Saved(in.ProjectID())
}

func (in importer) create() *workspace.Snapshot {
	in.t.Helper()
	in.Click("#import-create")
	return in.made()
}

func TestAGuessIsCorrectedBeforeTheProjectIsMade(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	in.Drop(".hero h1", in.file("desk.csv", ",<b>north</b>,south,Notes\nalpha,x,,\nbeta,x,own only,ask first\n"))
	in.shows("Which are the roles?", "desk.csv:3", "“own only” under “south”", "“Notes”")
	in.WaitText("#import-roles tbody th", "<b>north</b>")
	in.Screenshot("import-matrix")
	in.Click(".layout-head button >> the rows")
	in.WaitText("#import-roles tbody th", "alpha")
	in.Fill("input[name=project]", "Front desk")
	in.Drop("#import-result", in.file("staff.csv", "user,role\nann,beta\n"))
	in.shows("ann")
	in.Click("input[name=project]")
	in.Press("Enter")
	saved := in.made()
	if got := saved.Evaluator.Allowed("ann"); saved.Name != "Front desk" || len(got) != 1 || got[0] != (rbac.Access{Object: "<b>north</b>", Right: "use"}) {
		t.Errorf("in %q, ann may %v", saved.Name, got)
	}
}

func TestRefusedCasbinRulesAreFlattenedOnRequest(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	in.Upload(".drop-zone input", in.file("rules.csv", "p, staff, doc, read, allow\np, bob, doc, read, deny\ng, ann, staff\ng, bob, staff\n"))
	in.shows("rules.csv:2", "This rule denies")
	in.WaitFor("#import-create:disabled")
	in.Screenshot("import-refused")
	in.Click("input[name=flatten]")
	in.shows("Read exactly")
	if e := in.create().Evaluator; len(e.Allowed("ann")) != 1 || len(e.Allowed("bob")) != 0 {
		t.Errorf("ann may %v, and bob %v", e.Allowed("ann"), e.Allowed("bob"))
	}
}

func TestFilesAreLeftOutAndAnImportIsCancelled(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	list, large := in.file("list.txt", "ann doc\n"), in.file("large.csv", "")
	if err := os.Truncate(large, 65<<20); err != nil {
		t.Fatal(err)
	}
	in.Drop(".drop-zone", list, large)
	in.WaitText("#import-status", "limit of 64 MiB")
	in.Click(`#import-files [aria-label*="large.csv"]`)
	in.shows("Access list (detected)")
	in.Select("select[name=from]", "role-list")
	in.WaitText("#import-roles tbody th", "ann")
	in.Press("Escape")
	in.WaitGone("#import")

	in.Drop(".drop-zone", in.file("shop.yaml", "version: 1\nroles: {clerk: {}}\n"))
	in.shows("Policy file (detected)")
	in.WaitCount("#import-files li", 1)
	in.Click("#import button >> Cancel")
	in.WaitGone("#import")
	if projects, err := in.server.Store().Projects(t.Context(), 0); err != nil || len(projects) > 0 {
		t.Errorf("got %v, %v", projects, err)
	}
}

func TestThePreviewIsAccessibleInBothLanguages(t *testing.T) {
	browsertest.Parallel(t)
	in := openImporter(t)
	koi8 := in.file("roles.csv", "role,object,right\n\xeb\xc1\xd3\xd3\xc9\xd2,till,open\n")
	in.Language("ru")
	in.Reload()
	in.Drop(".drop-zone", koi8)
	in.shows("Сужения, пропуски и догадки", "windows-1251 (авто)")
	in.Dark(true)
	in.Screenshot("import-encoding-ru-dark")
	in.AxeInBothThemes()
	in.Select("select[name=encoding]", "koi8-r")
	in.shows("Кассир", "Прочитано точно")
	in.Language("en")
	in.Reload()
	in.Drop(".drop-zone", in.file("rules.csv", "p, bob, doc, read, deny"))
	in.shows("Why this cannot be read")
	in.AxeInBothThemes()
}

func TestRealFilesArePreviewed(t *testing.T) {
	browsertest.Parallel(t)
	model, rules := testenv.Data(t, "casbin/argocd_model.conf"), testenv.Data(t, "casbin/argocd_policy.csv")
	in := openImporter(t)
	in.Drop(".drop-zone", model, rules)
	in.shows("Casbin (detected)", "inherits role:readonly")
	in.Screenshot("import-casbin")
	if saved := in.create(); saved.Name != "argocd_policy" || len(saved.Policy.Roles) != 2 {
		t.Errorf("%q has %d roles", saved.Name, len(saved.Policy.Roles))
	}
}

func TestAnUploadedAccessListOpensAsADiagram(t *testing.T) {
	browsertest.Parallel(t)
	list := testenv.Data(t, "access-lists/healthcare.txt")
	in := openImporter(t)
	in.Upload(".drop-zone input", list)
	in.shows("Access list (detected)", "Read exactly", "The first 6 roles of 18")
	in.Screenshot("import-list")
	in.create()
	in.WaitCount("rw-canvas:not(#class-canvas) .node", 18)
	in.WaitFor("#permission-grid [role=gridcell]")
	in.Screenshot("healthcare")
}

func TestTheCloudCatalogueScrollsAndFilters(t *testing.T) {
	browsertest.Parallel(t)
	catalogue := testenv.Data(t, "catalog/gcp-roles.csv.gz")
	in := openImporter(t)
	in.Upload(".drop-zone input", catalogue)
	in.shows("Role list (detected)", "The first 6 roles of 2,434")
	in.Screenshot("import-catalogue")
	saved := in.create()
	in.Go(in.server.URL + "/projects/" + saved.ID + "?view=permissions&as=grid")
	const roles, titles = "#permission-grid [role=rowheader]", "#permission-grid [role=columnheader]"
	in.WaitText(roles, "roles/accessapproval.admin")
	in.WaitText(titles, "accessapproval.requests")
	in.Screenshot("catalogue")

	in.Wheel(in.Centre("#permission-grid"), 1e7, 1e7)
	last := saved.Policy
	in.WaitText(roles, last.Roles[len(last.Roles)-1].Name)
	in.WaitText(titles, last.Objects[len(last.Objects)-1].Name)
	in.WaitFor("#permission-grid [role=gridcell]")
	in.WaitAtMost(browsertest.All("#permission-grid [role=gridcell]")+".length", 5_000)

	in.Fill("input[name=rows]", "storage.objectViewer")
	in.WaitCount(roles, 1)
	in.Fill("input[name=columns]", "storage.objects")
	// That role may get and list objects.
	in.WaitCount("#permission-grid [role=gridcell].direct", 2)
	in.Screenshot("catalogue-filtered")
}
