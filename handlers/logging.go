package handlers

import (
	"log/slog"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// logRequest logs the route's pattern and never the URL, which may hold a link's token or a policy's names.
func (s *Server) logRequest(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		start := time.Now()
		err := next(c)
		level, status := slog.LevelDebug, c.Response().Status
		if s.config.Accounts && (c.Request().Method != http.MethodGet || status >= http.StatusBadRequest) {
			level = slog.LevelInfo
		}
		if s.config.Log.Enabled(contextOf(c), level) {
			s.config.Log.Log(contextOf(c), level, "request", append(logFields(c), "status", status, "ms", time.Since(start).Milliseconds())...)
		}
		return err
	}
}

func logFields(c echo.Context) []any {
	fields := []any{"method", c.Request().Method, "route", c.Path()}
	v := visitorOf(c)
	if v.project.ID != "" {
		fields = append(fields, "project", v.project.ID)
	}
	if v.account.ID != 0 {
		fields = append(fields, "account", v.account.Name)
	}
	return fields
}
