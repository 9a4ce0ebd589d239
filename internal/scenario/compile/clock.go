package compile

import (
	"fmt"
	"strings"

	"heur/internal/cyclic"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// clock converts between a planner's times and the network's units.
type clock struct {
	period int // in units
	unit   int // in seconds
}

func newClock(s *spec.Scenario) clock {
	c := clock{unit: 60}
	if s.Resolution.Given() {
		c.unit = s.Resolution.Seconds
	}
	if c.unit == 0 {
		fail(s.Resolution.Source, "the resolution must be at least 1s")
	}
	period := periodOf(s, c.unit)
	c.period = c.units(period)
	if c.period < 2 || c.period > tension.MaxPeriod {
		fail(period.Source, "the period must be 2 to %d times the resolution of %s", tension.MaxPeriod, c.say(1))
	}
	return c
}

func (c clock) units(t spec.Time) int {
	if t.Seconds%c.unit != 0 {
		fail(t.Source, "%s min is not a multiple of the resolution, %s; round it, or set \"resolution: %ds\"",
			spec.FormatTime(t.Seconds), c.say(1), cyclic.GCD(t.Seconds, c.unit))
	}
	return t.Seconds / c.unit
}

// exactly reads a duration for which a single time means just that.
func (c clock) exactly(r spec.Range) window {
	w := window{c.units(r.Min), c.units(r.Max)}
	if w.hi < w.lo {
		fail(r.Source(), "the range %s ends before it starts", c.sayRange(w))
	}
	if r.Form == spec.AtLeast || w.span() >= c.period {
		return c.from(w.lo)
	}
	return w
}

// atLeast reads a duration for which a single time is a minimum, and adds a buffer to the minimum.
func (c clock) atLeast(r spec.Range, buffer spec.Time) window {
	least := c.exactly(r).lo + c.units(buffer)
	if r.Form != spec.Between {
		return c.from(least)
	}
	return window{least, min(c.units(r.Max), c.from(least).hi)}
}

// choices reads times within the period. A range may run over the period's end.
func (c clock) choices(ranges []spec.Range) []window {
	windows := make([]window, len(ranges))
	for i, r := range ranges {
		if r.Form == spec.AtLeast {
			fail(r.Source(), "a time that repeats needs an end: write a range, such as 5-10")
		}
		windows[i] = window{c.units(r.Min), c.units(r.Max)}
		if w := &windows[i]; w.hi < w.lo {
			w.hi = w.lo + cyclic.Mod(w.span(), c.period)
		}
	}
	return windows
}

// from returns the durations that start at least, and so rule out no timetable.
func (c clock) from(least int) window { return window{least, least + c.period - 1} }

func (c clock) binds(w window) bool { return w.span() < c.period-1 }

// slack returns by how much the time from one event to another exceeds least.
func (c clock) slack(t tension.Timetable, from, to, least int) int {
	return cyclic.Mod(t[to]-t[from]-least, c.period)
}

func (c clock) minutes(units int) float64 { return float64(units*c.unit) / 60 }

func (c clock) number(units int) string { return spec.FormatTime(units * c.unit) }

func (c clock) say(units int) string { return c.number(units) + " min" }

func (c clock) sayRange(w window) string {
	switch {
	case w.lo == w.hi:
		return c.say(w.lo)
	case !c.binds(w):
		return "at least " + c.say(w.lo)
	}
	return fmt.Sprintf("%s-%s", c.number(w.lo), c.say(w.hi))
}

// sayChoices writes times as the planner gave them: "0 or 28-32".
func sayChoices(ranges []spec.Range) string {
	words := make([]string, len(ranges))
	for i, r := range ranges {
		if words[i] = spec.FormatTime(r.Min.Seconds); r.Form == spec.Between {
			words[i] += "-" + spec.FormatTime(r.Max.Seconds)
		}
	}
	return strings.Join(words, " or ")
}
