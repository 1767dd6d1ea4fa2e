package main

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

func report(clients []*client, p plan) string {
	var table strings.Builder
	table.WriteString("| Request | Count | Median, ms | p95, ms | p99, ms | Slowest, ms |\n|---|--:|--:|--:|--:|--:|\n")
	for _, a := range append(slices.Clone(classActions), hugeEdit) {
		var all []time.Duration
		for _, c := range clients {
			all = append(all, c.latencies[a]...)
		}
		if len(all) == 0 {
			continue
		}
		slices.Sort(all)
		fmt.Fprintf(&table, "| %s | %d |", a.title, len(all))
		for _, percent := range []int{50, 95, 99, 100} {
			fmt.Fprintf(&table, " %.1f |", percentile(all, percent))
		}
		table.WriteString("\n")
	}
	edits := 0
	for _, c := range clients {
		edits += c.edits
	}
	return fmt.Sprintf("%d clients for %v, with a mean pause of %v, beside a project of %d roles and %d users:\nno error, each client was told of its last edit by its live updates, and all %d edits were on disk afterwards.\n\n%s\n%s",
		p.clients, p.duration, p.pause, p.hugeRoles, 10*p.hugeRoles, edits, &table, machine())
}

// percentile is in milliseconds.
func percentile(sorted []time.Duration, percent int) float64 {
	return sorted[(len(sorted)*percent+99)/100-1].Seconds() * 1000
}

func machine() string {
	return fmt.Sprintf("Measured on %s, %d cores, %s/%s, %s.\n", processor(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}

func processor() string {
	// Only Linux has this file.
	info, _ := os.ReadFile("/proc/cpuinfo")
	if found := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); found != nil {
		return string(found[1])
	}
	return "an unnamed processor"
}

func updatePage(path, place, figures string) error {
	figuresStart, figuresEnd := "<!-- "+place+" -->\n", "<!-- /"+place+" -->"
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(page), figuresStart)
	_, after, found := strings.Cut(rest, figuresEnd)
	if !found {
		return fmt.Errorf("%s has no place for the figures, from %q to %q", path, figuresStart, figuresEnd)
	}
	return os.WriteFile(path, []byte(before+figuresStart+figures+figuresEnd+after), 0o644)
}
