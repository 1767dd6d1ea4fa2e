package main

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"rolewright/internal/storage/store"
	"rolewright/internal/testkit/heavy"
)

func (p *process) confine(resource int, limit uint64) {
	p.t.Helper()
	var limits unix.Rlimit
	must(p.t, unix.Prlimit(p.Process.Pid, resource, nil, &limits))
	limits.Cur = min(limit, limits.Max)
	must(p.t, unix.Prlimit(p.Process.Pid, resource, &limits, nil))
}

func TestAFailedWriteIsAnErrorAndLeavesTheLastRevisionWhole(t *testing.T) {
	database := newDatabase(t)
	server := start(t, database)
	path := server.create(policyOf(1))
	server.confine(unix.RLIMIT_FSIZE, 400_000)

	last := writer{path: path, acknowledged: 1}
	for ; ; last.acknowledged++ {
		got, err := server.try(http.MethodPut, path, tag(last.acknowledged), strings.NewReader(policyOf(last.acknowledged+1)))
		must(t, err)
		if got.status == http.StatusInsufficientStorage && strings.Contains(got.body, "was not saved") {
			break
		}
		if got.status != http.StatusOK || last.acknowledged > 1000 {
			t.Fatalf("save %d: status %d: %s", last.acknowledged+1, got.status, got.body)
		}
	}
	if got := server.want(http.StatusOK, http.MethodGet, path, "", ""); got.etag != tag(last.acknowledged) {
		t.Fatalf("the policy is at %s, want %d", got.etag, last.acknowledged)
	}

	// With room again, saving goes on without a restart.
	server.confine(unix.RLIMIT_FSIZE, unix.RLIM_INFINITY)
	server.want(http.StatusOK, http.MethodPut, path, tag(last.acknowledged), policyOf(last.acknowledged+1))
	last.acknowledged++
	server.kill()
	last.catchUp(start(t, database))
	must(t, store.CheckIntegrity(t.Context(), database))
}

func lines(head string, count int, line func(i int) string) string {
	text := bytes.NewBufferString(head)
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

func section(key string, count int) string {
	return lines("version: 1\n"+key+":\n", count, func(i int) string { return fmt.Sprintf("  n%d: {}", i) })
}

// fill writes 1.5 GiB, which is more than the server may hold.
func fill(t *testing.T, w io.Writer) {
	block := bytes.Repeat([]byte(" "), 1<<20)
	for range 1536 {
		_, err := w.Write(block)
		must(t, err)
	}
}

func gzipBomb(t *testing.T) string {
	var member bytes.Buffer
	w := gzip.NewWriter(&member)
	_, err := w.Write(bytes.Repeat([]byte(" "), 4<<20))
	must(t, err)
	must(t, w.Close())
	return strings.Repeat(member.String(), 1000)
}

// workbookBomb is a zip that passes for a workbook.
func workbookBomb(t *testing.T) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	var last io.Writer
	for _, name := range []string{"[Content_Types].xml", "xl/workbook.xml", "xl/worksheets/sheet1.xml"} {
		var err error
		last, err = archive.Create(name)
		must(t, err)
	}
	fill(t, last)
	must(t, archive.Close())
	return packed.String()
}

func aliasBomb() string {
	return lines("version: 1\nsessions:\n- &a0 [role, role]\n", 12, func(i int) string {
		return fmt.Sprintf("- &a%d [%s]", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	})
}

func startWithinOneGiB(t *testing.T) *process {
	if build, _ := debug.ReadBuildInfo(); slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector alone needs more memory than the cap")
	}
	t.Parallel()
	server := start(t, newDatabase(t))
	server.confine(unix.RLIMIT_DATA, 1<<30)
	return server
}

func TestSmallFilesThatMeanMuchAreVerifiedInTurnWithinOneGiB(t *testing.T) {
	server := startWithinOneGiB(t)
	for range 8 {
		project := strings.TrimSuffix(strings.TrimPrefix(server.create(string(heavy.Wide(1200).Data)), "/api/v1"), "policy")
		if got := server.want(http.StatusOK, http.MethodGet, project+"editor/review", "", ""); !strings.Contains(got.body, "The model realises") {
			t.Fatalf("%.500s", got.body)
		}
	}
}

func TestInputPastEachLimitIsRefusedWithinOneGiB(t *testing.T) {
	server := startWithinOneGiB(t)
	workbook := workbookBomb(t)
	for _, input := range []struct{ name, text, limit string }{
		{"gzip", gzipBomb(t), "64 MiB"},
		{"workbook", workbook, "64 MiB"},
		{"zip", strings.NewReplacer("xl/w", "my/w", "[Content_Types]", "a-list-of-names").Replace(workbook), "64 MiB"},
		{"aliases", aliasBomb(), "64 MiB"},
		{"roles", section("roles", 20_001), "20000"},
		{"objects", section("objects", 200_001), "200000"},
		{"users", section("users", 500_001), "500000"},
		{"users, far past", section("users", 4_000_000), "limit of"},
		{"objects, far past", section("objects", 4_000_000), "limit of"},
		{"users in flow style", lines("version: 1\nusers: {\n", 4_000_000, func(i int) string { return fmt.Sprintf(" u%d: {},", i) }) + " }", "limit of"},
		{"users in JSON", lines(`{"version": 1, "users": {`, 4_000_000, func(i int) string { return fmt.Sprintf(`"u%d":{},`, i) }) + `"last":{}}}`, "limit of"},
		{"users in a list", lines("user,object,right\n", 4_000_000, func(i int) string { return fmt.Sprintf("u%d,o,read", i) }), "500000"},
		{"chain", lines("version: 1\nroles:\n  r0: {}\n", 1001, func(i int) string { return fmt.Sprintf("  r%d: {inherits: [r%d]}", i+1, i) }), "1000"},
		{"name", "version: 1\nroles:\n  " + strings.Repeat("я", 513) + ": {}\n", "512"},
	} {
		got := server.want(http.StatusUnprocessableEntity, http.MethodPost, "/api/v1/projects", "", input.text)
		if !strings.Contains(got.body, `"code":"limit"`) || !strings.Contains(strings.ReplaceAll(got.body, ",", ""), input.limit) {
			t.Errorf("%s: the refusal does not name the limit of %s: %.300s", input.name, input.limit, got.body)
		}
	}
	if got := server.want(http.StatusOK, http.MethodGet, "/api/v1/projects", "", ""); !strings.Contains(got.body, "[]") {
		t.Errorf("a refused input made a project: %s", got.body)
	}
	edits := strings.TrimSuffix(strings.TrimPrefix(server.create(policyOf(1)), "/api/v1"), "policy") + "editor/edits"
	if got := server.want(http.StatusUnprocessableEntity, http.MethodPost, edits, "", `{"edits": [`+strings.Repeat("{},", 20_000_000)+"{}]}"); !strings.Contains(got.body, "limit of") {
		t.Errorf("the refusal of too many edits does not name the limit: %.300s", got.body)
	}
}
