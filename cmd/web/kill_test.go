package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"rolewright/internal/storage/store"
	"rolewright/internal/testkit/live"
)

// policyOf is the policy that the tests save as a revision. Every seventh differs
// throughout from the one before, so that whole copies are written as well as deltas.
func policyOf(revision int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "version: 1\nname: %s\nroles:\n", nameOf(revision))
	random := rand.New(rand.NewPCG(uint64(revision/7), 0))
	for i := range 40 {
		fmt.Fprintf(&text, "  role%d: {description: d%x%x%x}\n", i, random.Uint64(), random.Uint64(), random.Uint64())
	}
	return text.String()
}

func nameOf(revision int) string { return fmt.Sprintf("save-%d-end", revision) }

// writer saves one project over and over.
type writer struct {
	path         string
	acknowledged int
	// announced is the last revision that an open editor was told of.
	announced int
}

// listenUntilCutOff calls open once the stream is.
func (w *writer) listenUntilCutOff(p *process, open func()) {
	defer open()
	project := strings.TrimSuffix(strings.TrimPrefix(w.path, "/api/v1"), "/policy")
	if err := live.Listen(p.t.Context(), p.url+project, "", func(revision int) { w.announced = revision; open() }); err != nil {
		p.t.Error(err)
	}
}

func (w *writer) saveUntilCutOff(p *process, saved func()) {
	defer saved()
	for {
		got, err := p.try(http.MethodPut, w.path, tag(w.acknowledged), strings.NewReader(policyOf(w.acknowledged+1)))
		if err != nil {
			return
		}
		if got.status != http.StatusOK {
			p.t.Errorf("status %d: %s", got.status, got.body)
			return
		}
		w.acknowledged++
		saved()
	}
}

// catchUp allows for one save that reached the disk, and whose answer the kill cut off.
func (w *writer) catchUp(p *process) {
	got := p.want(http.StatusOK, http.MethodGet, w.path, "", "")
	newest, _ := strconv.Atoi(strings.Trim(got.etag, `"`))
	if newest < max(w.acknowledged, w.announced) || newest > w.acknowledged+1 || !strings.Contains(got.body, nameOf(newest)) {
		p.t.Fatalf("revision %d was acknowledged and %d announced, and the server has %d: %.100s", w.acknowledged, w.announced, newest, got.body)
	}
	w.acknowledged = newest
}

func TestKillsDuringSavesLoseNoAcknowledgedRevision(t *testing.T) {
	t.Parallel()
	const kills = 100
	database := newDatabase(t)
	server := start(t, database)
	writers := make([]*writer, 3)
	for i := range writers {
		writers[i] = &writer{path: server.create(policyOf(1)), acknowledged: 1}
	}
	for range kills {
		var running sync.WaitGroup
		saving := make(chan struct{})
		saved := sync.OnceFunc(func() { close(saving) })
		for _, w := range writers {
			open := make(chan struct{})
			running.Go(func() { w.listenUntilCutOff(server, sync.OnceFunc(func() { close(open) })) })
			<-open
		}
		for _, w := range writers {
			running.Go(func() { w.saveUntilCutOff(server, saved) })
		}
		<-saving
		time.Sleep(rand.N(20 * time.Millisecond))
		server.kill()
		running.Wait()

		server = start(t, database)
		for _, w := range writers {
			w.catchUp(server)
		}
	}
	must(t, store.CheckIntegrity(t.Context(), database))
	revisions := 0
	for _, w := range writers {
		if w.announced < 2 {
			t.Errorf("no save of %s was announced", w.path)
		}
		for revision := 1; revision <= w.acknowledged; revision++ {
			if got := server.want(http.StatusOK, http.MethodGet, fmt.Sprint(w.path, "?revision=", revision), "", ""); !strings.Contains(got.body, nameOf(revision)) {
				t.Fatalf("revision %d holds %.100s", revision, got.body)
			}
			revisions++
		}
	}
	t.Logf("%d kills, %d revisions read back", kills, revisions)
}
