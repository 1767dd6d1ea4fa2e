package handlers_test

import (
	"net/http"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/testkit/servertest"
)

func TestPicturesParseWhateverTheNames(t *testing.T) {
	const name = "a\uffff\u202eb"
	server := servertest.Start(t)
	policy := server.CreatePolicy(&rbac.Policy{Name: "\v" + name, Roles: []rbac.Role{{Name: name}, {Name: "c", Inherits: []string{name}}}})
	model := server.CreateModel(name, "oohru 1\nclass \" a\\uffff\"\n")
	for _, path := range []string{"/projects/" + policy + "/roles.svg", "/api/v1/projects/" + policy + "/export/svg", "/api/v1/projects/" + model + "/export/svg"} {
		got := server.Client(t).Get(path).Want(http.StatusOK, "a\ufffd")
		if err := checkDownload(got.Header.Get("Content-Disposition"), got); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
	// A name that a policy would refuse is a warning, and the model still runs.
	server.Client(t).Get("/projects/"+model+"?view=simulate").Want(http.StatusOK, "ine 2, column 7", "has spaces around it")
}
