package report

import (
	"io"
)

// Sweep is a comparison of scenarios.
type Sweep struct {
	Name string
	// Keys are the varied keys.
	Keys []string
	// Measures are the figures compared, the most important first. Less is better
	// in each. Those that no row has are left out.
	Measures []Measure
	// Vehicles and Waiting are the [Measure.Key] of the trade-off's two axes.
	Vehicles, Waiting string
	Rows              []Row
	// Baseline is the [Row.Name] that changes are measured against.
	Baseline string
	// Seeds is the number of runs of each row.
	Seeds int
}

// Measure names a figure of a sweep.
type Measure struct {
	Key, Label, Unit string
}

// Row is one variant of one scenario.
type Row struct {
	// Name is unique in the sweep, and Scenario is shared by a scenario's variants.
	Name, Scenario string
	// Settings has the value of each of [Sweep.Keys], as the user wrote it.
	Settings []string
	// Status is one of the search's, or any other word for a row that was not solved.
	Status Status
	// Reason says why there is no timetable.
	Reason string
	// Report, if set, is the path of the row's own report from the sweep's, with forward slashes.
	Report string
	// Values holds the figures that the row has, by [Measure.Key].
	Values map[string]Value
	// Gap, if known, is the share by which a timetable could still be better.
	Gap *float64
	// Beats names the rows that can have no timetable as good as this row's.
	Beats []string
}

// Value is a figure of a row's best timetable.
type Value struct {
	Best float64
	// Low and High span the seeds' values. They are equal if there is no spread.
	Low, High float64
	// WithinSpread marks a change against the baseline that may be the search's noise.
	WithinSpread bool
}

// WriteSweep writes the page of a sweep.
func WriteSweep(w io.Writer, sweep Sweep) error {
	c := newComparison(sweep)
	p := page{
		Kind: "sweep report", Title: sweep.Name,
		Verdict: c.verdict(), Figures: c.figures(), Facts: c.facts(),
		Sections: []section{c.table(), c.tradeOff()},
	}
	for key := range first(sweep.Keys, maxKeys) {
		p.Sections = append(p.Sections, c.sensitivity(key))
	}
	if len(sweep.Keys) == 0 {
		p.Sections = append(p.Sections, c.byScenario())
	}
	return p.write(w)
}
