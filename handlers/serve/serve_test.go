package serve_test

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"rolewright/handlers/serve"
	"rolewright/internal/testkit/servertest"
)

func wantRefusal(t *testing.T, options serve.Options, advice string) {
	t.Helper()
	server, err := serve.Start(t.Context(), options, io.Discard)
	if err == nil {
		t.Fatalf("%+v was served (and stopping gave %v)", options, server.Stop())
	}
	if !strings.Contains(err.Error(), advice) {
		t.Errorf("%+v: %q does not say %q", options, err, advice)
	}
}

func TestUnsafeOrMistakenOptionsAreRefusedWithAdvice(t *testing.T) {
	const loopback = "127.0.0.1:0"
	for options, advice := range map[serve.Options]string{
		{Addr: ":0"}:        "add --accounts",
		{Addr: "0.0.0.0:0"}: "add --accounts",
		{Addr: "[::]:0"}:    "add --accounts",
		{Addr: "8080"}:      "HOST:PORT",
		{Addr: loopback, PublicURL: "https://roles.example"}:                      "add --accounts",
		{Addr: loopback, Accounts: true, PublicURL: "roles.example"}:              "a scheme and a host",
		{Addr: loopback, Accounts: true, PublicURL: "https://example.test/roles"}: "no path",
		{Addr: loopback, TrustedProxies: "10.0.0.5"}:                              "add --accounts",
		{Addr: loopback, Accounts: true, TrustedProxies: "proxy.example"}:         "an IP address or a network",
		{Addr: loopback, Accounts: true, TrustedProxies: "0.0.0.0/0"}:             "every client",
		{Addr: loopback, LogLevel: "loud"}:                                        "debug, info",
		{Addr: servertest.Start(t).Options.Addr}:                                  "choose another address",
	} {
		options.Database = filepath.Join(t.TempDir(), "test.db")
		wantRefusal(t, options, advice)
	}
}

func TestADatabaseWithAccountsIsNeverServedWithoutThem(t *testing.T) {
	server := servertest.StartWithAccounts(t)
	server.AddAccount("olga", true)
	server.Stop()
	wantRefusal(t, serve.Options{Addr: "127.0.0.1:0", Database: server.Options.Database}, "add --accounts")
}
