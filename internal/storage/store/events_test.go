package store

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rolewright/domain/diag"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

// testdata/events.txt has every code that a database may hold, with its arguments. Lines are only ever added.
func TestEveryStoredEventKeepsAWording(t *testing.T) {
	unlisted := maps.Clone(wordings)
	for line := range strings.Lines(readFile(t, "testdata/events.txt")) {
		code := strings.Fields(line)[0]
		wording, takes := wordings[code], code
		for _, arg := range wording.Args {
			takes += map[string]string{"string": " name", "int": " count", "diag.Text": " part"}[fmt.Sprintf("%T", arg)]
		}
		if wording.Format == "" || takes != strings.TrimSpace(line) || eventCodes[wording.Format] != code {
			t.Errorf("databases hold %q, which has the wording %#v", line, wording)
		}
		delete(unlisted, code)
	}
	for code := range unlisted {
		t.Errorf("add %s to testdata/events.txt", code)
	}
}

func TestEverySummaryOfAnEditHasAnEvent(t *testing.T) {
	sources, err := filepath.Glob("../../../domain/rbac/*.go")
	must(t, err)
	summaries := readFile(t, "../../../domain/rbac/summary.go")
	for _, source := range sources {
		summaries += strings.Join(regexp.MustCompile(`(?ms)^func \(\w+ (Constraint|Assertion|Requirement)\) Text\(.*?^}`).FindAllString(readFile(t, source), -1), "")
	}
	found := regexp.MustCompile(`Textf\("([^"]*)"`).FindAllStringSubmatch(summaries, -1)
	if len(found) < 60 {
		t.Fatalf("only %d sentences were found", len(found))
	}
	for _, sentence := range found {
		if eventCodes[sentence[1]] == "" {
			t.Errorf("wordings.go has no event for %q", sentence[1])
		}
	}
}

func TestOldSummariesBecomeEvents(t *testing.T) {
	const migration = "migrations/003_history_events.sql"
	nested := diag.Textf("%s, and %d more changes", diag.Textf("Added %s", diag.Textf("the role “%s”", `{"format":"Flat"} <'é'>`)), 1200)
	unknown := diag.Textf("Polished %s", diag.Textf("the knob “%s”", "a"))
	old, want := []diag.Text{nested, unknown}, []diag.Text{nested, unknown}
	for _, row := range regexp.MustCompile(`(?m)^ +\('(.*?)', '(.*)'\)`).FindAllStringSubmatch(readFile(t, migration), -1) {
		wording := wordings[row[1]]
		args := slices.Clone(wording.Args)
		if len(args) > 0 && reflect.TypeOf(args[0]) == reflect.TypeFor[diag.Text]() {
			args[0] = diag.Textf("Flat")
		}
		old, want = append(old, diag.Text{Format: strings.ReplaceAll(row[2], "''", "'"), Args: args}), append(want, diag.Text{Format: wording.Format, Args: args})
	}
	s, _ := openNew(t)
	store := func(summary string) string {
		id := addProject(t, s, 0)
		must(t, s.writeRow(t.Context(), `UPDATE revisions SET summary = ? WHERE project_id = ?`, summary, id))
		return id
	}
	var ids []string
	for _, text := range old {
		summary, err := json.Marshal(text)
		must(t, err)
		ids = append(ids, store(string(summary)))
	}
	garbled := store(`{"format":"Flat`)
	_, err := s.writer.Exec(readFile(t, migration))
	must(t, err)
	for i, id := range ids {
		got, err := s.Revision(t.Context(), id, 1)
		must(t, err)
		stored, err := one(t.Context(), s, oneField[string], `SELECT summary FROM revisions WHERE project_id = ?`, id)
		must(t, err)
		if !reflect.DeepEqual(got.Summary, want[i]) || strings.Contains(stored, `"format":`) != (old[i].Format == unknown.Format) {
			t.Errorf("%s is stored as %s, and reads %#v", old[i], stored, got.Summary)
		}
	}
	if got, err := s.Revision(t.Context(), garbled, 1); err != nil || !got.SummaryLost || len(ids) < 70 {
		t.Errorf("of %d summaries, the garbled one reads %+v, %v", len(ids), got, err)
	}
}
