package bench

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rolewright/internal/testkit/policytest"
	"rolewright/internal/testkit/testenv"
)

// BenchmarkMine runs the command, since its targets are set against the command "convert" on the same file.
// The generated lists have noise, so that nearly all their rows differ.
func BenchmarkMine(b *testing.B) {
	folder := b.TempDir()
	program := filepath.Join(folder, "rolewright")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, "rolewright/cmd/rolewright").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	for _, name := range []string{"healthcare", "firewall1", "americas_small", "customer"} {
		b.Run(name, func(b *testing.B) { timeMining(b, program, testenv.Data(b, "access-lists/"+name+".txt")) })
	}
	for _, users := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint("noisy-", users), func(b *testing.B) {
			objects, _ := policytest.Planted{Roles: 200, Users: users, Objects: 2_000, RoleSize: 8, RolesEach: 3, Extra: 0.9}.List()
			var list bytes.Buffer
			for user, own := range objects {
				for _, object := range own {
					fmt.Fprintln(&list, user, object)
				}
			}
			path := filepath.Join(folder, "list.txt")
			if err := os.WriteFile(path, list.Bytes(), 0o600); err != nil {
				b.Fatal(err)
			}
			timeMining(b, program, path)
		})
	}
}

func timeMining(b *testing.B, program, path string) {
	for _, goal := range []string{"roles", "size"} {
		b.Run(goal, func(b *testing.B) {
			var converting, mining time.Duration
			var peak float64
			for b.Loop() {
				spent, _ := runWatched(b, program, "convert", path, "--to", "yaml")
				converting += spent
				spent, peak = runWatched(b, program, "mine", path, "--goal", goal)
				mining += spent
			}
			b.ReportMetric(float64(mining)/float64(b.N), "ns/op")
			b.ReportMetric(float64(mining)/float64(converting), "x-convert")
			b.ReportMetric(peak, "peak-B")
		})
	}
}

// runWatched gives the processor time of a program, which other work on the machine hardly changes,
// and the last peak of its resident memory that was seen. Only Linux tells that.
func runWatched(b *testing.B, program string, args ...string) (spent time.Duration, peak float64) {
	child := exec.CommandContext(b.Context(), program, args...)
	if err := child.Start(); err != nil {
		b.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- child.Wait() }()
	for {
		select {
		case err := <-ended:
			if err != nil {
				b.Fatal(err)
			}
			return child.ProcessState.UserTime() + child.ProcessState.SystemTime(), peak
		case <-time.After(5 * time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", child.Process.Pid))
			_, line, _ := strings.Cut(string(status), "VmHWM:")
			var kibibytes float64
			_, _ = fmt.Sscan(line, &kibibytes)
			peak = max(peak, 1024*kibibytes)
		}
	}
}
