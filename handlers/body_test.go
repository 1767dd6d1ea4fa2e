package handlers

import "testing"

func TestPunctuationInStringsIsNotCountedAsValues(t *testing.T) {
	if got := countValues([]byte(`{"text": "a: [b, {c}], \"d, e\\", "list": [1, 2]}`)); got != 4 {
		t.Errorf("counted %d", got)
	}
}
