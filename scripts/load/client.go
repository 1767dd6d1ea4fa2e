package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"sync/atomic"
	"time"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/handlers/serve"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/live"
	"rolewright/internal/testkit/policytest"
)

// client is one person, with an account, a connection and a project of their own.
type client struct {
	http           *http.Client
	url, token, id string
	actions        []*action
	// role is one that the project has from the start.
	role string
	// edits counts the acknowledged edits.
	edits     int
	latencies map[*action][]time.Duration
}

func enrol(ctx context.Context, server *serve.Server, p plan) ([]*client, error) {
	var clients []*client
	for i := range p.clients {
		c, err := newClient(ctx, server, fmt.Sprint("student", i), policytest.Finance(), classActions)
		if err != nil {
			return nil, err
		}
		clients = append(clients, c)
	}
	if p.hugeRoles == 0 {
		return clients, nil
	}
	engineer, err := newClient(ctx, server, "engineer", policytest.Workload(p.hugeRoles, 10*p.hugeRoles), []*action{hugeEdit})
	return append(clients, engineer), err
}

func newClient(ctx context.Context, server *serve.Server, name string, policy *rbac.Policy, actions []*action) (*client, error) {
	account, err := server.Store.CreateAccount(ctx, store.Account{Name: name}, 0)
	if err != nil {
		return nil, err
	}
	token, err := server.Store.CreateToken(ctx, store.Token{Purpose: store.API, Account: account})
	if err != nil {
		return nil, err
	}
	project, err := workspace.New(server.Store).Create(ctx, account, workspace.Content{Policy: policy}, diag.Text{})
	if err != nil {
		return nil, err
	}
	return &client{
		http: &http.Client{Transport: &http.Transport{}, Timeout: time.Minute},
		url:  server.URL + "/projects/" + project.ID, token: token, id: project.ID,
		actions: actions, role: policy.Roles[0].Name, latencies: map[*action][]time.Duration{},
	}, nil
}

// workUntil takes the actions in turn, from a random one on, and at least one however late it starts.
func (c *client) workUntil(ctx context.Context, end time.Time, pause time.Duration) error {
	defer c.http.CloseIdleConnections()
	listening, stop := context.WithCancel(ctx)
	defer stop()
	heard, failed := c.listen(listening)
	for turn := rand.N(len(c.actions)); len(c.latencies) == 0 || time.Now().Before(end); turn++ {
		time.Sleep(rand.N(2 * pause))
		next, began := c.actions[turn%len(c.actions)], time.Now()
		if err := next.do(ctx, c); err != nil {
			return fmt.Errorf("%s: %w", next.title, err)
		}
		c.latencies[next] = append(c.latencies[next], time.Since(began))
	}
	for giveUp := time.After(time.Minute); heard.Load() != int64(1+c.edits); {
		select {
		case err := <-failed:
			return err
		case <-giveUp:
			return fmt.Errorf("live updates stopped at revision %d of %d", heard.Load(), 1+c.edits)
		case <-time.After(10 * time.Millisecond):
		}
	}
	return nil
}

// listen keeps live updates open, as the editor's page does.
func (c *client) listen(ctx context.Context) (heard *atomic.Int64, failed chan error) {
	heard, failed = new(atomic.Int64), make(chan error, 1)
	go func() {
		var err error
		for err == nil {
			err = live.Listen(ctx, c.url, c.token, func(revision int) { heard.Store(int64(revision)) })
		}
		failed <- err
	}()
	return heard, failed
}

// ask sends a GET, or a POST of body as JSON. The answer must be 200 and hold the text.
func (c *client) ask(ctx context.Context, path string, body any, text string) error {
	method, content := http.MethodGet, new(bytes.Buffer)
	if body != nil {
		method = http.MethodPost
		if err := json.NewEncoder(content).Encode(body); err != nil {
			return err
		}
	}
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, content)
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err == nil && (response.StatusCode != http.StatusOK || !bytes.Contains(answer, []byte(text))) {
		err = fmt.Errorf("%s, wanted with %q: %.300s", response.Status, text, answer)
	}
	return err
}

func (c *client) checkSaved(ctx context.Context, db *store.Store) error {
	saved, err := workspace.New(db).Open(ctx, c.id)
	if err != nil {
		return err
	}
	if saved.Revision != 1+c.edits {
		return fmt.Errorf("project %s is at revision %d after %d edits", c.id, saved.Revision, c.edits)
	}
	for edit := range c.edits {
		if role, _ := saved.Evaluator.Role(addedRole(edit)); len(role.Inherits) != 1 {
			return fmt.Errorf("project %s has lost edit %d", c.id, edit+1)
		}
	}
	return nil
}
