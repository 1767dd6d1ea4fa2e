package bench

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"rolewright/internal/testkit/browsertest"
	"rolewright/internal/testkit/servertest"
)

func openEditor(b *testing.B, in input, query string) *browsertest.Tab {
	server := servertest.Start(b)
	tab := browsertest.Open(b, server.URL+"/projects/"+server.CreatePolicy(in.policy)+query)
	tab.WaitFor("#verdict")
	tab.WaitFor("#permission-grid [role=gridcell]")
	return tab
}

// timeClicks makes window.clicked the milliseconds from the release of the mouse to the first frame that shows the
// server's answer, the grid's cells included. window.asked lists what was fetched since the release.
const timeClicks = `const fetchPlainly = fetch;
window.asked = [];
window.fetch = (url, options) => (asked.push(url.match(/([a-z]+)(\?|$)/)[1]), fetchPlainly(url, options));
window.addEventListener("pointerup", ({ timeStamp }) => {
	asked = [];
	const frame = () => new Promise(resolve => requestAnimationFrame(resolve));
	window.clicked = new Promise(resolve => document.addEventListener("screen", resolve, { once: true })).then(async () => {
		do await frame(); while (document.querySelector("[aria-busy]"));
		await new Promise(resolve => setTimeout(resolve));
		return performance.now() - timeStamp;
	});
}, true)`

// emptyCell is in the second row, and the click on a role goes back to the first.
const emptyCell = `#permission-grid [role=gridcell][class=""][data-at^="1 "]`

// BenchmarkClick clicks cells and roles in turn, so that both meet the same state of the machine.
func BenchmarkClick(b *testing.B) {
	forEach(b, withUsers, func(b *testing.B, in input) {
		b.Run("rolewright", func(b *testing.B) {
			tab := openEditor(b, in, "?view=roles&as=grid")
			tab.Do(timeClicks)
			times, requests := map[string][]float64{}, 0
			click := func(name, selector string) {
				tab.Click(selector)
				times[name] = append(times[name], browsertest.ReadOnce[float64](tab, "window.clicked")*float64(time.Millisecond))
			}
			for revision := 1; b.Loop(); {
				// The first click selects the cell's role too, and the second finds it selected.
				for _, name := range []string{"other-row", "cell"} {
					click(name, emptyCell)
					// This is read once the page is at rest, so a fetch that came after the answer would count.
					requests = max(requests, browsertest.ReadOnce[int](tab, `asked.filter(route => route !== "review").length`))
					tab.Press("Ctrl+z")
					revision += 2
					tab.WaitFor(fmt.Sprintf(`#editor[data-revision="%d"]`, revision))
				}
				click("role", "#role-list .choices a[aria-current=false]")
			}
			for name, list := range times {
				reportPercentiles(b, name+"-", list)
			}
			b.ReportMetric(float64(requests), "requests")
		})
	})
}

// BenchmarkScroll turns the wheel over the matrix, down and to the right, and times every frame.
func BenchmarkScroll(b *testing.B) {
	forEach(b, []string{"gcp-roles"}, func(b *testing.B, in input) {
		b.Run("frames", func(b *testing.B) {
			tab := openEditor(b, in, "?view=permissions&as=grid")
			at := tab.Centre("#permission-grid .scroller")
			tab.Do(`window.frames_ = []; let last = performance.now();
				requestAnimationFrame(function tick() { const now = performance.now(); frames_.push((now - last) * 1e6); last = now; requestAnimationFrame(tick); })`)
			for i := 0; b.Loop(); i++ {
				tab.Wheel(at, float64(240*(i%2)), float64(240*(1-i%2)))
			}
			frames := browsertest.ReadOnce[[]float64](tab, "frames_")
			tab.Wait(`document.querySelector("#permission-grid .scroller").scrollTop > 0 || ` + fmt.Sprint(b.N < 2))
			reportPercentiles(b, "", frames)
			// Chromium calls a frame long from 50 ms on.
			firstLong, _ := slices.BinarySearch(frames, float64(50*time.Millisecond))
			b.ReportMetric(float64(len(frames)-firstLong), "long-frames")
			b.ReportMetric(float64(len(frames)), "frames")
		})
	})
}

// reportPercentiles sorts the nanoseconds.
func reportPercentiles(b *testing.B, prefix string, times []float64) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2], prefix+"p50-ns")
	b.ReportMetric(times[(len(times)*95+99)/100-1], prefix+"p95-ns")
}
