package main

import (
	"encoding/csv"
	"strings"
	"testing"
)

func FuzzBatch(f *testing.F) {
	f.Add("user,object,right\nanna,ledger,read\n")
	f.Add("Questions\n\nUser;Right;Object;Groups;Answer\n'=a;write;\"led\"\"ger\";g;DENY\nanna;read;ledger;;deny\n")
	f.Fuzz(func(t *testing.T, questions string) {
		got := rolewright(t, questions, "can", "../../internal/examples/en/finance.yaml", "--batch", "-")
		if got.code == 2 {
			if got.stdout != "" || !strings.Contains(got.stderr, "<stdin>") {
				t.Fatalf("a refusal with no place, or with answers: %+v", got)
			}
			return
		}
		// The answers are a file of questions too, and each holds.
		if _, err := csv.NewReader(strings.NewReader(got.stdout)).ReadAll(); err != nil {
			t.Fatalf("%v in %q", err, got.stdout)
		}
		if again := rolewright(t, got.stdout, "can", "../../internal/examples/en/finance.yaml", "--batch", "-"); again.code == 1 {
			t.Fatalf("%q gives %+v", got.stdout, again)
		}
	})
}
