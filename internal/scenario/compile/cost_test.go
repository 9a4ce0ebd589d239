package compile

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"heur/tension"
)

var scenarioCount = flag.Int("costs", 250, "the number of random scenarios on which the objective is compared with the cost")

// dice writes the parts of a random scenario.
type dice struct{ *rand.Rand }

func (d dice) oneOf(words ...string) string { return words[d.IntN(len(words))] }

// maybe returns one of the words half the time.
func (d dice) maybe(words ...string) string { return d.oneOf("", d.oneOf(words...)) }

func (d dice) frequency() string {
	return d.oneOf("trains: 1", "trains: 2", "every: 8", "trains: 2, tolerance: 1", "trains: 3, tolerance: 1",
		"every: [10, 14]", "every: [5, 7]", "every: [3, 9, 12]", "every: [9, 15], tolerance: 1")
}

func (d dice) line(from, frequency string) string {
	stops := d.oneOf(
		"{%s: , H: 5}", "{%s: , H: 4-5}", "{%s: , M: {run: 3, dwell: 1-2}, H: 4}",
		"{%s: , M: {run: 3, optional: true, dwell: 2, price: 3}, H: 4}",
		"{H: , %s: 5, M: 3, H: 7}", "{%s: , H: 9}, stops_back: {H: , M: 3, Q: 4}")
	return fmt.Sprintf("{%s, passengers: 7, stops: %s%s%s%s}", frequency, fmt.Sprintf(stops, from),
		d.maybe(", flexible: false"), d.maybe(", turnaround: 2", ", turnaround: 1-3", ", turnaround: 1-9"),
		d.maybe("", ", symmetry: 2", ", symmetry: {every: 12}", ", symmetry: true"))
}

// scenario has two lines that meet at H.
func (d dice) scenario() string {
	first := d.frequency()
	second := d.oneOf(first, d.frequency())
	turn := d.oneOf("1", "1-2", "2-7", "1-3, price: 9") + d.oneOf("", ", flexible: false")
	return strings.Join([]string{
		"period: 24",
		fmt.Sprintf("lines: {A: %s, B: %s}", d.line("X", first), d.line("Y", second)),
		fmt.Sprintf("changes: {time: 3, passengers: 5%s}", d.maybe(", within: {wait: 2, price: 11}", ", buffer: 1")),
		d.maybe("connections: {c: {at: H, from: A, to: B, passengers: 13, time: " + d.oneOf("4", "3-4", "3-4, price: 6") + "}}"),
		d.maybe(
			fmt.Sprintf("turnarounds: {ab: {at: H, from: A, to: B, time: %[1]s}, ba: {at: H, from: B, to: A, time: %[1]s}}", turn),
			fmt.Sprintf("turnarounds: {pool: {at: H, from: [A, B], to: [B, A], time: %s%s}}", turn, d.maybe(", tolerance: 0", ", tolerance: 1")),
			"turnarounds: {one: {at: H, from: [A train 1, B train 1], to: [B train 1, A train 1], time: 1, flexible: false}}"),
		d.maybe("new_tracks: {n: {track: [X, H], run: 2, price: 17}}", "windows: {w: {arrival: A out, at: H, time: 3-5, price: 8}}"),
		fmt.Sprintf("vehicles: {price: 19%s}", d.maybe(", max: 5", ", max: 9")),
	}, "\n")
}

// sample returns a random timetable that keeps all activities and the symmetry, or nil if it finds none soon.
func sample(n *tension.Network, rng *rand.Rand) tension.Timetable {
	due, image := make([][]tension.Activity, len(n.Events)), map[int]int{}
	if n.Symmetry != nil {
		for _, pair := range n.Symmetry.Pairs {
			image[max(pair[0], pair[1])] = min(pair[0], pair[1])
		}
	}
	for _, a := range n.Activities {
		due[max(a.Tail, a.Head)] = append(due[max(a.Tail, a.Head)], a)
	}
	t, budget := make(tension.Timetable, len(n.Events)), 2000
	var step func(e int) bool
	step = func(e int) bool {
		if e == len(t) {
			return true
		}
		times := rng.Perm(n.Period)
		if other, mirrored := image[e]; mirrored {
			times = []int{(n.Symmetry.Sum - t[other] + n.Period) % n.Period}
		} else if n.Events[e].Origin {
			times = []int{0}
		}
		budget--
		return slices.ContainsFunc(times, func(time int) bool {
			t[e] = time
			return budget > 0 && !slices.ContainsFunc(due[e], func(a tension.Activity) bool { return breaks(n, t, a) }) && step(e+1)
		})
	}
	if !step(0) {
		return nil
	}
	return t
}

// The network's objective must be the cost that package describe counts, and its limit the cap.
func TestObjectiveIsTheCost(t *testing.T) {
	var judged, overCap, choices int
	for seed := range *scenarioCount {
		d := dice{rand.New(rand.NewPCG(uint64(seed), 1))}
		text := d.scenario()
		p, err := load(t, text)
		if err != nil {
			continue
		}
		n := p.Network
		for range 10 {
			timetable := sample(n, d.Rand)
			if timetable == nil {
				break
			}
			o := p.Evaluate(timetable)
			if got := objective(n, timetable); math.Abs(got-o.Cost) > 1e-5 {
				t.Fatalf("seed %d: the objective of %v is %g, and its cost %g\n%s", seed, timetable, got, o.Cost, text)
			}
			limit := p.scenario.Vehicles.Max
			over := limit.Given() && o.Vehicles > limit.Value
			if valid := n.Check(timetable).Valid(); valid == over {
				t.Fatalf("seed %d: %v needs %d vehicles, and valid is %v\n%s", seed, timetable, o.Vehicles, valid, text)
			}
			judged, choices = judged+1, choices+min(1, len(n.Choices))
			if over {
				overCap++
			}
		}
	}
	if judged < *scenarioCount || overCap == 0 || choices == 0 || choices == judged {
		t.Errorf("the cases show too little: %d timetables, %d over the cap, %d with choices", judged, overCap, choices)
	}
}
