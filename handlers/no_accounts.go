package handlers

import (
	"context"
	"net/http"

	"rolewright/domain/diag"
)

const codeHasAccounts = "has-accounts"

// CheckNoAccounts closes a server without accounts for good, once its database has one.
// Until a restart, any visitor would own that account's projects.
func (s *Server) CheckNoAccounts(ctx context.Context) error {
	if !s.closed.Load() {
		has, err := s.store.HasAccounts(ctx)
		if err != nil || !has {
			return err
		}
	}
	if !s.closed.Swap(true) {
		s.config.Log.Error("the database now has accounts, so nothing is served: start the server again with --accounts")
		s.EndStreams()
	}
	return refuse(http.StatusServiceUnavailable, diag.New(codeHasAccounts, "the database now has accounts, and this server was started without them, so it serves nothing: start it again with --accounts"))
}
