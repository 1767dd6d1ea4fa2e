package handlers

import (
	"io"
	"net/http"

	"github.com/labstack/echo/v4"

	"rolewright/internal/storage/spool"
)

// heldAnswer keeps a response back until its handler has ended, or flushes it.
type heldAnswer struct {
	http.ResponseWriter
	response *echo.Response
	buffer   *spool.Buffer
	status   int
	// passing says that what was held is sent, and the rest goes straight on.
	passing bool
}

func holdAnswer(response *echo.Response, buffer *spool.Buffer) *heldAnswer {
	a := &heldAnswer{ResponseWriter: response.Writer, response: response, buffer: buffer}
	response.Writer = a
	return a
}

func (a *heldAnswer) WriteHeader(status int) { a.status = status }

func (a *heldAnswer) Write(p []byte) (int, error) {
	if !a.passing {
		if n, err := a.buffer.Write(p); err == nil {
			return n, nil
		}
		// A full disk must not stand between people and their exports.
		if err := a.send(); err != nil {
			return 0, err
		}
	}
	return a.ResponseWriter.Write(p)
}

func (a *heldAnswer) FlushError() error {
	if err := a.send(); err != nil {
		return err
	}
	return http.NewResponseController(a.ResponseWriter).Flush()
}

func (a *heldAnswer) send() error {
	if a.passing || a.status == 0 {
		return nil
	}
	a.passing = true
	defer a.buffer.Close()
	a.ResponseWriter.WriteHeader(a.status)
	_, err := io.Copy(a.ResponseWriter, a.buffer.Reader())
	return err
}

// drop forgets what was not sent, so that a refusal can take its place.
func (a *heldAnswer) drop() {
	a.buffer.Close()
	a.response.Writer = a.ResponseWriter
	if !a.passing {
		a.response.Committed, a.response.Size = false, 0
	}
}
