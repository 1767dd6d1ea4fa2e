package handlers

import (
	"errors"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
	"rolewright/views/page"
)

// visitor is who makes a request, and what they may do with the route's project.
type visitor struct {
	// account is zero without accounts, and for someone who is not signed in.
	account store.Account
	// token is the session or the API token that proved the account.
	token store.Token

	project                store.Project
	mayView, mayEdit, owns bool
}

const visitorKey = "visitor"

func visitorOf(c echo.Context) visitor {
	v, _ := c.Get(visitorKey).(visitor)
	return v
}

// checkAccess is the one place that decides who may use a route.
func (s *Server) checkAccess(needs access) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if isStatic(c) {
				return next(c)
			}
			var v visitor
			if err := s.identify(c, &v); err != nil {
				return err
			}
			if needs >= mayView && needs <= trashOwner {
				if err := s.findProject(c, &v, needs == trashOwner); err != nil {
					return err
				}
			}
			s.setVisitor(c, v)
			if err := s.authorise(v, needs); err != nil {
				return err
			}
			return next(c)
		}
	}
}

func (s *Server) authorise(v visitor, needs access) error {
	switch {
	case needs >= guest && !s.config.Accounts:
		return store.ErrNotFound
	case needs == public, needs == guest,
		needs == member && !s.isAnonymous(v),
		needs == mayView && v.mayView,
		needs == mayEdit && v.mayEdit,
		(needs == ownerOnly || needs == trashOwner) && v.owns,
		needs == signedIn && v.token.Purpose == store.Session,
		needs == adminOnly && v.token.Purpose == store.Session && v.account.Admin:
		return nil
	case v.mayView && needs == mayEdit:
		return refuse(http.StatusForbidden, diag.New("view-only", "your link lets you view this project, not change it; take a copy to make it yours"))
	case v.mayView:
		return refuse(http.StatusForbidden, diag.New("owner-only", "only the project's owner may do this"))
	case s.isAnonymous(v):
		return signInFirst()
	case needs >= signedIn:
		return refuse(http.StatusForbidden, diag.New("forbidden", "your account or token may not do this"))
	}
	// The same answer as for a project that does not exist.
	return store.ErrNotFound
}

func (s *Server) isAnonymous(v visitor) bool { return s.config.Accounts && v.account.ID == 0 }

func signInFirst() error {
	return refuse(http.StatusUnauthorized, diag.New("sign-in", "sign in first, or open the project by a link that still works"))
}

// identify finds the account of the API token, or else of the session.
func (s *Server) identify(c echo.Context, v *visitor) (err error) {
	if !s.config.Accounts {
		return s.CheckNoAccounts(contextOf(c))
	}
	purpose := store.API
	scheme, secret, _ := strings.Cut(c.Request().Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		purpose = store.Session
		if ok := s.readSignedCookie(c, sessionCookie, &secret); !ok {
			return nil
		}
	}
	v.token, err = s.store.Token(contextOf(c), purpose, secret)
	if err == nil {
		v.account, err = s.store.Account(contextOf(c), v.token.Account)
	}
	return unlessNotFound(err)
}

// findProject finds the route's project, and what the visitor's account or links allow there.
func (s *Server) findProject(c echo.Context, v *visitor, evenInTrash bool) error {
	project, err := s.store.Project(contextOf(c), c.Param("id"))
	if err != nil || !project.Deleted.IsZero() && !evenInTrash {
		return unlessNotFound(err)
	}
	v.owns = !s.config.Accounts || v.account.ID != 0 && v.account.ID == project.Owner
	v.mayView, v.mayEdit = v.owns, v.owns
	for _, held := range s.heldLinks(c) {
		if held.Project != project.ID {
			continue
		}
		link, err := s.store.Link(contextOf(c), held.Token)
		if unlessNotFound(err) != nil {
			return err
		}
		if link.Project == project.ID {
			v.mayView, v.mayEdit = true, v.mayEdit || link.MayEdit
		}
	}
	if v.mayView {
		v.project = project
	}
	return nil
}

// setVisitor tells the handler, the views and the history who the visitor is.
func (s *Server) setVisitor(c echo.Context, v visitor) {
	c.Set(visitorKey, v)
	ctx := contextOf(c)
	setContext(c, page.WithVisitor(workspace.WithAuthor(ctx, v.account.Name), page.Visitor{
		Theme: page.VisitorOf(ctx).Theme, Accounts: s.config.Accounts, Name: v.account.Name, Admin: v.account.Admin,
		Project: v.project.ID, MayEdit: v.mayEdit, Owns: v.owns,
	}))
}

func unlessNotFound(err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	return err
}
