package handlers

import (
	"context"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/oohru"
	"rolewright/domain/rbac"
	"rolewright/domain/safety"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/internal/simulation/leak"
	"rolewright/internal/simulation/scenario"
	safetyview "rolewright/views/editor/safety"
)

// The bounds of a search are smaller than the command line's, since a server runs several at once.
const (
	searchTime   = 20 * time.Second
	searchMemory = 128 << 20
)

func (s *Server) showSafety(c echo.Context, shown *screen.Screen) (templ.Component, error) {
	m, err := shown.Model(contextOf(c))
	return safetyview.View(shown, m, searchTime), err
}

// searchLine is one line of a search's response: its progress, or at last its answer.
type searchLine struct {
	Progress string  `json:"progress,omitempty"`
	Seconds  float64 `json:"seconds,omitempty"`
	HTML     string  `json:"html,omitempty"`
}

// searchForLeak streams lines of JSON. The page cancels a search by leaving the request.
func (s *Server) searchForLeak(c echo.Context, shown *screen.Screen) error {
	m, err := shown.Model(contextOf(c))
	if err != nil {
		return err
	}
	question, err := safetyQuestion(m, shown.Query)
	if err != nil {
		return err
	}
	ctx := contextOf(c)
	if err := shown.EnterSearch(ctx, searchMemory); err != nil {
		return err
	}
	bounded, cancel := context.WithTimeout(ctx, searchTime)
	defer cancel()
	answer, err := safety.Check(bounded, m, question, safety.Options{MaxMemory: searchMemory, Progress: reportProgress(c, cancel)})
	if err != nil {
		return err
	}
	html, err := templ.ToGoHTML(ctx, safetyview.Answer(shown, m, question.Right, answer))
	if err != nil {
		return err
	}
	return sendLine(c, searchLine{HTML: string(html)})
}

func safetyQuestion(m *oohru.Model, q screen.Query) (question safety.Question, err error) {
	name := func(key string) string {
		// A model may have a name that a policy may not, such as one with a space at its end.
		if scenario.Exists(m, q.Get(key)) {
			return q.Get(key)
		}
		return rbac.CleanName(q.Get(key))
	}
	question = safety.Question{Right: q.Get("leak"), Subject: name("to"), Object: name("at")}
	question.Counts, err = leak.Choose(m, nil, q["without"])
	return question, err
}

func reportProgress(c echo.Context, stop func()) func(safety.Progress) {
	start, reported := time.Now(), time.Now()
	return func(p safety.Progress) {
		if time.Since(reported) < progressEvery {
			return
		}
		reported = time.Now()
		text := i18n.T(contextOf(c), "States visited: %d. No sequence up to the length %d leaks.", p.States, p.Depth)
		if p.Depth == 0 {
			text = i18n.T(contextOf(c), "Finding the commands that bear on the question.")
		}
		if err := sendLine(c, searchLine{Progress: text, Seconds: time.Since(start).Seconds()}); err != nil {
			stop()
		}
	}
}
