package result

import (
	"cmp"
	"slices"
	"strconv"

	"heur/internal/cyclic"
	"heur/internal/files/table"
	"heur/internal/input"
	"heur/internal/output/report"
	"heur/internal/output/trips"
	"heur/tension"
)

// move is an arrival or a departure that is at another time than today. Times are in minutes.
type move struct {
	line, towards, station string
	train                  int
	kind                   tension.Kind
	today, planned, shift  float64
}

// findMoves compares t with what is known of today's timetable, trip by trip.
func findMoves(in *input.Input, t tension.Timetable) []move {
	n, today := in.Network, in.Labels.Today
	minutes := func(time int) float64 { return in.Labels.Minutes(float64(time)) }
	var moves []move
	for _, fellows := range byDirection(trips.Trace(n, t, &in.Labels)) {
		turns := renumbering(fellows, n.Period, today.Times)
		for k, trip := range fellows {
			was := fellows[(k+turns)%len(fellows)]
			towards := cmp.Or(in.Labels.Lines[trip.Line].Towards[trip.Direction], in.Labels.StationName(trip.Last().Stop))
			for j, call := range trip.Calls {
				for _, pair := range slices.Compact([][2]int{{call.Arrival, was.Calls[j].Arrival}, {call.Departure, was.Calls[j].Departure}}) {
					planned, before := cyclic.Mod(t[pair[0]], n.Period), cyclic.Mod(today.Times[pair[1]], n.Period)
					if today.Known[pair[1]] && planned != before {
						event := n.Events[pair[0]]
						moves = append(moves, move{
							trip.Line, towards, in.Labels.StationName(call.Stop), event.Repetition, event.Kind,
							minutes(before), minutes(planned), minutes(shortestShift(before, planned, n.Period)),
						})
					}
				}
			}
		}
	}
	return moves
}

// byDirection groups the trips that follow one another on a line's direction.
func byDirection(all []trips.Trip) [][]trips.Trip {
	type direction struct {
		line, direction string
		calls           int
	}
	var groups [][]trips.Trip
	place := map[direction]int{}
	for _, trip := range all {
		key := direction{trip.Line, trip.Direction, len(trip.Calls)}
		if _, known := place[key]; !known {
			place[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], trip)
	}
	return groups
}

// renumbering returns by how many places a direction's trains are best matched
// with today's. A train that takes the times of the next has not moved for anyone.
func renumbering(fellows []trips.Trip, period int, today tension.Timetable) int {
	distances := make([]int, len(fellows))
	for turns := range distances {
		for k, trip := range fellows {
			shift := shortestShift(today[fellows[(k+turns)%len(fellows)].First().Departure], trip.First().Departs, period)
			distances[turns] += max(shift, -shift)
		}
	}
	return slices.Index(distances, slices.Min(distances))
}

func shortestShift(from, to, period int) int {
	half := (period - 1) / 2
	return cyclic.Mod(to-from+half, period) - half
}

func writeMoves(path string, moves []move) error {
	header := []string{"line", "towards", "train", "station", "event", "today", "new", "shift"}
	return table.Write(path, header, func(yield func([]string) bool) {
		for _, m := range moves {
			if !yield([]string{m.line, m.towards, strconv.Itoa(m.train), m.station, string(m.kind), Rounded(m.today), Rounded(m.planned), Rounded(m.shift)}) {
				return
			}
		}
	})
}

func movesByDirection(moves []move) []report.Move {
	var list []report.Move
	for i, m := range moves {
		if i == 0 || m.line != moves[i-1].line || m.towards != moves[i-1].towards {
			list = append(list, report.Move{Line: m.line, Towards: m.towards, Least: m.shift, Most: m.shift})
		}
		last := &list[len(list)-1]
		last.Least, last.Most = min(last.Least, m.shift), max(last.Most, m.shift)
	}
	return list
}
