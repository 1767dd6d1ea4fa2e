package handlers

import (
	"bytes"
	"encoding/json"
	"net/url"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/storage/capacity"
)

// maxJSONValues has room for a change of the largest range of cells. Decoded, a value takes up to bytesOfValue.
const maxJSONValues, bytesOfValue = 1_500_000, 400

type decodingPurpose struct{}

// readJSON decodes the body, and refuses a field that into does not have.
func readJSON(c echo.Context, into any) error {
	text, err := readInput(c.Request().Body, c.Request().ContentLength)
	if err != nil {
		return err
	}
	values := countValues(text)
	if values > maxJSONValues {
		return diag.New(diag.CodeLimit, "the request holds more values than the limit of %d", maxJSONValues)
	}
	if err := capacity.Claim(contextOf(c), decodingPurpose{}, capacity.UpTo(values*bytesOfValue)); err != nil {
		return err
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
