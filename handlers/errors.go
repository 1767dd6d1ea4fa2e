package handlers

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/views/page"
)

// statusClientLeft is nginx's status for a request that the client gave up; only the log sees it.
const statusClientLeft = 499

const maxCausesShown = 20

const codeBusy = "busy"

// refusal is an error with its own status. A plain diagnostic gets 422.
type refusal struct {
	status int
	causes diag.List
	// newest is the project's revision, when the request was stale.
	newest int
	// lastGood is the revision that can be read, when the newest is damaged.
	lastGood int
}

func (r *refusal) Error() string { return r.causes.Error() }

func refuse(status int, cause *diag.Diagnostic) *refusal {
	return &refusal{status: status, causes: diag.List{cause}}
}

func badRequest(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return refuse(http.StatusBadRequest, diag.New("bad-request", "the request cannot be read: %s", err.Error()))
}

// refusalFor is the one place where an error gets its status and its words.
func refusalFor(err error) *refusal {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r
	}
	if r := damageRefusal(err); r != nil {
		return r
	}
	if stale, ok := errors.AsType[*store.StaleError](err); ok {
		r := refuse(http.StatusPreconditionFailed, diag.New("stale", "the project was changed elsewhere in the meantime, so this change was not saved"))
		r.newest = stale.Newest
		return r
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		limit := diag.Textf("%d MiB", tooLarge.Limit>>20)
		if tooLarge.Limit < 1<<20 {
			limit = diag.Textf("%d KiB", tooLarge.Limit>>10)
		}
		return refuse(http.StatusRequestEntityTooLarge, diag.New(diag.CodeLimit, "the request is larger than the limit of %s", limit))
	}
	switch causes := diag.From(err); {
	case causes != nil && causes[0].Code == store.CodeQuota:
		return &refusal{status: http.StatusInsufficientStorage, causes: causes}
	case causes != nil:
		return &refusal{status: http.StatusUnprocessableEntity, causes: causes}
	case errors.Is(err, store.ErrNotFound), errors.Is(err, echo.ErrNotFound):
		return refuse(http.StatusNotFound, diag.New("not-found", "there is nothing at this address, or it is not shared with you"))
	case errors.Is(err, echo.ErrMethodNotAllowed):
		return refuse(http.StatusMethodNotAllowed, diag.New("bad-method", "this address does not take that method"))
	case errors.Is(err, store.ErrWriteFailed):
		return refuse(http.StatusInsufficientStorage, diag.New("write-failed", "the server could not write to its disk, which may be full; this change was not saved, and the last revision is whole"))
	case errors.Is(err, capacity.ErrBusy):
		return refuse(http.StatusServiceUnavailable, diag.New(codeBusy, "the server has too much to do just now: try again in a moment"))
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, os.ErrDeadlineExceeded):
		return refuse(http.StatusServiceUnavailable, diag.New("timeout", "this took longer than the limit of %d seconds", int(RequestTimeout.Seconds())))
	}
	if mistake, ok := errors.AsType[*echo.HTTPError](err); ok && mistake.Code < http.StatusInternalServerError {
		return refuse(mistake.Code, diag.New("bad-request", "the request cannot be read: %s", fmt.Sprint(mistake.Message)))
	}
	return refuse(http.StatusInternalServerError, diag.New("internal", "the server failed; its log has the cause, and saved work is safe"))
}

// answerErrors answers for a handler that failed or panicked.
func (s *Server) answerErrors(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		connection := contextOf(c)
		if err := callRecovering(next, c); err != nil {
			if connection.Err() != nil {
				// Whatever failed after the client left, such as a write to it, is no fault of the server.
				err = context.Canceled
			}
			s.answerError(err, c)
		}
		return nil
	}
}

func callRecovering(handle echo.HandlerFunc, c echo.Context) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return handle(c)
}

func (s *Server) answerError(err error, c echo.Context) {
	r := refusalFor(err)
	// The request's own context has ended by now, and templ draws nothing under an ended one.
	ctx := context.WithoutCancel(contextOf(c))
	setContext(c, ctx)
	if errors.Is(err, context.Canceled) {
		r.status = statusClientLeft
	} else if r.status >= http.StatusInternalServerError && !slices.Contains([]string{codeHasAccounts, codeBusy, store.CodeQuota}, r.causes[0].Code) {
		s.config.Log.Error("request failed", append(logFields(c), "error", err.Error())...)
	}
	if c.Response().Committed && c.Response().Header().Get("Content-Type") == linesType {
		_ = sendLine(c, map[string]any{"problem": map[string]any{"status": r.status, "code": r.causes[0].Code, "detail": r.lines(ctx)[0]}})
		return
	}
	if c.Response().Committed {
		// Cut the connection, so that half a download cannot pass for a whole one.
		panic(http.ErrAbortHandler)
	}
	for _, name := range []string{"Content-Disposition", "Content-Type", "ETag"} {
		c.Response().Header().Del(name)
	}
	if r.status == http.StatusServiceUnavailable && r.causes[0].Code == codeBusy {
		c.Response().Header().Set("Retry-After", "5")
	}
	// If the answer cannot be written, there is nobody left to tell.
	switch {
	case !wantsPage(c):
		_ = writeProblem(c, r)
	case r.status == http.StatusUnauthorized:
		_ = redirect(c, "/sign-in?next="+url.QueryEscape(placeToReturnTo(c)))
	case r.status == http.StatusMethodNotAllowed && c.Request().Method == http.MethodGet:
		// The page of a refused form has that form's address, and is asked for again by a change of language.
		_ = redirect(c, "/")
	case errors.Is(err, workspace.ErrNoGoodRevision):
		_ = render(c, r.status, page.DamagedPage(r.lines(ctx)))
	default:
		_ = render(c, r.status, page.RefusalPage(errorTitle(ctx, r.status), r.lines(ctx)))
	}
}

// wantsPage tells a person's navigation from a script's or a page's own request.
func wantsPage(c echo.Context) bool {
	return strings.Contains(c.Request().Header.Get("Accept"), "text/html")
}

func errorTitle(ctx context.Context, status int) string {
	switch {
	case status == http.StatusNotFound:
		return i18n.T(ctx, "Nothing here")
	case status == http.StatusForbidden:
		return i18n.T(ctx, "Not allowed")
	case status == http.StatusInsufficientStorage:
		return i18n.T(ctx, "No room left")
	case status >= http.StatusInternalServerError:
		return i18n.T(ctx, "Something went wrong")
	}
	return i18n.T(ctx, "That did not work")
}

// lines gives the place and the cause of each of the first diagnostics.
func (r *refusal) lines(ctx context.Context) []string {
	var lines []string
	for _, d := range r.causes[:min(len(r.causes), maxCausesShown)] {
		line := i18n.Explain(ctx, d)
		if d.Position.File == "" {
			line = i18n.Capitalised(line)
		}
		lines = append(lines, line)
	}
	return slices.Compact(lines)
}
