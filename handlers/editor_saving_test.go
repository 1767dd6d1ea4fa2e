package handlers_test

import (
	"bufio"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"rolewright/domain/rbac"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/servertest"
)

type saveAnswer struct {
	Saved                              int
	Notice, Differs, Question, Consent string
	Unchanged                          bool
}

// author posts changes to one project, as the members of a JSON object.
type author struct {
	t      *testing.T
	server *servertest.Server
	id     string
}

func authorOf(t *testing.T, policy *rbac.Policy) author {
	server := servertest.Start(t)
	return author{t, server, server.CreatePolicy(policy)}
}

func (a author) post(members ...string) servertest.Response {
	return a.server.Client(a.t).Post("/projects/"+a.id+"/editor/edits", "{"+strings.Join(members, ",")+"}")
}

func (a author) save(members ...string) (answer saveAnswer) {
	a.t.Helper()
	a.post(members...).Want(http.StatusOK).JSON(&answer)
	return answer
}

const asking, merging = `"ask": true`, `"merge": true`

func onBase(revision int) string { return fmt.Sprintf(`"base": %d`, revision) }

func assigning(user, role string) string {
	return fmt.Sprintf(`"edits": [{"op": "assign", "name": %q, "to": %q, "on": true}]`, user, role)
}

func granting(role, right, object string) string {
	return fmt.Sprintf(`"edits": [{"op": "grant", "name": %q, "right": %q, "object": %q, "on": true}]`, role, right, object)
}

func removing(part, name string) string {
	return fmt.Sprintf(`"edits": [{"op": "remove", "part": %q, "name": %q}]`, part, name)
}

func TestEachChangeSaysWhatItDoesAndAGraveOneAsksFirst(t *testing.T) {
	t.Parallel()
	finance, noUsers := policytest.Finance(), policytest.Workload(30, 0)
	audited := policytest.Finance()
	audited.Requirements = []rbac.Requirement{{Kind: rbac.Only, Access: rbac.Access{Object: "budget", Right: "approve"}, Roles: []string{"chief-accountant"}}}
	for _, c := range []struct {
		policy                   *rbac.Policy
		change, question, notice string
	}{
		{finance, granting("auditor", "write", "budget"), "", "vera gains “write” on “budget”"},
		{finance, granting("employee", "write", "handbook"), "", "anna, boris, vera and 1 other gain “write” on “handbook”"},
		{finance, `"edits": [{"op": "rename", "part": "object", "name": "ledger", "to": "books"}]`, "", "Nobody gains or loses"},
		{finance, `"edits": [{"op": "rename", "part": "role", "name": "auditor", "to": "judge"}]`, "", "Nobody gains or loses"},
		{finance, `"edits": [{"op": "constraint", "on": true, "constraint": {"kind": "static", "roles": ["auditor"]}}]`, "", "⚠ The user “vera”"},
		{finance, `"edits": [{"op": "constraint", "constraint": {"kind": "static", "roles": ["auditor", "accountant"], "max": 1}}]`, "", "Nobody gains"},
		{finance, assigning("boris", "auditor"), "at most 1 of: accountant, auditor", "boris gains 2 accesses"},
		{finance, granting("auditor", "write", "ledger"), "The assertion that the role “auditor” does not have", "⚠"},
		{finance, removing("role", "auditor"), "These rules will be gone", "• a user may have at most 1"},
		{finance, `"text": "version: 1\nname: Nothing"`, "takes away much access", "lose 26 accesses"},
		{audited, granting("auditor", "approve", "budget"), "only those in the role chief-accountant", "“vera” has “approve”"},
		{audited, removing("object", "budget"), "These rules will be gone", "• only those in the role"},
		{policytest.Workload(1, 83), removing("role", "group0"), "and 80 others lose 83 accesses", "lose 83 accesses"},
		{noUsers, granting("group0", "write", "data0"), "", "No user is affected, only roles: group0 gains"},
		{noUsers, removing("object", "data0"), "only roles", "lose 10 accesses"},
	} {
		a := authorOf(t, c.policy)
		answer := a.save(onBase(1), asking, c.change)
		if (answer.Question == "") != (c.question == "") || !strings.Contains(answer.Question, c.question) {
			t.Errorf("%s asks %q, want %q", c.change, answer.Question, c.question)
		}
		if c.question != "" {
			if again := a.save(onBase(1), asking, c.change, `"consent": "to something else"`); again.Question == "" || a.server.Saved(a.id).Revision != 1 {
				t.Errorf("%s was saved without consent", c.change)
			}
			answer = a.save(onBase(1), asking, c.change, `"consent": "`+answer.Consent+`"`)
		}
		if answer.Saved != 2 || !strings.Contains(answer.Notice, c.notice) {
			t.Errorf("%s makes revision %d and says %q, want %q", c.change, answer.Saved, answer.Notice, c.notice)
		}
	}
}

func TestAClientThatDoesNotOptInIsNeitherAskedNorMerged(t *testing.T) {
	t.Parallel()
	a := authorOf(t, policytest.Finance())
	if answer := a.save(onBase(1), assigning("boris", "auditor")); answer != (saveAnswer{Saved: 2}) {
		t.Errorf("the answer is %+v", answer)
	}
	a.post(onBase(1), granting("employee", "write", "handbook")).Want(http.StatusPreconditionFailed, `"stale"`)
}

func TestStaleChangesAreMergedUnlessTheyConflict(t *testing.T) {
	t.Parallel()
	a := authorOf(t, policytest.Finance())
	a.save(onBase(1), granting("auditor", "write", "budget"))
	a.save(onBase(1), merging, `"edits": [{"op": "add", "part": "user", "name": "dina"}]`)
	// Its author has seen their own new user, and not the auditor's new right.
	a.post(onBase(1), merging, `"own": [3]`, assigning("dina", "auditor")).Want(http.StatusPreconditionFailed, `"conflict"`, "“dina” would also gain “write” on “budget”")
	a.save(onBase(1), merging, `"own": [3]`, assigning("dina", "employee"))
	for _, stale := range []string{onBase(0), onBase(9), onBase(1) + `, "restore": 1`} {
		a.post(stale, merging).Want(http.StatusPreconditionFailed, `"stale"`)
	}

	a.post(`"revert": 3`).Want(http.StatusPreconditionFailed, "the user “dina”")
	a.post(`"revert": 1`).Want(http.StatusUnprocessableEntity, "cannot be taken back")
	a.save(`"revert": 2`)
	saved := a.server.Saved(a.id).Evaluator
	if saved.Allows(rbac.Question{Role: "auditor", Right: "write", Object: "budget"}) || !slices.Equal(saved.Assigned("dina"), []string{"employee"}) {
		t.Errorf("after the undo the policy is %+v", saved.Policy())
	}
	if again := a.save(`"revert": 2`); !again.Unchanged {
		t.Errorf("a second undo answers %+v", again)
	}
	a.save(`"revert": 3, "prevail": true`)
	if _, kept := a.server.Saved(a.id).Evaluator.User("dina"); kept {
		t.Error("the undo did not prevail")
	}
}

func TestTwoChangesOfAModelsTextConflict(t *testing.T) {
	t.Parallel()
	server := servertest.Start(t)
	a := author{t, server, server.CreateModel("Model", "oohru 1\n")}
	a.save(onBase(1), `"edits": [{"op": "set-name", "to": "Machine"}]`)
	a.save(onBase(1), merging, `"text": "oohru 1\n# mine\n"`)
	a.post(onBase(1), merging, `"text": "oohru 1\n# theirs\n"`).Want(http.StatusPreconditionFailed, `"conflict"`)
	if saved := server.Saved(a.id); saved.Name != "Machine" || !strings.Contains(saved.Source, "mine") {
		t.Errorf("the project is %+v", saved.Content)
	}
}

// listen opens a stream of events. next returns the revision in the next one, or "" at the stream's end.
func listen(t *testing.T, server *servertest.Server, id, browser string, headers ...string) (next func() string) {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"/projects/"+id+"/editor/events?browser="+browser, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set("Accept", "text/event-stream")
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { response.Body.Close() })
	lines := bufio.NewScanner(response.Body)
	return func() string {
		for lines.Scan() {
			if revision, ok := strings.CutPrefix(lines.Text(), "data: "); ok {
				return revision
			}
		}
		if lines.Err() != nil {
			t.Errorf("the stream was cut: %v", lines.Err())
		}
		return ""
	}
}

func TestEventsTellOfSavesOnFewStreamsThatEndWithTheServer(t *testing.T) {
	t.Parallel()
	a := authorOf(t, servertest.Shop())
	var streams []func() string
	var heard []string
	for _, browser := range []string{"one", "one", "one", "another"} {
		next := listen(t, a.server, a.id, browser)
		streams, heard = append(streams, next), append(heard, next())
	}
	a.server.Client(t).Do(http.MethodPut, "/api/v1/projects/"+a.id+"/policy", smallPolicy, "If-Match", `"1"`).Want(http.StatusOK)
	for _, next := range streams {
		heard = append(heard, next())
	}
	a.server.Stop()
	if got := strings.Join(append(heard, streams[0]()), ","); got != "1,1,1,1,2,2,,2," {
		t.Errorf("the streams said %q", got)
	}
}

func TestARevokedTokenHearsOfNoMoreSaves(t *testing.T) {
	t.Parallel()
	server := servertest.StartWithAccounts(t)
	owner := server.AddAccount("owner", false)
	id := server.Create(owner, workspace.Content{Policy: servertest.Shop()})
	secret, number := server.AddToken(store.API, owner)
	next := listen(t, server, id, "", "Authorization", "Bearer "+secret)
	first, client := next(), server.Client(t).SignIn("owner")
	client.Post(fmt.Sprintf("/account/tokens/%d/revoke", number), nil)
	client.Post("/projects/"+id+"/editor/edits", "{"+onBase(1)+","+assigning("bob", "porter")+"}").Want(http.StatusOK)
	if second := next(); first != "1" || second != "" {
		t.Errorf("the stream said %q and %q", first, second)
	}
}

func TestAnEditsAnswerHasTheCellsThatAGridWouldFetch(t *testing.T) {
	t.Parallel()
	a := authorOf(t, policytest.Finance())
	queries := []string{"grid=permissions&rights=used&bottom=9&right=9", "grid=users&top=1&bottom=3&right=4"}
	var answer struct{ Grids []any }
	a.post(onBase(1), granting("auditor", "write", "budget"), fmt.Sprintf(`"grids": [%q, %q, "grid=none"]`, queries[0], queries[1])).Want(http.StatusOK).JSON(&answer)
	want := make([]any, 3)
	for i, query := range queries {
		a.server.Client(t).Get("/projects/"+a.id+"/editor/grid?"+query).Want(http.StatusOK, `"revision":2`, "auditor").JSON(&want[i])
	}
	if !reflect.DeepEqual(answer.Grids, want) {
		t.Errorf("the cells are %v, want %v", answer.Grids, want)
	}

	a.post(onBase(2), assigning("vera", "employee"), `"grids": ["", "", "", "", ""]`).Want(http.StatusUnprocessableEntity, "limit of 4")
	if saved := a.server.Saved(a.id).Revision; saved != 2 {
		t.Errorf("a refused request left revision %d", saved)
	}
}
