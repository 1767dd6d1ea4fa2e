package handlers

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
	"rolewright/views"
)

func init() {
	route(http.MethodPost, "/import", member, (*Server).importFiles)
}

func (s *Server) importFiles(c echo.Context) error {
	files, err := uploadedFiles(c)
	if err != nil {
		return err
	}
	if len(files) == 0 {
		return diag.New("no-file", "choose a file first")
	}
	created, warnings, err := s.importProject(c, files, formats.Options{})
	if err != nil {
		return err
	}
	if len(warnings) > 0 {
		return render(c, http.StatusCreated, views.ImportedPage(projectPath(created.ID), warnings))
	}
	return redirect(c, projectPath(created.ID))
}
