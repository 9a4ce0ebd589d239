package sweep

import (
	"math"
	"path"
	"slices"
	"strings"

	"heur/internal/output/report"
	"heur/internal/output/result"
)

// The statuses of a row beyond those of the search.
const (
	// Broken is a variant whose input cannot be read, or whose results cannot be written.
	Broken report.Status = "error"
	// Unfinished is a variant whose runs were interrupted or have not taken place.
	Unfinished report.Status = "unfinished"
)

// Comparison has a row for each variant.
type Comparison struct {
	report.Sweep
	// Warnings are those of the inputs, each once.
	Warnings []string

	from      map[string]string          // by row, the sibling from which its timetable stems
	summaries map[string]*result.Summary // of the finished rows
}

// Count returns the number of rows that have one of the statuses.
func (c *Comparison) Count(statuses ...report.Status) int {
	count := 0
	for _, row := range c.Rows {
		if slices.Contains(statuses, row.Status) {
			count++
		}
	}
	return count
}

func (s *Sweep) compare(entries []*entry, baseline string) *Comparison {
	c := &Comparison{
		Sweep:     report.Sweep{Name: s.name, Measures: measures, Vehicles: vehicles, Waiting: weightedSlack, Baseline: baseline, Seeds: s.options.Seeds},
		from:      map[string]string{},
		summaries: map[string]*result.Summary{},
	}
	for _, axis := range s.options.Axes {
		c.Keys = append(c.Keys, axis.Key)
	}
	for _, e := range entries {
		c.Rows = append(c.Rows, e.row())
		if e.finished() {
			c.from[e.name] = e.record.From
			c.summaries[e.name] = e.summary
		}
		if e.input.Input != nil {
			for _, warning := range e.input.Warnings {
				if warning = e.scenario.name + ": " + warning; !slices.Contains(c.Warnings, warning) {
					c.Warnings = append(c.Warnings, warning)
				}
			}
		}
	}
	c.markNoise()
	c.markProofs(entries)
	if c.has(report.Measure{Key: meanJourney}) {
		c.Waiting = meanJourney
	}
	return c
}

func (e *entry) row() report.Row {
	row := report.Row{Name: e.name, Scenario: e.scenario.name}
	for _, override := range e.overrides {
		row.Settings = append(row.Settings, override.Value)
	}
	switch {
	case e.err != nil:
		row.Status, row.Reason = Broken, strings.ReplaceAll(e.err.Error(), "\n", "; ")
	case e.record == nil:
		row.Status, row.Reason = Unfinished, "not solved to the end with these inputs and settings; run the sweep again"
	default:
		row.Status, row.Reason = report.Status(e.summary.Status), reason(e.summary)
		row.Report = path.Join(e.folder, result.ReportFile)
		row.Gap = e.summary.Gap
		row.Values = values(figuresOf(e.summary.Figures), e.record.Seeds)
	}
	return row
}

// reason says why there is no timetable, and names the first few causes of a conflict.
func reason(summary *result.Summary) string {
	const most = 3
	if summary.Conflict == nil {
		return summary.Reason()
	}
	causes := summary.Conflict.Requirements
	if causes == nil {
		for _, activity := range summary.Conflict.Activities {
			causes = append(causes, activity.String())
		}
	}
	if len(causes) > most {
		causes = append(causes[:most:most], "and more")
	}
	return summary.Reason() + ": " + strings.Join(causes, "; ")
}

func values(best figures, seeds []figures) map[string]report.Value {
	all := map[string]report.Value{}
	for key, value := range best {
		var seen []float64
		for _, seed := range seeds {
			if value, ok := seed[key]; ok {
				seen = append(seen, value)
			}
		}
		if seen == nil { // only a sibling found a timetable
			seen = []float64{value}
		}
		all[key] = report.Value{Best: value, Low: slices.Min(seen), High: slices.Max(seen)}
	}
	return all
}

// markNoise marks each change that is no larger than the difference between two
// seeds, of the row or of the baseline.
func (c *Comparison) markNoise() {
	baseline := c.baselineValues()
	for _, row := range c.Rows {
		for key, value := range row.Values {
			base, known := baseline[key]
			spread := max(value.High-value.Low, base.High-base.Low)
			value.WithinSpread = known && row.Name != c.Baseline && spread > 0 && math.Abs(value.Best-base.Best) <= spread
			row.Values[key] = value
		}
	}
}

func (c *Comparison) baselineValues() map[string]report.Value {
	if i := slices.IndexFunc(c.Rows, func(row report.Row) bool { return row.Name == c.Baseline }); i >= 0 {
		return c.Rows[i].Values
	}
	return nil
}
