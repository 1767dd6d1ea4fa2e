package handlers

import (
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"rolewright/domain/diag"
)

const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func securityHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", contentSecurityPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		return next(c)
	}
}

// refuseForeignRequests turns away writes from other sites, and requests for other hosts.
func (s *Server) refuseForeignRequests() (echo.MiddlewareFunc, error) {
	origins := http.NewCrossOriginProtection()
	if public := s.config.PublicURL; public != nil {
		if err := origins.AddTrustedOrigin(public.String()); err != nil {
			return nil, err
		}
	}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			if host := c.Request().Host; !s.isOurHost(host) {
				return refuse(http.StatusForbidden, diag.New("foreign-host", "this server does not answer to the name “%s”; to use that name, start it with --accounts and --public-url", host))
			}
			if origins.Check(c.Request()) != nil {
				return refuse(http.StatusForbidden, diag.New("cross-site", "another site may not change anything here"))
			}
			return next(c)
		}
	}, nil
}

// isOurHost guards against DNS rebinding, in which another site's name comes to point at this server.
func (s *Server) isOurHost(hostPort string) bool {
	host := (&url.URL{Host: hostPort}).Hostname()
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsLoopback() || s.config.Accounts
	}
	return strings.EqualFold(host, "localhost") || s.config.PublicURL != nil && strings.EqualFold(host, s.config.PublicURL.Hostname())
}
