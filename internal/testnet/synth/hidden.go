// Package synth invents networks for tests and benchmarks. The same arguments always give the same network.
package synth

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"

	"heur/internal/cyclic"
	"heur/tension"
)

// Size describes a network with a hidden timetable.
type Size struct {
	Period int
	Lines  int
	// Drives is the number of drives on each line, with a stop between each two.
	Drives int
	// Headways keep two departures, or two arrivals, a twentieth of the period apart.
	Headways int
	// Connections are changes that may vary by a twentieth of the period.
	Connections int
	// Changes have a weight, but any duration will do.
	Changes int
}

// Tight is a size at which valid timetables are hard to come by.
var Tight = Size{Period: 60, Lines: 40, Drives: 10, Headways: 3000, Connections: 60, Changes: 600}

// minPeriod leaves room for a twentieth of the period.
const minPeriod = 20

func (s Size) validate() error {
	switch events := 2 * float64(s.Lines) * float64(s.Drives); {
	case s.Period < minPeriod || s.Period > tension.MaxPeriod:
		return fmt.Errorf("period %d is not between %d and %d", s.Period, minPeriod, tension.MaxPeriod)
	case s.Lines < 2 || s.Drives < 1:
		return errors.New("a network needs at least two lines with a drive each")
	case min(s.Headways, s.Connections, s.Changes) < 0:
		return errors.New("a number of activities is negative")
	default:
		return checkLimits(events, events+float64(s.Headways)+float64(s.Connections)+float64(s.Changes))
	}
}

func checkLimits(events, activities float64) error {
	if events > tension.MaxEvents || activities > tension.MaxActivities {
		return fmt.Errorf("the network would pass the limit of %d events or %d activities", tension.MaxEvents, tension.MaxActivities)
	}
	return nil
}

// Hidden draws a timetable, and then a network in which it is valid.
func Hidden(size Size, seed uint64) (*tension.Network, tension.Timetable, error) {
	if err := size.validate(); err != nil {
		return nil, nil, err
	}
	b := &builder{Size: size, random: rand.New(rand.NewPCG(seed, 0)), network: &tension.Network{Period: size.Period}}
	for line := range size.Lines {
		b.addLine(strconv.Itoa(line + 1))
	}
	for range size.Headways {
		if !b.addHeadway() {
			return nil, nil, errors.New("the lines run too close together for headways: try another seed")
		}
	}
	for range size.Connections {
		b.addConnection()
	}
	for range size.Changes {
		arrival, departure := b.pair(arriving, departing)
		b.add(tension.Change, arrival, departure, b.margin(), size.Period-1, b.between(1, 50))
	}
	return b.network, b.times, nil
}

// The events of a drive, in the order in which they are numbered.
const (
	departing = iota
	arriving
)

type builder struct {
	Size
	random  *rand.Rand
	network *tension.Network
	times   tension.Timetable
}

func (b *builder) between(low, high int) int { return low + b.random.IntN(high-low+1) }

// margin is three minutes of an hour.
func (b *builder) margin() int { return b.Period / minPeriod }

func (b *builder) add(kind tension.Kind, tail, head, lower, span, weight int) {
	addActivity(b.network, tension.Activity{Kind: kind, Tail: tail, Head: head, Lower: lower, Upper: lower + span, Weight: float64(weight)})
}

func (b *builder) addLine(line string) {
	time := b.random.IntN(b.Period)
	event := func(kind tension.Kind) {
		addEvent(b.network, tension.Event{Kind: kind, Line: line})
		b.times = append(b.times, time%b.Period)
	}
	advance := func(by tension.Kind, lower, span int, to tension.Kind) {
		time += lower + b.between(0, span)
		event(to)
		b.add(by, len(b.times)-2, len(b.times)-1, lower, span, b.between(50, 500))
	}
	event(tension.Departure)
	for drive := range b.Drives {
		if drive > 0 {
			advance(tension.Wait, (b.margin()+2)/3, b.between(1, b.margin()), tension.Departure)
		}
		advance(tension.Drive, b.between(b.margin(), 5*b.margin()), b.between(0, 2*b.margin()/3), tension.Arrival)
	}
}

// pair draws two events of different lines, each departing or arriving.
func (b *builder) pair(first, second int) (int, int) {
	line := b.random.IntN(b.Lines)
	other := (line + b.between(1, b.Lines-1)) % b.Lines
	return 2*(line*b.Drives+b.random.IntN(b.Drives)) + first, 2*(other*b.Drives+b.random.IntN(b.Drives)) + second
}

func (b *builder) gap(from, to int) int { return cyclic.Mod(b.times[to]-b.times[from], b.Period) }

// addHeadway reports whether it found two events that are far enough apart.
func (b *builder) addHeadway() bool {
	const tries = 1000
	for range tries {
		kind := b.between(departing, arriving)
		if v, w := b.pair(kind, kind); min(b.gap(v, w), b.gap(w, v)) >= b.margin() {
			b.add(tension.Headway, v, w, b.margin(), b.Period-2*b.margin(), 0)
			return true
		}
	}
	return false
}

func (b *builder) addConnection() {
	arrival, departure := b.pair(arriving, departing)
	lower := cyclic.Mod(b.gap(arrival, departure)-b.between(0, b.margin()), b.Period)
	b.add(tension.Change, arrival, departure, lower, b.margin(), b.between(10, 100))
}

// addEvent and addActivity number what they add from 1.
func addEvent(n *tension.Network, e tension.Event) {
	e.ID = strconv.Itoa(len(n.Events) + 1)
	n.Events = append(n.Events, e)
}

func addActivity(n *tension.Network, a tension.Activity) {
	a.ID, a.Source = strconv.Itoa(len(n.Activities)+1), tension.Source{}
	n.Activities = append(n.Activities, a)
}
