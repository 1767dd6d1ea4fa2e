package serve

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestAPublicURLBecomesTheOriginThatBrowsersSend(t *testing.T) {
	for given, want := range map[string]string{
		"https://Roles.Example/":     "https://roles.example",
		"https://roles.example:443":  "https://roles.example",
		"http://roles.example:80":    "http://roles.example",
		"http://roles.example:443":   "http://roles.example:443",
		"https://roles.example:8443": "https://roles.example:8443",
		"ftp://roles.example":        "",
		"https://me@roles.example":   "",
		"https://roles.example?a=1":  "",
		"https://":                   "",
	} {
		origin, err := (&Options{PublicURL: given}).origin()
		if (err != nil) != (want == "") || err == nil && origin.String() != want {
			t.Errorf("%s: got %v, %v, want %q", given, origin, err, want)
		}
	}
}

func TestProxiesAreNamedByAddressOrNetwork(t *testing.T) {
	var options Options
	flags := pflag.NewFlagSet("serve", pflag.ContinueOnError)
	options.AddFlags(flags)
	if err := flags.Parse([]string{"--trusted-proxy", "10.0.0.5, fd00::/64", "--trusted-proxy=::ffff:10.0.0.6", "--trusted-proxy=fe80::1%eth0"}); err != nil {
		t.Fatal(err)
	}
	if got, err := options.proxies(); err != nil || fmt.Sprint(got) != "[10.0.0.5/32 fd00::/64 10.0.0.6/32 fe80::1/128]" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestTheDataFolderFollowsTheEnvironment(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the folders are those of Linux")
	}
	for _, c := range []struct{ data, home, want string }{
		{"/data", "/home/olga", "/data"},
		{"relative", "/home/olga", "/home/olga/.local/share"},
		{"", "", "."},
	} {
		t.Setenv("XDG_DATA_HOME", c.data)
		t.Setenv("HOME", c.home)
		if got := dataFolder(); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestTheCommandPrintsASetupLinkThatWorksAndStopsWithItsContext(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, out := io.Pipe()
	command, ended := Command("serve"), make(chan error, 1)
	command.SetArgs([]string{"--addr", "127.0.0.1:0", "--accounts", "--db", filepath.Join(t.TempDir(), "new", "test.db")})
	command.SetOut(out)
	go func() {
		defer out.Close()
		ended <- command.ExecuteContext(ctx)
	}()
	lines := bufio.NewScanner(printed)
	for lines.Scan() {
		if strings.Contains(lines.Text(), "/join/") {
			break
		}
	}
	response, err := http.Get(lines.Text())
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	stop()
	if err := <-ended; err != nil || response.StatusCode != http.StatusOK {
		t.Errorf("the link gave %s, and stopping gave %v", response.Status, err)
	}
}
