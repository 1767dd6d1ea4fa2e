package handlers_test

import (
	"bytes"
	"compress/flate"
	"fmt"
	"hash/crc32"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"rolewright/internal/testkit/servertest"
)

func addRole(base int, name string) map[string]any {
	return map[string]any{"base": base, "merge": true, "ask": true, "edits": []map[string]any{{"op": "add", "part": "role", "name": name}}}
}

// fourRevisions makes a project whose revision N adds the role rN.
func fourRevisions(t *testing.T) (server *servertest.Server, client *servertest.Client, id string) {
	server = servertest.Start(t)
	client, id = server.Client(t), server.CreatePolicy(servertest.Shop())
	for base := 1; base < 4; base++ {
		client.Post("/projects/"+id+"/editor/edits", addRole(base, fmt.Sprint("r", base+1))).Want(http.StatusOK)
	}
	return server, client, id
}

// wholeCopy sets a revision to a text that is stored soundly.
func wholeCopy(text string) string {
	var packed bytes.Buffer
	writer, _ := flate.NewWriter(&packed, flate.BestSpeed)
	_, _ = writer.Write([]byte(text))
	_ = writer.Close()
	return fmt.Sprintf("UPDATE revisions SET depth = 0, checksum = %d, data = x'%x'", crc32.ChecksumIEEE([]byte(text)), packed.Bytes())
}

func addedRoles(server *servertest.Server, id string) string {
	var names []string
	for _, role := range server.Saved(id).Policy.Roles[len(servertest.Shop().Roles):] {
		names = append(names, role.Name)
	}
	return strings.Join(names, " ")
}

func TestADamagedProjectOpensAtItsLastGoodRevision(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		damage   string
		lastGood int
	}{
		"a bad delta":                {"UPDATE revisions SET data = x'00ff00' WHERE number = 4", 3},
		"an empty delta":             {"UPDATE revisions SET data = x'' WHERE number = 4", 3},
		"a bad delta on the way":     {"UPDATE revisions SET data = x'00ff00' WHERE number = 3", 2},
		"a bad whole copy":           {"UPDATE revisions SET depth = number - 2, data = iif(number = 2, x'ffff', data) WHERE number > 1", 1},
		"a bad checksum":             {"UPDATE revisions SET checksum = -checksum WHERE number = 4", 3},
		"a bad depth":                {"UPDATE revisions SET depth = -7 WHERE number = 4", 3},
		"a missing row":              {"DELETE FROM revisions WHERE number = 4", 3},
		"a missing row on the way":   {"DELETE FROM revisions WHERE number = 2", 1},
		"a text that is no policy":   {wholeCopy("{]") + " WHERE number = 4", 3},
		"a policy that is not valid": {wholeCopy(`{"version": 1, "roles": {"a": {"inherits": ["a"]}}}`) + " WHERE number > 2", 2},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, client, id := fourRevisions(t)
			page, api, good := "/projects/"+id, "/api/v1/projects/"+id, fmt.Sprint(c.lastGood)
			goodPolicy := client.Get(api + "/policy?revision=" + good).Want(http.StatusOK).Body
			server.Damage(c.damage)
			server.Restart()

			client.Get("/").Want(http.StatusOK, page).WantText(".project", "Damaged")
			client.Get(page).Want(http.StatusOK, "/download/yaml?revision="+good).WantText("#damage", "revision, 4, is damaged", "revision "+good)
			client.Get(page, "Accept-Language", "ru").Want(http.StatusOK).WantText("#damage", "повреждена")
			if history := client.Get(page + "?view=history").Want(http.StatusOK); strings.Count(history.Body, "data-damaged") != 4-c.lastGood {
				t.Errorf("the history marks %d revisions", strings.Count(history.Body, "data-damaged"))
			}
			client.Get(page+"?view=history&from=1&to=4").Want(http.StatusOK, "Created the project", "Revision 4 is damaged")
			for _, path := range []string{api + "/policy", api + "/policy?revision=4", api + "/export/json", page + "/download/yaml", page + "/roles.svg"} {
				client.Get(path, "If-None-Match", `"4"`).Want(http.StatusConflict, `"code":"damaged"`)
			}
			client.Get(api+"/policy").Want(http.StatusConflict, `"lastGood":`+good, `"revision":4`)
			client.Get(api+"/policy?revision="+good).Want(http.StatusOK, goodPolicy)
			client.Post(api+"/update", goodPolicy, "If-Match", "*").Want(http.StatusConflict, `"code":"damaged"`)
			client.Post(page+"/rename", url.Values{"name": {"Other"}}).Want(http.StatusConflict, `"code":"damaged"`)
			for _, step := range []string{"restore", "revert"} {
				client.Post(page+"/editor/edits", map[string]any{"base": 4, step: 4}).Want(http.StatusConflict, `"code":"damaged"`)
			}
			client.Get(page + "/editor/names?part=role&revision=4").Want(http.StatusOK)
			kept, copied := addedRoles(server, id), client.Post(page+"/copy", nil).ProjectID()
			if want := strings.Join([]string{"r2", "r3"}[:c.lastGood-1], " "); kept != want || addedRoles(server, copied) != want {
				t.Errorf("the project has %q and its copy %q", kept, addedRoles(server, copied))
			}
			client.Get("/projects/"+copied+"?view=history").Want(http.StatusOK, "later ones were damaged")
			if log := server.Log(); !strings.Contains(log, `level=ERROR msg="a revision is damaged" project=`+id+" revision=4") {
				t.Errorf("the log has %s", log)
			}

			// A tab that was open before the damage has not seen what it would edit.
			unaware := addRole(4, "r5")
			unaware["sawWhole"] = true
			client.Post(page+"/editor/edits", unaware).Want(http.StatusPreconditionFailed, "damaged")
			client.Post(page+"/editor/edits", addRole(4, "r5")).Want(http.StatusOK, `"saved":5`)
			client.Post(page+"/editor/edits", addRole(4, "late")).Want(http.StatusPreconditionFailed)
			server.Restart()
			if got := addedRoles(server, id); got != strings.TrimSpace(kept+" r5") {
				t.Errorf("after a save there are %q", got)
			}
			if after := client.Get(page+"?view=history").Want(http.StatusOK, "data-damaged", "later ones were damaged", "r5"); strings.Contains(after.Body, `id="damage"`) {
				t.Error("the page still warns")
			}
			client.Post(page+"/editor/edits", map[string]any{"base": 5, "revert": 5}).Want(http.StatusOK)
			client.Get(api+"/policy").Want(http.StatusOK, goodPolicy)
		})
	}
}

func TestGoingOnFromTheLastGoodRevisionDestroysNothing(t *testing.T) {
	t.Parallel()
	server, client, id := fourRevisions(t)
	const flip = "UPDATE revisions SET checksum = ~checksum WHERE number = "
	policy := "/api/v1/projects/" + id + "/policy"
	third := client.Get(policy + "?revision=3").Body
	server.Damage(flip + "4")
	server.Restart()
	client.Post("/projects/"+id+"/editor/edits", map[string]any{"base": 4, "restore": 3}).Want(http.StatusOK, `"saved":5`)
	client.Get(policy).Want(http.StatusOK, third)
	server.Damage(flip + "5")
	server.Restart()
	client.Do(http.MethodPut, policy, third, "If-Match", `"5"`).Want(http.StatusOK, `"revision":6`)
	server.Damage(flip + "4")
	server.Restart()
	client.Get(policy+"?revision=4").Want(http.StatusOK, "r4")
}

func TestASaveNeverRestsOnDamageThatTheCacheHides(t *testing.T) {
	t.Parallel()
	for _, damage := range []string{"UPDATE revisions SET data = x'ffff' WHERE number = 1", "DELETE FROM revisions WHERE number = 4", "UPDATE projects SET revision = 2"} {
		server, client, id := fourRevisions(t)
		server.Damage(damage)
		client.Post("/projects/"+id+"/editor/edits", addRole(4, "r5")).Want(http.StatusOK)
		if got := addedRoles(server, id); got != "r2 r3 r4 r5" {
			t.Errorf("after %s there are %q", damage, got)
		}
	}
}

func TestAnUnreadableSummaryCostsOnlyItself(t *testing.T) {
	t.Parallel()
	for _, summary := range []string{"\x00{", "null", `{"event":"unheard-of"}`, `{"event":"added","args":[1,2]}`, `{"event":"added","args":[{"event":7}]}`} {
		server, client, id := fourRevisions(t)
		server.Damage("UPDATE revisions SET summary = ? WHERE number = 4", summary)
		server.Restart()
		client.Get("/api/v1/projects/"+id+"/policy").Want(http.StatusOK, "r4")
		client.Get("/projects/"+id+"?view=history").Want(http.StatusOK).WantText(".revisions", "description is lost", "Added the role “r3”")
	}
}

func TestAProjectWithNoGoodRevisionSaysSoAndCanBeDeleted(t *testing.T) {
	t.Parallel()
	for _, damage := range []string{"UPDATE revisions SET data = x'ffff' WHERE number = 1", "DELETE FROM revisions", wholeCopy("{]")} {
		server, client, id := fourRevisions(t)
		page := "/projects/" + id
		server.Damage(damage)
		server.Restart()
		client.Get("/").Want(http.StatusOK, page).WantText(".project", "Damaged")
		client.Get(page, "Accept", "text/html").Want(http.StatusConflict, "Every revision", "backup", page+"/delete")
		client.Get(page, "Accept", "text/html", "Accept-Language", "ru").Want(http.StatusConflict, "повреждены")
		client.Get("/api/v1"+page+"/policy").Want(http.StatusConflict, `"code":"damaged"`)
		client.Post(page+"/copy", nil).Want(http.StatusConflict)
		client.Post(page+"/delete", nil).Want(http.StatusSeeOther)
		client.Post(page+"/purge", nil).Want(http.StatusSeeOther)
		client.Get(page).Want(http.StatusNotFound)
	}
}
