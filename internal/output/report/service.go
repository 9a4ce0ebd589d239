package report

import (
	"maps"
	"slices"

	"heur/tension"
)

// service is a timetable read as trains that call at stations.
type service struct {
	*view
	// runs are the chains of drive and wait activities. Each has at least one.
	runs [][]int
	// runOf is an index into runs for each event, or -1.
	runOf []int
	// lineIndex numbers the lines in the order of their names.
	lineIndex map[string]int
}

func newService(v *view) *service {
	s := &service{view: v, runOf: slices.Repeat([]int{-1}, len(v.Network.Events)), lineIndex: map[string]int{}}
	s.traceRuns()
	for _, e := range v.Network.Events {
		if e.Line != "" {
			s.lineIndex[e.Line] = 0
		}
	}
	for i, line := range slices.SortedFunc(maps.Keys(s.lineIndex), compareNames) {
		s.lineIndex[line] = i
	}
	return s
}

// isLeg says whether a train drives or waits on the activity, between known stops.
func (s *service) isLeg(a tension.Activity) bool {
	tail, head := &s.Network.Events[a.Tail], &s.Network.Events[a.Head]
	return (a.Kind == tension.Drive || a.Kind == tension.Wait) && tail.Stop != "" && head.Stop != "" && tail.Line != ""
}

// traceRuns follows the legs from each terminus, and then round the ring lines.
// Where a train splits or joins another, the branch is a run of its own.
func (s *service) traceRuns() {
	n := s.Network
	leaving, entered := make([][]int, len(n.Events)), make([]bool, len(n.Events))
	for i, a := range n.Activities {
		if s.isLeg(a) {
			leaving[a.Tail], entered[a.Head] = append(leaving[a.Tail], i), true
		}
	}
	for _, midway := range []bool{false, true} {
		for start := range n.Events {
			for entered[start] == midway && len(leaving[start]) > 0 {
				var run []int
				for e := start; ; e = n.Activities[run[len(run)-1]].Head {
					if s.runOf[e] < 0 {
						s.runOf[e] = len(s.runs)
					}
					if len(leaving[e]) == 0 {
						break
					}
					run, leaving[e] = append(run, leaving[e][0]), leaving[e][1:]
				}
				s.runs = append(s.runs, run)
			}
		}
	}
}

// stops returns where a leg starts and ends.
func (s *service) stops(leg int) (from, to string) {
	a := &s.Network.Activities[leg]
	return s.Network.Events[a.Tail].Stop, s.Network.Events[a.Head].Stop
}

// ends returns a run's first and last event.
func (s *service) ends(run []int) (first, last int) {
	return s.Network.Activities[run[0]].Tail, s.Network.Activities[run[len(run)-1]].Head
}

// heading tells where an arrival comes from, or where a departure is bound.
func (s *service) heading(e int) string {
	if s.runOf[e] < 0 {
		return ""
	}
	first, last := s.ends(s.runs[s.runOf[e]])
	if s.Network.Events[e].Kind == tension.Arrival {
		return "from " + s.stopName(s.Network.Events[first].Stop)
	}
	return "to " + s.stopName(s.Network.Events[last].Stop)
}

// train names the train of an event, as in "S2 to Harbour".
func (s *service) train(e int) string {
	return sentences(lineName(s.Network.Events[e].Line), s.heading(e))
}

// colours gives each of a chart's lines a colour, a different one while the
// palette lasts. A line keeps its colour from chart to chart unless it is taken.
func (s *service) colours(lines []string) map[string]colour {
	colours := map[string]colour{}
	var uses [len(palette)]int
	for _, line := range lines {
		if _, done := colours[line]; done {
			continue
		}
		i := s.lineIndex[line] % len(palette)
		for uses[i] > len(colours)/len(palette) {
			i = (i + 1) % len(palette)
		}
		colours[line] = palette[i]
		uses[i]++
	}
	return colours
}

// lineLegend is empty for a single line, and if lines share colours.
func lineLegend(colours map[string]colour) []swatch {
	if len(colours) == 1 || len(colours) > len(palette) {
		return nil
	}
	var legend []swatch
	for _, line := range slices.SortedFunc(maps.Keys(colours), compareNames) {
		legend = append(legend, swatch{colours[line], lineName(line)})
	}
	return legend
}
