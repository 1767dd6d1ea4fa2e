package handlers

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/editor/screen"
	"rolewright/internal/i18n"
	"rolewright/internal/render/markup"
	"rolewright/internal/storage/workspace"
	"rolewright/views/editor/consequences"
)

// changeJSON is one undo step: edits, or the whole text, or a revision to go back to, or roles that were found.
type changeJSON struct {
	// ID lets a change be sent again after an answer was lost.
	ID      string      `json:"id"`
	Base    int         `json:"base"`
	Edits   []rbac.Edit `json:"edits"`
	Text    *string     `json:"text"`
	Restore int         `json:"restore"`
	// Mine is the query of the view "Find roles".
	Mine *string `json:"mine"`
	// Revert is a revision to take back. With Prevail, that is done even against later changes.
	Revert  int  `json:"revert"`
	Prevail bool `json:"prevail"`
	// Merge lets Base be stale, unless there is a conflict. Own lists the sender's saves since Base.
	Merge bool  `json:"merge"`
	Own   []int `json:"own"`
	// SawWhole says that the sender's page told of no damage.
	SawWhole bool `json:"sawWhole"`
	// Ask holds back a change with grave consequences, until Consent is that of the question about them.
	Ask     bool   `json:"ask"`
	Consent string `json:"consent"`
	// Grids are queries for windows of grids, as gridWindow takes them. The answer has their cells.
	Grids []string `json:"grids"`
}

// errNeedsConsent stops a save whose author is asked first.
var errNeedsConsent = errors.New("the change needs its author's consent")

// saving is one change on its way to the disk.
type saving struct {
	changeJSON
	server  *Server
	summary diag.Text
	// returns says that the change leads back to just what its author had, which needs no consent.
	returns      bool
	consequences *screen.Consequences
	lost         []diag.Text
	unchanged    bool
}

// saveChange answers with the screen of the request's query, once the change is on disk, or else with a question.
func (s *Server) saveChange(c echo.Context) error {
	ctx, change := contextOf(c), &saving{server: s}
	if err := readJSON(c, &change.changeJSON); err != nil {
		return err
	}
	grids, err := gridQueries(change.Grids)
	if err != nil {
		return err
	}
	// No base is a stale one: the editor never overwrites what it has not seen.
	base := max(change.Base, 0)
	if change.Merge || change.Revert != 0 {
		base = workspace.Newest
	}
	saved, err := s.workspace.UpdateChecked(ctx, visitorOf(c).project.ID, base, change.ID, change.make, change.check)
	if errors.Is(err, errNeedsConsent) {
		question, err := templ.ToGoHTML(ctx, consequences.Question(change.summary, change.consequences))
		if err != nil {
			return err
		}
		return c.JSON(http.StatusOK, map[string]string{"question": string(question), "consent": change.consequences.Digest()})
	} else if err != nil {
		return err
	}
	answer := change.answer(ctx, saved)
	answer.Grids = windowsOf(ctx, saved, grids)
	return s.answerScreen(c, screen.New(saved, c.QueryParams()), answer)
}

func (s *saving) make(ctx context.Context, current *workspace.Snapshot) (content workspace.Content, _ diag.Text, err error) {
	s.unchanged = true
	if s.SawWhole && current.LastGood != 0 {
		return content, s.summary, unseenDamage(current)
	}
	if s.Revert != 0 {
		content, s.summary, s.returns, err = s.server.revert(ctx, current, s.changeJSON)
	} else {
		content, s.summary, err = s.server.mergeChange(ctx, current, s.changeJSON)
	}
	return content, s.summary, err
}

func (s *saving) check(current, next *workspace.Snapshot) (err error) {
	s.unchanged = false
	onlyDraws := len(s.Edits) > 0 && !slices.ContainsFunc(s.Edits, func(e rbac.Edit) bool { return e.Op != rbac.OpMove && e.Op != rbac.OpClearLayout })
	switch {
	// A proposal of roles has shown all that it changes.
	case current.Policy == nil || onlyDraws || s.Mine != nil:
	case s.Ask:
		s.consequences, err = screen.ConsequencesOf(current.Evaluator, next.Evaluator, s.Edits)
		if err == nil && !s.returns && s.consequences.NeedsConsent() && s.Consent != s.consequences.Digest() {
			return errNeedsConsent
		}
	case s.removes():
		s.lost = screen.SafeguardsLost(current.Policy, next.Policy)
	}
	return err
}

func (s *saving) removes() bool { return len(s.Edits) > 0 && s.Edits[0].Op == rbac.OpRemove }

func (s *saving) answer(ctx context.Context, saved *workspace.Snapshot) screenJSON {
	answer := screenJSON{Saved: saved.Revision, Unchanged: s.unchanged}
	switch c := s.consequences; {
	case c != nil:
		answer.Notice = consequences.Notice(ctx, s.summary, c, len(s.Edits) == 0)
		answer.Differs = whoDiffers(c)
	// A change that was sent again has no summary.
	case s.Mine != nil && s.summary.Format != "":
		answer.Notice = miningNotice(ctx, s.summary, s.unchanged)
	case s.removes() && s.summary.Format != "":
		answer.Notice = i18n.Say(ctx, s.summary) + "." + consequences.RulesLost(ctx, s.lost)
	}
	return answer
}

func whoDiffers(c *screen.Consequences) string {
	if c.Balance.IsZero() {
		return ""
	}
	return markup.Choose(c.ByRoles, "roles", "users")
}

func (s *Server) applyChange(ctx context.Context, current *workspace.Snapshot, change changeJSON) (content workspace.Content, summary diag.Text, err error) {
	switch edits := change.Edits; {
	case change.Restore != 0:
		earlier, err := s.workspace.OpenRevision(ctx, current.ID, change.Restore)
		if err != nil {
			return content, summary, err
		}
		return earlier.Content, diag.Textf("Went back to revision %s", strconv.Itoa(change.Restore)), nil
	case change.Mine != nil:
		return acceptRoles(ctx, current, *change.Mine)
	case change.Text != nil:
		content, err = screen.ReadText(ctx, current.Kind, *change.Text)
		return content, diag.Textf("Edited the text"), err
	case len(edits) == 1 && edits[0].Op == rbac.OpSetName:
		return renamed(current, edits[0].To)
	case current.Policy != nil:
		content, err = current.Edited(ctx, edits...)
		return content, rbac.Summary(edits), err
	}
	return content, summary, notAPolicy()
}
