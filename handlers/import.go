package handlers

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/formats/model/spec"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/workspace"
	"rolewright/views/transfer"
)

// importOptions reads the query, whose keys are the flags of the command line.
func importOptions(c echo.Context) formats.Options {
	return formats.Options{
		From: c.QueryParam("from"), Encoding: c.QueryParam("encoding"), RolesAs: c.QueryParam("roles-as"),
		Flatten: querySwitch(c, "flatten"), KeepModel: querySwitch(c, "keep-model"), KeepRolelessModel: true, Afford: affordReading(c),
	}
}

type readingPurpose struct{}

// affordReading claims the memory for files as it turns out what they hold. A failure stands for
// every later reading, or a layout that was never tried would pass for one that does not fit.
func affordReading(c echo.Context) func(least, most int) error {
	var err error
	return func(least, most int) error {
		if err == nil {
			err = capacity.Claim(contextOf(c), readingPurpose{}, capacity.Need{Least: least, Most: most})
		}
		return err
	}
}

func readUpload(c echo.Context, files []formats.File, options formats.Options) (*formats.Result, error) {
	ctx := contextOf(c)
	// A preview's corrections to the layouts of tables come as JSON.
	if err := json.Unmarshal([]byte(cmp.Or(c.QueryParam("corrections"), "null")), &options.Corrections); err != nil {
		return nil, badRequest(err)
	}
	if options.Flatten {
		// Even a small file may take seconds.
		if err := capacity.Enter(ctx, capacity.Heavy); err != nil {
			return nil, err
		}
	}
	return formats.ReadContext(ctx, files, options)
}

func (s *Server) previewImport(c echo.Context, files []formats.File) error {
	options := importOptions(c)
	options.Tentative = true
	ctx := contextOf(c)
	result, err := readUpload(c, files, options)
	preview := transfer.Import{Name: importedName(ctx, files, result), Options: options, Result: result, Refused: formats.Refused(err), Mistakes: diag.From(err)}
	if result == nil && preview.Mistakes == nil {
		return err
	}
	html, err := templ.ToGoHTML(ctx, transfer.ImportPreview(preview))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]any{"html": html, "ready": preview.Ready(), "layout": preview.Read().Layout, "mine": preview.OffersMining(), "questions": len(preview.Read().Questions)})
}

// importProject makes the visitor a project of files, and answers with its address and the warnings.
func (s *Server) importProject(c echo.Context, files []formats.File) error {
	ctx := contextOf(c)
	result, err := readUpload(c, files, importOptions(c))
	if err != nil {
		return err
	}
	// A model's text is kept as it was typed, with its comments.
	content := workspace.Content{Source: result.Source}
	if result.Policy != nil {
		content = workspace.ContentOf(result.Evaluator)
	} else if result.Source == "" {
		content, err = modelContent(ctx, result.Model)
		if err != nil {
			return err
		}
	}
	summary := diag.Textf("Created the project")
	if name := files[0].Name; name != "" {
		summary = diag.Textf("Imported “%s”", name)
	}
	name := cmp.Or(rbac.CleanName(c.QueryParam("project")), importedName(ctx, files, result))
	created, err := s.workspace.Create(ctx, visitorOf(c).account.ID, content.Named(name), summary)
	if err != nil {
		return err
	}
	s.keepTableLayout(ctx, created.ID, result.Layout)
	c.Response().Header().Set("Location", projectPath(created.ID))
	return answerSaved(c, http.StatusCreated, created, result.Warnings)
}

func modelContent(ctx context.Context, m *oohru.Model) (workspace.Content, error) {
	return workspace.ModelContent(ctx, func(w io.Writer) error { return spec.Write(ctx, w, m) })
}
