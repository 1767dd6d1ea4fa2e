package main

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

func TestTheFirstAdministratorTakesOverTheProjects(t *testing.T) {
	server := servertest.Start(t)
	id := server.CreatePolicy(policytest.Finance())
	server.Stop()
	if got := rolewright(t, "short\n", "admin", "Olga", "--db", server.Options.Database); got.code != 2 || !strings.Contains(got.stderr, "from 8") {
		t.Errorf("got %+v", got)
	}
	if got := rolewright(t, servertest.Password+"\r\n", "admin", "Olga", "--db", server.Options.Database); got.code != 0 {
		t.Fatalf("got %+v", got)
	}
	server.Options.Accounts = true
	server.Restart()
	olga := server.Client(t).SignIn("olga")
	olga.Get("/api/v1/projects").Want(http.StatusOK, id)
	olga.Get("/admin").Want(http.StatusOK)
	if server.SetupURL() != "" {
		t.Error("the server still offers to make a first administrator")
	}
}

func TestAdminGivesAnAccountANewPasswordWhileServing(t *testing.T) {
	server := servertest.StartWithAccounts(t)
	server.AddAccount("ivan", false)
	before := server.Client(t).SignIn("ivan")
	if got := rolewright(t, "another password", "admin", "ivan", "--db", server.Options.Database); got.code != 0 {
		t.Fatalf("got %+v", got)
	}
	before.Get("/account").Want(http.StatusUnauthorized)
	before.Post("/sign-in", url.Values{"name": {"ivan"}, "password": {"another password"}}).Want(http.StatusSeeOther)
	before.Get("/admin").Want(http.StatusOK)
}

func TestAServerWithoutAccountsStopsServingOnceThereIsOne(t *testing.T) {
	server := servertest.Start(t)
	id, visitor := server.CreatePolicy(policytest.Finance()), server.Client(t)
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"/projects/"+id+"/editor/events", nil)
	request.Header.Set("Accept", "text/event-stream")
	// The timeout is shorter than a stream's own life.
	stream, err := (&http.Client{Timeout: 40 * time.Second}).Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Body.Close()

	if got := rolewright(t, servertest.Password, "admin", "olga", "--db", server.Options.Database); got.code != 0 || !strings.Contains(got.stderr, "stops serving") {
		t.Errorf("got %+v", got)
	}
	if _, err := io.ReadAll(stream.Body); err != nil {
		t.Errorf("the stream did not end: %v", err)
	}
	for _, path := range []string{"/", "/healthz", "/projects/" + id, "/projects/" + id + "/editor/events", "/api/v1/projects/" + id + "/policy"} {
		visitor.Get(path).Want(http.StatusServiceUnavailable, "has-accounts", "--accounts")
	}
	visitor.Post("/projects/"+id+"/delete", nil).Want(http.StatusServiceUnavailable)
	visitor.Get("/", "Accept", "text/html", "Accept-Language", "ru").Want(http.StatusServiceUnavailable, "учётные записи", "--accounts")
	if log := server.Log(); strings.Count(log, "level=ERROR") != 1 || !strings.Contains(log, "--accounts") {
		t.Errorf("the log has %s", log)
	}
	server.Options.Accounts = true
	server.Restart()
	visitor.SignIn("olga").Get("/projects/" + id).Want(http.StatusOK)
}
