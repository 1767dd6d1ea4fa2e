package handlers

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/formats"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/views/transfer"
)

// newerFiles is an upload that is to update a project, as it was read.
type newerFiles struct {
	files    []formats.File
	options  formats.Options
	kept     formats.KeptLayout
	fileOnly bool
	// result is nil if there is a refusal.
	result  *formats.Result
	refusal error
}

// readNewer reads files as an import does, but tables by the project's layout where that fits.
func (s *Server) readNewer(c echo.Context, files []formats.File, tentative bool) (*newerFiles, error) {
	ctx, project := contextOf(c), visitorOf(c).project
	if project.Kind != store.Policy {
		return nil, refuse(http.StatusConflict, notAPolicy())
	}
	n := &newerFiles{files: files, options: importOptions(c), fileOnly: querySwitch(c, "file-only")}
	n.options.Tentative, n.options.KeepModel, n.options.KeepRolelessModel = tentative, false, false
	kept, err := s.store.TableLayout(ctx, project.ID)
	if err != nil {
		return nil, err
	}
	if kept != "" && !querySwitch(c, "guess") {
		n.kept = formats.FitLayout(ctx, files, n.options, kept)
	}
	n.options.Layout = n.kept.Text()
	n.result, n.refusal = readUpload(c, files, n.options)
	if diag.From(n.refusal) == nil && n.refusal != nil {
		return nil, n.refusal
	}
	return n, nil
}

// reading changes with the layout, which another update may replace without a revision.
func (n *newerFiles) reading() string {
	if n.options.Layout == "" {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(n.options.Layout)))
}

// summary names a folder in place of its files.
func (n *newerFiles) summary() diag.Text {
	var names []string
	for _, file := range n.files {
		name := path.Base(file.Name)
		if file.InFolder {
			name, _, _ = strings.Cut(file.Name, "/")
		}
		if file.Name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	switch len(names) {
	case 0:
		return diag.Textf("Updated from a file")
	case 1:
		return diag.Textf("Updated from “%s”", names[0])
	}
	return diag.Textf("Updated from “%s” and %d other files", names[0], len(names)-1)
}

func (s *Server) previewUpdate(c echo.Context, files []formats.File) error {
	n, err := s.readNewer(c, files, true)
	if err != nil {
		return err
	}
	current, err := s.workspace.Open(contextOf(c), visitorOf(c).project.ID)
	if err != nil {
		return err
	}
	preview := transfer.Update{
		Import: transfer.Import{Options: n.options, Result: n.result, Refused: formats.Refused(n.refusal)},
		Misfit: n.kept.Misfit, FileOnly: n.fileOnly, Guess: querySwitch(c, "guess"),
		Screen: screen.New(current, url.Values{"by": {c.QueryParam("by")}, "skip": {c.QueryParam("skip")}}),
	}
	ctx := contextOf(c)
	err = n.refusal
	if err == nil {
		preview.Outcome, err = preview.Screen.Update(ctx, n.result, n.fileOnly)
	}
	preview.Mistakes = diag.From(err)
	if err != nil && preview.Mistakes == nil {
		return err
	}
	html, err := templ.ToGoHTML(ctx, transfer.UpdatePreview(preview))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]any{
		"html": html, "ready": preview.Ready() && preview.Outcome != nil, "questions": len(preview.Read().Questions),
		"revision": current.Revision, "reading": n.reading(),
	})
}

// updateProject makes the update that was previewed, or none: it is never joined with a later revision.
func (s *Server) updateProject(c echo.Context, files []formats.File) error {
	n, err := s.readNewer(c, files, false)
	if err != nil {
		return err
	}
	base, _ := strconv.Atoi(c.QueryParam("base"))
	// Another reading makes any base stale. An update that is sent again still finds the revision that it made.
	if n.reading() != c.QueryParam("reading") {
		base = 0
	}
	var answer screenJSON
	saved, err := s.saveUpdate(c, n, max(base, 0), c.QueryParam("id"), func(ctx context.Context, before *rbac.Evaluator, u *rbac.Updated) error {
		consequences := screen.ConsequencesByName(before, u.Evaluator)
		answer.Notice = transfer.UpdateNotice(ctx, n.summary(), consequences, u)
		answer.Differs = whoDiffers(consequences)
		return nil
	})
	if err != nil {
		return err
	}
	answer.Revision, answer.Saved, answer.Unchanged = saved.Revision, saved.Revision, saved.Revision == base
	return c.JSON(http.StatusOK, answer)
}

// lookAtUpdate sees an update before it is stored, and stops it with an error.
type lookAtUpdate func(ctx context.Context, before *rbac.Evaluator, u *rbac.Updated) error

func (s *Server) saveUpdate(c echo.Context, n *newerFiles, base int, editID string, see lookAtUpdate) (*workspace.Snapshot, error) {
	ctx, id, layout := contextOf(c), visitorOf(c).project.ID, ""
	saved, err := s.workspace.Update(ctx, id, base, editID, func(ctx context.Context, current *workspace.Snapshot) (content workspace.Content, summary diag.Text, err error) {
		if n.refusal != nil {
			return content, summary, n.refusal
		}
		updated, err := formats.Update(current.Evaluator, n.result, n.fileOnly)
		if err != nil {
			return content, summary, err
		}
		layout = n.kept.After(n.result)
		return workspace.Content{Policy: updated.Policy()}, n.summary(), see(ctx, current.Evaluator, updated)
	})
	if err == nil {
		s.keepTableLayout(ctx, id, layout)
	}
	return saved, err
}
