package handlers

import (
	"github.com/labstack/echo/v4"
)

type route struct {
	method, path string
	access       access
	handle       echo.HandlerFunc
}

// routes lists every route, with the access that it needs. Each also has a row in the test of access.
func (s *Server) routes() []route {
	withScreen, withPolicy := given(s.screen), given(s.policyScreen)
	withForm, withLabel, withUpload := given(readForm), given(readLabel), given(uploadedFiles)
	withInvitation, withReset, withSettings := given(s.invitation), given(s.passwordReset), given(s.accountSettings)
	return []route{
		// The site.
		{"GET", "/", member, s.home},
		{"GET", staticRoute, public, s.staticFile},
		{"GET", "/healthz", public, s.health},
		{"POST", "/preferences", public, withForm(s.setPreferences)},

		// Projects.
		{"POST", "/projects", member, withForm(s.createProject)},
		{"POST", "/projects/:id/rename", mayEdit, withForm(s.renameProject)},
		{"POST", "/projects/:id/copy", mayView, s.copyProject},
		{"POST", "/projects/:id/delete", ownerOnly, s.trashProject},
		{"POST", "/projects/:id/undelete", trashOwner, s.undeleteProject},
		{"POST", "/projects/:id/purge", trashOwner, s.purgeProject},
		{"POST", "/projects/:id/convert", mayView, s.convertProject},

		// Import, update and export. The server keeps nothing between a preview and the import: the page sends the files again.
		{"POST", "/import/preview", member, withUpload(s.previewImport)},
		{"POST", "/import", member, withUpload(s.importProject)},
		{"POST", "/projects/:id/editor/update/preview", mayEdit, withUpload(s.previewUpdate)},
		{"POST", "/projects/:id/editor/update", mayEdit, withUpload(s.updateProject)},
		{"GET", "/projects/:id/download/:format", mayView, s.downloadPolicy},
		{"GET", "/projects/:id/roles.svg", mayView, withPolicy(s.downloadRoleDiagram)},

		// The editor.
		{"GET", "/projects/:id", mayView, withScreen(s.editorPage)},
		{"GET", "/projects/:id/editor/screen", mayView, withScreen(s.editorScreen)},
		{"GET", "/projects/:id/editor/review", mayView, withPolicy(s.editorReview)},
		{"POST", "/projects/:id/editor/edits", mayEdit, s.saveChange},
		{"GET", eventsRoute, mayView, s.editorEvents},
		{"GET", "/projects/:id/editor/grid", mayView, s.gridWindow},
		{"POST", "/projects/:id/editor/grid/paste", mayEdit, s.gridPaste},
		{"GET", "/projects/:id/editor/names", mayView, withPolicy(s.suggestNames)},
		{"GET", "/projects/:id/editor/text", mayView, withScreen(s.projectText)},
		{"POST", "/projects/:id/editor/text/check", mayEdit, s.checkText},
		{"GET", "/projects/:id/editor/safety", mayView, withScreen(s.searchForLeak)},
		{"GET", "/projects/:id/editor/mining", mayView, withPolicy(s.searchForRoles)},

		// The simulator. A simulation is replayed from the query each time; only scenarios are stored.
		{"POST", "/projects/:id/simulate", mayView, withScreen(s.changeScript)},
		{"GET", "/projects/:id/simulate/names", mayView, withScreen(s.suggestOperands)},
		{"PUT", "/projects/:id/scenarios", mayEdit, s.saveScenario},
		{"DELETE", "/projects/:id/scenarios", mayEdit, s.deleteScenario},

		// The HTTP API.
		{"GET", "/api/v1/projects", member, s.apiListProjects},
		{"POST", "/api/v1/projects", member, s.apiCreateProject},
		{"DELETE", "/api/v1/projects/:id", ownerOnly, s.apiTrashProject},
		{"GET", "/api/v1/projects/:id/policy", mayView, withPolicy(s.apiGetPolicy)},
		{"PUT", "/api/v1/projects/:id/policy", mayEdit, s.apiPutPolicy},
		{"POST", "/api/v1/projects/:id/update", mayEdit, s.apiUpdateProject},
		{"GET", "/api/v1/projects/:id/export/:format", mayView, s.exportModel},
		{"GET", "/api/v1/projects/:id/links", ownerOnly, s.listLinks},
		{"POST", "/api/v1/projects/:id/links", ownerOnly, s.createLink},
		{"DELETE", "/api/v1/projects/:id/links/:number", ownerOnly, s.revokeLink},

		// Signing in, and links that let people in.
		{"GET", "/sign-in", guest, s.signInPage},
		{"POST", "/sign-in", guest, withForm(s.signIn)},
		{"POST", "/sign-out", guest, s.signOut},
		{"GET", "/join/:token", guest, withInvitation(s.joinPage)},
		{"POST", "/join/:token", guest, withInvitation(s.join)},
		{"GET", "/reset/:token", guest, withReset(s.resetPage)},
		{"POST", "/reset/:token", guest, withReset(s.resetPassword)},
		{"GET", "/s/:token", guest, s.followLink},

		// Accounts.
		{"GET", "/account", signedIn, withSettings(s.accountPage)},
		{"POST", "/account", signedIn, withSettings(s.changePassword)},
		{"POST", "/account/tokens", signedIn, withLabel(s.createAPIToken)},
		{"POST", "/account/tokens/:number/revoke", signedIn, s.revokeAPIToken},
		{"GET", "/admin", adminOnly, s.adminPage},
		{"POST", "/admin/invitations", adminOnly, withLabel(s.invite)},
		{"POST", "/admin/invitations/:number/revoke", adminOnly, s.revokeInvitation},
		{"POST", "/admin/accounts/:number/reset", adminOnly, s.offerReset},
		{"POST", "/admin/accounts/:number/disable", adminOnly, s.setDisabled(true)},
		{"POST", "/admin/accounts/:number/enable", adminOnly, s.setDisabled(false)},
	}
}
