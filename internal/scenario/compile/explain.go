package compile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"heur/internal/labels"
	"heur/tension"
)

// ExplainConflict is [labels.Labels.Explain] for activities that cannot all be kept. It names the trains
// concerned, and adds what has gone into the activities' bounds: running times and numbers of trains.
func (p *Plan) ExplainConflict(activities []int) []string {
	var sentences []string
	for _, group := range p.bothWaysOnce(p.Labels.ByRequirement(slices.Concat(activities, p.groundsOf(activities)))) {
		sentences = append(sentences, group.sentence+p.sayLegs(group.activities))
	}
	return append(sentences, p.sayFrequencies(activities)...)
}

// encounterOf returns the two trains that an activity keeps apart, or nil.
func (p *Plan) encounterOf(activity int) *encounter {
	i, _ := slices.BinarySearchFunc(p.encounters, activity, func(e encounter, a int) int { return cmp.Compare(e.to-1, a) })
	if i == len(p.encounters) || p.encounters[i].from > activity {
		return nil
	}
	return &p.encounters[i]
}

// groundsOf returns the runs and stops of the trains that the activities keep apart, where their times matter.
func (p *Plan) groundsOf(activities []int) []int {
	var grounds []int
	for _, a := range activities {
		e, activity := p.encounterOf(a), p.Network.Activities[a]
		if e == nil {
			continue
		}
		ends := [2]int{activity.Tail, activity.Head}
		atOneEnd := ends == [2]int{e.first.enter, e.second.enter} || ends == [2]int{e.first.leave, e.second.leave}
		if atOneEnd && (e.kind == tension.Headway || e.kind == tension.Sync) {
			continue
		}
		grounds = slices.Concat(grounds, p.stepsOf(e.first), p.stepsOf(e.second))
	}
	return grounds
}

// stepsOf returns the activities that make up the time of a passage.
func (p *Plan) stepsOf(train *passage) []int {
	var steps []int
	for _, c := range train.calls() {
		if c != train.from {
			steps = append(steps, c.drives[train.train])
		}
		if c.waits != nil && (c != train.from && c != train.to || train.from == train.to) {
			steps = append(steps, c.waits[train.train])
		}
	}
	if train.from == train.to && train.from.departures == nil {
		turn := slices.IndexFunc(p.Network.Activities, func(a tension.Activity) bool { return a.Kind == tension.Turnaround && a.Tail == train.enter })
		if turn >= 0 && train.enter != train.leave {
			steps = append(steps, turn)
		}
	}
	return steps
}

type worded struct {
	sentence   string
	activities []int
}

// bothWaysOnce words the groups. A running time that the planner wrote once, for both directions, stays one requirement.
func (p *Plan) bothWaysOnce(groups [][]int) []worded {
	var list []worded
	for _, group := range groups {
		a, sentence := p.Network.Activities[group[0]], p.Labels.Requirements[group[0]].String()
		from, to := p.Network.Events[a.Tail].Stop, p.Network.Events[a.Head].Stop
		there, back := fmt.Sprintf(" from %s to %s ", to, from), fmt.Sprintf(" from %s to %s ", from, to)
		i := slices.IndexFunc(list, func(w worded) bool { return w.sentence == strings.Replace(sentence, back, there, 1) })
		if a.Kind == tension.Drive && i >= 0 {
			list[i].sentence = strings.Replace(sentence, back, fmt.Sprintf(" between %s and %s ", to, from), 1)
			continue
		}
		list = append(list, worded{sentence, group})
	}
	return list
}

// sayLegs names the legs whose trains the activities keep apart, if they do.
func (p *Plan) sayLegs(activities []int) string {
	var legs []string
	for _, a := range activities {
		e := p.encounterOf(a)
		if e == nil {
			continue
		}
		for _, train := range []*passage{e.first, e.second} {
			if name := train.from.leg.String(); !slices.Contains(legs, name) {
				legs = append(legs, name)
			}
		}
	}
	if legs == nil {
		return ""
	}
	return "; this concerns " + labels.SayAll(legs)
}

// sayFrequencies names the number of trains of each line on which the activities
// rest, unless they have the requirement that spreads these already.
func (p *Plan) sayFrequencies(activities []int) []string {
	concerned, named := map[*line]bool{}, map[*line]bool{}
	for _, a := range activities {
		activity := p.Network.Activities[a]
		tail, head := p.findLine(p.Network.Events[activity.Tail].Line), p.findLine(p.Network.Events[activity.Head].Line)
		switch e := p.encounterOf(a); {
		case e != nil:
			concerned[e.first.from.leg.line], concerned[e.second.from.leg.line] = true, true
		case activity.Kind == tension.Sync && tail == head:
			named[tail] = true
		case activity.Kind != tension.Drive && activity.Kind != tension.Wait && activity.Tail != activity.Head:
			concerned[tail], concerned[head] = true, true
		}
	}
	var sentences []string
	for _, l := range p.lines {
		if concerned[l] && !named[l] && l.trains > 1 {
			sentences = append(sentences, fmt.Sprintf("%s: %s has %d trains in %s", l.frequencySource(), l.name, l.trains, p.say(p.period)))
		}
	}
	return sentences
}
