package main

import (
	"strings"
	"testing"
)

type outcome struct {
	code           int
	stdout, stderr string
}

// rolewright runs the program in this process, with stdin as its standard input.
func rolewright(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

func TestAnUnknownFlagIsBadUsage(t *testing.T) {
	got := rolewright(t, "", "--colour")
	if got.code != 2 || !strings.Contains(got.stderr, "--colour") {
		t.Errorf("got %+v", got)
	}
}
