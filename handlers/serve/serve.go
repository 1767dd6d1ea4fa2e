// Package serve starts and stops the web server, for both programs and for tests.
package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"path/filepath"
	"sync"
	"time"

	"rolewright/handlers"
	"rolewright/internal/storage/store"
)

const (
	// grace is how long running requests get to finish at a stop before they are cancelled.
	grace         = 5 * time.Second
	setupLifetime = 24 * time.Hour
)

// Server is a running server.
type Server struct {
	// Addr is where it listens, and URL the address that people use.
	Addr, URL string
	// SetupURL makes the first administrator. It is empty without accounts, and once there is one.
	SetupURL string
	Store    *store.Store

	site *handlers.Server
	http *http.Server
	// ended is closed, after failure is set, when the server no longer accepts connections.
	ended   chan struct{}
	failure error
	// unused holds the connections that have sent no request yet.
	unused sync.Map
}

// Start opens the database, and serves in the background until Stop.
func Start(ctx context.Context, options Options, logOutput io.Writer) (_ *Server, err error) {
	level, levelErr := options.level()
	origin, originErr := options.origin()
	proxies, proxiesErr := options.proxies()
	if err := errors.Join(options.checkExposure(), options.checkSizes(), originErr, levelErr, proxiesErr); err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", options.Addr)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --addr", err)
	}
	s := &Server{Addr: listener.Addr().String(), URL: urlOf(listener), ended: make(chan struct{})}
	if origin != nil {
		s.URL = origin.String()
	}
	s.Store, err = store.Open(ctx, options.Database)
	if err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	log := slog.New(slog.NewTextHandler(logOutput, &slog.HandlerOptions{Level: level}))
	s.Store.SetQuota(store.Usage{Projects: int(options.MaxProjects), Bytes: int64(options.MaxDisk)})
	// The temporary folder may be in memory, and the database's is known to be on a disk.
	site, err := handlers.New(ctx, handlers.Config{
		Store: s.Store, Log: log, Accounts: options.Accounts, PublicURL: origin, TrustedProxies: proxies,
		Memory: int(options.Memory), SpoolFolder: filepath.Dir(options.Database),
	})
	if err == nil {
		err = s.prepareAccounts(ctx, options)
	}
	if err != nil {
		return nil, errors.Join(err, listener.Close(), s.Store.Close())
	}
	s.serve(listener, site, log)
	if !options.Accounts {
		go s.watchForAccounts(context.WithoutCancel(ctx), site)
	}
	return s, nil
}

// watchForAccounts closes the site, with its open streams, also when no request comes to do so.
func (s *Server) watchForAccounts(ctx context.Context, site *handlers.Server) {
	for ticks := time.Tick(time.Second); ; {
		select {
		case <-ticks:
			// Requests are told of the error.
			_ = site.CheckNoAccounts(ctx)
		case <-s.ended:
			return
		}
	}
}

func urlOf(listener net.Listener) string {
	if address, ok := listener.Addr().(*net.TCPAddr); ok && address.IP.IsUnspecified() {
		return fmt.Sprintf("http://localhost:%d", address.Port)
	}
	return "http://" + listener.Addr().String()
}

func (s *Server) prepareAccounts(ctx context.Context, options Options) error {
	hasAccounts, err := s.Store.HasAccounts(ctx)
	switch {
	case err != nil:
		return err
	case !options.Accounts && hasAccounts:
		return fmt.Errorf("%s has accounts, and would show everyone's projects to any visitor: add --accounts, or choose another file with --db", options.Database)
	case !options.Accounts || hasAccounts:
		return nil
	}
	secret, err := s.Store.CreateToken(ctx, store.Token{Purpose: store.Setup, Expires: time.Now().Add(setupLifetime)})
	s.SetupURL = s.URL + "/join/" + secret
	return err
}

func (s *Server) serve(listener net.Listener, site *handlers.Server, log *slog.Logger) {
	s.site = site
	s.http = &http.Server{
		Handler:           site,
		ReadHeaderTimeout: 10 * time.Second,
		// Longer than a request may take, so that the refusal of a slow one can still be sent.
		ReadTimeout:    handlers.RequestTimeout + 10*time.Second,
		WriteTimeout:   handlers.RequestTimeout + 10*time.Second,
		IdleTimeout:    2 * time.Minute,
		MaxHeaderBytes: 256 << 10,
		ErrorLog:       slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		ConnState: func(conn net.Conn, state http.ConnState) {
			if state == http.StateNew {
				s.unused.Store(conn, nil)
			} else {
				s.unused.Delete(conn)
			}
		},
	}
	s.http.RegisterOnShutdown(site.EndStreams)
	// Browsers open connections ahead of need, and Shutdown would wait five seconds for those.
	s.http.RegisterOnShutdown(func() {
		for conn := range s.unused.Range {
			conn.(net.Conn).Close()
		}
	})
	go func() {
		defer close(s.ended)
		if err := s.http.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.failure = err
		}
	}()
}

// Stop lets running requests finish, and closes the database.
func (s *Server) Stop() error {
	ctx, cancel := context.WithTimeout(context.Background(), grace)
	defer cancel()
	err := s.http.Shutdown(ctx)
	if err != nil {
		err = s.http.Close()
	}
	<-s.ended
	return errors.Join(s.failure, err, s.Store.Close())
}
