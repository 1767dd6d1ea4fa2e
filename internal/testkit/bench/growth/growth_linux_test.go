package growth

import (
	"archive/zip"
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
)

var (
	program = flag.String("program", "", "the `rolewright` to measure (default: built from this tree)")
	against = flag.String("against", "", "another `rolewright`, which must give the same bytes")
	keep    = flag.String("keep", "", "a `folder` in which the inputs stay")
)

// work is a command line, whose words in capitals stand for names of the input.
type work struct {
	name, line string
	// fills is set where the output, or the model behind it, has each inherited right.
	fills bool
	// whole is set where all of the model is read, and little of it printed. Its cells then count as output.
	whole bool
}

var works = []work{
	{name: "check", line: "check policy.yaml"},
	{name: "can", line: "can policy.yaml --user USER2 --right RIGHT --object OBJECT"},
	{name: "can-batch", line: "can policy.yaml --batch questions.csv"},
	{name: "who", line: "who policy.yaml --right RIGHT --object OBJECT"},
	{name: "suggest", line: "suggest policy.yaml --need NEED --need NEED2"},
	{name: "compare", line: "compare policy.yaml --role ROLE --user USER2"},
	{name: "access", line: "access policy.yaml", fills: true},
	{name: "diff", line: "diff policy.yaml newer.yaml"},
	{name: "update", line: "update project.yaml newer.yaml"},
	{name: "layout", line: "layout questions.csv"},
	{name: "run", line: "run policy.yaml script.scenario"},
	{name: "derive-oohru", line: "derive policy.yaml", fills: true},
	{name: "leak", line: "leak policy.yaml --right RIGHT --subject USER2 --object OBJECT --max-memory 4096 --timeout 0", fills: true, whole: true},
	{name: "verify", line: "verify policy.yaml", fills: true, whole: true},
	{name: "mine-roles", line: "mine policy.yaml --goal roles", fills: true, whole: true},
	{name: "mine-size", line: "mine policy.yaml", fills: true, whole: true},
	{name: "derive-json", line: "derive policy.yaml --format json", fills: true},
	{name: "derive-dot", line: "derive policy.yaml --format dot"},
	{name: "derive-svg", line: "derive policy.yaml --format svg"},
	{name: "derive-html", line: "derive policy.yaml --format html", fills: true, whole: true},
	{name: "derive-latex", line: "derive policy.yaml --format latex", fills: true, whole: true},
	{name: "convert-yaml", line: "convert policy.yaml --to yaml"},
	{name: "convert-json", line: "convert policy.yaml --to json"},
	{name: "convert-csv", line: "convert policy.yaml --to csv", fills: true},
	{name: "convert-markdown", line: "convert policy.yaml --to markdown", fills: true},
	{name: "convert-xlsx", line: "convert policy.yaml --to xlsx -o out/policy.xlsx", fills: true},
	{name: "convert-casbin", line: "convert policy.yaml --to casbin -o out"},
	{name: "convert-cedar", line: "convert policy.yaml --to cedar -o out"},
	{name: "convert-postgres", line: "convert policy.yaml --to postgres"},
	{name: "convert-kubernetes", line: "convert policy.yaml --to kubernetes"},
}

// limit is the most that ten times the work may cost.
const limit = 12

// leastMemory is the heap that Go starts with. Less above an idle process is lost among the pages of the program itself.
const leastMemory = 4 << 20

// BenchmarkGrowth reports how processor time and peak memory, above those of an idle process, grow
// for ten times the bytes that are read and written. It skips work that is refused.
func BenchmarkGrowth(b *testing.B) {
	root := cmp.Or(*keep, b.TempDir())
	if *program == "" {
		*program = filepath.Join(b.TempDir(), "rolewright")
		if output, err := exec.Command("go", "build", "-o", *program, "rolewright/cmd/rolewright").CombinedOutput(); err != nil {
			b.Fatalf("%v: %s", err, output)
		}
	}
	empty := &folder{path: b.TempDir(), names: strings.NewReplacer()}
	idle := empty.run(b, *program, "--version")
	for range 10 {
		idle.keepLeast(empty.run(b, *program, "--version"))
	}
	for _, s := range shapes {
		folders := map[int]*folder{}
		for _, w := range works {
			b.Run(s.name+"/"+w.name, func(b *testing.B) {
				size := s.size
				if w.fills {
					size = s.sizeToFill
				}
				for _, size := range []int{size, 10 * size} {
					if folders[size] == nil {
						folders[size] = newFolder(b, filepath.Join(root, fmt.Sprint(s.name, "-", size)), s.make(size))
					}
				}
				measure(b, w, folders[size], folders[10*size], idle)
			})
		}
	}
}

// measure sets one large run against the ten small ones around it. The machine's speed wanders, and the
// quickest of a few short runs would catch a good moment that no long run can.
func measure(b *testing.B, w work, smaller, larger *folder, idle figures) {
	small, large := smaller.first(b, w), larger.first(b, w)
	scale := 10 / max(10, large.size/small.size)
	var growths []float64
	for len(growths) == 0 || len(growths) < 3 && slices.Max(growths) > limit {
		var smallTime, largeTime float64
		for i := range 10 {
			got := smaller.run(b, *program, w.line)
			smallTime += (got.time - idle.time) / 10
			small.keepLeast(got)
			if i == 4 {
				got = larger.run(b, *program, w.line)
				largeTime = got.time - idle.time
				large.keepLeast(got)
			}
		}
		growths = append(growths, scale*largeTime/smallTime)
	}
	slices.Sort(growths)
	b.ReportMetric(large.time, "ns/op")
	b.ReportMetric(large.peak, "peak-B")
	b.ReportMetric(large.size/small.size, "size-growth")
	b.ReportMetric(growths[len(growths)/2], "time-growth")
	b.ReportMetric(scale*max(large.peak-idle.peak, leastMemory)/max(small.peak-idle.peak, leastMemory), "memory-growth")
}

// folder holds the files of one input.
type folder struct {
	path  string
	names *strings.Replacer
	size  float64
	// modelSize is that of the model's text, once it is known.
	modelSize float64
}

func newFolder(b *testing.B, path string, in input) *folder {
	questions, script := []byte("user,object,right\n"), []byte(nil)
	for i, q := range in.questions {
		questions = fmt.Appendf(questions, "%s,%s,%s\n", q.User, q.Object, q.Right)
		if i%100 == 0 {
			script = fmt.Appendf(script, "start %q\ntry %[1]q %q %q\nclose %[1]q\n", in.users[0], in.granted[0].Right, in.granted[0].Object)
		}
	}
	check(b, os.MkdirAll(path, 0o777))
	for name, content := range map[string][]byte{
		"policy.yaml": in.text, "questions.csv": questions, "script.scenario": script,
		"newer.yaml": bytes.Replace(in.text, []byte(in.change[0]), []byte(in.change[1]), 1),
	} {
		check(b, os.WriteFile(filepath.Join(path, name), content, 0o666))
	}
	f := &folder{path: path, size: float64(len(in.text)), names: strings.NewReplacer(
		"USER2", in.users[1], "ROLE", in.roles[1], "RIGHT", in.granted[0].Right, "OBJECT", in.granted[0].Object,
		"NEED2", in.granted[1].Need(), "NEED", in.granted[0].Need())}
	f.run(b, *program, "convert policy.yaml --to yaml -o project.yaml")
	return f
}

// figures are those of one run of a command.
type figures struct {
	// size is that of what it wrote, to which first adds what it read.
	time, peak, size float64
	// result is the exit code and a sum of all that was written.
	result  string
	refusal string
}

func (f *figures) keepLeast(other figures) {
	f.time, f.peak = min(f.time, other.time), min(f.peak, other.peak)
}

func (f *folder) first(b *testing.B, w work) figures {
	got := f.run(b, *program, w.line)
	if *against != "" {
		if other := f.run(b, *against, w.line); other.result != got.result {
			b.Errorf("%s gives %s, and the other program %s", f.path, got.result, other.result)
		}
	}
	if got.refusal != "" {
		b.Skip(got.refusal)
	}
	if w.name == "derive-oohru" {
		f.modelSize = got.size
	}
	if w.whole && f.modelSize == 0 {
		f.modelSize = f.run(b, *program, "derive policy.yaml").size
	}
	if w.whole {
		got.size += f.modelSize
	}
	got.size += f.size
	return got
}

// progress is what a command says every second, and so no part of its result.
var progress = regexp.MustCompile(`(?m)^searching: .*\n`)

// tally counts and sums what is written to it.
type tally struct {
	size int
	sum  uint32
}

func (t *tally) Write(data []byte) (int, error) {
	t.size, t.sum = t.size+len(data), crc32.Update(t.sum, crc32.IEEETable, data)
	return len(data), nil
}

func (f *folder) run(b *testing.B, program, line string) figures {
	out := filepath.Join(f.path, "out")
	check(b, os.RemoveAll(out))
	check(b, os.Mkdir(out, 0o777))
	// The child's peak starts from ours, which this resets.
	debug.FreeOSMemory()
	check(b, os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))

	var written tally
	var messages bytes.Buffer
	child := exec.CommandContext(b.Context(), program, strings.Fields(f.names.Replace(line))...)
	// With one thread, the collector's idle workers do not count as work.
	child.Dir, child.Env, child.Stdout, child.Stderr = f.path, append(os.Environ(), "GOMAXPROCS=1"), &written, &messages
	if err := child.Run(); child.ProcessState == nil || child.ProcessState.ExitCode() < 0 {
		b.Fatal(err)
	}
	state := child.ProcessState
	got := figures{time: float64(state.UserTime() + state.SystemTime()), peak: float64(state.SysUsage().(*syscall.Rusage).Maxrss << 10)}
	if state.ExitCode() == 2 {
		_, got.refusal, _ = strings.Cut(messages.String(), "error: ")
		if got.refusal == "" {
			b.Fatal(messages.String())
		}
	}
	_, _ = written.Write(progress.ReplaceAll(messages.Bytes(), nil))
	check(b, filepath.WalkDir(out, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		file, err := os.Open(path)
		if err == nil {
			defer file.Close()
			_, err = io.Copy(&written, file)
		}
		// A workbook counts as its sheets do, unpacked.
		if archive, err := zip.OpenReader(path); err == nil {
			defer archive.Close()
			for _, part := range archive.File {
				written.size += int(part.UncompressedSize64 - part.CompressedSize64)
			}
		}
		return err
	}))
	got.size, got.result = float64(written.size), fmt.Sprintf("exit %d, %d bytes, sum %08x", state.ExitCode(), written.size, written.sum)
	return got
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
