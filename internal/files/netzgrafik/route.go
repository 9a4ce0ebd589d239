package netzgrafik

import (
	"math"
	"slices"

	"heur/internal/cyclic"
)

// Route is a trainrun's sections from one terminus to the other.
type Route struct {
	*Trainrun
	// Out and Back have the ends from which the train leaves, in running order. A
	// one-way train runs out. Any other runs out from where the editor counts its hour.
	Out, Back Way
	// Closed says that the sections form a circle, which is cut where Out starts.
	Closed bool
}

// Way is one direction of a route.
type Way []*End

func join(a, b *End, nonStop bool) { a.Next, b.Next, a.NonStop, b.NonStop = b, a, nonStop, nonStop }

// joinSections stands in for the transitions of a file without ports, as other programs write
// them. At each node the train's sections go on in pairs, without a stop if no time passes.
func (t *Trainrun) joinSections() {
	open := map[*Node]*End{}
	for _, s := range t.sections {
		for _, e := range []*End{&s.source, &s.target} {
			other := open[e.Node]
			if other == nil {
				open[e.Node] = e
				continue
			}
			delete(open, e.Node)
			join(other, e, other.Arrival.Seconds == e.Departure.Seconds)
		}
	}
}

func (t *Trainrun) traceRoutes() {
	traced := map[*Section]bool{}
	for _, s := range t.sections {
		if traced[s] {
			continue
		}
		r, first := &Route{Trainrun: t}, &s.source
		for first.Next != nil && !r.Closed {
			first = first.Next.Far
			r.Closed = first == &s.source
		}
		for e := first; e != nil && !traced[e.Section]; e = e.Far.Next {
			traced[e.Section] = true
			r.Out, r.Back = append(r.Out, e), append(r.Back, e.Far)
		}
		slices.Reverse(r.Back)
		if !t.OneWay && r.CountedFromFarEnd() {
			r.Out, r.Back = r.Back, r.Out
		}
		t.Routes = append(t.Routes, r)
	}
}

// CountedFromFarEnd reports whether the editor counts the train's hour from where Back
// starts. It takes the terminus that is drawn further left or, on a steep route, higher.
func (r *Route) CountedFromFarEnd() bool {
	from, to := r.Out[0].Node, r.Back[0].Node
	if math.Abs(to.X-from.X) < math.Abs(to.Y-from.Y) {
		return to.Y < from.Y
	}
	return to.X < from.X
}

// Events returns the way's first departure, the arrival and the departure at each node after that, and the last arrival.
func (w Way) Events() []*Time {
	events := make([]*Time, 0, 2*len(w))
	for _, e := range w {
		events = append(events, e.Departure, e.Far.Arrival)
	}
	return events
}

// EndOf returns the end of the section at which one of the [Way.Events] lies.
func (w Way) EndOf(event int) *End {
	if event%2 == 1 {
		return w[event/2].Far
	}
	return w[event/2]
}

// HasLock reports whether the arrival or the departure is locked.
func (e *End) HasLock() bool { return e.Arrival.Locked || e.Departure.Locked }

// Run returns the time to the far end: what the clock shows, and the whole hours of the stated travel time.
func (e *End) Run() int {
	return cyclic.Mod(e.Far.Arrival.Seconds-e.Departure.Seconds, Hour) + e.Travel.Seconds/Hour*Hour
}

// times returns those of the way's events, rising from the first one's in the hour that starts at offset.
func (w Way) times(offset int) []int {
	times, now := make([]int, 0, 2*len(w)), offset+w[0].Departure.Seconds
	for i, e := range w {
		if i > 0 {
			now += cyclic.Mod(e.Departure.Seconds-w[i-1].Far.Arrival.Seconds, Hour)
		}
		times = append(times, now, now+e.Run())
		now += e.Run()
	}
	return times
}

// Times returns when one train makes the [Way.Events] of each direction, as the editor works
// that out: one starts in the hour of the frequency's offset, and the other in the hour that mirrors its arrival.
func (r *Route) Times() (out, back []int) {
	every := r.Frequency.Every
	mirror := func(times []int) int {
		arrival := times[len(times)-1]
		return (arrival + every - 2*(arrival%every)) / Hour * Hour
	}
	if r.CountedFromFarEnd() {
		back = r.Back.times(r.Frequency.Offset)
		return r.Out.times(mirror(back)), back
	}
	out = r.Out.times(r.Frequency.Offset)
	return out, r.Back.times(mirror(out))
}
