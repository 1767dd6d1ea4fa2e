package handlers

import (
	"net/http"
	"net/netip"
	"testing"
)

// FuzzForwardedFor checks that nothing which a client puts in the header changes whom the server takes it for.
func FuzzForwardedFor(f *testing.F) {
	for _, forged := range []string{"", "127.0.0.1", "10.0.0.5, ::1", "[::ffff:10.0.0.5]:80,", "unknown,,fe80::1%eth0"} {
		f.Add(forged)
	}
	p := newProxies(Config{TrustedProxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.5/32")}})
	f.Fuzz(func(t *testing.T, forged string) {
		for peer, header := range map[string][]string{
			"10.0.0.9:1": {forged}, "10.0.0.5:1": {forged + ", 10.0.0.9"}, "127.0.0.1:1": {forged, "10.0.0.9", "10.0.0.5"},
		} {
			if got := p.client(&http.Request{RemoteAddr: peer, Header: http.Header{"X-Forwarded-For": header}}); got != "10.0.0.9" {
				t.Errorf("%q from %s is taken for %s", header, peer, got)
			}
		}
	})
}
