package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// results holds every run's figure, by the benchmark's name and the unit.
type results struct {
	figures    map[[2]string][]float64
	settings   map[string]string // the lines such as "cpu: …"
	names      []string          // of the benchmarks, in order
	incomplete bool              // a figure was asked for and is missing
}

func parse(output string) *results {
	r := &results{figures: map[[2]string][]float64{}, settings: map[string]string{}}
	for line := range strings.Lines(output) {
		words := strings.Fields(line)
		if len(words) < 4 || !strings.HasPrefix(line, "Benchmark") {
			key, value, _ := strings.Cut(line, ":")
			r.settings[key] = strings.TrimSpace(value)
			continue
		}
		// The name ends with the number of cores, unless there is one.
		name := strings.TrimSuffix(strings.TrimRight(strings.TrimPrefix(words[0], "Benchmark"), "0123456789"), "-")
		r.names = append(r.names, name)
		for i := 2; i+1 < len(words); i += 2 {
			if value, err := strconv.ParseFloat(words[i], 64); err == nil {
				key := [2]string{name, words[i+1]}
				r.figures[key] = append(r.figures[key], value)
			}
		}
	}
	return r
}

// median is NaN for what was not measured, and so is all that is worked out from it.
func (r *results) median(work, input, engine, unit string) float64 {
	runs := slices.Sorted(slices.Values(r.figures[[2]string{work + "/" + input + "/" + engine, unit}]))
	if len(runs) == 0 {
		r.incomplete = true
		return math.NaN()
	}
	return (runs[len(runs)/2] + runs[(len(runs)-1)/2]) / 2
}

const notMeasured = "not measured"

// rounded keeps three digits, and separates thousands.
func rounded(value float64, unit string) string {
	if math.IsNaN(value) {
		return notMeasured
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 2, 64), 64)
	digits := strconv.FormatFloat(value, 'f', -1, 64)
	for i := len(digits) - 3; i > 0 && value >= 1000; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits + unit
}

func duration(nanoseconds float64) string {
	for _, unit := range []string{" ns", " µs", " ms"} {
		if nanoseconds < 999.5 {
			return rounded(nanoseconds, unit)
		}
		nanoseconds /= 1000
	}
	return rounded(nanoseconds, " s")
}

func megabytes(bytes float64) string { return rounded(math.Round(bytes/1e6), " MB") }
func count(number float64) string    { return rounded(number, "") }
func times(ratio float64) string     { return rounded(ratio, "×") }
