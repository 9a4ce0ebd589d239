package portfolio

import (
	"testing"

	"heur/tension"
)

// A train leaves at 3 or 4, and its image may fall on the return at 0 or 6 later.
func TestHoldingAnImageKeepsItsChoice(t *testing.T) {
	const origin, out, back, image = 0, 1, 2, 3
	n := &tension.Network{
		Period: 12,
		Events: []tension.Event{origin: {Origin: true}, out: {Line: "A"}, back: {Line: "A"}, image: {}},
		Activities: []tension.Activity{
			{Tail: origin, Head: out, Lower: 3, Upper: 4},
			{Tail: image, Head: back, Lower: 0, Upper: 6},
			{Tail: image, Head: back, Lower: 6, Upper: 12},
		},
		Symmetry: &tension.Symmetry{Pairs: [][2]int{{out, image}}},
	}
	s := &search{network: n, images: imageChoices(n)}
	held := s.holding(tension.Timetable{0, 3, 3, 9})
	moved, jumped := tension.Timetable{0, 4, 2, 8}, tension.Timetable{0, 3, 9, 9}
	if !n.Check(moved).Valid() || !n.Check(jumped).Valid() {
		t.Fatal("the network must allow both images")
	}
	if !held.Check(moved).Valid() || held.Check(jumped).Valid() {
		t.Errorf("the held network has the activities %+v", held.Activities)
	}
}
