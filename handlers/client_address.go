package handlers

import (
	"log/slog"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"
)

// proxies says who may name a request's client in X-Forwarded-For.
type proxies struct {
	trusted []netip.Prefix
	log     *slog.Logger
	warning sync.Once
}

// newProxies trusts loopback only where the operator has said that there is a proxy at all.
func newProxies(config Config) *proxies {
	p := &proxies{trusted: slices.Clone(config.TrustedProxies), log: config.Log}
	if config.PublicURL != nil || len(p.trusted) > 0 {
		p.trusted = append(p.trusted, netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128"))
	}
	return p
}

func (p *proxies) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(p.trusted, func(network netip.Prefix) bool { return network.Contains(address) })
}

// client reads the hops from the last, since each proxy adds the peer that it saw. What stands before
// the first one that is not trusted may be made up. Unlike echo's reader, it takes hops with ports.
func (p *proxies) client(r *http.Request) string {
	client := hopAddress(r.RemoteAddr)
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values(echo.HeaderXForwardedFor), ","), ",")) {
		named := hopAddress(hop)
		if !p.trusts(client) || !named.IsValid() {
			break
		}
		client = named
	}
	return client.String()
}

// hopAddress reads an address with or without a port. It is zero for anything else.
func hopAddress(hop string) netip.Addr {
	hop = strings.TrimSpace(hop)
	address, _ := netip.ParseAddr(strings.Trim(hop, "[]"))
	if withPort, err := netip.ParseAddrPort(hop); err == nil {
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}

// warnOfStranger tells the operator of a proxy that they may have forgotten to name.
func (p *proxies) warnOfStranger(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if peer := hopAddress(c.Request().RemoteAddr); c.Request().Header.Get(echo.HeaderXForwardedFor) != "" && !p.trusts(peer) {
			p.warning.Do(func() {
				p.log.Warn("X-Forwarded-For is ignored from this peer; if it is your proxy, name it with --trusted-proxy (said only once)", "peer", peer.String())
			})
		}
		return next(c)
	}
}
