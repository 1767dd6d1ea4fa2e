// Command load starts a server of its own on loopback, lets a class of clients view,
// simulate and edit their projects there, and prints the latencies as Markdown.
// It fails on any error, any lost edit and any lost live update. With -memory it opens heavy
// projects instead, and prints the peak memory of the server, which needs Linux.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"rolewright/handlers/serve"
	"rolewright/internal/storage/store"
)

// plan bounds a run.
type plan struct {
	clients  int
	duration time.Duration
	// pause is a client's mean wait between two requests.
	pause time.Duration
	// hugeRoles is the size of one more project, which is edited alongside. It has ten users a role.
	hugeRoles int
}

func main() {
	if os.Getenv(asServer) != "" {
		if serve.Command("server").Execute() != nil {
			os.Exit(1)
		}
		return
	}
	var p plan
	flag.IntVar(&p.clients, "clients", 200, "how many clients work at once")
	flag.DurationVar(&p.duration, "duration", time.Minute, "how long they work")
	flag.DurationVar(&p.pause, "pause", time.Second, "a client's mean pause between requests")
	flag.IntVar(&p.hugeRoles, "huge", 10_000, "the `roles` of one more project that is edited alongside, or 0 for none")
	page := flag.String("update", "", "also put the figures into this `page` of the manual")
	memory := flag.Bool("memory", false, "measure the server's memory under heavy projects instead")
	only := flag.Int("trial", 0, "with -memory, run only the `N`th row")
	flag.Parse()
	if p.clients < 1 || p.pause <= 0 {
		fmt.Fprintln(os.Stderr, "error: -clients and -pause must be above 0")
		os.Exit(2)
	}
	measure, place := func() (string, error) { return run(context.Background(), p) }, "load"
	if *memory {
		measure, place = func() (string, error) { return runTrials(context.Background(), *only) }, "memory"
	}
	figures, err := measure()
	fmt.Print(figures)
	if err == nil && *page != "" {
		err = updatePage(*page, place, figures)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, p plan) (figures string, err error) {
	folder, err := os.MkdirTemp("", "rolewright-load-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	options := serve.Options{Addr: "127.0.0.1:0", Database: filepath.Join(folder, "load.db"), Accounts: true, LogLevel: "warn"}
	server, err := serve.Start(ctx, options, os.Stderr)
	if err != nil {
		return "", err
	}
	clients, err := enrol(ctx, server, p)
	if err == nil {
		err = work(ctx, clients, p)
	}
	if err := errors.Join(err, server.Stop()); err != nil {
		return "", err
	}
	if err := checkSaved(ctx, options.Database, clients); err != nil {
		return "", err
	}
	return report(clients, p), nil
}

func work(ctx context.Context, clients []*client, p plan) error {
	end, failures := time.Now().Add(p.duration), make([]error, len(clients))
	var working sync.WaitGroup
	for i, c := range clients {
		working.Go(func() { failures[i] = c.workUntil(ctx, end, p.pause) })
	}
	working.Wait()
	return errors.Join(failures...)
}

// checkSaved looks for every acknowledged edit in the file that the stopped server left.
func checkSaved(ctx context.Context, database string, clients []*client) error {
	db, err := store.Open(ctx, database)
	if err != nil {
		return err
	}
	defer db.Close()
	for _, c := range clients {
		if err := c.checkSaved(ctx, db); err != nil {
			return err
		}
	}
	return store.CheckIntegrity(ctx, database)
}
