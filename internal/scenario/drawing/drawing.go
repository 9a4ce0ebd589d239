// Package drawing imports a file of the Netzgrafik-Editor as a scenario, and writes a timetable back into it.
//
// The import states the drawing's rules as ordinary keys, and eases a rule just
// where the drawing breaks it. So today's timetable is valid in the scenario,
// and any other valid one can be drawn by changing times alone.
package drawing

import (
	"fmt"
	"slices"

	"heur/internal/cyclic"
	"heur/internal/files/netzgrafik"
	"heur/internal/scenario/exchange"
)

const resultFile = "netzgrafik.json"

// Format is the Netzgrafik-Editor's.
var Format = &exchange.Format{
	Name: "netzgrafik", Title: "a drawing", ResultFile: resultFile,
	Flags:     []string{"demand", "unlock"},
	Recognise: netzgrafik.Recognise, Import: importFile, Export: export,
}

// All times are in seconds.
const (
	minute = 60
	hour   = netzgrafik.Hour

	// extraDwell is how much longer than the least a train may stop, as a drawing has no longest times.
	extraDwell = 5 * minute

	maxPeriod = 24 * hour
	maxTrains = 120 // of a line in a period
	// maxOnTrack limits the lines between two nodes in one direction, whose pairs are all compared.
	maxOnTrack = 100
)

// importer holds what the steps of an import hand on.
type importer struct {
	exchange.Options
	*netzgrafik.Drawing
	name   string // of the file, for messages
	folder exchange.Folder

	period, step int
	stations     map[*netzgrafik.Node]string
	lines        []*line
	// leaving and arriving find a train's call by the end of a section.
	leaving, arriving map[*netzgrafik.End]event

	windows, intervals, connections, headways section
	breaches                                  []breach
}

func importFile(path string, options exchange.Options) (*exchange.Folder, error) {
	d, err := netzgrafik.Read(path)
	if err != nil {
		return nil, err
	}
	return importDrawing(path, d, options)
}

func importDrawing(name string, d *netzgrafik.Drawing, options exchange.Options) (*exchange.Folder, error) {
	m := &importer{Options: options, Drawing: d, name: name, folder: exchange.Folder{Read: []string{name}}}
	if err := m.setClock(); err != nil {
		return nil, err
	}
	m.nameStations()
	m.formLines()
	for _, l := range m.lines {
		m.keepLocks(l)
		m.keepHour(l)
	}
	m.keepConnections()
	if err := m.keepHeadways(); err != nil {
		return nil, err
	}
	if err := m.writeFolder(); err != nil {
		return nil, err
	}
	return &m.folder, nil
}

// setClock finds the shortest period in which all trains repeat, and the longest step that all times fall on.
func (m *importer) setClock() error {
	if len(m.Drawing.Routes) == 0 {
		return fmt.Errorf("%s: the drawing has no trains", m.name)
	}
	m.period, m.step = hour, cyclic.GCD(minute, m.Penalty)
	for _, r := range m.Drawing.Routes {
		every := r.Frequency.Every
		m.period = m.period / cyclic.GCD(m.period, every) * every
		if m.period > maxPeriod {
			return fmt.Errorf("%s: with trainrun %d every %s, the trains repeat together only after more than the limit of %d hours", m.name, r.ID, say(every), maxPeriod/hour)
		}
		out, back := r.Times()
		if r.OneWay {
			back = nil
		}
		for _, time := range slices.Concat(out, back, []int{every}) {
			m.step = cyclic.GCD(m.step, time)
		}
		for _, e := range r.Out[1:] {
			if !e.NonStop {
				m.step = cyclic.GCD(m.step, e.Dwell)
			}
		}
	}
	for _, r := range m.Drawing.Routes {
		if trains := m.period / r.Frequency.Every; trains > maxTrains {
			return fmt.Errorf("%s: trainrun %d runs %d times in the period of %s, more than the limit of %d", m.name, r.ID, trains, say(m.period), maxTrains)
		}
	}
	return nil
}

// roundUp returns the time that a least time takes in whole steps.
func (m *importer) roundUp(seconds int) int { return (seconds + m.step - 1) / m.step * m.step }

// wholeHours returns the shortest time of whole hours after which a cycle repeats.
func wholeHours(cycle int) int { return cycle / cyclic.GCD(cycle, hour) * hour }
