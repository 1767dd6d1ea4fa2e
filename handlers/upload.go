package handlers

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/formats"
	"rolewright/internal/formats/input/source"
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
		name, inFolder := uploadedName(part)
		if inFolder && !source.IsInput(part.FileName()) {
			continue
		}
		data, err := readInput(part, 0)
		if err != nil {
			return nil, err
		}
		files = append(files, formats.File{Name: name, Data: data, InFolder: inFolder})
	}
	return nil, diag.New(diag.CodeLimit, "more files than the limit of %d were sent at once", maxUploadedFiles)
}

// uploadedName keeps the path of a file that the page sends as a part of a folder. It is only ever shown.
func uploadedName(part *multipart.Part) (name string, inFolder bool) {
	if _, params, err := mime.ParseMediaType(part.Header.Get("Content-Disposition")); err == nil && part.FormName() == "folder" {
		return params["filename"], true
	}
	return part.FileName(), false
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
