package browsertest

import (
	"github.com/chromedp/cdproto/input"
)

// Pinch puts two fingers down on either side of a point, and moves them from one distance apart to another.
func (tab *Tab) Pinch(at Point, from, to float64) {
	tab.t.Helper()
	fingers := func(apart float64) []*input.TouchPoint {
		return []*input.TouchPoint{{X: at.X - apart/2, Y: at.Y, ID: new(1.0)}, {X: at.X + apart/2, Y: at.Y, ID: new(2.0)}}
	}
	call(tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchStart", TouchPoints: fingers(from)})
	const steps = 4
	for step := range steps {
		call(tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchMove", TouchPoints: fingers(from + (to-from)*float64(step+1)/steps)})
	}
	call(tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchEnd", TouchPoints: []*input.TouchPoint{}})
}
