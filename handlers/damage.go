package handlers

import (
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

const codeDamaged = "damaged"

// damageRefusal is nil unless err is about a damaged revision.
func damageRefusal(err error) *refusal {
	damage, ok := errors.AsType[*store.DamagedError](err)
	switch {
	case !ok:
		return nil
	case errors.Is(err, workspace.ErrNoGoodRevision):
		return refuse(http.StatusConflict, diag.New(codeDamaged, "every revision of this project is damaged in the database, so it cannot be opened; a backup of the database may still have it"))
	}
	return refuse(http.StatusConflict, diag.New(codeDamaged, "revision %s is damaged in the database and cannot be read", strconv.Itoa(damage.Revision)))
}

// refuseStandIn keeps an older revision from passing for the newest where no page says that it is one.
func refuseStandIn(current *workspace.Snapshot) error {
	if current.LastGood == 0 {
		return nil
	}
	r := refuse(http.StatusConflict, diag.New(codeDamaged, "the newest revision, %[1]s, is damaged, and the last good one is %[2]s: open the project to go on from it, or ask for it with ?revision=%[2]s",
		strconv.Itoa(current.Revision), strconv.Itoa(current.LastGood)))
	r.newest, r.lastGood = current.Revision, current.LastGood
	return r
}

// servesEditor reports whether the request ends on the editor's page, which tells of damage, as a copy's history does.
func servesEditor(c echo.Context) bool {
	return strings.HasPrefix(c.Path(), "/projects/:id/editor/") || c.Path() == "/projects/:id/copy"
}

// unseenDamage refuses a change whose author saw the newest revision before it was damaged.
func unseenDamage(current *workspace.Snapshot) error {
	r := refuse(http.StatusPreconditionFailed, diag.New(codeDamaged, "the revision that you were editing is damaged, and revision %s is the last good one", strconv.Itoa(current.LastGood)))
	r.newest, r.lastGood = current.Revision, current.LastGood
	return r
}
