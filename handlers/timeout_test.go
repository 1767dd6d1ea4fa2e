package handlers

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/labstack/echo/v4"

	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/spool"
	"rolewright/internal/storage/workspace"
)

func TestWorkEndsAtTheTimeoutOrWhenTheClientLeaves(t *testing.T) {
	for clientWaits, want := range map[time.Duration]int{time.Hour: http.StatusServiceUnavailable, time.Second: statusClientLeft} {
		synctest.Test(t, func(t *testing.T) {
			s := &Server{config: Config{Log: slog.New(slog.DiscardHandler)}, workspace: workspace.New(nil), spool: spool.New("", spoolLimits)}
			endless := s.answerErrors(s.boundRequest(mayView)(func(c echo.Context) error {
				<-contextOf(c).Done()
				return contextOf(c).Err()
			}))
			ctx, leave := context.WithCancel(t.Context())
			defer time.AfterFunc(clientWaits, leave).Stop()
			began, answer := time.Now(), httptest.NewRecorder()
			if err := endless(echo.New().NewContext(httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil), answer)); err != nil {
				t.Fatal(err)
			}
			// The clock is synctest's, so this is exact.
			if took := time.Since(began); answer.Code != want || took != min(clientWaits, RequestTimeout) {
				t.Errorf("status %d after %v", answer.Code, took)
			}
			if want != statusClientLeft && !strings.Contains(answer.Body.String(), "limit of 120 seconds") {
				t.Errorf("the answer does not name the limit: %s", answer.Body)
			}
		})
	}
}

func TestAFailureTakesThePlaceOfAnUnsentAnswerOrEndsAStreamOfLines(t *testing.T) {
	s := &Server{config: Config{Log: slog.New(slog.DiscardHandler)}, workspace: workspace.New(nil), spool: spool.New(t.TempDir(), spoolLimits)}
	for want, begin := range map[string]func(echo.Context) error{
		`{"title"`:                     func(c echo.Context) error { return c.String(http.StatusOK, strings.Repeat("half", spoolLimits.Small)) },
		"{\"done\":0.5}\n{\"problem\"": func(c echo.Context) error { return sendLine(c, miningLine{Done: 0.5}) },
	} {
		failing := s.answerErrors(s.boundRequest(mayView)(func(c echo.Context) error { return cmp.Or(begin(c), capacity.ErrBusy) }))
		answer := httptest.NewRecorder()
		if err := failing(echo.New().NewContext(httptest.NewRequest(http.MethodGet, "/", nil), answer)); err != nil {
			t.Fatal(err)
		}
		if got := answer.Body.String(); !strings.HasPrefix(got, want) || !strings.Contains(got, `"code":"busy"`) {
			t.Errorf("got %.200s", got)
		}
	}
}
