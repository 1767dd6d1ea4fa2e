package handlers_test

func init() {
	const editor = "/projects/:id/editor/"
	addAccessRows(
		accessRow{route: "GET /projects/:id", allowed: viewers},
		accessRow{route: "GET /projects/:id/roles.svg", allowed: viewers},
		accessRow{route: "GET " + editor + "screen", allowed: viewers},
		accessRow{route: "GET " + editor + "review", allowed: viewers},
		accessRow{route: "GET " + editor + "text", allowed: viewers},
		accessRow{route: "GET " + editor + "names", allowed: viewers, path: editor + "names?part=role"},
		accessRow{route: "GET " + editor + "grid", allowed: viewers, path: editor + "grid?grid=users"},
		accessRow{route: "POST " + editor + "grid/paste", allowed: editors, path: editor + "grid/paste?grid=users", body: `{"text": ""}`},
		accessRow{route: "POST " + editor + "text/check", allowed: editors, body: `{"text": ""}`},
		accessRow{route: "POST " + editor + "edits", allowed: editors, body: `{"base": 1, "edits": [{"op": "add", "part": "role", "name": "new"}]}`},
	)
}
