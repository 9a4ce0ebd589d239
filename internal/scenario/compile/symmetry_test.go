package compile

import (
	"fmt"
	"slices"
	"testing"

	"heur/internal/cyclic"
	"heur/tension"
)

// symmetric reports whether some pairing of A's trains, and some axis, make it symmetric at both its stations.
func (v view) symmetric(sum, every int) bool {
	out := [][]int{v.departures("A>", "X"), v.arrivals("A>", "Y")}
	back := [][]int{v.arrivals("A<", "X"), v.departures("A<", "Y")}
	n := len(out[0])
	mirrored := func(first, sum int) bool {
		for k := range n {
			for i := range out {
				if cyclic.Mod(out[i][k]+back[i][cyclic.Mod(first-k, n)]-sum, v.period) != 0 {
					return false
				}
			}
		}
		return true
	}
	for first := range n {
		for shift := 0; shift < v.period; shift += every {
			if mirrored(first, sum+shift) {
				return true
			}
		}
	}
	return false
}

// Where vehicles go on by number, any train may be the image of the first.
func TestSymmetryWithFixedCirculations(t *testing.T) {
	for _, c := range []struct {
		line       string
		sum, every int
	}{
		{"trains: 2, symmetry: true", 0, 12},
		{"trains: 3, symmetry: 1", 2, 12},
		{"trains: 2, tolerance: 1, symmetry: true", 0, 12},
		{"every: [2, 4], symmetry: 0.5", 1, 12},
		{"every: [5, 7], every_back: [5, 7], symmetry: true", 0, 12},
		{"trains: 1, symmetry: {axis: 1, every: 6}", 2, 6},
		{"trains: 3, symmetry: {every: 6}", 0, 6},
	} {
		t.Run(c.line, func(t *testing.T) {
			p := mustLoad(t, fmt.Sprintf("period: 12\nsymmetry: 0\nlines: {A: {%s, flexible: false, stops: {X: , Y: {run: 2, run_back: 2-3}}}}", c.line))
			agree(t, p, meaning{given: []tension.Kind{tension.Sync}, valid: func(v view) bool { return v.symmetric(c.sum, c.every) }})
		})
	}
}

// Elsewhere the numbers mean nothing, so the network need admit only one numbering of each symmetric timetable.
func TestSymmetryUpToTheNumbers(t *testing.T) {
	for _, c := range []struct {
		line       string
		sum, every int
	}{
		{"trains: 2, symmetry: {every: 6}", 0, 6},
		{"trains: 3, symmetry: {axis: 1, every: 6}", 2, 6},
		{"every: [2, 3, 7], symmetry: 2", 4, 12},
		{"trains: 2, tolerance: 1, symmetry: {every: 6}", 0, 6},
	} {
		p := mustLoad(t, fmt.Sprintf("period: 12\nsymmetry: 0\nlines: {A: {%s, stops: {X: , Y: 2}}}", c.line))
		n := p.Network
		v := newView(n)
		admitted, meant := map[string]bool{}, map[string]bool{}
		ofTrains := func(a tension.Activity) bool { return a.Kind == tension.Drive || a.Kind == tension.Sync }
		enumerate(n, v.times, func(e tension.Event) bool { return e.Line != "" }, ofTrains, func() {
			key := fmt.Sprint(slices.Sorted(slices.Values(v.departures("A>", "X"))), slices.Sorted(slices.Values(v.departures("A<", "Y"))))
			admitted[key] = admitted[key] || complete(n, v.times) != nil
			meant[key] = meant[key] || v.symmetric(c.sum, c.every)
		})
		for key := range meant {
			if admitted[key] != meant[key] {
				t.Errorf("%s: the departures %s are symmetric: %v, admitted: %v", c.line, key, meant[key], admitted[key])
			}
		}
	}
}

func TestWhatSymmetryLeavesFree(t *testing.T) {
	for line, want := range map[string]int{
		"stops: {X: , Y: 5, Z: 5}":                                  4,
		"symmetry: false, stops: {X: , Y: 5, Z: 5}":                 0,
		"stops: {X: , Y: {run: 5, asymmetric: after}, Z: 5}":        3,
		"stops: {X: , Y: {run: 5, asymmetric: both}, Z: 5}":         2,
		"stops: {X: , Y: 5, Z: 5}, stops_back: {Z: , W: 4, X: 6}":   2,
		"stops: {X: , Y: 5, Z: 5, X: 5}":                            6,
		"external: true, symmetry: true, stops: {X: , Y: 5, Z: 50}": 4,
	} {
		p := mustLoad(t, "period: 60\nsymmetry: true\nlines: {A: {"+line+"}}")
		if got := len(p.Network.Symmetry.Pairs); got != want {
			t.Errorf("%s: %d pairs, want %d", line, got, want)
		}
	}
}
