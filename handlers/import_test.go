package handlers_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"rolewright/internal/examples"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/store"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestAPreviewMakesNoProject(t *testing.T) {
	t.Parallel()
	client := servertest.Start(t).Client(t)
	client.Post("/import/preview", servertest.Files{"a.csv": "p, ann, doc, read"}).Want(http.StatusOK, `"ready":true`)
	client.Post("/import/preview", servertest.Files{"a.csv": "p, ann, doc, read, deny"}).Want(http.StatusOK, `"ready":false`, "a.csv:1")
	client.Post("/import", servertest.Files{"a.csv": "p, ann, doc, read, deny"}).Want(http.StatusUnprocessableEntity, "negative rights")
	client.Post("/import", servertest.Files{}).Want(http.StatusUnprocessableEntity, "nothing to read")
	client.Get("/api/v1/projects").Want(http.StatusOK, `"projects":[]`)
}

func TestAnUploadedModelBecomesAPolicyOnlyIfItStandsForOne(t *testing.T) {
	t.Parallel()
	server := servertest.Start(t)
	client := server.Client(t)
	export := func(id, format string) string {
		return client.Get("/api/v1/projects/" + id + "/export/" + format).Want(http.StatusOK).Body
	}
	written, _ := examples.GetModel(i18n.English, "file-sharing")
	classic, derived := server.CreateModel("m", written.Source), server.CreatePolicy(policytest.Finance())
	for _, c := range []struct {
		body, query string
		kind        store.Kind
		source      string
	}{
		{written.Source, "", store.Model, written.Source},
		{export(classic, "json"), "", store.Model, export(classic, "oohru")},
		{export(derived, "json"), "", store.Policy, ""},
		{export(derived, "oohru"), "&keep-model", store.Model, export(derived, "oohru")},
	} {
		var made struct{ ID string }
		client.Post("/api/v1/projects?name=lab.txt"+c.query, c.body).Want(http.StatusCreated).JSON(&made)
		if saved := server.Saved(made.ID); saved.Kind != c.kind || saved.Source != c.source || saved.Name != "lab" {
			first, _, _ := strings.Cut(c.body, "\n")
			t.Errorf("%s%s gave the %s %q", first, c.query, saved.Kind, saved.Name)
		}
	}
}

func TestAnUnsureTableIsImportedOnlyOnceItsQuestionIsAnswered(t *testing.T) {
	t.Parallel()
	client, files := servertest.Start(t).Client(t), servertest.Files{"a.csv": "user,object,right,expires\nann,doc,read,2020\n"}
	answer := "?corrections=" + url.QueryEscape(`[{"table": 0, "part": "confirm", "to": "column:3"}]`)
	client.Post("/import/preview", files).Want(http.StatusOK, `"ready":false`, `"questions":1`, "expires: skip")
	client.Post("/import", files).Want(http.StatusUnprocessableEntity, "may limit access")
	client.Post("/import?corrections=no", files).Want(http.StatusBadRequest)
	client.Post("/import/preview"+answer, files).Want(http.StatusOK, `"ready":true`)
	client.Post("/import"+answer, files).Want(http.StatusCreated)
}

func TestSeveralFilesGiveTheProjectASensibleName(t *testing.T) {
	t.Parallel()
	server := servertest.Start(t)
	const role = "apiVersion: rbac.authorization.k8s.io/v1\nkind: ClusterRole\nmetadata: {name: %s}\n"
	a, b := fmt.Sprintf(role, "a"), fmt.Sprintf(role, "b")
	for want, files := range map[string]servertest.Files{
		"Kubernetes RBAC": {"cluster-role-bindings.yaml": a, "cluster-roles.yaml": b},
		"argo-cd":         {"argo-cd-server.yaml": a, "argo-cd-service.yaml": b},
		"shop":            {"shop_roles.csv": "role,object,right\na,b,c", "shop_users.csv": "user,role\nann,a"},
		"acme":            {"export.json": `{"realm": "acme", "roles": {"realm": [{"name": "a"}]}}`},
	} {
		var made struct{ ID string }
		server.Client(t).Post("/import", files).Want(http.StatusCreated).JSON(&made)
		if got := server.Saved(made.ID).Name; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
