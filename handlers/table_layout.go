package handlers

import "context"

// keepTableLayout follows a save that is already on disk, and so cannot refuse it. Without a layout, the next update guesses.
func (s *Server) keepTableLayout(ctx context.Context, id, layout string) {
	if layout == "" {
		return
	}
	if err := s.store.KeepTableLayout(context.WithoutCancel(ctx), id, layout); err != nil {
		s.config.Log.Error("the layout of tables was not kept", "project", id, "error", err)
	}
}
