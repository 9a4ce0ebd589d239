package compile

import (
	"cmp"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/labels"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// periodOf returns the stated period, or else the shortest in which all lines repeat.
func periodOf(s *spec.Scenario, unit int) spec.Time {
	if s.Period.Given() {
		return s.Period
	}
	period := spec.Time{Seconds: unit, Source: s.Place}
	include := func(times ...spec.Time) {
		if cycle := seconds(times); cycle > 0 {
			period = spec.Time{Seconds: period.Seconds / cyclic.GCD(period.Seconds, cycle) * cycle, Source: times[0].Source}
		}
		if period.Seconds/unit > tension.MaxPeriod {
			fail(period.Source, "the lines repeat together only after more than the limit of %d times the resolution", tension.MaxPeriod)
		}
	}
	for _, entry := range s.Lines {
		every := withDefaults(entry.Value.Service, s.Defaults).Every
		if len(every) == 0 {
			fail(s.Place, "the key \"period\" is missing; give it, or give \"every\" for each line, which %s lacks", entry.Name)
		}
		include(every...)
		include(entry.Value.EveryBack...)
		include(entry.Value.Symmetry.Every)
	}
	include(s.Symmetry.Every)
	return period
}

func seconds(times []spec.Time) int {
	sum := 0
	for _, t := range times {
		sum += t.Seconds
	}
	return sum
}

// spacing is the gaps that follow a leg's trains, from the first on, repeated to
// fill the period. It is empty if they are all equal, and otherwise as short as can be.
type spacing []int

// spaceTrains works out how many trains a line has, and how they are spread.
func (b *builder) spaceTrains(l *line) {
	l.trains = 1
	if l.Trains.Given() {
		l.trains = l.Trains.Value
	}
	if len(l.Every) > 0 {
		l.trains, l.legs[0].spacing = b.readGaps(l, l.Every)
	}
	switch {
	case l.Trains.Given() && l.Trains.Value != l.trains:
		fail(l.Trains.Source, "line %s has %d trains in a period by \"every\", not %d; keep one of the two keys", l.name, l.trains, l.Trains.Value)
	case l.trains < 1 || l.trains > maxTrains:
		fail(l.frequencySource(), "a line has 1 to %d trains in a period, and %s would have %d in %s", maxTrains, l.name, l.trains, b.say(b.period))
	}
	if !l.OneWay {
		b.spaceWayBack(l)
	}
	if l.trains == 1 {
		return
	}
	l.tolerance = b.units(l.Tolerance)
	source := cmp.Or(l.Tolerance.Source, l.frequencySource())
	for _, g := range l.legs {
		if g.spacing == nil {
			b.checkSpread(l.trains, l.tolerance, source)
		} else if shortest := slices.Min(g.spacing); 2*l.tolerance >= shortest {
			fail(source, "a tolerance of %s is too wide for line %s: it must be less than half the shortest gap, %s", b.say(l.tolerance), l.name, b.say(shortest))
		}
	}
}

func (b *builder) spaceWayBack(l *line) {
	back := l.legs[1]
	back.spacing = slices.Clone(l.legs[0].spacing)
	if l.mirrored { // a mirror reverses time
		slices.Reverse(back.spacing)
	}
	if len(l.EveryBack) == 0 {
		return
	}
	var trains int
	trains, back.spacing = b.readGaps(l, l.EveryBack)
	if trains != l.trains {
		fail(l.EveryBack[0].Source, "line %s has %d trains out but %d back; write its directions as one-way lines", l.name, l.trains, trains)
	}
}

func (l *line) frequencySource() tension.Source {
	if len(l.Every) > 0 {
		return l.Every[0].Source
	}
	return cmp.Or(l.Trains.Source, l.source)
}

func (b *builder) readGaps(l *line, gaps []spec.Time) (trains int, _ spacing) {
	source, cycle, period := gaps[0].Source, seconds(gaps), b.period*b.unit
	if slices.ContainsFunc(gaps, func(gap spec.Time) bool { return gap.Seconds == 0 }) {
		fail(source, "the time between two trains must be more than 0")
	}
	if period%cycle != 0 {
		fail(source, "line %s repeats after %s min, which does not divide the period of %s; set \"period: %s\"",
			l.name, spec.FormatTime(cycle), b.say(b.period), spec.FormatTime(period/cyclic.GCD(period, cycle)*cycle))
	}
	trains = period / cycle * len(gaps)
	if trains > maxTrains {
		return trains, nil
	}
	sameTime := func(x, y spec.Time) bool { return x.Seconds == y.Seconds }
	length := 1
	for len(gaps)%length != 0 || !slices.EqualFunc(gaps[length:], gaps[:len(gaps)-length], sameTime) {
		length++
	}
	if length == 1 {
		return trains, nil
	}
	uneven := make(spacing, length)
	for i := range uneven {
		uneven[i] = b.units(gaps[i])
	}
	return trains, uneven
}

// spreadOf returns the requirement that spaces a leg's trains.
func (b *builder) spreadOf(g *leg) *requirement {
	l := g.line
	if g.spacing == nil {
		return hard(tension.Sync, l.frequencySource(), "the %d trains of %s are evenly spread%s", l.trains, l.name, b.sayTolerance(l.tolerance))
	}
	gaps := make([]string, len(g.spacing))
	for i, gap := range g.spacing {
		gaps[i] = b.number(gap)
	}
	return hard(tension.Sync, l.frequencySource(), "the %d trains of %s follow after %s min%s", l.trains, g, labels.SayAll(gaps), b.sayTolerance(l.tolerance))
}
