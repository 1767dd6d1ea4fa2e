package handlers_test

import (
	"crypto/rand"
	"fmt"
	"net/url"

	"rolewright/internal/storage/store"
	"rolewright/internal/testkit/servertest"
)

// accessRows has a row for every route.
func accessRows() []accessRow {
	inTrash := func(w accessWorld, _ *accessRow) {
		if err := w.server.Store().Trash(w.t.Context(), w.project); err != nil {
			w.t.Fatal(err)
		}
	}
	password := servertest.Password
	withSecret := func(prefix string, purpose store.Purpose) func(accessWorld, *accessRow) {
		return func(w accessWorld, row *accessRow) {
			secret, _ := w.server.AddToken(purpose, w.ids["other"])
			row.path, row.body = prefix+secret, url.Values{"name": {rand.Text()}, "password": {password}}
		}
	}
	withToken := func(pattern string, purpose store.Purpose, account string) func(accessWorld, *accessRow) {
		return func(w accessWorld, row *accessRow) {
			_, id := w.server.AddToken(purpose, w.ids[account])
			row.path = fmt.Sprintf(pattern, id)
		}
	}
	withAccount := func(action string) func(accessWorld, *accessRow) {
		return func(w accessWorld, row *accessRow) {
			id, err := w.server.Store().CreateAccount(w.t.Context(), store.Account{Name: rand.Text()}, 0)
			if err != nil {
				w.t.Fatal(err)
			}
			row.path = fmt.Sprintf("/admin/accounts/%d/%s", id, action)
		}
	}
	const editor = "/projects/:id/editor/"
	return []accessRow{
		// The frame and the API.
		{route: "GET /healthz", allowed: everyone},
		{route: "GET /static/*", allowed: everyone, path: "/static/css/base.css"},
		{route: "POST /preferences", allowed: everyone, body: url.Values{"lang": {"ru"}}},
		{route: "GET /api/v1/projects", allowed: members},
		{route: "POST /api/v1/projects", allowed: members, body: smallPolicy},
		{route: "DELETE /api/v1/projects/:id", allowed: owners},
		{route: "GET /api/v1/projects/:id/policy", allowed: viewers},
		{route: "PUT /api/v1/projects/:id/policy", allowed: editors, body: smallPolicy, headers: []string{"If-Match", `"1"`}},

		// The home page and sharing.
		{route: "GET /", allowed: members},
		{route: "POST /projects", allowed: members, body: url.Values{"example": {"finance"}}},
		{route: "POST /import", allowed: members, body: servertest.Files{"shop.yaml": smallPolicy}},
		{route: "POST /projects/:id/rename", allowed: editors, body: url.Values{"name": {"Renamed"}}},
		{route: "POST /projects/:id/copy", allowed: owners | userWithViewLink},
		{route: "POST /projects/:id/delete", allowed: owners},
		{route: "POST /projects/:id/undelete", allowed: owners, prepare: inTrash},
		{route: "POST /projects/:id/purge", allowed: owners, prepare: inTrash},
		{route: "GET /s/:token", allowed: everyone, prepare: func(w accessWorld, row *accessRow) {
			row.path = "/s/" + w.server.AddLink(w.project, false).Token
		}},
		{route: "GET /api/v1/projects/:id/links", allowed: owners},
		{route: "POST /api/v1/projects/:id/links", allowed: owners, body: `{"access": "edit"}`},
		{route: "DELETE /api/v1/projects/:id/links/:number", allowed: owners, prepare: func(w accessWorld, row *accessRow) {
			row.path = fmt.Sprint("/api/v1/projects/:id/links/", w.server.AddLink(w.project, false).ID)
		}},

		// The editor.
		{route: "GET /projects/:id", allowed: viewers},
		{route: "GET /projects/:id/roles.svg", allowed: viewers},
		{route: "GET " + editor + "screen", allowed: viewers},
		{route: "GET " + editor + "events", allowed: viewers},
		{route: "GET " + editor + "review", allowed: viewers},
		{route: "GET " + editor + "text", allowed: viewers},
		{route: "GET " + editor + "names", allowed: viewers, path: editor + "names?part=role"},
		{route: "GET " + editor + "grid", allowed: viewers, path: editor + "grid?grid=users"},
		{route: "POST " + editor + "grid/paste", allowed: editors, path: editor + "grid/paste?grid=users", body: `{"text": ""}`},
		{route: "POST " + editor + "text/check", allowed: editors, body: `{"text": ""}`},
		{route: "POST " + editor + "edits", allowed: editors, body: `{"base": 1, "edits": [{"op": "add", "part": "role", "name": "new"}]}`},
		{route: "POST /projects/:id/simulate", allowed: viewers, body: `{"statement": "Create(a, k_C)"}`},
		{route: "GET /projects/:id/simulate/names", allowed: viewers},
		{route: "PUT /projects/:id/scenarios", allowed: editors, path: "/projects/:id/scenarios?name=a", body: `{"script": "# a"}`},
		{route: "DELETE /projects/:id/scenarios", allowed: editors, path: "/projects/:id/scenarios?name=a", prepare: func(w accessWorld, _ *accessRow) {
			if err := w.server.Store().SaveScenario(w.t.Context(), w.project, "a", "# a"); err != nil {
				w.t.Fatal(err)
			}
		}},
		{route: "GET /projects/:id/editor/mining", allowed: viewers},
		{route: "GET /projects/:id/editor/safety", allowed: viewers, path: "/projects/:id/editor/safety?leak=read"},
		{route: "POST /projects/:id/convert", allowed: owners | userWithViewLink},

		// Files.
		{route: "POST /import/preview", allowed: members, body: servertest.Files{"shop.yaml": smallPolicy}},
		{route: "POST " + editor + "update/preview", allowed: editors, body: servertest.Files{"shop.yaml": smallPolicy}},
		{route: "POST " + editor + "update", allowed: editors, path: editor + "update?base=1", body: servertest.Files{"shop.yaml": smallPolicy}},
		{route: "POST /api/v1/projects/:id/update", allowed: editors, body: smallPolicy, headers: []string{"If-Match", `"1"`}},
		{route: "GET /api/v1/projects/:id/export/:format", allowed: viewers, path: "/api/v1/projects/:id/export/json"},
		{route: "GET /projects/:id/download/:format", allowed: viewers, path: "/projects/:id/download/yaml"},

		// Accounts.
		{route: "GET /sign-in", allowed: everyone},
		{route: "POST /sign-in", allowed: everyone, body: url.Values{"name": {"other"}, "password": {password}}},
		{route: "POST /sign-out", allowed: everyone},
		{route: "GET /join/:token", allowed: everyone, prepare: withSecret("/join/", store.Invitation)},
		{route: "POST /join/:token", allowed: everyone, prepare: withSecret("/join/", store.Invitation)},
		{route: "GET /reset/:token", allowed: everyone, prepare: withSecret("/reset/", store.Reset)},
		{route: "POST /reset/:token", allowed: everyone, prepare: withSecret("/reset/", store.Reset)},
		{route: "GET /account", allowed: withSessions},
		{route: "POST /account/tokens", allowed: withSessions, body: url.Values{"label": {"CI"}}},
		{route: "POST /account/tokens/:number/revoke", allowed: owner, prepare: withToken("/account/tokens/%d/revoke", store.API, "owner")},
		{route: "GET /admin", allowed: administrator},
		{route: "POST /admin/invitations", allowed: administrator, body: url.Values{"label": {"Class"}, "people": {"30"}}},
		{route: "POST /admin/invitations/:number/revoke", allowed: administrator, prepare: withToken("/admin/invitations/%d/revoke", store.Invitation, "admin")},
		{route: "POST /admin/accounts/:number/reset", allowed: administrator, prepare: withAccount("reset")},
		{route: "POST /admin/accounts/:number/disable", allowed: administrator, prepare: withAccount("disable")},
		{route: "POST /admin/accounts/:number/enable", allowed: administrator, prepare: withAccount("enable")},
		// Last, since a changed password is hashed at the real cost, which slows every later sign-in.
		{route: "POST /account", allowed: withSessions, body: url.Values{"current": {password}, "password": {password}}},
	}
}
