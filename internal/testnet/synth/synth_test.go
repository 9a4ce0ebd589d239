package synth_test

import (
	"reflect"
	"strings"
	"testing"

	"heur/internal/testnet/synth"
	"heur/tension"
)

func TestTheHiddenTimetableIsValid(t *testing.T) {
	for _, period := range []int{20, 60, 61, 3600, tension.MaxPeriod} {
		size := synth.Tight
		size.Period = period
		n, hidden, err := synth.Hidden(size, 1)
		if err != nil {
			t.Fatal(err)
		}
		if err := n.Validate(); err != nil || !n.Check(hidden).Valid() {
			t.Errorf("period %d: error %v, verdict %+v", period, err, n.Check(hidden))
		}
		kinds := map[tension.Kind]int{}
		for _, a := range n.Activities {
			kinds[a.Kind]++
		}
		if want := (map[tension.Kind]int{tension.Drive: 400, tension.Wait: 360, tension.Headway: 3000, tension.Change: 660}); !reflect.DeepEqual(kinds, want) {
			t.Errorf("period %d: activities %v, want %v", period, kinds, want)
		}
	}
}

func TestTheSeedDecides(t *testing.T) {
	first, _, _ := synth.Hidden(synth.Tight, 1)
	again, _, _ := synth.Hidden(synth.Tight, 1)
	other, _, _ := synth.Hidden(synth.Tight, 2)
	if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) {
		t.Error("networks are not equal exactly if their seeds are")
	}
}

func TestCopiesCostLittleMoreThanTheirOriginals(t *testing.T) {
	n, hidden, _ := synth.Hidden(synth.Tight, 1)
	copies, err := synth.Copies(n, 3, 1)
	if err != nil {
		t.Fatal(err)
	}
	var timetable tension.Timetable
	for range 3 {
		timetable = append(timetable, hidden...)
	}
	links := len(copies.Activities) - 3*len(n.Activities)
	extra := copies.WeightedSlack(copies.Tensions(timetable)) - 3*n.WeightedSlack(n.Tensions(hidden))
	if !copies.Check(timetable).Valid() || links != 10 || extra <= 0 || extra > 10*59 {
		t.Errorf("%d links cost %v, verdict %+v", links, extra, copies.Check(timetable))
	}
}

func TestImpossibleSizesAreRefused(t *testing.T) {
	for want, size := range map[string]synth.Size{
		"period 5":  {Period: 5, Lines: 2, Drives: 1},
		"two lines": {Period: 60, Lines: 1, Drives: 1},
		"negative":  {Period: 60, Lines: 2, Drives: 1, Changes: -1},
		"limit":     {Period: 60, Lines: 1 << 30, Drives: 1 << 30},
	} {
		if _, _, err := synth.Hidden(size, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, n := range map[string]*tension.Network{
		"nothing":     {Period: 60},
		"fixed times": {Period: 60, Events: []tension.Event{{Origin: true}}},
		"limit":       {Period: 60, Events: make([]tension.Event, 2)},
	} {
		if _, err := synth.Copies(n, tension.MaxEvents, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
