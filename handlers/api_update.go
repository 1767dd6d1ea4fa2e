package handlers

import (
	"context"
	"iter"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

const changesInAnswer = 1000

type updateJSON struct {
	savedJSON
	Kept        []string    `json:"kept"`
	Dropped     []string    `json:"dropped"`
	Changed     []string    `json:"changed"`
	Broken      []string    `json:"broken"`
	StillBroken []string    `json:"stillBroken"`
	Users       changesJSON `json:"users"`
	Roles       changesJSON `json:"roles"`
}

// changesJSON counts all the gains and losses, and lists those from ?skip= on.
type changesJSON struct {
	Gained  int           `json:"gained"`
	Lost    int           `json:"lost"`
	Changes []rbac.Change `json:"changes"`
}

// filesOfBody takes a form of several files, or else the body as one.
func filesOfBody(c echo.Context) ([]formats.File, error) {
	if strings.HasPrefix(c.Request().Header.Get("Content-Type"), echo.MIMEMultipartForm) {
		return uploadedFiles(c)
	}
	file, err := bodyAsFile(c)
	return []formats.File{file}, err
}

func (s *Server) apiUpdateProject(c echo.Context) error {
	dryRun, base := querySwitch(c, "dry-run"), workspace.Newest
	if !dryRun || c.Request().Header.Get("If-Match") != "" {
		var err error
		base, err = matchedRevision(c)
		if err != nil {
			return err
		}
	}
	// An update keeps parts of what the project holds, so it needs the newest revision itself.
	if _, err := s.policySnapshot(c); err != nil {
		return err
	}
	files, err := filesOfBody(c)
	if err != nil {
		return err
	}
	n, err := s.readNewer(c, files, false)
	if err != nil {
		return err
	}
	if n.refusal != nil {
		return n.refusal
	}
	var answer updateJSON
	skip, _ := strconv.Atoi(c.QueryParam("skip"))
	describe := func(ctx context.Context, before *rbac.Evaluator, u *rbac.Updated) error {
		answer = describeUpdate(ctx, before, u, max(skip, 0))
		return ctx.Err()
	}
	var at *workspace.Snapshot
	if dryRun {
		at, err = s.tryUpdate(c, n, base, describe)
	} else {
		at, err = s.saveUpdate(c, n, base, "", describe)
	}
	if err != nil {
		return err
	}
	warnings := n.result.Warnings
	if n.kept.Misfit {
		warnings = append(diag.List{diag.New("guessed", "the layout that is kept with the project does not fit these columns, so they are guessed anew")}, warnings...)
	}
	answer.savedJSON = savedJSON{at.ID, at.Revision, diagnosticsJSON(c, warnings)}
	c.Response().Header().Set("ETag", entityTag(at.Revision))
	return c.JSON(http.StatusOK, answer)
}

// tryUpdate is saveUpdate that stores nothing, and returns the revision that it was tried on.
func (s *Server) tryUpdate(c echo.Context, n *newerFiles, base int, see lookAtUpdate) (*workspace.Snapshot, error) {
	current, err := s.workspace.Open(contextOf(c), visitorOf(c).project.ID)
	if err != nil {
		return nil, err
	}
	if base != workspace.Newest && base != current.Revision {
		return nil, &store.StaleError{Newest: current.Revision}
	}
	updated, err := formats.Update(current.Evaluator, n.result, n.fileOnly)
	if err != nil {
		return nil, err
	}
	return current, see(contextOf(c), current.Evaluator, updated)
}

func describeUpdate(ctx context.Context, before *rbac.Evaluator, u *rbac.Updated, skip int) updateJSON {
	say := func(texts []diag.Text) []string {
		said := make([]string, len(texts))
		for i, text := range texts {
			said[i] = i18n.Say(ctx, text)
		}
		return said
	}
	list := func(changes iter.Seq[rbac.Change]) changesJSON {
		listed := changesJSON{Changes: []rbac.Change{}}
		for change := range changes {
			if ctx.Err() != nil {
				break
			}
			if listed.Gained+listed.Lost >= skip && len(listed.Changes) < changesInAnswer {
				listed.Changes = append(listed.Changes, change)
			}
			if change.Gained {
				listed.Gained++
			} else {
				listed.Lost++
			}
		}
		return listed
	}
	return updateJSON{
		Kept: say(u.Kept), Dropped: say(u.Dropped), Changed: say(u.Changed), Broken: say(u.Broken), StillBroken: say(u.StillBroken),
		Users: list(rbac.DiffUsers(before, u.Evaluator)), Roles: list(rbac.DiffRoles(before, u.Evaluator)),
	}
}
