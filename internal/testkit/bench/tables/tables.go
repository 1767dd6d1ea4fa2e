package main

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
)

const (
	ours, casbin = "rolewright", "casbin"
	grant        = "grant"
	maxGrowth    = 12
)

// edit is a gesture of BenchmarkEdit.
type edit struct{ name, title string }

var (
	editsThatKeepNames = []edit{
		{grant, "Grant a right"}, {"assign", "Assign a role"}, {"join", "Join a group"}, {"inherit", "Link two roles"}, {"describe", "Describe a role"},
	}
	editsOfNames = []edit{{"add-role", "Add a role"}, {"add-user", "Add a user"}, {"rename", "Rename a role"}, {"remove", "Remove a user"}}
	allEdits     = slices.Concat(editsThatKeepNames, editsOfNames)
)

var inputs = []string{"medium", "large", "americas_small", "customer"}

func (r *results) tables() string {
	return r.machine() + r.targets() + r.decisions() + r.beside("Read the Casbin file and derive", "Derive", "Casbin, loading only") +
		r.beside("Every user's access, reading included", "Access", "Casbin") + r.edits() + r.browser() + r.verification() + r.clusters() + r.growth() + "\n"
}

func (r *results) machine() string {
	return fmt.Sprintf("\nMeasured on %s, %d cores, %s/%s, %s.\n", r.settings["cpu"], runtime.NumCPU(), r.settings["goos"], r.settings["goarch"], runtime.Version())
}

func table(title string, header ...string) string {
	return "\n### " + title + "\n\n" + row(header...) + "|" + strings.Repeat("---|", len(header)) + "\n"
}

func row(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func (r *results) time(work, input, engine string) float64 {
	return r.median(work, input, engine, "ns/op")
}

func (r *results) peak(work, input, engine string) float64 {
	return r.median(work, input, engine, "peak-B")
}

func (r *results) speedUp(work, input string) float64 {
	return r.time(work, input, casbin) / r.time(work, input, ours)
}

func (r *results) cedarByAttribute(input string) float64 {
	return min(r.time("Decision", input, "cedar-in"), r.time("Decision", input, "cedar-contains"))
}

func (r *results) overCedar(input string) float64 {
	return min(r.cedarByAttribute(input), r.time("Decision", input, "cedar-roles")) / r.time("Decision", input, ours)
}

func (r *results) editSpeedUp(input string) float64 {
	return r.time("Edit", input, casbin) / r.median("Edit", input, grant, "p95-ns")
}

// editGrowth is that of the worst of some edits.
func (r *results) editGrowth(edits ...edit) (worst float64) {
	for _, e := range edits {
		worst = max(worst, r.time("Edit", "large", e.name)/r.time("Edit", "medium", e.name))
	}
	return worst
}

func (r *results) click(input, unit string) float64 { return r.median("Click", input, ours, unit) }

func (r *results) timeGrowth(work string) float64 {
	if work == "Decision" {
		return r.time(work, "large", ours) / r.time(work, "medium", ours)
	}
	return r.median("Tenfold", strings.ToLower(work), ours, "time-growth")
}

func (r *results) memoryGrowth(work string) float64 {
	return r.peak(work, "large", ours) / r.peak(work, "medium", ours)
}

// netMemoryGrowth leaves out what the process takes before it does anything, which would flatter the ratio.
func (r *results) netMemoryGrowth(work string) float64 {
	net := func(input string) float64 { return r.peak(work, input, ours) - r.median(work, input, ours, "idle-B") }
	return net("large") / net("medium")
}

func (r *results) targets() string {
	text := table("Targets", "Work", "Target", "Measured", "")
	add := func(work, target string, measured float64, show func(float64) string, met bool) {
		verdict := "**missed**"
		if met {
			verdict = "met"
		} else if math.IsNaN(measured) {
			verdict = ""
		}
		text += row(work, target, show(measured), verdict)
	}
	faster := func(work, peer string, measured, least float64) {
		add(work, times(least)+" the speed of "+peer, measured, times, measured >= least)
	}
	atMost := func(work string, measured, most float64, show func(float64) string) {
		add(work, "at most "+show(most), measured, show, measured <= most)
	}
	faster("One decision, large", "Casbin", r.speedUp("Decision", "large"), 5000)
	faster("One decision, large", "the best Cedar", r.overCedar("large"), 5)
	atMost("One decision, large: allocations", r.median("Decision", "large", ours, "allocs/op"), 0, count)
	faster("Read and derive, large", "Casbin's loading", r.speedUp("Derive", "large"), 1)
	faster("Every user's access, large", "Casbin", r.speedUp("Access", "large"), 20)
	faster("One edit at the server, medium, p95", "Casbin's reloading", r.editSpeedUp("medium"), 1)
	atMost("One edit at the server, large against medium: the worst that keeps all names", r.editGrowth(editsThatKeepNames...), 3, times)
	atMost("One edit at the server, large against medium: the worst that adds, renames or removes", r.editGrowth(editsOfNames...), 3, times)
	cell, otherRow, role := r.click("medium", "cell-p95-ns"), r.click("medium", "other-row-p95-ns"), r.click("medium", "role-p95-ns")
	atMost("A click on a cell to its saved result: requests", r.click("medium", "requests"), 1, count)
	atMost("A click on a cell against one on a role, medium, p95", cell/role, 1.2, times)
	atMost("The same in another role's row, which also selects that role", otherRow/role, 1.2, times)
	atMost("A click to its result in the browser, medium, p95", max(cell, otherRow, role), 100e6, duration)
	atMost("Scrolling gcp-roles: long frames", r.scroll("long-frames"), 0, count)
	atMost("Medium to large: time, the worst work", max(r.timeGrowth("Decision"), r.timeGrowth("Derive"), r.timeGrowth("Access"), r.timeGrowth("Verify"), r.editGrowth(allEdits...)), maxGrowth, times)
	atMost("Medium to large: peak memory, the worst work", max(r.memoryGrowth("Derive"), r.memoryGrowth("Access"), r.memoryGrowth("Verify")), maxGrowth, times)
	atMost("Import, derive and verify customer: time", r.time("Verify", "customer", ours), 1e9, duration)
	atMost("Import, derive and verify customer: peak memory", r.peak("Verify", "customer", ours), 300e6, megabytes)
	atMost("A cluster of 500 namespaces: read and answer, against parsing", max(r.overParsing("large"), r.overParsing("real-roles")), 4, times)
	atMost("Ten times the namespaces: time or peak memory, the worst", r.clusterGrowth(), maxGrowth, times)
	return text
}

func (r *results) decisions() string {
	text := table("One decision", "Input", "Rolewright", "Casbin", "Cedar, a policy a role", "Cedar, by attributes", "Casbin ÷ ours", "Best Cedar ÷ ours")
	for _, input := range inputs {
		time := func(engine string) string { return duration(r.time("Decision", input, engine)) }
		text += row(input, time(ours), time(casbin), time("cedar-roles"), duration(r.cedarByAttribute(input)), times(r.speedUp("Decision", input)), times(r.overCedar(input)))
	}
	return text
}

func (r *results) beside(title, work, peer string) string {
	text := table(title, "Input", "Rolewright", peer, "Casbin ÷ ours", "Our peak memory", "Casbin's, loading only")
	for _, input := range inputs {
		text += row(input, duration(r.time(work, input, ours)), duration(r.time(work, input, casbin)), times(r.speedUp(work, input)),
			megabytes(r.peak(work, input, ours)), megabytes(r.peak("Derive", input, casbin)))
	}
	return text
}

func (r *results) edits() string {
	text := table("One edit at the server", "Input", "A grant, mean", "p95", "Casbin, reloading", "Casbin ÷ our p95")
	for _, input := range inputs {
		text += row(input, duration(r.time("Edit", input, grant)), duration(r.median("Edit", input, grant, "p95-ns")), duration(r.time("Edit", input, casbin)), times(r.editSpeedUp(input)))
	}
	text += table("Each kind of edit", "Edit", "Medium, mean", "Large, mean", "Large ÷ medium")
	for _, e := range allEdits {
		text += row(e.title, duration(r.time("Edit", "medium", e.name)), duration(r.time("Edit", "large", e.name)), times(r.editGrowth(e)))
	}
	return text
}

func (r *results) scroll(unit string) float64 { return r.median("Scroll", "gcp-roles", "frames", unit) }

func (r *results) browser() string {
	text := table("In the browser", "Input", "Click on a cell, median", "p95", "In another row, median", "p95", "Click on a role, median", "p95")
	for _, input := range inputs {
		click := func(on, unit string) string { return duration(r.click(input, on+"-"+unit)) }
		text += row(input, click("cell", "p50-ns"), click("cell", "p95-ns"), click("other-row", "p50-ns"), click("other-row", "p95-ns"), click("role", "p50-ns"), click("role", "p95-ns"))
	}
	return text + fmt.Sprintf("\nScrolling the matrix of gcp-roles: %s frames, p95 %s; frames of 50 ms or more: %s.\n",
		count(r.scroll("frames")), duration(r.scroll("p95-ns")), count(r.scroll("long-frames")))
}

func (r *results) verification() string {
	text := table("Import, derive and verify", "Input", "Time", "Peak memory")
	for _, input := range append(inputs, "gcp-roles") {
		text += row(input, duration(r.time("Verify", input, ours)), megabytes(r.peak("Verify", input, ours)))
	}
	return text
}

func (r *results) overParsing(input string) float64 {
	return r.median("Cluster", input, ours, "x-parsing")
}

func (r *results) clusterGrowth() float64 {
	growth := func(engine, unit string) float64 {
		return r.median("Cluster", "large", engine, unit) / r.median("Cluster", "small", engine, unit)
	}
	return max(growth(ours, "ns/op"), growth("verify", "ns/op"), growth("verify", "peak-B"))
}

func (r *results) clusters() string {
	text := table("A Kubernetes cluster", "Input", "Read and answer", "Only parsing its YAML", "Ours ÷ parsing", "Import, derive and verify", "Its peak memory")
	for _, input := range [][2]string{{"small", "50 namespaces"}, {"large", "500 namespaces"}, {"real-roles", "500, with the real roles"}} {
		time := func(engine string) string { return duration(r.time("Cluster", input[0], engine)) }
		text += row(input[1], time(ours), duration(r.median("Cluster", input[0], ours, "parsing-ns")), times(r.overParsing(input[0])), time("verify"), megabytes(r.peak("Cluster", input[0], "verify")))
	}
	return text
}

func (r *results) growth() string {
	text := table("Growth from medium to large", "Work", "Time", "Peak memory", "Peak memory above an idle process")
	text += row("One decision", times(r.timeGrowth("Decision")), "", "")
	for _, work := range [][2]string{{"Derive", "Read and derive"}, {"Access", "Every user's access"}, {"Verify", "Import, derive and verify"}} {
		text += row(work[1], times(r.timeGrowth(work[0])), times(r.memoryGrowth(work[0])), times(r.netMemoryGrowth(work[0])))
	}
	return text
}
