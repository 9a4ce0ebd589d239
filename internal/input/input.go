// Package input loads whatever a command is pointed at: a plain network in any
// format, a scenario, or a feed or drawing that is imported as one.
package input

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"heur/internal/demand/journeys"
	"heur/internal/files/dataset"
	"heur/internal/files/lintim"
	"heur/internal/files/netfile"
	"heur/internal/files/yamldoc"
	"heur/internal/labels"
	"heur/internal/scenario/adjust"
	"heur/internal/scenario/compile"
	"heur/internal/scenario/exchange"
	"heur/tension"
)

// Format names a kind of input: [Scenario], one of package dataset's, or an [exchange.Format]'s.
type Format = dataset.Format

// Scenario is the format of a scenario with lines. One that adjusts a plain
// network has that network's format.
const Scenario Format = "scenario"

// ErrUnrecognised is wrapped by the error for a file or folder that is no input
// at all, as opposed to a broken one.
var ErrUnrecognised = dataset.ErrUnrecognised

// Options are what the command line may add to an input.
type Options struct {
	// Period, unless 0, is for an input that states none. It is an error if it states another.
	// It is in minutes for a feed or a scenario with lines, and otherwise in the network's units.
	Period int
	// Overrides change a scenario's keys. On a plain network they are the keys of package adjust.
	Overrides []yamldoc.Override
	// Import is for a feed or a drawing, and an error for any other input.
	Import exchange.Options
	// Results is the result folder, if there will be one. Messages about an
	// imported scenario point into its [ImportFolder].
	Results string
}

// Input is a network that has passed [tension.Network.Validate], and what is known about it.
type Input struct {
	// Name is that of the folder, or of the file without its extension.
	Name    string
	Format  Format
	Network *tension.Network
	// Plan is set for a scenario with lines.
	Plan *compile.Plan
	// Labels are what a planner is told about the network.
	Labels labels.Labels
	// Warnings tell what was assumed or left out.
	Warnings []string
	// Files lists all that was read.
	Files []string
	// Imported is set for a feed or a drawing: the scenario folder that it became.
	Imported *exchange.Folder
	// Source is set for a scenario that came from a feed or a drawing, now or earlier.
	Source       *exchange.File
	sourceFormat *exchange.Format
}

// Load reads the file or folder at path.
func Load(path string, options Options) (*Input, error) {
	load, format := loadNetwork, recognise(path)
	switch {
	case isScenario(path):
		load = loadScenario
	case format != nil:
		return loadOutside(format, path, options)
	}
	if err := options.Import.Refuse(path + ", which is neither a feed nor a drawing"); err != nil {
		return nil, err
	}
	in, err := load(path, options)
	if err != nil {
		return nil, err
	}
	in.Name = Name(path)
	return in, nil
}

func isScenario(path string) bool {
	if isFolder(path) {
		_, err := os.Lstat(filepath.Join(path, yamldoc.FileName))
		return !errors.Is(err, fs.ErrNotExist)
	}
	return slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(path)))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Name returns the [Input.Name] of the input at path.
func Name(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	base := filepath.Base(path)
	stem := strings.TrimSuffix(base, filepath.Ext(base))
	switch {
	case isFolder(path) || strings.Trim(stem, ".") == "":
		return base
	case base == yamldoc.FileName:
		return filepath.Base(filepath.Dir(path))
	}
	return stem
}

func loadNetwork(path string, options Options) (*Input, error) {
	in, err := readPlain(path, options.Period)
	if err != nil || len(options.Overrides) == 0 {
		return in, err
	}
	adjustment, err := adjust.FromOverrides(path, options.Overrides)
	if err != nil {
		return nil, err
	}
	return in, in.adjust(adjustment)
}

func readPlain(path string, period int) (*Input, error) {
	d, err := netfile.Read(path, period)
	if err != nil {
		return nil, err
	}
	names := labels.Labels{UnitsPerMinute: d.UnitsPerMinute, Stations: map[string]labels.Station{}}
	for stop, name := range d.StopNames {
		names.Stations[stop] = labels.Station{Name: name}
	}
	for stop, at := range d.StopPositions {
		station := names.Stations[stop]
		station.X, station.Y, station.Drawn = at[0], -at[1], true
		names.Stations[stop] = station
	}
	return &Input{Format: d.Format, Network: d.Network, Labels: names, Warnings: d.Warnings, Files: d.Files}, nil
}

func (in *Input) adjust(adjustment *adjust.Adjustment) error {
	adjusted, warnings, err := adjustment.Apply(in.Network)
	if err != nil {
		return err
	}
	in.Network, in.Warnings = adjusted, append(in.Warnings, warnings...)
	return nil
}

// Journeys returns the measure of the passengers' journeys, or nil if the objective does not count them.
// A scenario's is built only once.
func (in *Input) Journeys() *journeys.Measure {
	switch demand := in.Network.Demand; {
	case in.Plan != nil:
		return in.Plan.Journeys()
	case demand != nil && demand.Journeys != nil:
		return in.Network.JourneyMeasure()
	}
	return nil
}

// WriteLinTim writes the network as a LinTim data set: see [lintim.Write].
func (in *Input) WriteLinTim(dir string, t tension.Timetable) (notes []string, err error) {
	names := map[string]string{}
	for stop, station := range in.Labels.Stations {
		if station.Name != "" {
			names[stop] = station.Name
		}
	}
	return lintim.Write(dir, &dataset.Dataset{Network: in.Network, UnitsPerMinute: in.Labels.UnitsPerMinute, StopNames: names}, t)
}
