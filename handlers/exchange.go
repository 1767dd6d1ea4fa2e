package handlers

import (
	"context"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

// given makes a wrapper that gives a handler what it starts from, or else refuses the request.
func given[T any](read func(echo.Context) (T, error)) func(func(echo.Context, T) error) echo.HandlerFunc {
	return func(handle func(echo.Context, T) error) echo.HandlerFunc {
		return func(c echo.Context) error {
			value, err := read(c)
			if err != nil {
				return err
			}
			return handle(c, value)
		}
	}
}

func contextOf(c echo.Context) context.Context { return c.Request().Context() }

func setContext(c echo.Context, ctx context.Context) { c.SetRequest(c.Request().WithContext(ctx)) }

// snapshot opens the project of the route: its newest revision, or the one in ?revision=.
// Only the editor and a copy are given the last good revision in place of a damaged one.
func (s *Server) snapshot(c echo.Context) (*workspace.Snapshot, error) {
	project := visitorOf(c).project
	if asked := c.QueryParam("revision"); asked != "" && (!servesEditor(c) || asked != strconv.Itoa(project.Revision)) {
		revision, err := strconv.Atoi(asked)
		if err != nil {
			return nil, store.ErrNotFound
		}
		return s.workspace.Snapshot(contextOf(c), project, revision)
	}
	current, err := s.workspace.Current(contextOf(c), project)
	if err != nil || servesEditor(c) {
		return current, err
	}
	return current, refuseStandIn(current)
}

// policySnapshot is snapshot for a route that has no meaning for a model project.
func (s *Server) policySnapshot(c echo.Context) (*workspace.Snapshot, error) {
	if visitorOf(c).project.Kind != store.Policy {
		return nil, refuse(http.StatusConflict, notAPolicy())
	}
	return s.snapshot(c)
}

func notAPolicy() *diag.Diagnostic {
	return diag.New("wrong-kind", "this project holds a model, not a policy")
}

// querySwitch reads ?name, which 0 and false turn off.
func querySwitch(c echo.Context, name string) bool {
	return c.QueryParams().Has(name) && c.QueryParam(name) != "0" && c.QueryParam(name) != "false"
}

// numberParam reads a number from the path. One that is malformed is 0, which names nothing.
func numberParam(c echo.Context, name string) int64 {
	number, _ := strconv.ParseInt(c.Param(name), 10, 64)
	return number
}

// render draws the whole page before it sends any, so that a failure can still be answered.
func render(c echo.Context, status int, page templ.Component) error {
	buffer := templ.GetBuffer()
	defer templ.ReleaseBuffer(buffer)
	if err := page.Render(contextOf(c), buffer); err != nil {
		return err
	}
	return c.HTMLBlob(status, buffer.Bytes())
}

// redirectAfter redirects if a change was made, and returns its error if not.
func redirectAfter(c echo.Context, path string, err error) error {
	if err != nil {
		return err
	}
	return redirect(c, path)
}

func redirect(c echo.Context, path string) error {
	return c.Redirect(http.StatusSeeOther, path)
}

// offerDownload sets the headers of a file that is named after a project; extension has no dot.
func offerDownload(c echo.Context, name, extension, mediaType string) {
	c.Response().Header().Set("Content-Type", mediaType)
	c.Response().Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": fileName(name) + "." + extension}))
}

// fileName keeps a name's letters and digits, which mean nothing to a shell, a path or a header.
func fileName(name string) string {
	const maxLength = 60
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && r != '_' })
	joined := []rune(strings.Join(words, "-"))
	if len(joined) == 0 {
		return "project"
	}
	return string(joined[:min(len(joined), maxLength)])
}

// localPath returns the path and query of address, so that a redirect to it stays on this site.
func localPath(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || !strings.HasPrefix(parsed.Path, "/") || strings.HasPrefix(parsed.Path, "//") || strings.Contains(parsed.Path, `\`) {
		return "/"
	}
	return parsed.RequestURI()
}

// placeToReturnTo is the page that was asked for, or the one that a form was sent from.
func placeToReturnTo(c echo.Context) string {
	if c.Request().Method == http.MethodGet {
		return localPath(c.Request().URL.RequestURI())
	}
	return localPath(c.Request().Referer())
}

// absoluteURL makes a link that can be sent to other people.
func (s *Server) absoluteURL(c echo.Context, path string) string {
	if s.config.PublicURL != nil {
		return s.config.PublicURL.String() + path
	}
	return "http://" + c.Request().Host + path
}
