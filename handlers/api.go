package handlers

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/formats"
	"rolewright/internal/formats/policy/policyfile"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

type savedJSON struct {
	ID       string           `json:"id"`
	Revision int              `json:"revision"`
	Warnings []diagnosticJSON `json:"warnings,omitempty"`
}

func (s *Server) apiListProjects(c echo.Context) error {
	type projectJSON struct {
		ID       string     `json:"id"`
		Name     string     `json:"name"`
		Kind     store.Kind `json:"kind"`
		Revision int        `json:"revision"`
	}
	projects, err := s.store.Projects(contextOf(c), visitorOf(c).account.ID)
	if err != nil {
		return err
	}
	list := []projectJSON{}
	for _, p := range projects {
		if p.Deleted.IsZero() {
			list = append(list, projectJSON{p.ID, p.Name, p.Kind, p.Revision})
		}
	}
	return c.JSON(http.StatusOK, map[string]any{"projects": list})
}

func (s *Server) apiCreateProject(c echo.Context) error {
	file, err := bodyAsFile(c)
	if err != nil {
		return err
	}
	return s.importProject(c, []formats.File{file})
}

func (s *Server) apiTrashProject(c echo.Context) error {
	if err := s.store.Trash(contextOf(c), visitorOf(c).project.ID); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}

func (s *Server) apiGetPolicy(c echo.Context, shown *screen.Screen) error {
	c.Response().Header().Set("ETag", entityTag(shown.Revision))
	if namesRevision(c.Request().Header.Get("If-None-Match"), shown.Revision) {
		return c.NoContent(http.StatusNotModified)
	}
	c.Response().Header().Set("Content-Type", echo.MIMEApplicationJSON)
	return policyfile.WriteJSON(c.Response(), shown.Policy)
}

// matchedRevision is the base of a change, by the request's If-Match.
func matchedRevision(c echo.Context) (int, error) {
	newest := visitorOf(c).project.Revision
	switch condition := c.Request().Header.Get("If-Match"); {
	case condition == "":
		return 0, refuse(http.StatusPreconditionRequired, diag.New("no-if-match", "send If-Match with the ETag of the policy that you read, so that no other change is overwritten"))
	case condition == "*":
		return workspace.Newest, nil
	case !namesRevision(condition, newest):
		return 0, &store.StaleError{Newest: newest}
	}
	return newest, nil
}

func (s *Server) apiPutPolicy(c echo.Context) error {
	project := visitorOf(c).project
	base, err := matchedRevision(c)
	if err != nil {
		return err
	}
	file, err := bodyAsFile(c)
	if err != nil {
		return err
	}
	result, err := formats.Read([]formats.File{file}, formats.Options{From: policyfile.Format.Name, Afford: affordReading(c)})
	if err != nil {
		return err
	}
	saved, err := s.workspace.Save(contextOf(c), project.ID, base, workspace.Content{Policy: result.Policy}, diag.Textf("Replaced the policy through the API"), "")
	if err != nil {
		return err
	}
	return answerSaved(c, http.StatusOK, saved, result.Warnings)
}

func answerSaved(c echo.Context, status int, saved *workspace.Snapshot, warnings diag.List) error {
	c.Response().Header().Set("ETag", entityTag(saved.Revision))
	return c.JSON(status, savedJSON{saved.ID, saved.Revision, diagnosticsJSON(c, warnings)})
}

func entityTag(revision int) string { return `"` + strconv.Itoa(revision) + `"` }

// namesRevision reports whether a list of ETags has the revision's. A proxy that compresses may have made it weak.
func namesRevision(tags string, revision int) bool {
	for tag := range strings.SplitSeq(tags, ",") {
		if strings.TrimPrefix(strings.TrimSpace(tag), "W/") == entityTag(revision) {
			return true
		}
	}
	return false
}
