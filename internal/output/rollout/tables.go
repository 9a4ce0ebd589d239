package rollout

import (
	"os"
	"path/filepath"
	"strconv"

	"heur/internal/files/table"
	"heur/internal/labels"
)

// The files that [Rollout.Write] and [WriteTrains] make. No input has these names, so they may stand beside one.
const (
	EventsFile     = "rollout-events.csv"
	ActivitiesFile = "rollout-activities.csv"
	TripsFile      = "rollout-trips.csv"
)

// Write writes the events and the activities as tables for a spreadsheet, and
// counts the activities.
func (r *Rollout) Write(dir string, known *labels.Labels) (activities int, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return 0, err
	}
	stop := func(e int) string { return known.StationName(r.n.Events[r.Events[e].Periodic].Stop) }
	if err := r.writeEvents(filepath.Join(dir, EventsFile), stop); err != nil {
		return 0, err
	}
	return r.writeActivities(filepath.Join(dir, ActivitiesFile), stop)
}

func (r *Rollout) writeEvents(path string, stop func(event int) string) error {
	header := []string{"event", "periodic_event", "type", "stop", "line", "direction", "clock", "time"}
	return table.Write(path, header, func(yield func([]string) bool) {
		for i, event := range r.Events {
			p := r.n.Events[event.Periodic]
			if !yield([]string{strconv.Itoa(i + 1), p.ID, string(p.Kind), stop(i), p.Line, p.Direction, r.clock(i), strconv.Itoa(event.Time)}) {
				return
			}
		}
	})
}

func (r *Rollout) writeActivities(path string, stop func(event int) string) (count int, err error) {
	header := []string{
		"activity", "periodic_activity", "type", "from_event", "to_event", "from_stop", "to_stop", "from_clock", "to_clock",
		"duration", "lower", "upper", "weight", "headway_pair", "in_force",
	}
	err = table.Write(path, header, func(yield func([]string) bool) {
		for a := range r.Activities() {
			count++
			p, duration := r.n.Activities[a.Periodic], r.Events[a.Head].Time-r.Events[a.Tail].Time
			upper, weight, pair := strconv.Itoa(a.Upper), table.Number(p.Weight), ""
			if a.Pair > 0 {
				upper, weight, pair = "", "", strconv.Itoa(a.Pair)
			}
			if !yield([]string{
				strconv.Itoa(count), p.ID, string(p.Kind), strconv.Itoa(a.Tail + 1), strconv.Itoa(a.Head + 1),
				stop(a.Tail), stop(a.Head), r.clock(a.Tail), r.clock(a.Head),
				strconv.Itoa(duration), strconv.Itoa(a.Lower), upper, weight, pair, yesOrNo(a.InForce),
			}) {
				return
			}
		}
	})
	return count, err
}

func (r *Rollout) clock(event int) string { return r.scale.clock(r.Events[event].Time).String() }

// WriteTrains writes a row for each call of each train. The folder must exist.
func WriteTrains(dir string, trains []Train, known *labels.Labels) error {
	header := []string{"train", "line", "direction", "from", "to", "call", "stop", "platform", "arrival", "departure", "alight", "board"}
	return table.Write(filepath.Join(dir, TripsFile), header, func(yield func([]string) bool) {
		for _, t := range trains {
			from, to := known.StationName(t.First().Stop), known.StationName(t.Last().Stop)
			for i, c := range t.Calls {
				var arrival, departure string
				if i > 0 {
					arrival = t.Clock(c.Arrives).String()
				}
				if i < len(t.Calls)-1 {
					departure = t.Clock(c.Departs).String()
				}
				if !yield([]string{
					strconv.Itoa(t.Number), t.Route, t.Direction, from, to,
					strconv.Itoa(i + 1), known.StationName(c.Stop), c.Platform, arrival, departure, yesOrNo(c.Alight), yesOrNo(c.Board),
				}) {
					return
				}
			}
		}
	})
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
