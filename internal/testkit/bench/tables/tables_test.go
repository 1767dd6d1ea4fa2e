package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTargetsAreJudgedByMedians(t *testing.T) {
	var out strings.Builder
	err := run(strings.NewReader(`cpu: Abacus
BenchmarkDecision/large/rolewright-2  10  900 ns/op  0 allocs/op
BenchmarkDecision/large/rolewright-2  10  100 ns/op  0 allocs/op
BenchmarkDecision/large/rolewright-2  10  200 ns/op  0 allocs/op
BenchmarkDecision/large/casbin  10  2468000 ns/op
BenchmarkDecision/large/cedar-roles-16  10  6000000 ns/op
BenchmarkDecision/large/cedar-in-2  10  1500 ns/op
BenchmarkDecision/large/cedar-contains-2  10  900 ns/op
BenchmarkClick/medium/rolewright-2  60  9 ns/op  66000000 cell-p95-ns  1.000 requests  60000000 role-p95-ns
BenchmarkEdit/medium/add-role-2  200  4000000 ns/op
BenchmarkEdit/large/add-role-2  200  26000000 ns/op
`), &out, []string{"page.md"})
	for _, want := range []string{
		"Measured on Abacus",
		"| 5,000× the speed of Casbin | 12,300× | met |",
		"| 5× the speed of the best Cedar | 4.5× | **missed** |",
		"| 20× the speed of Casbin | not measured |  |",
		"| at most 1.2× | 1.1× | met |",
		"| Add a role | 4 ms | 26 ms | 6.5× |",
		"adds, renames or removes | at most 3× | not measured |  |",
		"| large | 200 ns | 2.47 ms | 6 ms | 900 ns |",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
	if err == nil || !strings.Contains(err.Error(), "left as it was") {
		t.Errorf("an incomplete run gave %v", err)
	}
}

func TestGrowthRewritesOnlyItsOwnTable(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(page, []byte(beginMark+"kept\n"+endMark+growthMark+"old\n"+endMark), 0o600); err != nil {
		t.Fatal(err)
	}
	err := run(strings.NewReader(`BenchmarkGrowth/flat/can-batch-2  1  9 ns/op  9.44 time-growth  7 memory-growth
BenchmarkGrowth/wide/can-batch-2  1  9 ns/op  3 time-growth  12.5 memory-growth
BenchmarkGrowth/wide/verify-2  1  9 ns/op  12 time-growth  1 memory-growth
`), new(strings.Builder), []string{page})
	got, _ := os.ReadFile(page)
	for _, want := range []string{"kept\n", "1 of 3", "| can-batch | 9.4 / 7.0 | **3.0 / 12.5** |\n| verify |  | 12.0 / 1.0 |"} {
		if err != nil || !strings.Contains(string(got), want) || strings.Contains(string(got), "\nold") {
			t.Errorf("%v, and no %q in\n%s", err, want, got)
		}
	}
}
