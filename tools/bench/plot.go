package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"heur/internal/files/atomicfile"
)

// The plot's size, and the box in which its points lie.
const (
	width, height            = 640, 320
	left, right, top, bottom = 60, 540, 60, 260
)

// writePlot draws the mean gap, with a bar from the best seed to the worst, over a logarithmic time.
func writePlot(path string, points []point) error {
	low, high, first, last := 0.0, 0.01, math.Inf(1), math.Inf(-1)
	for _, p := range points {
		low, high = min(low, slices.Min(p.gaps)), max(high, slices.Max(p.gaps))
		first, last = min(first, math.Log(p.time.Seconds())), max(last, math.Log(p.time.Seconds()))
	}
	x := func(p point) float64 {
		return left + (right-left)*(math.Log(p.time.Seconds())-first)/max(last-first, 1)
	}
	y := func(gap float64) float64 { return bottom - (bottom-top)*(gap-low)/(high-low) }

	var svg bytes.Buffer
	text := func(x, y float64, anchor, words string) {
		fmt.Fprintf(&svg, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, words)
	}
	line := func(x1, y1, x2, y2 float64, style string) {
		fmt.Fprintf(&svg, "<path d='M%.1f %.1fL%.1f %.1f' %s/>\n", x1, y1, x2, y2, style)
	}
	fmt.Fprintf(&svg, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%[1]d' font-family='sans-serif' font-size='13'>\n", width, height)
	fmt.Fprintln(&svg, "<rect width='100%' height='100%' fill='white'/>")
	text(width/2, 22, "middle", "Mean gap to the records, with the range over seeds")
	line(left-30, y(0), width-20, y(0), "stroke='#888' stroke-dasharray='4 4'")
	text(width-20, y(0)-6, "end", "the records")
	for i, p := range points {
		mean := stat.Mean(p.gaps, nil)
		if i > 0 {
			line(x(points[i-1]), y(stat.Mean(points[i-1].gaps, nil)), x(p), y(mean), "stroke='#1f6fb2' stroke-width='2'")
		}
		line(x(p), y(slices.Min(p.gaps)), x(p), y(slices.Max(p.gaps)), "stroke='#1f6fb2' stroke-width='7' opacity='0.4'")
		fmt.Fprintf(&svg, "<circle cx='%.1f' cy='%.1f' r='4' fill='#1f6fb2'/>\n", x(p), y(mean))
		text(x(p)+8, y(mean)-9, "start", fmt.Sprintf("%+.2f%%", mean))
		text(x(p), bottom+28, "middle", fmt.Sprintf("%g s", p.time.Seconds()))
	}
	text((left+right)/2, bottom+50, "middle", "time limit")
	fmt.Fprintln(&svg, "</svg>")
	return atomicfile.WriteBytes(path, svg.Bytes())
}
