// Package netfile reads and writes the files of plain networks: PESPlib and
// other activity tables, LinTim data sets, TimPassLib and multi-period folders,
// and their solutions.
package netfile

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

// The formats that [Read] recognises.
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
	// Warnings tell what was assumed or left out.
	Warnings []string
	// Files lists all that was read.
	Files []string
}

// reader builds a [Dataset].
type reader struct {
	Dataset
	period int // the caller's, or 0
	events index
	opened []*table.File
}

// Read reads the file or folder at path, and returns a network that has passed
// [tension.Network.Validate]. The period, unless 0, is for files that state
// none; it is an error if they state another.
func Read(path string, period int) (*Dataset, error) {
	if period != 0 {
		if err := checkPeriod(period); err != nil {
			return nil, err
		}
	}
	r := &reader{period: period, events: index{}}
	r.Network, r.UnitsPerMinute = &tension.Network{}, 1
	read := r.readTable
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		read = r.readFolder
	}
	if err := read(path); err != nil {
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

func (r *reader) readFolder(dir string) error {
	switch {
	case exists(dir, linTimConfig) || exists(dir, linTimActivities):
		return r.readLinTim(dir)
	case exists(dir, filepath.Base(linTimActivities)) && exists(filepath.Join(dir, ".."), linTimActivities):
		return r.readLinTim(filepath.Join(dir, ".."))
	case exists(dir, timPassActivities) || exists(dir, timPassEvents):
		return r.readTimPassLib(dir)
	}
	if _, err := os.ReadDir(dir); err != nil {
		return err
	}
	return fmt.Errorf("%s: %w: the folder has no scenario.yaml, %s or %s", dir, ErrUnrecognised, timPassActivities, linTimActivities)
}

func (r *reader) open(path string) (*table.File, error) {
	f, err := table.Open(path)
	if err == nil {
		r.opened = append(r.opened, f)
	}
	return f, err
}

func (r *reader) rows(path string, layout table.Layout) (*table.Rows, error) {
	f, err := r.open(path)
	if err != nil {
		return nil, err
	}
	return f.Rows(layout)
}

func (r *reader) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// statePeriod takes the period that a file states.
func (r *reader) statePeriod(period int, source tension.Source) error {
	if err := checkPeriod(period); err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	if r.period != 0 && r.period != period {
		return fmt.Errorf("%s: the period is %d here, but %d was asked for", source, period, r.period)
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

// locate returns the path of a file below dir, in another letter case if only that exists.
func locate(dir, name string) string {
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

func exists(dir, name string) bool {
	_, err := os.Stat(locate(dir, name))
	return err == nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
