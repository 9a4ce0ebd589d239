package dataset

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"heur/tension"
)

// maxConfigFiles limits how many files one configuration reads, repeats included.
const maxConfigFiles = 100

// Config holds the last assignment to each key of a "key; value" file.
type Config map[string]setting

type setting struct {
	key, value string
	source     tension.Source
}

func (s setting) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %s %q %s", s.source, s.key, s.value, fmt.Sprintf(format, args...))
}

// readConfig adds a file's settings to c. The files in chain are including it.
func (r *Reader) readConfig(c Config, path string, chain ...os.FileInfo) error {
	f, err := r.Open(path)
	if err != nil {
		return err
	}
	self, err := os.Stat(path)
	if err != nil {
		return err
	}
	for row, err := range f.All() {
		if err != nil {
			return err
		}
		if row.Comment {
			continue
		}
		s := setting{strings.ToLower(row.Cells[0]), settingValue(row.Cells[1:]), tension.Source{File: path, Line: row.Line}}
		if s.key != "include" && s.key != "include_if_exists" {
			c[s.key] = s
		} else if err := r.include(c, s, append(chain, self)); err != nil {
			return err
		}
	}
	return nil
}

// settingValue leaves out remarks, but not the decimals that a comma has split off.
func settingValue(cells []string) string {
	if len(cells) > 1 && !IsDigits(cells[1]) {
		cells = cells[:1]
	}
	value, _, _ := strings.Cut(strings.Join(cells, ","), " #")
	return strings.TrimSpace(value)
}

func (r *Reader) include(c Config, s setting, chain []os.FileInfo) error {
	path := Locate(filepath.Dir(s.source.File), s.value)
	info, err := os.Stat(path)
	switch {
	case err != nil:
		if s.key == "include" { // a data set that was copied out of LinTim's tree has lost its global settings
			r.Warnf("%v", s.errorf("was not found, and is left out"))
		}
		return nil
	case !info.Mode().IsRegular():
		return s.errorf("is not a file")
	case slices.ContainsFunc(chain, func(other os.FileInfo) bool { return os.SameFile(info, other) }):
		return s.errorf("makes a loop: that file includes this one")
	case len(r.opened) >= maxConfigFiles:
		return s.errorf("goes past the limit of %d included files", maxConfigFiles)
	}
	return r.readConfig(c, path, chain...)
}

// Number returns a setting that must not be negative.
func (c Config) Number(key string, otherwise float64) (float64, error) {
	s, set := c[key]
	if !set {
		return otherwise, nil
	}
	value, err := strconv.ParseFloat(strings.Replace(s.value, ",", ".", 1), 64)
	if err != nil || !(value >= 0 && value <= tension.MaxWeight) {
		return 0, s.errorf("is not a number between 0 and %g", tension.MaxWeight)
	}
	return value, nil
}

// Flag returns a setting that is true or false, and false if it is not set.
func (c Config) Flag(key string) (bool, error) {
	s, set := c[key]
	if !set {
		return false, nil
	}
	value, err := strconv.ParseBool(strings.ToLower(s.value))
	if err != nil {
		return false, s.errorf("is neither true nor false")
	}
	return value, nil
}

// File returns the path that a setting names, from the data set's folder.
func (c Config) File(dir, key, otherwise string) string {
	if s, set := c[key]; set {
		return Locate(dir, s.value)
	}
	return Locate(dir, otherwise)
}

// ReadSettings reads a data set's configuration, and takes the period and the
// unit of time from it. The file may be missing if the caller gave the period.
func (r *Reader) ReadSettings(path string) (Config, error) {
	c := Config{}
	if _, err := os.Stat(path); err == nil || r.GivenPeriod == 0 {
		if err := r.readConfig(c, path); err != nil {
			return nil, err
		}
	}
	units, err := c.Number("time_units_per_minute", 1)
	if err != nil {
		return nil, err
	}
	if units > 0 {
		r.UnitsPerMinute = units
	}
	s, stated := c["period_length"]
	if !stated {
		if r.Network.Period = r.GivenPeriod; r.GivenPeriod == 0 {
			return nil, fmt.Errorf("%s: period_length is not set; add it, or give --period", path)
		}
		return c, nil
	}
	period, err := c.Number(s.key, 0)
	if err != nil || period != math.Trunc(period) || ambiguousPeriod(s.value) {
		return nil, s.errorf("is not a whole number between 1 and %d", tension.MaxPeriod)
	}
	return c, r.StatePeriod(int(period), s.source)
}

// ambiguousPeriod is true for 3.000, which may be 3 or 3000.
func ambiguousPeriod(value string) bool {
	return strings.HasSuffix(value, ".000") || strings.HasSuffix(value, ",000")
}
