package compile

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// The limits of a scenario. Trains meet in pairs, so a short file can ask for a huge network.
const (
	maxLines      = 2_000
	maxTrains     = 120
	maxEvents     = 500_000
	maxActivities = 2_000_000
)

// The kinds of events and activities that only scenarios have.
const (
	kindOrigin tension.Kind = "origin"
	kindHelper tension.Kind = "helper"

	kindBound    tension.Kind = "bound"
	kindFixed    tension.Kind = "fixed"
	kindSingle   tension.Kind = "single_track"
	kindSymmetry tension.Kind = "symmetry"
	kindSoft     tension.Kind = "soft"
	kindFleet    tension.Kind = "fleet"
)

// builder is a plan under construction.
type builder struct {
	*Plan
	trackState
	requirements []*requirement    // for each activity
	stations     []string          // the served ones, in order of appearance
	serving      map[string][]*leg // the legs that run through each station
	origin       int               // the event, or -1 until it is needed
	leader       map[int]int       // for an event of a coupled train, that of the train's first part
	newTracks    []*newTrack
	turns        []*turn
	turning      map[int]tension.Source      // what takes or brings the vehicle of a first or last event
	turnAfter    map[int]*turn               // by arrival
	through      []int                       // the activities on which routed passengers may stay on board
	numbered     map[*line]bool              // the lines of which a requirement names single trains
	changeTime   map[string]spec.Range       // by station, where it differs
	stated       map[[2]*call]tension.Source // the changes that are not to be generated
	adding       bool                        // see added
}

func newBuilder(s *spec.Scenario) *builder {
	if len(s.Lines) == 0 {
		fail(cmp.Or(s.Period.Source, s.Place), "the scenario has no lines")
	}
	c := newClock(s)
	p := &Plan{Feed: s.Feed, clock: c, scenario: s}
	p.Network = &tension.Network{Period: c.period, Scale: c.minutes(1)}
	p.Labels.UnitsPerMinute = 60 / float64(c.unit)
	return &builder{
		Plan:       p,
		serving:    map[string][]*leg{},
		origin:     -1,
		leader:     map[int]int{},
		turning:    map[int]tension.Source{},
		turnAfter:  map[int]*turn{},
		numbered:   map[*line]bool{},
		changeTime: map[string]spec.Range{},
		stated:     map[[2]*call]tension.Source{},
	}
}

// routed reports whether passengers choose their own routes, so that the weights do not count.
func (p *Plan) routed() bool { return p.scenario.Demand != nil }

// fault carries an error in the scenario from [fail] to [catch]. As in a
// recursive parser, that spares each small step a check of the one before.
type fault struct{ error }

func fail(source tension.Source, format string, args ...any) {
	panic(fault{yamldoc.Errorf(source, format, args...)})
}

func catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case fault:
		*err = caught.error
	default:
		panic(caught)
	}
}

func (b *builder) warn(source tension.Source, format string, args ...any) {
	b.Warnings = append(b.Warnings, yamldoc.Errorf(source, format, args...).Error())
}

func hard(kind tension.Kind, source tension.Source, format string, args ...any) *requirement {
	return &requirement{kind: kind, source: source, text: fmt.Sprintf(format, args...)}
}

// named returns the requirement of an entry, which is soft if it has a price.
func named[T any](kind tension.Kind, entry yamldoc.Named[T], price spec.Amount, format string, args ...any) *requirement {
	return hard(kind, entry.Source, "%s (%s)", fmt.Sprintf(format, args...), entry.Name).at(price)
}

// at returns the requirement with a price, which may be absent.
func (r requirement) at(price spec.Amount) *requirement {
	r.price = price
	return &r
}

func (r requirement) as(kind tension.Kind) *requirement {
	r.kind = kind
	return &r
}

// but adds the reason why a hard requirement cannot be kept.
func (r requirement) but(format string, args ...any) *requirement {
	r.text += ", but " + fmt.Sprintf(format, args...)
	return &r
}

func (r *requirement) soft() bool { return r.price.Given() }

func (b *builder) event(source tension.Source, e tension.Event) int {
	n := b.Network
	checkEvents(source, len(n.Events)+1)
	e.ID = b.nextID(&b.Released.Events)
	n.Events = append(n.Events, e)
	return len(n.Events) - 1
}

func checkEvents(source tension.Source, events int) {
	if events > maxEvents {
		fail(source, "the scenario needs more than the limit of %d events", maxEvents)
	}
}

func (b *builder) helper(r *requirement) int {
	return b.event(r.source, tension.Event{Kind: kindHelper})
}

// zero returns the event at time 0.
func (b *builder) zero(r *requirement) int {
	if b.origin < 0 {
		b.origin = b.event(r.source, tension.Event{Kind: kindOrigin, Origin: true})
	}
	return b.origin
}

// activity adds an activity and returns its index. An empty window becomes a
// loop that no timetable keeps, so that the conflict names the requirement.
func (b *builder) activity(r *requirement, tail, head int, w window, weight float64) int {
	n := b.Network
	checkSize(r, len(n.Activities)+1)
	if w.span() < 0 {
		head, w = tail, window{1, 1}
	}
	if w.lo < 0 {
		w = w.shift(cyclic.Mod(w.lo, b.period) - w.lo)
	}
	if all := n.Activities; len(all) == cap(all) { // append grows a long slice too slowly for millions
		n.Activities = slices.Grow(all, len(all))
	}
	n.Activities = append(n.Activities, tension.Activity{
		ID: b.nextID(&b.Released.Activities), Kind: r.kind, Source: r.source,
		Tail: tail, Head: head, Lower: w.lo, Upper: w.hi, Weight: weight,
	})
	b.requirements = append(b.requirements, r)
	return len(n.Activities) - 1
}

func checkSize(r *requirement, activities int) {
	if activities > maxActivities {
		fail(r.source, "the scenario needs more than the limit of %d activities", maxActivities)
	}
}

// pairs yields each two of the items, in their order.
func pairs[T any](items []T) iter.Seq2[T, T] {
	return func(yield func(T, T) bool) {
		for i, first := range items {
			for _, second := range items[i+1:] {
				if !yield(first, second) {
					return
				}
			}
		}
	}
}

// product yields each of the first items with each of the second.
func product[T any](first, second []T) iter.Seq2[T, T] {
	return func(yield func(T, T) bool) {
		for _, a := range first {
			for _, b := range second {
				if !yield(a, b) {
					return
				}
			}
		}
	}
}

func values(names []spec.Name) []string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = name.Value
	}
	return words
}
