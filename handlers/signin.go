package handlers

import (
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/accounts"
	"rolewright/internal/storage/store"
	accountview "rolewright/views/account"
)

const sessionLifetime = 30 * 24 * time.Hour

func (s *Server) signInPage(c echo.Context) error {
	return render(c, http.StatusOK, accountview.SignInPage(accountview.Form{}))
}

func (s *Server) signIn(c echo.Context, fields url.Values) error {
	account, err := s.accounts.Authenticate(contextOf(c), fields.Get("name"), fields.Get("password"), c.RealIP())
	if err != nil {
		return refuseForm(c, err, accountview.SignInPage)
	}
	return redirectAfter(c, localPath(c.QueryParam("next")), s.startSession(c, account.ID))
}

// refuseForm shows the page of a form again if err is the visitor's mistake, and returns any other error.
func refuseForm(c echo.Context, err error, page func(accountview.Form) templ.Component) error {
	causes := diag.From(err)
	if causes == nil {
		return err
	}
	status := http.StatusUnprocessableEntity
	if causes[0].Code == accounts.CodeThrottled {
		status = http.StatusTooManyRequests
		c.Response().Header().Set("Retry-After", strconv.Itoa(int(accounts.RetryAfter.Seconds())))
	}
	// The editor signs in by script, so as to keep its unsaved edits.
	if c.Request().Header.Get("Accept") == echo.MIMEApplicationJSON {
		return &refusal{status: status, causes: causes}
	}
	return render(c, status, page(accountview.Form{Name: c.FormValue("name"), Mistake: i18n.Capitalised(i18n.Say(contextOf(c), causes[0].Text))}))
}

func (s *Server) startSession(c echo.Context, account int64) error {
	if err := s.endSession(c); err != nil {
		return err
	}
	secret, err := s.store.CreateToken(contextOf(c), store.Token{Purpose: store.Session, Account: account, Expires: time.Now().Add(sessionLifetime)})
	if err != nil {
		return err
	}
	return s.setSignedCookie(c, sessionCookie, secret, sessionLifetime)
}

func (s *Server) endSession(c echo.Context) error {
	if v := visitorOf(c); v.token.Purpose == store.Session {
		return unlessNotFound(s.store.RevokeToken(contextOf(c), store.Session, v.account.ID, v.token.ID))
	}
	return nil
}

// signOut also forgets the opened links, for the next person at a shared computer.
func (s *Server) signOut(c echo.Context) error {
	if err := s.endSession(c); err != nil {
		return err
	}
	s.clearSignedCookie(c, sessionCookie)
	s.clearSignedCookie(c, linksCookie)
	return redirect(c, "/sign-in")
}
