package serve

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/pflag"

	"rolewright/internal/storage/capacity"
)

const defaultProjects, defaultDisk = 1000, 2 << 30

// Options are the flags of the server.
type Options struct {
	Addr      string
	Database  string
	Accounts  bool
	PublicURL string
	// TrustedProxies has addresses and networks, parted by commas.
	TrustedProxies string
	LogLevel       string
	// Memory is the budget, or 0 for the default.
	Memory Size
	// MaxProjects and MaxDisk are each account's quota, or 0 for none.
	MaxProjects uint
	MaxDisk     Size
}

// AddFlags defines the flags that fill in o.
func (o *Options) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&o.Addr, "addr", "127.0.0.1:8080", "listen on `HOST:PORT`; beyond loopback it needs --accounts")
	DatabaseFlag(flags, &o.Database)
	flags.BoolVar(&o.Accounts, "accounts", false, "make people sign in, and keep projects private to their owners")
	flags.StringVar(&o.PublicURL, "public-url", "", "the `URL` that people use, such as https://roles.example.org behind a TLS proxy")
	flags.Func("trusted-proxy", "believe X-Forwarded-For from this `ADDRESS` or CIDR network, as from loopback; may be repeated", func(value string) error {
		o.TrustedProxies += "," + value
		return nil
	})
	o.Memory, o.MaxDisk = capacity.DefaultBudget, defaultDisk
	flags.Var(&o.Memory, "memory", "keep the process within this `SIZE`, such as 512MiB or 8GiB")
	flags.UintVar(&o.MaxProjects, "max-projects", defaultProjects, "let an account have `N` projects, or any number with 0")
	flags.Var(&o.MaxDisk, "max-disk", "let an account's projects and their history take this `SIZE`, or any with 0")
	flags.StringVar(&o.LogLevel, "log-level", "info", "log at `LEVEL` debug (every request), info, warn or error")
}

// DatabaseFlag defines --db, which every command that opens the database has.
func DatabaseFlag(flags *pflag.FlagSet, path *string) {
	flags.StringVar(path, "db", filepath.Join(dataFolder(), "rolewright", "rolewright.db"), "the SQLite `FILE` that holds the projects")
}

// dataFolder is where the system keeps a user's application data, or else the current folder.
func dataFolder() string {
	switch runtime.GOOS {
	case "windows":
		return os.Getenv("LocalAppData")
	case "darwin":
		folder, _ := os.UserConfigDir()
		return folder
	}
	if folder := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(folder) {
		return folder
	}
	if home, err := os.UserHomeDir(); err == nil {
		return filepath.Join(home, ".local", "share")
	}
	return "."
}

// checkExposure refuses to put a server without accounts where others can reach it.
func (o *Options) checkExposure() error {
	host, _, err := net.SplitHostPort(o.Addr)
	if err != nil {
		return fmt.Errorf("--addr takes HOST:PORT, such as 127.0.0.1:8080: %w", err)
	}
	address, _ := netip.ParseAddr(host)
	switch {
	case o.Accounts:
		return nil
	case !address.IsLoopback() && !strings.EqualFold(host, "localhost"):
		return fmt.Errorf("--addr %s would let anyone on the network read and change every project: add --accounts so that people sign in, or listen on 127.0.0.1", o.Addr)
	case o.TrustedProxies != "":
		return errors.New("--trusted-proxy would let anyone who reaches the proxy read and change every project: add --accounts so that people sign in")
	case o.PublicURL != "":
		return errors.New("--public-url would let anyone who reaches the proxy read and change every project: add --accounts so that people sign in")
	}
	return nil
}

// origin returns the public URL as a browser sends it in Origin, or nil if there is none.
func (o *Options) origin() (*url.URL, error) {
	if o.PublicURL == "" {
		return nil, nil
	}
	u, err := url.Parse(o.PublicURL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || strings.Trim(u.Path, "/") != "" || u.RawQuery != "" || u.User != nil {
		return nil, fmt.Errorf("--public-url takes a scheme and a host with no path, such as https://roles.example.org, not %q", o.PublicURL)
	}
	defaultPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	return &url.URL{Scheme: u.Scheme, Host: strings.TrimSuffix(strings.ToLower(u.Host), defaultPort)}, nil
}

func (o *Options) proxies() (networks []netip.Prefix, _ error) {
	for _, name := range strings.Fields(strings.ReplaceAll(o.TrustedProxies, ",", " ")) {
		network, err := netip.ParsePrefix(name)
		if address, addressErr := netip.ParseAddr(name); addressErr == nil {
			network, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("--trusted-proxy takes an IP address or a network, such as 10.0.0.5 or 10.0.0.0/28, not %q", name)
		}
		// Peers are compared as IPv4 wherever they are that.
		if mappedBits := network.Bits() - 96; network.Addr().Is4In6() && mappedBits >= 0 {
			network = netip.PrefixFrom(network.Addr().Unmap(), mappedBits)
		}
		if network.Bits() == 0 {
			return nil, fmt.Errorf("--trusted-proxy %s would let every client choose its own address: name the proxy alone", name)
		}
		networks = append(networks, network)
	}
	return networks, nil
}

func (o *Options) level() (level slog.Level, err error) {
	if o.LogLevel != "" && level.UnmarshalText([]byte(o.LogLevel)) != nil {
		err = fmt.Errorf("--log-level takes debug, info, warn or error, not %q", o.LogLevel)
	}
	return level, err
}

func (o *Options) checkSizes() error {
	if o.Memory != 0 && o.Memory < capacity.LeastBudget {
		return fmt.Errorf("--memory %s is too little: give at least %s", &o.Memory, new(Size(capacity.LeastBudget)))
	}
	if o.MaxDisk != 0 && o.MaxDisk < 1<<20 {
		return fmt.Errorf("--max-disk %s is too little: give at least 1MiB, or 0 for no quota", &o.MaxDisk)
	}
	return nil
}
