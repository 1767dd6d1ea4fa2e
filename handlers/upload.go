package handlers

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
	"rolewright/internal/workspace"
)

const maxUploadedFiles = 100

// bodyAsFile reads the whole body as one file, which ?name= may name.
func bodyAsFile(c echo.Context) (formats.File, error) {
	data, err := readInput(c.Request().Body, c.Request().ContentLength)
	return formats.File{Name: c.QueryParam("name"), Data: data}, err
}

// uploadedFiles reads the files of a multipart form into memory, and passes over its other fields.
func uploadedFiles(c echo.Context) ([]formats.File, error) {
	parts, err := c.Request().MultipartReader()
	if err != nil {
		return nil, badRequest(err)
	}
	var files []formats.File
	for len(files) <= maxUploadedFiles {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return files, nil
		}
		if err != nil {
			return nil, badRequest(err)
		}
		if part.FileName() == "" {
			continue
		}
		data, err := readInput(part, 0)
		if err != nil {
			return nil, err
		}
		files = append(files, formats.File{Name: part.FileName(), Data: data})
	}
	return nil, diag.New(diag.CodeLimit, "more files than the limit of %d were sent at once", maxUploadedFiles)
}

func readInput(r io.Reader, announced int64) ([]byte, error) {
	if announced > maxInput {
		return nil, &http.MaxBytesError{Limit: maxInput}
	}
	data, err := io.ReadAll(http.MaxBytesReader(nil, io.NopCloser(r), maxInput))
	if err != nil {
		return nil, badRequest(err)
	}
	return data, nil
}

// weightOf is the most that files may come to; an archive may unpack to the limit.
func weightOf(files ...formats.File) (size int) {
	for _, file := range files {
		if bytes.HasPrefix(file.Data, []byte("PK")) || bytes.HasPrefix(file.Data, []byte("\x1f\x8b")) {
			return maxInput
		}
		size += len(file.Data)
	}
	return size
}

// importProject makes the visitor a project of files, under the bound on heavy work.
func (s *Server) importProject(c echo.Context, files []formats.File, options formats.Options) (created *workspace.Snapshot, warnings diag.List, err error) {
	owner := visitorOf(c).account.ID
	err = s.workspace.Work(contextOf(c), fmt.Sprint("upload by ", owner), weightOf(files...), func(ctx context.Context) error {
		result, err := formats.Read(files, options)
		if err != nil {
			return err
		}
		summary := diag.Textf("Created the project")
		if name := files[0].Name; name != "" {
			summary = diag.Textf("Imported “%s”", name)
			result.Policy.Name = cmp.Or(result.Policy.Name, strings.TrimSuffix(name, path.Ext(name)))
		}
		warnings = result.Warnings
		created, err = s.workspace.Create(ctx, owner, workspace.Content{Policy: result.Policy}, summary)
		return err
	})
	return created, warnings, err
}
