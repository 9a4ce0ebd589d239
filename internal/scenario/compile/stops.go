package compile

import (
	"slices"

	"heur/internal/files/yamldoc"
	"heur/internal/scenario/spec"
)

// stops are the calls of one direction as a planner lists them, in running order.
type stops []yamldoc.Named[spec.Stop]

// directions returns the stops of the way out, and of the way back if there is one.
func (b *builder) directions(l *line) (out, back stops) {
	out = b.resolve(l.Stops)
	l.check(out, !l.OneWay && !l.StopsBack.Given())
	switch {
	case l.OneWay && (l.StopsBack.Given() || l.EveryBack != nil):
		fail(l.source, "line %s runs one way, so it has no stops_back or every_back", l.name)
	case l.StopsBack.Given():
		back = b.resolve(l.StopsBack)
		l.check(back, false)
	case !l.OneWay:
		back = out.reversed()
	}
	if l.Between == nil {
		return out, back
	}
	if len(l.Between) != 2 {
		fail(l.source, "line %s: \"between\" needs two stations", l.name)
	}
	if back != nil {
		back = b.cut(l, back)
	}
	return b.cut(l, out), back
}

// resolve spells the stations as their list does, if the scenario has one.
func (b *builder) resolve(written spec.Stops) stops {
	list := slices.Clone(stops(written.List))
	if len(b.scenario.Stations.List) > 0 {
		for i, stop := range list {
			list[i].Name = b.listedStation(spec.Name{Value: stop.Name, Source: stop.Source})
		}
	}
	return list
}

// check refuses what is missing, and what would have no effect. A list that is
// reversible gives the way back too.
func (l *line) check(list stops, reversible bool) {
	if len(list) < 2 {
		fail(l.source, "line %s needs at least two stops", l.name)
	}
	ring := list[0].Name == list[len(list)-1].Name
	turns := ring || !l.OneWay && !l.External
	for i, entry := range list {
		stop, terminus := entry.Value, i == 0 || i == len(list)-1
		var fault string
		switch {
		case i == 0 && (stop.Run.Given() || stop.RunBack.Given() || stop.Passengers.Given()):
			fault = "is the first stop, so no section leads to it; give each running time at the stop where it ends"
		case i > 0 && !stop.Run.Given():
			fault = "needs the running time from " + list[i-1].Name
		case terminus && (stop.Optional || !ring && (stop.Dwell.Given() || stop.DwellBack.Given() || stop.Through.Given())):
			fault = "is a terminus: it has a turnaround, but no dwell, through passengers or optional stop"
		case stop.Turnaround.Given() && stop.Dwell.Given() && terminus:
			fault = "has both a dwell and a turnaround; keep one"
		case stop.Turnaround.Given() && (!terminus || !turns):
			fault = "has a turnaround, but no vehicle that is counted turns there"
		case stop.Optional && !stop.Dwell.Given():
			fault = "is optional and needs a dwell: the time lost by stopping"
		case stop.Price.Given() && !stop.Optional:
			fault = "has a price, but is not optional"
		case !reversible && (stop.RunBack.Given() && !l.OneWay || stop.DwellBack.Given() || stop.PlatformBack.Given() || stop.BoardBack.Given() || stop.AlightBack.Given()):
			fault = "has a value for the way back, which this list of stops does not describe"
		default:
			continue
		}
		fail(entry.Source, "%s on line %s %s", entry.Name, l.name, fault)
	}
}

// reversed returns the way back.
func (list stops) reversed() stops {
	back := slices.Clone(list)
	slices.Reverse(back)
	for i := range back {
		stop := &back[i].Value
		var section spec.Stop
		if i > 0 {
			section = list[len(list)-i].Value
		}
		stop.Run, stop.Passengers = spec.First(section.RunBack, section.Run), section.Passengers
		stop.Dwell = spec.First(stop.DwellBack, stop.Dwell)
		stop.Platform = spec.First(stop.PlatformBack, stop.Platform)
		stop.Board = spec.First(stop.BoardBack, stop.Board)
		stop.Alight = spec.First(stop.AlightBack, stop.Alight)
		switch stop.Asymmetric {
		case spec.Before:
			stop.Asymmetric = spec.After
		case spec.After:
			stop.Asymmetric = spec.Before
		}
	}
	return back
}

// cut returns the shortest part of the list that joins the line's two stations under "between".
func (b *builder) cut(l *line, list stops) stops {
	var names directory[string]
	for _, stop := range list {
		names.add(stop.Name, stop.Name)
	}
	var ends [2]string
	for i, name := range l.Between {
		station, found := names.find(name.Value)
		if !found {
			fail(name.Source, "a direction of line %s has no station %q%s", l.name, name.Value, yamldoc.Suggest(name.Value, names.names))
		}
		ends[i] = station
	}
	var part stops
	latest := [2]int{-1, -1}
	for i, stop := range list {
		for side, end := range ends {
			if stop.Name != end {
				continue
			}
			if from := latest[1-side]; from >= 0 && from < i && (part == nil || i-from < len(part)-1) {
				part = list[from : i+1]
			}
			latest[side] = i
		}
	}
	if part == nil {
		fail(l.Between[0].Source, "line %s: \"between\" needs two different stations", l.name)
	}
	part = slices.Clone(part)
	for _, terminus := range []*spec.Stop{&part[0].Value, &part[len(part)-1].Value} {
		terminus.Dwell, terminus.Pass, terminus.Optional = spec.Range{}, false, false
	}
	return part
}
