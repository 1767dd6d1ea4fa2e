package handlers

import (
	"errors"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/store"
)

// maxHeldLinks keeps the cookie under the 4 KB that browsers allow. The oldest link drops out.
const maxHeldLinks = 30

// heldLink is a share link that a browser has opened. It is checked anew on each request.
type heldLink struct {
	Project string `json:"p"`
	Token   string `json:"t"`
}

func init() {
	route(http.MethodGet, "/s/:token", guest, (*Server).followLink)
}

func (s *Server) heldLinks(c echo.Context) []heldLink {
	var held []heldLink
	if s.config.Accounts && s.readSignedCookie(c, linksCookie, &held) {
		return held
	}
	return nil
}

// followLink exchanges a link for a cookie, so that the token stays out of the address bar and the history.
func (s *Server) followLink(c echo.Context) error {
	link, err := s.store.Link(contextOf(c), c.Param("token"))
	if errors.Is(err, store.ErrNotFound) {
		return deadLink()
	}
	if err != nil {
		return err
	}
	opened := heldLink{link.Project, link.Token}
	held := append(slices.DeleteFunc(s.heldLinks(c), func(h heldLink) bool { return h == opened }), opened)
	if err := s.setSignedCookie(c, linksCookie, held[max(0, len(held)-maxHeldLinks):], year); err != nil {
		return err
	}
	place := projectPath(link.Project)
	if query := c.QueryString(); query != "" {
		place += "?" + query
	}
	return redirect(c, place)
}

func deadLink() error {
	return refuse(http.StatusNotFound, diag.New("dead-link", "this link is mistyped, used up or revoked; ask for a new one"))
}

func projectPath(id string) string { return "/projects/" + id }
