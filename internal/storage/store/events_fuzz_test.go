package store

import (
	"encoding/json"
	"testing"
)

// FuzzSummary checks that whatever a record holds can be shown, and is stored again as the same.
func FuzzSummary(f *testing.F) {
	f.Add(`{"event":"after-damage","args":[{"event":"several","args":[{"event":"moved","args":["a"]},2]},"1"]}`)
	f.Add(`{"format":"Imported “%s”","args":["a.csv"]}`)
	f.Add(`{"format":"An old sentence, %d","args":[1.5]}`)
	f.Add(`{"format":"","args":[0]}`)
	f.Fuzz(func(t *testing.T, stored string) {
		first, second := Revision{Number: 9}, Revision{Number: 9}
		must(t, storedSummary{&first}.Scan(stored))
		again, err := json.Marshal(eventOf(first.Summary))
		must(t, err)
		must(t, storedSummary{&second}.Scan(string(again)))
		if first.Summary.String() != second.Summary.String() || first.Base() != second.Base() || first.Base() > 8 {
			t.Errorf("%q, made on %d, became %q, made on %d", first.Summary, first.Base(), second.Summary, second.Base())
		}
	})
}
