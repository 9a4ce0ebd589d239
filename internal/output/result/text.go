package result

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"heur/portfolio"
)

// mostItems is the length at which a list is cut short for the terminal.
const mostItems = 20

var endings = map[portfolio.StopReason]string{
	portfolio.TimeLimit:      "at the time limit",
	portfolio.IterationLimit: "at the iteration limit",
	portfolio.Interrupted:    "when interrupted",
	portfolio.Proved:         "with a proof",
	portfolio.Exhausted:      "when the methods had nothing left to try",
}

// WriteText writes the summary for a terminal.
func (s *Summary) WriteText(w io.Writer) {
	fmt.Fprintf(w, "%s: %s (stopped after %.1f s, %s)\n", s.Name, s.Status, s.Seconds, endings[s.StopReason])
	if s.Figures != nil {
		s.writeFigures(w, s.Today)
		s.writeBound(w)
		s.writeLists(w)
		return
	}
	fmt.Fprintf(w, "%s:\n", capitalise(s.Reason()))
	if s.Violations != nil {
		s.Violations.writeText(w)
	}
	remarks := s.Advice
	if s.Conflict != nil {
		writeItems(w, s.Conflict.items())
		remarks = s.Conflict.remarks()
	}
	for _, remark := range remarks {
		fmt.Fprintln(w, remark)
	}
}

// WriteText writes the verdict for a terminal.
func (v *Verdict) WriteText(w io.Writer) {
	if v.Valid {
		fmt.Fprintln(w, "valid")
		v.writeFigures(w, v.Today)
		v.writeLists(w)
		return
	}
	fmt.Fprintf(w, "invalid: it %s\n", v.Violations.headline())
	v.Violations.writeText(w)
}

// writeFigures sets today's figures beside them, unless today is nil.
func (f *Figures) writeFigures(w io.Writer, today *Today) {
	before := map[string]string{}
	if today != nil && today.Figures != nil {
		for _, figure := range today.list() {
			before[figure.Label] = "\t(today " + Number(figure.Value) + ")"
		}
	}
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, figure := range f.list() {
		fmt.Fprintf(columns, "  %s\t%s%s\n", strings.ToLower(figure.Label), strings.TrimSpace(Number(figure.Value)+" "+figure.Unit), before[figure.Label])
	}
	_ = columns.Flush() // as little worth reporting as the failure of any other printing
	for _, caveat := range f.caveats() {
		fmt.Fprintln(w, caveat)
	}
	if today != nil && !today.Valid {
		fmt.Fprintf(w, "Today's timetable %s:\n", today.Violations.headline())
		today.Violations.writeText(w)
	}
}

func (f *Figures) writeLists(w io.Writer) {
	if f.Outcome != nil {
		f.WriteText(w)
	}
}

func (s *Summary) writeBound(w io.Writer) {
	if s.Gap == nil || s.Status == portfolio.Optimal {
		return
	}
	fmt.Fprintf(w, "The lower bound is %s, a gap of %.2f%%: the optimum lies between that and %s.\n", Number(math.Floor(100**s.LowerBound)/100), 100**s.Gap, Rounded(s.Objective))
	for _, relaxation := range s.Relaxations {
		fmt.Fprintln(w, "  relaxed for the bound:", relaxation)
	}
}

func (v *Violations) writeText(w io.Writer) {
	writeItems(w, v.items())
	if cycle := v.Cycle; cycle != nil {
		fmt.Fprintf(w, "Round this cycle the durations add up to %d, which is no multiple of the period %d:\n", cycle.Sum, cycle.Period)
		for i, step := range cycle.Steps {
			fmt.Fprintf(w, "  %s %-4d %s\n", step.sign(), cycle.Durations[i], step.Activity)
		}
	}
}

func writeItems(w io.Writer, items []string) {
	for i, item := range items {
		if i == mostItems && len(items) > mostItems+1 {
			fmt.Fprintf(w, "  and %d more (--json lists all)\n", len(items)-i)
			return
		}
		fmt.Fprintf(w, "  %s\n", item)
	}
}

// Number writes a figure in full, with no exponent and no digit grouping.
func Number(value float64) string {
	return strconv.FormatFloat(tidy(value), 'f', -1, 64)
}

// scaled writes a time in a unit that is scale times the network's.
func scaled(time int, scale float64) string {
	return Rounded(float64(time) / scale)
}

// Rounded writes a figure with three decimals at most.
func Rounded(value float64) string { return Number(math.Round(1000*value) / 1000) }

// tidy drops the last digits of a sum of fractions, which are rounding noise.
func tidy(value float64) float64 {
	if math.Abs(value) >= 1e12 {
		return value
	}
	near, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64) // always a number
	return near
}

func capitalise(sentence string) string {
	return strings.ToUpper(sentence[:1]) + sentence[1:]
}
