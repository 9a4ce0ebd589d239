package report

import (
	"cmp"
	"maps"
	"slices"

	"heur/internal/output/trips"
	"heur/tension"
)

// service is a timetable read as trains that call at stations.
type service struct {
	*view
	trips []trips.Trip
	// tripOf is an index into trips for each event, or -1.
	tripOf []int
	// lineIndex numbers the routes in the order of their names.
	lineIndex map[string]int
	// ownColours are by the name of a route.
	ownColours map[string]colour
}

func newService(v *view) *service {
	s := &service{view: v, trips: trips.Trace(v.Network, v.Timetable, &v.Labels), tripOf: slices.Repeat([]int{-1}, len(v.Network.Events)), lineIndex: map[string]int{}, ownColours: map[string]colour{}}
	for i, trip := range slices.Backward(s.trips) {
		s.ownColours[trip.Route] = cmp.Or(v.ownColour(trip.Line), s.ownColours[trip.Route])
		for _, c := range trip.Calls {
			s.tripOf[c.Arrival], s.tripOf[c.Departure] = i, i
		}
	}
	for i, line := range trips.Routes(s.trips) {
		s.lineIndex[line] = i
	}
	return s
}

// stops returns where a leg starts and ends.
func (s *service) stops(leg int) (from, to string) {
	a := &s.Network.Activities[leg]
	return s.Network.Events[a.Tail].Stop, s.Network.Events[a.Head].Stop
}

// heading tells where an arrival comes from, or where a departure is bound.
func (s *service) heading(e int) string {
	if s.tripOf[e] < 0 {
		return ""
	}
	trip := &s.trips[s.tripOf[e]]
	from, to := trip.First().Stop, trip.Last().Stop
	switch {
	case from == to: // a ring's directions differ only in their way
		return "via " + s.stopName(trip.Calls[1].Stop)
	case s.Network.Events[e].Kind == tension.Arrival:
		return "from " + s.stopName(from)
	}
	return "to " + s.stopName(to)
}

// route returns the name by which passengers know an event's line.
func (v *view) route(e int) string { return v.RouteName(v.Network.Events[e].Line) }

// train names the train of an event, as in "S2 to Harbour".
func (s *service) train(e int) string {
	return sentences(lineName(s.route(e)), s.heading(e))
}

// colours gives each of a chart's lines its own colour or else one of the palette,
// a different one while that lasts. A line keeps it from chart to chart unless it is taken.
func (s *service) colours(lines []string) map[string]colour {
	colours := map[string]colour{}
	var uses [len(palette)]int
	handedOut := 0
	for _, line := range lines {
		if _, done := colours[line]; done {
			continue
		}
		if own := s.ownColours[line]; own != "" {
			colours[line] = own
			continue
		}
		i := s.lineIndex[line] % len(palette)
		for uses[i] > handedOut/len(palette) {
			i = (i + 1) % len(palette)
		}
		colours[line] = palette[i]
		uses[i]++
		handedOut++
	}
	return colours
}

// lineLegend is empty for a single line, and for more than the palette tells apart.
func lineLegend(colours map[string]colour) []swatch {
	if len(colours) == 1 || len(colours) > len(palette) {
		return nil
	}
	var legend []swatch
	for _, line := range slices.SortedFunc(maps.Keys(colours), trips.CompareNames) {
		legend = append(legend, swatch{colours[line], lineName(line)})
	}
	return legend
}
