package handlers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"rolewright/internal/storage/accounts"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/spool"
	"rolewright/internal/storage/store"
)

const (
	// maxInput is the limit of an input file; a request may add the wrapping of a form.
	maxInput    = 64 << 20
	maxWrapping = 64 << 10
	// RequestTimeout is the longest that a request may take, with its wait for a turn.
	RequestTimeout = 2 * time.Minute
)

var spoolLimits = spool.Limits{Small: 512 << 10, Memory: 16 << 20, Disk: 2 << 30, DiskPerClient: 512 << 20}

// boundRequest limits a request's time and body, and gives it its share of the server. The body is all there before the
// share is taken, and the answer is sent after it is given back, so a slow client holds up nobody.
func (s *Server) boundRequest(needs access) echo.MiddlewareFunc {
	// Public routes and those of accounts take small forms alone.
	limit := int64(maxInput + maxWrapping)
	if needs == public || needs >= guest {
		limit = maxWrapping
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if c.Request().ContentLength > limit {
				return &http.MaxBytesError{Limit: limit}
			}
			ctx, cancel := context.WithTimeout(contextOf(c), RequestTimeout)
			defer cancel()
			setContext(c, ctx)
			if isStatic(c) || c.Path() == eventsRoute {
				return next(c)
			}
			client := clientOf(c)
			body, answer := s.spool.Buffer(client), holdAnswer(c.Response(), s.spool.Buffer(client))
			defer body.Close()
			defer answer.drop()
			if c.Request().ContentLength != 0 {
				if err := receive(body, http.MaxBytesReader(answer.ResponseWriter, c.Request().Body, limit)); err != nil {
					return err
				}
			}
			c.Request().Body, c.Request().ContentLength = io.NopCloser(body.Reader()), body.Len()
			if err := s.visit(c, client, next); err != nil {
				return err
			}
			return answer.send()
		}
	}
}

// clientOf names who shares one part of each queue: an account, or else an address.
func clientOf(c echo.Context) string {
	if account := visitorOf(c).account.ID; account != 0 {
		return fmt.Sprint("account ", account)
	}
	return accounts.NetworkOf(c.RealIP())
}

// bodyPerByte is the least memory in which any body is read and understood.
const bodyPerByte = 7

type bodyPurpose struct{}

func (s *Server) visit(c echo.Context, client string, handle echo.HandlerFunc) error {
	ctx, end := s.workspace.Capacity().Begin(contextOf(c), client, visitorOf(c).project.ID)
	defer end()
	setContext(c, ctx)
	// A small form needs no turn: a sign-in waits in the queue of password checks instead.
	if size := int(c.Request().ContentLength); size > maxWrapping {
		if err := capacity.Claim(ctx, bodyPurpose{}, capacity.About(bodyPerByte*size)); err != nil {
			return err
		}
	}
	err := handle(c)
	if err != nil && errors.Is(ctx.Err(), context.Canceled) {
		return context.Cause(ctx)
	}
	return err
}

// receive tells a fault of the sender from one of the spool.
func receive(into *spool.Buffer, body io.Reader) error {
	from := &watchedReader{Reader: body}
	switch _, err := io.Copy(into, from); {
	case err == nil:
		return nil
	case from.err != nil:
		return badRequest(err)
	case errors.Is(err, spool.ErrFull):
		return capacity.ErrBusy
	default:
		return fmt.Errorf("%w: %w", store.ErrWriteFailed, err)
	}
}

type watchedReader struct {
	io.Reader
	err error
}

func (r *watchedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != io.EOF {
		r.err = err
	}
	return n, err
}
