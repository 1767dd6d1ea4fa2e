package handlers_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"testing"

	"rolewright/handlers"
	"rolewright/internal/testkit/servertest"
)

// arrival is the peer of a connection, and the lines of X-Forwarded-For that it sends.
type arrival []string

// campus is a site whose requests can come from any address, with no network.
func campus(t *testing.T) (signIn func(from arrival, password string) int, log *bytes.Buffer) {
	server, log := servertest.StartWithAccounts(t), &bytes.Buffer{}
	server.AddAccount("olga", true)
	site, err := handlers.New(t.Context(), handlers.Config{
		Store: server.Store(), Log: slog.New(slog.NewTextHandler(log, nil)), Accounts: true, PublicURL: &url.URL{Scheme: "https", Host: "roles.example"},
		TrustedProxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.0/30"), netip.MustParsePrefix("fd00::1/128")},
	})
	if err != nil {
		t.Fatal(err)
	}
	return func(from arrival, password string) int {
		request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "https://roles.example/sign-in", strings.NewReader(credentials("olga", password).Encode()))
		request.RemoteAddr, request.Header = from[0], http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "X-Forwarded-For": from[1:]}
		answer := httptest.NewRecorder()
		site.ServeHTTP(answer, request)
		return answer.Code
	}, log
}

func TestGuessesCountAgainstTheAddressThatATrustedProxySaw(t *testing.T) {
	t.Parallel()
	// Each guess has its number in place of the #.
	for name, c := range map[string]struct{ guesser, owner arrival }{
		"a neighbour names others":      {arrival{"10.1.1.1:9", "10.2.2.#"}, arrival{"10.2.2.1:9"}},
		"a neighbour names the owner":   {arrival{"192.168.0.7:9", "192.168.0.8"}, arrival{"192.168.0.8:9"}},
		"a neighbour by IPv6":           {arrival{"[fd00::2]:9", "10.2.2.#"}, arrival{"10.2.2.1:9"}},
		"a neighbour on the link":       {arrival{"[fe80::2%eth0]:9", "10.2.2.#"}, arrival{"10.2.2.1:9"}},
		"through loopback":              {arrival{"127.0.0.1:9", "10.1.1.1"}, arrival{"[::1]:9", "10.1.1.2"}},
		"a forged first hop":            {arrival{"10.0.0.1:9", "10.2.2.#, 10.1.1.1"}, arrival{"10.0.0.1:9", "10.2.2.1"}},
		"a forged first line":           {arrival{"[fd00::1]:9", "10.2.2.#, 127.0.0.1", "10.1.1.1"}, arrival{"[fd00::1]:9", "10.2.2.1"}},
		"a forged hop of no address":    {arrival{"10.0.0.1:9", "x#, 10.1.1.1"}, arrival{"10.0.0.1:9", "y, 10.2.2.1"}},
		"two proxies":                   {arrival{"[::ffff:10.0.0.1]:9", "10.2.2.#, 10.1.1.1,::ffff:10.0.0.2"}, arrival{"10.0.0.1:9", "10.2.2.1, 10.0.0.2"}},
		"hops with ports":               {arrival{"10.0.0.1:9", "[2001:db8:1::1]:5#"}, arrival{"10.0.0.1:9", "10.2.2.1:50"}},
		"a proxy that names no address": {arrival{"10.0.0.1:9", "10.2.2.#, unknown"}, arrival{"10.0.0.1:9", "10.2.2.1"}},
		"many addresses of one subnet":  {arrival{"[2001:db8:1::#]:9"}, arrival{"[2001:db8:2::1]:9"}},
	} {
		signIn, _ := campus(t)
		status := 0
		for i := range 14 {
			from := strings.Split(strings.ReplaceAll(strings.Join(c.guesser, "\n"), "#", fmt.Sprint(i+1)), "\n")
			status = signIn(from, "a wrong guess")
		}
		if owner := signIn(c.owner, servertest.Password); status != http.StatusTooManyRequests || owner != http.StatusSeeOther {
			t.Errorf("%s: the last guess got %d, and the owner %d", name, status, owner)
		}
	}
}

func TestAProxyThatIsNotTrustedIsLoggedOnce(t *testing.T) {
	t.Parallel()
	signIn, log := campus(t)
	for _, from := range []arrival{{"10.0.0.1:9", "10.2.2.1"}, {"10.1.1.1:9"}, {"172.17.0.1:9", "10.2.2.1"}, {"172.17.0.2:9", "10.2.2.1"}} {
		signIn(from, servertest.Password)
	}
	if got := log.String(); strings.Count(got, "--trusted-proxy") != 1 || !strings.Contains(got, "peer=172.17.0.1") {
		t.Errorf("the log has %s", got)
	}
}
