package compile

import (
	"fmt"
	"slices"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/labels"
	"heur/tension"
)

// mostBreaches is how many breaches of one requirement are spelt out.
const mostBreaches = 3

// ExplainBreaches is [labels.Labels.Explain] for activities that t breaks with the durations x.
// It adds the trains and their times.
func (p *Plan) ExplainBreaches(activities []int, t tension.Timetable, x tension.Tensions) []string {
	w := p.witness(t)
	var sentences []string
	for _, group := range p.Labels.ByRequirement(activities) {
		var breaches []string
		seen := map[string]bool{"": true}
		for _, a := range group {
			if breach := w.breach(a, x[a]); !seen[breach] {
				breaches, seen[breach] = append(breaches, breach), true
			}
		}
		if more := len(breaches) - mostBreaches; more > 0 {
			breaches = append(breaches[:mostBreaches], fmt.Sprintf("and %d more", more))
		}
		sentence := p.Labels.Requirements[group[0]].String()
		switch {
		case breaches == nil:
		case strings.Contains(p.Labels.Requirements[group[0]].Text, ", but "):
			sentence += "; " + strings.Join(breaches, "; ")
		default:
			sentence += ", but " + strings.Join(breaches, "; ")
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

// ExplainAsymmetry words pairs of events whose times in t are not mirror images.
func (p *Plan) ExplainAsymmetry(pairs []int, t tension.Timetable) []string {
	w, symmetry := p.witness(t), p.Network.Symmetry
	var sentences []string
	for _, i := range pairs {
		pair := symmetry.Pairs[i]
		first, second := w.sayEvent(pair[0]), w.sayEvent(pair[1])
		if first == "" || second == "" {
			sentences = append(sentences, first+second+", and has no mirror image")
			continue
		}
		sentences = append(sentences, fmt.Sprintf("%s, and %s; its mirror image would be at %s", first, second, w.clockTime(symmetry.Sum-t[pair[0]])))
	}
	return sentences
}

// witness tells what the trains do in a timetable.
type witness struct {
	*Plan
	times   tension.Timetable
	moments map[int]moment // by event
}

func (p *Plan) witness(t tension.Timetable) witness {
	w := witness{p, t, map[int]moment{}}
	for g := range p.allLegs() {
		for _, m := range g.moments() {
			for _, e := range m.events(m.kind) {
				w.moments[e] = m
			}
		}
	}
	return w
}

// breach returns "" for an activity that concerns no train.
func (w witness) breach(activity, duration int) string {
	if e := w.encounterOf(activity); e != nil {
		return w.sayEncounter(e)
	}
	a := w.Network.Activities[activity]
	tail, head := w.moments[a.Tail], w.moments[a.Head]
	if a.Tail == a.Head {
		return ""
	}
	say := w.sayEvent
	if oneLeg := tail.call != nil && head.call != nil && tail.leg == head.leg; !oneLeg && w.standsForAll(a) {
		say = w.sayMoment
	}
	events := strings.Join(slices.DeleteFunc([]string{say(a.Tail), say(a.Head)}, func(words string) bool { return words == "" }), ", and ")
	if a.Kind == tension.Drive || a.Kind == tension.Wait || a.Kind == tension.Turnaround {
		return fmt.Sprintf("takes %s: %s", w.signed(duration), events)
	}
	return events
}

// standsForAll reports whether any of the trains could keep the activity's requirement, whichever it names.
func (w witness) standsForAll(a tension.Activity) bool {
	first := func(e int) bool { return w.Network.Events[e].Repetition <= 1 }
	return (a.Kind == kindBound || a.Kind == kindFixed) && first(a.Tail) && first(a.Head)
}

func (w witness) signed(duration int) string {
	if duration < 0 {
		return "-" + w.say(-duration)
	}
	return w.say(duration)
}

func (w witness) clockTime(time int) string { return w.number(cyclic.Mod(time, w.period)) }

func sayTrain(g *leg, train int) string {
	if g.line.trains == 1 {
		return g.String()
	}
	return fmt.Sprintf("train %d of %s", train+1, g)
}

var verbs = map[tension.Kind]string{tension.Arrival: "reaches", tension.Departure: "leaves"}

// sayEvent returns "train 2 of Red to Birch leaves Alder at 30", or "" for a helper event.
func (w witness) sayEvent(e int) string {
	m, found := w.moments[e]
	if !found {
		return ""
	}
	return fmt.Sprintf("%s %s %s at %s", sayTrain(m.leg, w.Network.Events[e].Repetition-1), verbs[m.kind], m.station, w.clockTime(w.times[e]))
}

// sayMoment is [witness.sayEvent] for all trains of the event's leg.
func (w witness) sayMoment(e int) string {
	const most = 6
	m, found := w.moments[e]
	if !found {
		return ""
	}
	events := m.events(m.kind)
	var times []string
	for _, other := range events[:min(most, len(events))] {
		times = append(times, w.clockTime(w.times[other]))
	}
	if len(events) > most {
		times = append(times, "so on")
	}
	return fmt.Sprintf("%s %s %s at %s", m.leg, verbs[m.kind], m.station, labels.SayAll(times))
}

func (w witness) sayEncounter(e *encounter) string {
	x, y := e.first, e.second
	if x == y {
		return w.sayPassage(x) + " stays too long"
	}
	both := w.sayPassage(x) + " and " + w.sayPassage(y)
	if x.added || y.added {
		return both + " get in each other's way"
	}
	distance := func(from, to int) int { return min(w.slack(w.times, from, to, 0), w.slack(w.times, to, from, 0)) }
	runX, runY := x.run.lo+w.slack(w.times, x.enter, x.leave, x.run.lo), y.run.lo+w.slack(w.times, y.enter, y.leave, y.run.lo)
	after := w.slack(w.times, x.enter, y.enter, 0)
	switch e.kind {
	case tension.Sync:
		return fmt.Sprintf("%s leave %s apart", both, w.say(distance(x.enter, y.enter)))
	case tension.Headway:
		if ahead := after + runY - runX; after > 0 && (ahead < 0 || ahead > w.period) {
			return both + " change places"
		}
		return fmt.Sprintf("%s are %s apart", both, w.say(min(distance(x.enter, y.enter), distance(x.leave, y.leave))))
	}
	if gap := min(after-runX, w.period-after-runY); gap >= 0 {
		return fmt.Sprintf("%s are %s apart", both, w.say(gap))
	}
	return both + " are there at the same time"
}

// sayPassage returns "train 2 of Red to Birch (Alder 30, Birch 40)", with the stations that the train lists.
func (w witness) sayPassage(p *passage) string {
	train := sayTrain(p.from.leg, p.train)
	if p.from != p.to {
		return fmt.Sprintf("%s (%s %s, %s %s)", train,
			p.from.station, w.clockTime(w.times[p.from.departures[p.train]]), p.to.station, w.clockTime(w.times[p.to.arrivals[p.train]]))
	}
	if p.enter == p.leave {
		return fmt.Sprintf("%s (at %s)", train, w.clockTime(w.times[p.enter]))
	}
	return fmt.Sprintf("%s (from %s to %s)", train, w.clockTime(w.times[p.enter]), w.clockTime(w.times[p.leave]))
}
