package handlers

import (
	"context"
	"net/http"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/editor/screen"
	"rolewright/internal/formats"
	"rolewright/internal/formats/codec"
)

// exportModel gives the project's OOHRU model in a format of derive.
func (s *Server) exportModel(c echo.Context) error {
	format, err := formats.ModelOutputs().Find(c.Param("format"))
	if err != nil {
		return &refusal{status: http.StatusNotFound, causes: diag.From(err)}
	}
	snapshot, err := s.snapshot(c)
	if err != nil {
		return err
	}
	ctx := contextOf(c)
	if err := snapshot.EnterLong(ctx); err != nil {
		return err
	}
	subject, err := exportSubject(ctx, screen.New(snapshot, nil), querySwitch(c, "full"))
	if err != nil {
		return err
	}
	// A refusal takes these headers away again.
	offerDownload(c, snapshot.Name, format.Extension, format.MediaType)
	return format.Write(ctx, c.Response(), subject)
}

func exportSubject(ctx context.Context, shown *screen.Screen, full bool) (codec.Subject, error) {
	if shown.Policy == nil {
		model, err := shown.Model(ctx)
		return codec.WrittenModel(shown.Name, model), err
	}
	derivation, err := shown.WholeDerivation(ctx, full)
	if err != nil {
		return codec.Subject{}, err
	}
	return codec.DerivedModel(shown.Evaluator, derivation), nil
}
