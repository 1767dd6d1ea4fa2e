package handlers

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"rolewright/domain/diag"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/internal/testkit/policytest"
)

func TestEveryRouteThatShowsAProjectWaitsForItsTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		must := func(err error) {
			if t.Helper(); err != nil {
				t.Fatal(err)
			}
		}
		db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
		must(err)
		defer db.Close()
		s, err := New(t.Context(), Config{Store: db, Log: slog.New(slog.DiscardHandler)})
		must(err)
		project, err := s.workspace.Create(t.Context(), 0, workspace.Content{Policy: policytest.Finance()}, diag.Textf("Created the project"))
		must(err)

		paths := []string{"/projects/:id?view=lessons", "/projects/:id?ask=user&who=anna&may=read&on=ledger"}
		for _, r := range s.routes() {
			if r.method == http.MethodGet && r.access == mayView && r.path != eventsRoute {
				paths = append(paths, strings.NewReplacer("download/:format", "download/yaml", ":format", "json").Replace(r.path))
			}
		}
		for _, path := range paths {
			var ends []func()
			for i := range 2 {
				ctx, end := s.workspace.Capacity().Begin(t.Context(), fmt.Sprint(i), project.ID)
				must(capacity.Enter(ctx, capacity.Light))
				ends = append(ends, end)
			}
			answered := make(chan struct{})
			go func() {
				defer close(answered)
				s.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "http://localhost"+strings.Replace(path, ":id", project.ID, 1), nil))
			}()
			synctest.Wait()
			select {
			case <-answered:
				t.Errorf("%s did not wait", path)
			default:
			}
			for _, end := range slices.Backward(ends) {
				end()
			}
			<-answered
		}
	})
}
