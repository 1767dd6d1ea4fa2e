package layout

import "testing"

// BenchmarkQuality reports the mean crossings and area of 200 hierarchies of 8 to 27 boxes.
func BenchmarkQuality(b *testing.B) {
	const samples = 200
	var crossings, area float64
	for b.Loop() {
		crossings, area = 0, 0
		for seed := range uint64(samples) {
			count := 8 + int(seed%20)
			sizes, edges := randomHierarchy(seed, count, count*3/2, count)
			d := Layered(sizes, edges, false)
			crossings, area = crossings+float64(crossedLines(d, edges)), area+d.Width*d.Height
		}
	}
	b.ReportMetric(crossings/samples, "crossings")
	b.ReportMetric(area/samples, "area")
}

// crossedLines counts the crossings of links as they are drawn, bends and all.
func crossedLines(d Drawing, edges []Edge) (count int) {
	var segments [][2]Point
	for i, e := range edges {
		from := d.Centres[e.Heir]
		for _, to := range append(d.Bends[i][:len(d.Bends[i]):len(d.Bends[i])], d.Centres[e.Parent]) {
			segments, from = append(segments, [2]Point{from, to}), to
		}
	}
	side := func(s [2]Point, p Point) float64 {
		return (s[1].X-s[0].X)*(p.Y-s[0].Y) - (s[1].Y-s[0].Y)*(p.X-s[0].X)
	}
	for i, a := range segments {
		for _, b := range segments[:i] {
			if side(a, b[0])*side(a, b[1]) < 0 && side(b, a[0])*side(b, a[1]) < 0 {
				count++
			}
		}
	}
	return count
}
