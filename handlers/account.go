package handlers

import (
	"net/http"
	"unicode/utf8"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/i18n"
	"rolewright/internal/storage/accounts"
	"rolewright/internal/storage/store"
	accountview "rolewright/views/account"
)

func (s *Server) accountSettings(c echo.Context) (settings accountview.Settings, err error) {
	ctx, account := contextOf(c), visitorOf(c).account.ID
	settings.Quota = s.store.Quota()
	settings.Tokens, err = s.store.Tokens(ctx, store.API, account)
	if err == nil {
		settings.Used, err = s.store.Usage(ctx, account)
	}
	return settings, err
}

func (s *Server) accountPage(c echo.Context, settings accountview.Settings) error {
	return render(c, http.StatusOK, accountview.Page(settings, s.takeFlash(c), accountview.Form{}))
}

func (s *Server) changePassword(c echo.Context, settings accountview.Settings) error {
	fields, err := readForm(c)
	if err != nil {
		return err
	}
	ctx, account := contextOf(c), visitorOf(c).account
	_, err = s.accounts.Authenticate(ctx, account.Name, fields.Get("current"), c.RealIP())
	if err == nil {
		err = s.accounts.SetPassword(ctx, account.ID, fields.Get("password"), 0)
	}
	if err != nil {
		return refuseForm(c, err, func(form accountview.Form) templ.Component { return accountview.Page(settings, s.takeFlash(c), form) })
	}
	if err := s.startSession(c, account.ID); err != nil {
		return err
	}
	return s.showOnce(c, "/account", accountview.Flash{Text: i18n.T(ctx, "Your password is changed.")})
}

func (s *Server) createAPIToken(c echo.Context, label string) error {
	secret, err := s.store.CreateToken(contextOf(c), store.Token{Purpose: store.API, Account: visitorOf(c).account.ID, Label: label})
	if err != nil {
		return err
	}
	return s.showOnce(c, "/account", accountview.Flash{Text: i18n.T(contextOf(c), "Copy your new token now: it is not shown again."), Secret: secret})
}

func (s *Server) revokeAPIToken(c echo.Context) error {
	return redirectAfter(c, "/account", s.store.RevokeToken(contextOf(c), store.API, visitorOf(c).account.ID, numberParam(c, "number")))
}

// readLabel reads the words by which a token or an invitation is told from the others.
func readLabel(c echo.Context) (string, error) {
	fields, err := readForm(c)
	if err != nil {
		return "", err
	}
	label := rbac.CleanName(fields.Get("label"))
	if label == "" || utf8.RuneCountInString(label) > accounts.MaxName {
		return "", diag.New("bad-name", "a name has from 1 to %d visible characters", accounts.MaxName)
	}
	return label, nil
}
