package handlers

import (
	"encoding/json"
	"time"

	"github.com/labstack/echo/v4"
)

// A long search answers with lines of JSON: its progress, and then its result or a problem.
const (
	linesType     = "application/x-ndjson"
	progressEvery = 250 * time.Millisecond
)

func sendLine(c echo.Context, line any) error {
	response := c.Response()
	if !response.Committed {
		response.Header().Set("Content-Type", linesType)
		// Asks a proxy to pass each line on at once.
		response.Header().Set("X-Accel-Buffering", "no")
	}
	if err := json.NewEncoder(response).Encode(line); err != nil {
		return err
	}
	response.Flush()
	return nil
}
