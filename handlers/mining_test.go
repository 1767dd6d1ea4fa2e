package handlers_test

import (
	"net/http"
	"net/url"
	"reflect"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestAcceptedRolesAreThoseThatWereShownAndKeepAllAccess(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	id := s.CreatePolicy(policytest.Finance())
	c, path, before := s.Client(t), "/projects/"+id, s.Saved(id).Evaluator
	query := url.Values{"view": {"mine"}, "goal": {"roles"}, "fix": {"chief", "nobody"}, "as.employee": {"<i>staff"}}.Encode()
	c.Get(path+"?"+query).Want(http.StatusOK, "<rw-mining")
	c.Get(path+"/editor/mining?"+query).Want(http.StatusOK, `{"done":1}`)
	c.Get(path+"?"+query).Want(http.StatusOK, "&lt;i&gt;staff", "Accept these roles", "“nobody” does not name one role", `value="chief-accountant"`)

	// The search is not stored, and is made again.
	s.Restart()
	c = s.Client(t)
	accept := map[string]any{"id": "once", "base": 1, "merge": true, "ask": true, "mine": query}
	c.Post(path+"/editor/edits", accept).Want(http.StatusOK, `"saved":2`, "in place of 5. Nobody gains or loses access.")
	c.Post(path+"/editor/edits", accept).Want(http.StatusOK, `"saved":2`)
	after := s.Saved(id)
	if _, renamed := after.Evaluator.Role("<i>staff"); !renamed || after.Revision != 2 || !reflect.DeepEqual(after.Policy.Constraints, before.Policy().Constraints) {
		t.Errorf("revision %d holds %+v", after.Revision, after.Policy)
	}
	for change := range rbac.DiffUsers(before, after.Evaluator) {
		t.Errorf("%+v", change)
	}
	c.Get(path+"?view=history").Want(http.StatusOK, "roles in place of 5", "The model realises the policy")
}

func TestRolesAreNotAcceptedOverAnotherChangeNorWithABadName(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	c, path := s.Client(t), "/projects/"+s.CreatePolicy(policytest.Finance())
	const twins = "view=mine&pick=employee&as.employee=accountant"
	c.Get(path + "/editor/mining").Want(http.StatusOK)
	c.Get(path+"?view=mine").Want(http.StatusOK, "Accept these roles", "since rules name them: accountant, auditor")
	c.Get(path + "/editor/mining?unruled=1").Want(http.StatusOK)
	c.Get(path+"?view=mine&unruled=1").Want(http.StatusOK, "Accept, and drop 2 rules")
	c.Get(path+"?"+twins).Want(http.StatusOK, "Two roles would be called “accountant”", `type="button" disabled`)
	c.Post(path+"/editor/edits", map[string]any{"base": 1, "mine": twins}).Want(http.StatusUnprocessableEntity, "two roles would be called")

	c.Post(path+"/editor/edits", map[string]any{"base": 1, "edits": []rbac.Edit{{Op: rbac.OpAdd, Part: rbac.PartUser, Name: "dina"}}}).Want(http.StatusOK)
	c.Post(path+"/editor/edits", map[string]any{"base": 1, "merge": true, "mine": ""}).Want(http.StatusPreconditionFailed)
	model := "/projects/" + s.CreateModel("m", "oohru 1\n")
	c.Post(model+"/editor/edits", map[string]any{"base": 1, "mine": ""}).Want(http.StatusUnprocessableEntity, "wrong-kind")
}

func TestFindingRolesIsOfferedOnlyForAFileWithNone(t *testing.T) {
	t.Parallel()
	c := servertest.Start(t).Client(t)
	c.Post("/import/preview", servertest.Files{"a.csv": "user,object,right\nann,ledger,read\n"}).Want(http.StatusOK, `"mine":true`)
	c.Post("/import/preview", servertest.Files{"a.csv": "role,object,right\nclerk,ledger,read\n"}).Want(http.StatusOK, `"mine":false`)
}
