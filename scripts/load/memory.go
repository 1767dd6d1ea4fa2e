package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"rolewright/internal/testkit/heavy"
)

// asServer makes this program the server, so that its memory is measured apart from the clients'.
const asServer = "ROLEWRIGHT_LOAD_SERVER"

// trial opens heavy files on a server of its own.
type trial struct {
	title, budget string
	files         []heavy.File
	// atOnce is how many of the files are worked on together.
	atOnce int
	paths  []string
}

func trials() []trial {
	wide, open := slices.Repeat([]heavy.File{heavy.Wide(1200)}, 30), []string{"/projects/ID", "/projects/ID/editor/review"}
	mixed := []heavy.File{
		heavy.Wide(1800), heavy.Wide(10_000), heavy.Tall(3000), heavy.Crowd(1500), heavy.Deep(999, 5000), heavy.Grouped(1000), heavy.Shared(1000),
		heavy.Breached(500), heavy.Starred(1200), heavy.Flat(20_000), heavy.Plain(20_000, 500_000), heavy.Granted(20_000), heavy.List(400_000),
		heavy.Matrix(1400), heavy.Wordy(1000), heavy.YAML(240_000), heavy.Aliases(1500), heavy.Cells(1400), heavy.Members(2000),
	}
	everything := append(open, "/projects/ID?view=roles&ask=user&who=u0&may=read&on=o0", "/projects/ID?view=oohru", "/projects/ID?view=lessons",
		"/projects/ID/editor/mining?goal=roles", "/projects/ID/download/cedar?anyway", "/api/v1/projects/ID/export/html")
	return []trial{
		{"30 wide projects in turn", "2GiB", wide, 1, open},
		{"The same at once", "2GiB", wide, 30, open},
		{"The same at once", "512MiB", wide, 30, open},
		{"19 heavy shapes, four at once", "2GiB", mixed, 4, everything},
		{"The same", "512MiB", mixed, 4, everything},
	}
}

func runTrials(ctx context.Context, only int) (string, error) {
	table := "| Work | `--memory` | Peak, MiB | Answered | Refused | Busy | Small project, p95, ms | Slowest, ms |\n|---|---|--:|--:|--:|--:|--:|--:|\n"
	for i, t := range trials() {
		if only != 0 && only != i+1 {
			continue
		}
		row, err := t.run(ctx)
		if err != nil {
			return table, fmt.Errorf("%s: %w", t.title, err)
		}
		fmt.Fprint(os.Stderr, row)
		table += row
	}
	return table + "\n" + machine(), nil
}

func (t trial) run(ctx context.Context) (row string, err error) {
	folder, err := os.MkdirTemp("", "rolewright-memory-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	server, url, err := startServer(ctx, "--addr", "127.0.0.1:0", "--db", filepath.Join(folder, "memory.db"), "--memory", t.budget)
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, server.Process.Signal(os.Interrupt), server.Wait()) }()

	v := &visits{url: url, statuses: map[int]int{}}
	small, _ := v.send(ctx, "/api/v1/projects?name=small.json", heavy.Wide(5).Data)
	v.statuses = map[int]int{}
	finished, queue := make(chan struct{}), make(chan heavy.File, len(t.files))
	for _, file := range t.files {
		queue <- file
	}
	close(queue)
	var working sync.WaitGroup
	for range t.atOnce {
		working.Go(func() {
			for file := range queue {
				v.open(ctx, file, t.paths)
			}
		})
	}
	go func() { working.Wait(); close(finished) }()
	waits := v.watch(ctx, small, finished)

	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Process.Pid))
	var peak int
	if _, after, _ := bytes.Cut(status, []byte("VmHWM:")); err == nil {
		_, err = fmt.Sscan(string(after), &peak)
	}
	return fmt.Sprintf("| %s | %s | %d | %d | %d | %d | %.0f | %.0f |\n", t.title, t.budget, peak>>10,
		v.statuses[http.StatusOK]+v.statuses[http.StatusCreated], v.statuses[http.StatusUnprocessableEntity], v.statuses[http.StatusServiceUnavailable],
		percentile(waits, 95), percentile(waits, 100)), errors.Join(append(v.faults, err)...)
}

func startServer(ctx context.Context, args ...string) (server *exec.Cmd, url string, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, "", err
	}
	server = exec.CommandContext(ctx, self, args...)
	server.Env, server.Stderr = append(os.Environ(), asServer+"=1"), os.Stderr
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, "", err
	}
	line, err := bufio.NewReader(out).ReadString('\n')
	return server, strings.TrimPrefix(strings.TrimSpace(line), "Rolewright is at "), err
}

// visits counts the answers of one trial.
type visits struct {
	url      string
	mutex    sync.Mutex
	statuses map[int]int
	faults   []error
}

func (v *visits) open(ctx context.Context, file heavy.File, paths []string) {
	project, status := v.send(ctx, "/api/v1/projects?name="+file.Name, file.Data)
	v.count(status)
	for _, path := range paths {
		if status == http.StatusCreated {
			_, status := v.send(ctx, strings.Replace(path, "/projects/ID", project, 1), nil)
			v.count(status)
		}
	}
}

func (v *visits) count(status int) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.statuses[status]++
}

// watch opens a small project ten times a second, and returns how long each took, in order of length.
func (v *visits) watch(ctx context.Context, project string, finished chan struct{}) (waits []time.Duration) {
	for {
		began := time.Now()
		if _, status := v.send(ctx, project, nil); status != http.StatusOK {
			v.fail(fmt.Errorf("the small project got status %d", status))
		}
		waits = append(waits, time.Since(began))
		select {
		case <-finished:
			slices.Sort(waits)
			return waits
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (v *visits) fail(err error) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.faults = append(v.faults, err)
}

// send is a GET, or a POST of a body. A fault of the server fails the trial.
func (v *visits) send(ctx context.Context, path string, body []byte) (location string, status int) {
	method := http.MethodGet
	if body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, v.url+path, bytes.NewReader(body))
	var response *http.Response
	if err == nil {
		response, err = http.DefaultClient.Do(request)
	}
	if err == nil {
		defer response.Body.Close()
		_, err = io.Copy(io.Discard, response.Body)
		location, status = response.Header.Get("Location"), response.StatusCode
	}
	if err != nil || status == http.StatusInternalServerError {
		v.fail(errors.Join(fmt.Errorf("%s: status %d", path, status), err))
	}
	return location, status
}
