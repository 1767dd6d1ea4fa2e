package leak

import (
	"io"
	"slices"
	"strings"
	"testing"

	"rolewright/domain/oohru"
	"rolewright/domain/safety"
	"rolewright/internal/modeltest"
	"rolewright/internal/scenario"
)

func TestChoosingCommands(t *testing.T) {
	m, _ := oohru.New(oohru.Definition{Commands: []oohru.Command{{Name: "Add_a"}, {Name: "Add_b"}, {Name: "Share"}, {Name: "Share_all"}}})
	for _, c := range []struct{ only, without, want string }{
		{"", "", "Add_a Add_b Share Share_all"},
		{"Add", "Add_b", "Add_a"},
		{"", "Share", "Add_a Add_b Share_all"},
		{"Sh* Add_b", "", "Add_b Share Share_all"},
	} {
		counts, err := Choose(m, strings.Fields(c.only), strings.Fields(c.without))
		if err != nil {
			t.Fatal(err)
		}
		if got := slices.DeleteFunc(m.CommandNames(), func(name string) bool { return !counts(name) }); strings.Join(got, " ") != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if _, err := Choose(m, nil, []string{"Shar"}); err == nil || !strings.Contains(err.Error(), "“Share”") {
		t.Errorf("got %v", err)
	}
}

func TestEveryWitnessRunsAsAScenario(t *testing.T) {
	awkward := []string{"Create", "try", "start", "expect", "as", "a.b", "x, y", `say "no"`, "# no", "главный бухгалтер", "new_try"}
	replayed := 0
	for seed := range uint64(300) {
		m := modeltest.Random(seed, modeltest.Shape{Names: awkward, Chained: seed%2 == 0})
		for _, right := range m.Rights() {
			answer, _ := safety.Check(t.Context(), m, safety.Question{Right: right}, safety.Options{MaxStates: 30})
			if answer.Verdict != safety.Leaks {
				continue
			}
			text := Script(right, answer)
			script, err := scenario.Parse("witness", text)
			if err != nil {
				t.Fatalf("seed %d: %v in\n%s", seed, err, text)
			}
			if unmet, err := scenario.ForModel(m).Transcript(t.Context(), io.Discard, script); err != nil || unmet > 0 {
				t.Fatalf("seed %d: %d statements failed (%v) in\n%s", seed, unmet, err, text)
			}
			replayed++
		}
	}
	if replayed < 100 {
		t.Errorf("only %d witnesses were found", replayed)
	}
}
