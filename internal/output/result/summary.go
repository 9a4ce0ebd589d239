// Package result turns a search into a result folder, and says in words and
// figures what a timetable achieves or breaks.
package result

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"heur/internal/input"
	"heur/portfolio"
)

// Version is the version of the result folder's format.
const Version = 1

// Running is the stop reason in the summary of a search that has not ended, or was killed.
const Running portfolio.StopReason = "running"

// Summary is the content of summary.json. Its fields are described in docs/commands.md.
type Summary struct {
	Version    int                  `json:"version"`
	Name       string               `json:"name"`
	Format     input.Format         `json:"format"`
	Status     portfolio.Status     `json:"status"`
	StopReason portfolio.StopReason `json:"stop_reason"`
	// Figures is nil unless there is a valid timetable.
	*Figures
	Bound
	// Today is set if the input has all of today's timetable.
	Today             *Today   `json:"today,omitempty"`
	Seconds           float64  `json:"seconds"`
	FirstValidSeconds *float64 `json:"first_valid_seconds"`
	Seed              int64    `json:"seed"`
	Period            int      `json:"period"`
	Events            int      `json:"events"`
	Activities        int      `json:"activities"`
	Methods           []Method `json:"methods"`
	// Conflict is set if the status is infeasible.
	Conflict *Conflict `json:"conflict,omitempty"`
	// Violations are the closest timetable's, if the status is unknown.
	Violations *Violations `json:"violations,omitempty"`
	// Advice says what the search was doing and what to try, if the status is unknown.
	Advice   []string `json:"advice,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	// LinTimNotes tell what the LinTim data set of a scenario cannot express.
	LinTimNotes []string `json:"lintim_notes,omitempty"`
	// Files are the folder's other files that this run wrote, with forward slashes.
	Files []string `json:"files"`
}

// Method tells what a method contributed: see [portfolio.Contribution].
type Method struct {
	Name         portfolio.Method `json:"name"`
	Tasks        int              `json:"tasks"`
	Seconds      float64          `json:"seconds"`
	Accepted     int              `json:"accepted"`
	Improvements int              `json:"improvements"`
	Gain         float64          `json:"gain"`
	Skipped      string           `json:"skipped,omitempty"`
}

// ReadSummary reads the summary of the result folder dir.
func ReadSummary(dir string) (*Summary, error) {
	path := filepath.Join(dir, SummaryFile)
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	summary := new(Summary)
	err = json.Unmarshal(content, summary) // reads the version even if other fields have changed their type
	switch {
	case summary.Version > Version && summary.Files != nil:
		return nil, &newerError{path, summary.Version}
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case summary.Version < 1 || summary.Files == nil:
		return nil, fmt.Errorf("%s: not the summary of a run", path)
	}
	return summary, nil
}

type newerError struct {
	path    string
	version int
}

func (e *newerError) Error() string {
	return fmt.Sprintf("%s: written by a newer heur (format version %d; this one knows up to %d)", e.path, e.version, Version)
}

// WriteJSON writes a [Summary] or a verdict.
func WriteJSON[T Summary | Verdict | CertificateVerdict](w io.Writer, value *T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// Reason says in one line why there is no timetable. It is empty if there is one.
func (s *Summary) Reason() string {
	switch {
	case s.Conflict != nil:
		return s.Conflict.headline()
	case s.Violations != nil:
		return "no valid timetable was found; the closest " + s.Violations.headline()
	case s.Figures == nil:
		return "no valid timetable was found"
	}
	return ""
}

func methods(contributions []portfolio.Contribution) []Method {
	list := make([]Method, len(contributions))
	for i, c := range contributions {
		list[i] = Method{c.Method, c.Tasks, seconds(c.Busy), c.Accepted, c.Improvements, tidy(c.Gain), c.Skipped}
	}
	return list
}

func seconds(d time.Duration) float64 {
	return float64(d.Round(time.Millisecond).Milliseconds()) / 1000
}
