package handlers

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/i18n"
)

// problem is an error as RFC 9457 gives it to programs.
type problem struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail"`
	// Code is that of the first diagnostic.
	Code        string           `json:"code"`
	Diagnostics []diagnosticJSON `json:"diagnostics"`
	Revision    int              `json:"revision,omitempty"`
	LastGood    int              `json:"lastGood,omitempty"`
}

type diagnosticJSON struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	diag.Position
	Path []string `json:"path,omitempty"`
}

// diagnosticsJSON translates diagnostics for an answer in JSON.
func diagnosticsJSON(c echo.Context, list diag.List) []diagnosticJSON {
	translated := make([]diagnosticJSON, len(list))
	for i, d := range list {
		translated[i] = diagnosticJSON{Code: d.Code, Message: i18n.Say(contextOf(c), d.Text), Position: d.Position, Path: d.Path}
	}
	return translated
}

func writeProblem(c echo.Context, r *refusal) error {
	c.Response().Header().Set("Content-Type", "application/problem+json")
	if r.status == http.StatusUnauthorized {
		c.Response().Header().Set("WWW-Authenticate", "Bearer")
	}
	return c.JSON(r.status, problem{
		Title:       http.StatusText(r.status),
		Status:      r.status,
		Detail:      strings.Join(r.lines(contextOf(c)), "\n"),
		Code:        r.causes[0].Code,
		Diagnostics: diagnosticsJSON(c, r.causes),
		Revision:    r.newest,
		LastGood:    r.lastGood,
	})
}
