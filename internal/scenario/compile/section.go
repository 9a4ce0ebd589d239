package compile

import (
	"fmt"
	"slices"
	"strings"

	"heur/internal/labels"
	"heur/internal/scenario/spec"
	"heur/tension"
)

// section is the track between two stations, with the legs that use it in each direction.
type section struct {
	from, to string
	ways     [2][]stretch
	// skips use it too, but do not list one of its ends.
	skips [2][]skip
}

// stretch is a leg's way from one call to a later one.
type stretch struct{ from, to *call }

func (s section) String() string { return fmt.Sprintf("between %s and %s", s.from, s.to) }

func (s stretch) calls() []*call { return s.from.leg.calls[s.from.index : s.to.index+1] }

// via returns the stations between the stretch's ends.
func (s stretch) via() []string {
	var stations []string
	for _, c := range s.from.leg.calls[s.from.index+1 : s.to.index] {
		stations = append(stations, c.station)
	}
	return stations
}

// survey finds the trains on a track.
type survey struct {
	*builder
	spec.Track
	source   tension.Source
	stations []string
	used     []bool // for each of the lines named
	doubts   []string
}

// sections resolves a track. A line that is named need not use all of it.
func (b *builder) sections(track spec.Track, source tension.Source) []section {
	return b.survey(track, source).sections()
}

// sharedSections is [builder.sections] for a requirement on all trains. It tells of those that it may have misjudged.
func (b *builder) sharedSections(track spec.Track, source tension.Source) []section {
	v := b.survey(track, source)
	sections := v.sections()
	if len(track.Lines) == 0 {
		for _, s := range sections {
			v.doubtRoutes(s)
			v.doubtNonstops(s)
		}
	}
	for _, doubt := range v.doubts {
		b.warn(source, "%s", doubt)
	}
	return sections
}

func (b *builder) survey(track spec.Track, source tension.Source) *survey {
	if len(track.Stations) < 2 {
		fail(source, "a track needs at least two stations")
	}
	v := &survey{builder: b, Track: track, source: source, used: make([]bool, len(track.Lines))}
	for _, name := range track.Stations {
		station, listed := b.findStation(name.Value)
		if !listed || !b.anyLineIsCut() {
			station = b.station(name)
		}
		v.stations = append(v.stations, station)
	}
	v.Lines = slices.Clone(track.Lines)
	for i, name := range v.Lines {
		v.Lines[i].Value = b.afterCut(name.Value)
	}
	return v
}

// afterCut renames a direction that goes by the terminus which it had before its line was cut back.
func (b *builder) afterCut(name string) string {
	for _, l := range b.lines {
		heading, named := strings.CutPrefix(name, l.name+" to ")
		if !named || l.Between == nil || b.findLine(name) != nil {
			continue
		}
		out, home := l.Stops.List, l.Stops.List[0]
		if l.StopsBack.Given() {
			home = l.StopsBack.List[len(l.StopsBack.List)-1]
		}
		switch plain(heading) {
		case plain(out[len(out)-1].Name):
			return l.name + " out"
		case plain(home.Name):
			return l.name + " back"
		}
	}
	return name
}

// anyLineIsCut reports whether "between" has shortened a line. What the scenario says of the rest of it is then no mistake.
func (b *builder) anyLineIsCut() bool {
	return slices.ContainsFunc(b.lines, func(l *line) bool { return l.Between != nil })
}

func (v *survey) doubt(format string, args ...any) {
	if doubt := fmt.Sprintf(format, args...); !slices.Contains(v.doubts, doubt) {
		v.doubts = append(v.doubts, doubt)
	}
}

func (v *survey) sections() []section {
	sections := make([]section, len(v.stations)-1)
	for i := range sections {
		sections[i] = v.section(v.stations[i], v.stations[i+1])
	}
	v.findSkips(sections)
	for i, name := range v.Lines {
		switch l, _, _ := v.parseDirection(name); {
		case v.used[i]:
		case l.Between != nil:
			v.doubt("%s is cut back, and no longer runs on this track", l.name)
		default:
			fail(name.Source, "%s does not run on this track; its stops must include both ends, if need be with \"pass: true\"", name.Value)
		}
	}
	for i, s := range sections {
		if len(s.ways[0])+len(s.ways[1])+len(s.skips[0])+len(s.skips[1]) > 0 {
			continue
		}
		if !v.anyLineIsCut() {
			fail(v.Stations[i+1].Source, "none of the lines runs %s", s)
		}
		v.doubt("none of the lines runs %s", s)
	}
	return sections
}

func (v *survey) section(from, to string) section {
	s := section{from: from, to: to}
	for _, g := range v.serving[from] {
		all := slices.DeleteFunc(g.hops([]string{from, to}), func(hop stretch) bool { return hop.from.station == hop.to.station })
		if len(all) == 0 || !v.selects(g, from) {
			continue
		}
		// A ring or a loop leads from each station to the other, but only once on this track.
		direct := slices.MinFunc(all, func(x, y stretch) int { return len(x.calls()) - len(y.calls()) })
		for _, hop := range all {
			switch {
			case len(hop.calls()) > len(direct.calls()):
				if !g.ring && len(v.Lines) == 0 {
					v.doubt("%s is taken to run from %s to %s on another track, by way of %s", g.line.name, hop.from.station, hop.to.station, labels.SayAll(hop.via()))
				}
			case hop.from.station == from:
				s.ways[0] = append(s.ways[0], hop)
			default:
				s.ways[1] = append(s.ways[1], hop)
			}
		}
	}
	return s
}

// hops returns the leg's way from each call at one of the stations to the next.
func (g *leg) hops(stations []string) []stretch {
	var calls []*call
	for _, station := range stations {
		calls = append(calls, g.callsAt[station]...)
	}
	slices.SortFunc(calls, func(x, y *call) int { return x.index - y.index })
	calls = slices.Compact(calls)
	var hops []stretch
	for i := 1; i < len(calls); i++ {
		hops = append(hops, stretch{calls[i-1], calls[i]})
	}
	return hops
}

// selects reports whether the track's lines, if it names any, include the leg, and marks those that do.
func (v *survey) selects(g *leg, at string) bool {
	selected := len(v.Lines) == 0
	for i, name := range v.Lines {
		l, word, heading := v.parseDirection(name)
		seenFrom := at
		if heading == "" || word == "to" && l.legTowards(heading) != nil { // the direction named may not come by here
			seenFrom = ""
		}
		if l == g.line && slices.Contains(v.legs(name, seenFrom), g) {
			selected, v.used[i] = true, true
		}
	}
	return selected
}

// doubtRoutes points out lines that count on the section although their stops in between differ from the others'.
func (v *survey) doubtRoutes(s section) {
	users := slices.Concat(s.ways[:]...)
	if len(users) == 0 {
		return
	}
	most := slices.MinFunc(users, func(x, y stretch) int { return len(x.calls()) - len(y.calls()) })
	for _, user := range users {
		own := slices.DeleteFunc(user.via(), func(station string) bool { return slices.Contains(most.via(), station) })
		if slices.Sort(own); len(own) > 0 {
			v.doubt("%s is counted on the track %s, although it runs by way of %s and %s does not; if it has a route of its own, name the trains on this one under \"lines\"",
				user.from.leg.line.name, s, labels.SayAll(own), most.from.leg)
		}
	}
}

// doubtNonstops points out lines that run without a stop from before the section to beyond it.
func (v *survey) doubtNonstops(s section) {
	counted := map[*leg]bool{}
	for _, user := range slices.Concat(s.ways[:]...) {
		counted[user.from.leg] = true
	}
	for _, user := range slices.Concat(s.skips[:]...) {
		counted[user.from.leg] = true
	}
	for _, user := range slices.Concat(s.ways[:]...) {
		model := user.from.leg
		beyond := func(c *call) bool { return c.index >= user.to.index }
		for _, before := range model.calls[:user.from.index+1] {
			for _, g := range v.serving[before.station] {
				for _, c := range g.callsAt[before.station] {
					if !counted[g] && !model.ring && c != g.last() && slices.ContainsFunc(model.callsAt[c.after().station], beyond) {
						v.doubtNonstop(s, c)
					}
				}
			}
		}
	}
}

func (v *survey) doubtNonstop(s section, from *call) {
	ends := []string{from.station, from.after().station}
	slices.Sort(ends)
	v.doubt("%s is not counted on the track %s, although it may use it between %s; if it does, add these stations to the track, or the track's to its stops with \"pass: true\"",
		from.leg.line.name, s, labels.SayAll(ends))
}
