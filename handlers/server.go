// Package handlers serves the pages and the HTTP API. It is a part of the application and no API.
//
// routes.go lists every route and view, and each other file holds one resource or one
// concern. A handler returns its errors; errors.go turns them into answers.
package handlers

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"sync/atomic"

	"github.com/gorilla/securecookie"
	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"

	"rolewright/internal/storage/accounts"
	"rolewright/internal/storage/capacity"
	"rolewright/internal/storage/spool"
	"rolewright/internal/storage/store"
	"rolewright/internal/storage/workspace"
)

// Config is what a Server needs.
type Config struct {
	Store *store.Store
	Log   *slog.Logger
	// Accounts makes people sign in. Without it, every visitor owns every project.
	Accounts bool
	// PublicURL is the address that people use, when it is not the one listened on. It may be nil.
	PublicURL *url.URL
	// TrustedProxies may name a request's client, as loopback may.
	TrustedProxies []netip.Prefix
	// Memory is the budget in bytes, or 0 for the default.
	Memory int
	// SpoolFolder holds large bodies and answers on their way. If it is empty, the system's temporary folder does.
	SpoolFolder string
}

// Server is the whole site as an http.Handler.
type Server struct {
	http.Handler
	config    Config
	store     *store.Store
	workspace *workspace.Workspace
	accounts  *accounts.Service
	cookies   *securecookie.SecureCookie
	spool     *spool.Spool
	streams   *streams
	// closed is set by CheckNoAccounts.
	closed atomic.Bool
}

// New makes the site.
func New(ctx context.Context, config Config) (*Server, error) {
	s := &Server{config: config, store: config.Store, streams: newStreams(), spool: spool.New(config.SpoolFolder, spoolLimits)}
	s.workspace = workspace.NewWithin(config.Store, cmp.Or(config.Memory, capacity.DefaultBudget))
	s.workspace.Log = config.Log
	if config.Accounts {
		key, err := s.store.CookieKey(ctx)
		if err != nil {
			return nil, err
		}
		s.accounts = accounts.New(s.store)
		s.cookies = securecookie.New(key, nil).SetSerializer(securecookie.JSONEncoder{}).MaxAge(0)
	}
	refuseForeignRequests, err := s.refuseForeignRequests()
	if err != nil {
		return nil, err
	}
	e := echo.New()
	e.HTTPErrorHandler = s.answerError
	proxies := newProxies(config)
	e.IPExtractor = proxies.client
	e.Use(
		s.logRequest,
		proxies.warnOfStranger,
		middleware.GzipWithConfig(middleware.GzipConfig{Level: 1, MinLength: 1024, Skipper: func(c echo.Context) bool { return isStatic(c) || c.Path() == eventsRoute }}),
		s.answerErrors,
		securityHeaders,
		applyPreferences,
		refuseForeignRequests,
	)
	for _, r := range s.routes() {
		e.Add(r.method, r.path, r.handle, s.checkAccess(r.access), s.boundRequest(r.access))
	}
	s.Handler = headAsGet(e)
	return s, nil
}

// GuardMemory holds the whole process to the budget until ctx ends, so it is for a process with one Server.
func (s *Server) GuardMemory(ctx context.Context) {
	s.workspace.Capacity().Guard(ctx, func(live, stopped int) {
		s.config.Log.Warn("memory ran short; --memory sets the budget", "liveMiB", live>>20, "requestsStopped", stopped)
	})
}

// access is what a visitor needs for a route.
type access int

const (
	// public routes are for anyone.
	public access = iota
	// member routes are for anyone without accounts, and for those signed in with them.
	member
	// mayView, mayEdit and ownerOnly routes are about the project :id.
	mayView
	mayEdit
	ownerOnly
	// trashOwner is ownerOnly for a project that may be in the trash.
	trashOwner
	// guest, signedIn and adminOnly routes exist only with accounts, and take no API token.
	guest
	signedIn
	adminOnly
)

// headAsGet serves HEAD by the GET routes. net/http drops the body, going by the original request.
func headAsGet(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodHead {
			r = r.Clone(r.Context())
			r.Method = http.MethodGet
		}
		next.ServeHTTP(w, r)
	})
}

func (s *Server) health(c echo.Context) error {
	if err := s.store.Ping(contextOf(c)); err != nil {
		return err
	}
	return c.String(http.StatusOK, "ok\n")
}
