// Package dataset holds what the formats of plain networks share: their ids,
// their tables of events and activities, and their settings.
package dataset

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"heur/internal/files/table"
	"heur/tension"
)

// Format names a kind of input. The values appear in result files.
type Format string

// The formats of plain networks.
const (
	PESPlib     Format = "pesplib"
	Table       Format = "table"
	LinTim      Format = "lintim"
	TimPassLib  Format = "timpasslib"
	MultiPeriod Format = "multiperiod"
)

// ErrUnrecognised is wrapped by the error for a file or folder that is no
// network at all, as opposed to a broken one.
var ErrUnrecognised = errors.New("not a network")

// Dataset is a network with what its files say beside it.
type Dataset struct {
	Format  Format
	Network *tension.Network
	// UnitsPerMinute is for display, and 1 unless the files say otherwise.
	UnitsPerMinute float64
	// StopNames maps values of [tension.Event.Stop] to names, where known.
	StopNames map[string]string
	// StopPositions maps them to x and y, with y upwards. It is nil unless some stop is away from 0, 0.
	StopPositions map[string][2]float64
	// Warnings tell what was assumed or left out.
	Warnings []string
	// Files lists all that was read.
	Files []string
}

// Reader builds a [Dataset].
type Reader struct {
	Dataset
	GivenPeriod int // the caller's, or 0
	EventIndex  Index
	opened      []*table.File
}

// Read builds a data set with a format's function, and validates its network.
// The period, unless 0, is for files that state none; it is an error if they state another.
func Read(path string, period int, read func(r *Reader, path string) error) (*Dataset, error) {
	if period != 0 {
		if err := checkPeriod(period); err != nil {
			return nil, err
		}
	}
	r := &Reader{GivenPeriod: period, EventIndex: Index{}}
	r.Network, r.UnitsPerMinute = &tension.Network{}, 1
	if err := read(r, path); err != nil {
		return nil, err
	}
	for _, f := range r.opened {
		r.Files, r.Warnings = append(r.Files, f.Name), append(r.Warnings, f.Warnings...)
	}
	if err := r.Network.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &r.Dataset, nil
}

// Open reads a file, and keeps its name and warnings for the data set.
func (r *Reader) Open(path string) (*table.File, error) {
	f, err := table.Open(path)
	if err == nil {
		r.opened = append(r.opened, f)
	}
	return f, err
}

// Rows opens a file and finds its columns.
func (r *Reader) Rows(path string, layout table.Layout) (*table.Rows, error) {
	f, err := r.Open(path)
	if err != nil {
		return nil, err
	}
	return f.Rows(layout)
}

// Warnf adds a warning.
func (r *Reader) Warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// StatePeriod takes the period that a file states.
func (r *Reader) StatePeriod(period int, source tension.Source) error {
	if err := checkPeriod(period); err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	if r.GivenPeriod != 0 && r.GivenPeriod != period {
		return fmt.Errorf("%s: the period is %d here, but %d was asked for", source, period, r.GivenPeriod)
	}
	r.Network.Period = period
	return nil
}

func checkPeriod(period int) error {
	if period < 1 || period > tension.MaxPeriod {
		return fmt.Errorf("period %d is not between 1 and the limit of %d", period, tension.MaxPeriod)
	}
	return nil
}

// Locate returns the path of a file below dir, in another letter case if only that exists.
func Locate(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '/' || r == '\\' }) {
		if _, err := os.Stat(filepath.Join(dir, part)); err != nil {
			entries, _ := os.ReadDir(dir) // opening the file will report the cause
			for _, entry := range entries {
				if strings.EqualFold(entry.Name(), part) {
					part = entry.Name()
				}
			}
		}
		dir = filepath.Join(dir, part)
	}
	return dir
}

// Exists reports whether [Locate] finds something.
func Exists(dir, name string) bool {
	_, err := os.Stat(Locate(dir, name))
	return err == nil
}

// IsFile reports whether there is something at path that is no folder.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
