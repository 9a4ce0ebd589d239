package rollout

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"

	"heur/internal/files/table"
)

// The files that [Rollout.Write] makes. No input has these names, so they may stand beside one.
const (
	EventsFile     = "rollout-events.csv"
	ActivitiesFile = "rollout-activities.csv"
)

// Write writes the events and the activities as tables for a spreadsheet, and
// counts the activities. A stop that has no entry in stopNames goes by its id.
func (r *Rollout) Write(dir string, stopNames map[string]string) (activities int, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return 0, err
	}
	stop := func(e int) string {
		id := r.n.Events[r.Events[e].Periodic].Stop
		return cmp.Or(stopNames[id], id)
	}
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
			upper, weight, pair, inForce := strconv.Itoa(a.Upper), table.Number(p.Weight), "", "yes"
			if a.Pair > 0 {
				upper, weight, pair = "", "", strconv.Itoa(a.Pair)
			}
			if !a.InForce {
				inForce = "no"
			}
			if !yield([]string{
				strconv.Itoa(count), p.ID, string(p.Kind), strconv.Itoa(a.Tail + 1), strconv.Itoa(a.Head + 1),
				stop(a.Tail), stop(a.Head), r.clock(a.Tail), r.clock(a.Head),
				strconv.Itoa(duration), strconv.Itoa(a.Lower), upper, weight, pair, inForce,
			}) {
				return
			}
		}
	})
	return count, err
}

func (r *Rollout) clock(event int) string { return r.scale.clock(r.Events[event].Time).String() }
