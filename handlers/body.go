package handlers

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/url"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"rolewright/domain/diag"
)

const (
	// A body is held in memory until its request ends, so only a few may grow past smallBody at once.
	smallBody      = 1 << 20
	maxLargeBodies = 3
	// maxJSONValues has room for a change of the largest range of cells. Decoded, a value can take a hundred times its text.
	maxJSONValues = 1_500_000
)

// queuedBody waits for a turn once it turns out to be large.
type queuedBody struct {
	io.ReadCloser
	ctx     context.Context
	turns   *semaphore.Weighted
	read    int
	hasTurn bool
}

func (b *queuedBody) Read(p []byte) (int, error) {
	if b.read > smallBody && !b.hasTurn {
		if err := b.turns.Acquire(b.ctx, 1); err != nil {
			return 0, err
		}
		b.hasTurn = true
	}
	n, err := b.ReadCloser.Read(p)
	b.read += n
	return n, err
}

func (b *queuedBody) endTurn() {
	if b.hasTurn {
		b.turns.Release(1)
	}
}

// readJSON decodes the body, and refuses a field that into does not have.
func readJSON(c echo.Context, into any) error {
	text, err := readInput(c.Request().Body, c.Request().ContentLength)
	if err != nil {
		return err
	}
	if countValues(text) > maxJSONValues {
		return diag.New(diag.CodeLimit, "the request holds more values than the limit of %d", maxJSONValues)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return badRequest(err)
	}
	return nil
}

// countValues counts the members of a JSON text's arrays and objects, without building any.
func countValues(text []byte) (count int) {
	inString := false
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\\':
			i++
		case b == '"':
			inString = !inString
		case !inString && (b == ',' || b == '{' || b == '['):
			count++
		}
	}
	return count
}

// readForm returns the fields of a form. Unlike echo's FormValue, it reports a body that cannot be read.
func readForm(c echo.Context) (url.Values, error) {
	form, err := c.FormParams()
	if err != nil {
		return nil, badRequest(err)
	}
	return form, nil
}
