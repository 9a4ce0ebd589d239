package sweep

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"heur/internal/files/atomicfile"
	"heur/internal/files/table"
	"heur/internal/output/report"
	"heur/internal/output/result"
)

const (
	tableFile  = "sweep.csv"
	reportFile = "report.html"
)

func (c *Comparison) write(dir string) error {
	return errors.Join(
		c.writeTable(filepath.Join(dir, tableFile)),
		atomicfile.Write(filepath.Join(dir, reportFile), func(w io.Writer) error { return report.WriteSweep(w, c.Sweep) }))
}

// column is one of sweep.csv's.
type column struct {
	name string
	cell func(report.Row) string
}

func (c *Comparison) writeTable(path string) error {
	var header []string
	rows := make([][]string, len(c.Rows))
	for _, column := range c.columns() {
		header = append(header, column.name)
		for i, row := range c.Rows {
			rows[i] = append(rows[i], column.cell(row))
		}
	}
	return table.Write(path, header, slices.Values(rows))
}

func (c *Comparison) columns() []column {
	var values, changes, spreads, settings []column
	for _, m := range c.Measures {
		if c.has(m) || m.Key == weightedSlack || m.Key == vehicles {
			values = append(values, figureColumn(m, "", func(v report.Value) string { return result.Number(v.Best) }))
			changes = append(changes, c.changeColumns(m)...)
		}
		if c.has(m) && c.Seeds > 1 {
			spreads = append(spreads,
				figureColumn(m, "_min", func(v report.Value) string { return result.Number(v.Low) }),
				figureColumn(m, "_max", func(v report.Value) string { return result.Number(v.High) }),
				figureColumn(m, "_within_spread", func(v report.Value) string { return strconv.FormatBool(v.WithinSpread) }))
		}
	}
	for i, key := range c.Keys {
		if slices.ContainsFunc(values, func(c column) bool { return c.name == key }) {
			key += "_setting"
		}
		settings = append(settings, column{key, func(r report.Row) string { return r.Settings[i] }})
	}
	return slices.Concat([]column{
		{"scenario", func(r report.Row) string { return r.Name }},
		{"status", func(r report.Row) string { return string(r.Status) }},
	}, values, settings, changes, spreads, []column{
		{"baseline", func(report.Row) string { return c.Baseline }},
		{"timetable_from", func(r report.Row) string { return c.from[r.Name] }},
		{"folder", func(r report.Row) string { folder, _ := path.Split(r.Report); return strings.TrimSuffix(folder, "/") }},
		{"reason", func(r report.Row) string { return r.Reason }},
		figureColumn(report.Measure{Key: objective}, "", func(v report.Value) string { return result.Number(v.Best) }),
		c.boundColumn("lower_bound", func(b result.Bound) *float64 { return b.LowerBound }),
		c.boundColumn("gap", func(b result.Bound) *float64 { return b.Gap }),
		{"proved_better_than", func(r report.Row) string { return someOf(r.Beats, 100) }},
	})
}

func (c *Comparison) boundColumn(name string, figure func(result.Bound) *float64) column {
	return column{name, func(row report.Row) string {
		summary := c.summaries[row.Name]
		if summary == nil || figure(summary.Bound) == nil {
			return ""
		}
		return result.Number(*figure(summary.Bound))
	}}
}

// figureColumn is empty in the rows that lack the figure.
func figureColumn(m report.Measure, suffix string, format func(report.Value) string) column {
	return column{m.Key + suffix, func(row report.Row) string {
		if value, ok := row.Values[m.Key]; ok {
			return format(value)
		}
		return ""
	}}
}

func (c *Comparison) changeColumns(m report.Measure) []column {
	base, known := c.baselineValues()[m.Key]
	return []column{
		figureColumn(m, "_change", func(v report.Value) string {
			if !known {
				return ""
			}
			return rounded(v.Best-base.Best, 6)
		}),
		figureColumn(m, "_change_percent", func(v report.Value) string {
			if base.Best == 0 {
				return ""
			}
			return rounded(100*(v.Best-base.Best)/math.Abs(base.Best), 3)
		}),
	}
}

func rounded(value float64, decimals int) string {
	scale := math.Pow10(decimals)
	return result.Number(math.Round(value*scale)/scale + 0) // adding 0 clears the sign of -0
}

func (c *Comparison) has(m report.Measure) bool {
	return slices.ContainsFunc(c.Rows, func(row report.Row) bool { _, ok := row.Values[m.Key]; return ok })
}

// WriteText writes the main figures as a table for a terminal, and then why rows have none.
func (c *Comparison) WriteText(w io.Writer) {
	const mostMeasures = 3
	shown := slices.DeleteFunc(slices.Clone(c.Measures), func(m report.Measure) bool { return !c.has(m) })
	shown = shown[:min(len(shown), mostMeasures)]
	header := []string{"scenario", "status"}
	for _, m := range shown {
		header = append(header, strings.ToLower(m.Label))
	}
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, strings.Join(header, "\t"))
	for _, row := range c.Rows {
		cells := []string{printable(row.Name), string(row.Status)}
		for _, m := range shown {
			cells = append(cells, c.textCell(row, m))
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // as little worth reporting as the failure of any other printing

	if len(c.baselineValues()) > 0 && len(c.Rows) > 1 {
		fmt.Fprintf(w, "(Changes) are against %s.\n", printable(c.Baseline))
	}
	if c.Seeds > 1 {
		fmt.Fprintf(w, "[Ranges] span %d seeds where they differ; ~ marks a change within that spread.\n", c.Seeds)
	}
	c.writeProofs(w)
	for _, row := range c.Rows {
		if row.Reason != "" {
			fmt.Fprintf(w, "%s: %s\n", printable(row.Name), printable(row.Reason))
		}
	}
}

// writeProofs names the few rows that are proved better than the most others.
func (c *Comparison) writeProofs(w io.Writer) {
	const mostRows, mostNames = 5, 3
	winners := slices.DeleteFunc(slices.Clone(c.Rows), func(row report.Row) bool { return len(row.Beats) == 0 })
	slices.SortStableFunc(winners, func(a, b report.Row) int { return len(b.Beats) - len(a.Beats) })
	for _, row := range winners[:min(len(winners), mostRows)] {
		fmt.Fprintf(w, "%s is proved better than %s.\n", printable(row.Name), printable(someOf(row.Beats, mostNames)))
	}
	if len(winners) > mostRows {
		fmt.Fprintf(w, "%s has the proofs for %d more rows.\n", tableFile, len(winners)-mostRows)
	}
}

// textCell is as in "1200 (+30~) [1200..1260]".
func (c *Comparison) textCell(row report.Row, m report.Measure) string {
	value, ok := row.Values[m.Key]
	if !ok {
		return "-"
	}
	cell := rounded(value.Best, 2)
	if base, known := c.baselineValues()[m.Key]; known && row.Name != c.Baseline {
		change := rounded(value.Best-base.Best, 2)
		if value.Best > base.Best {
			change = "+" + change
		}
		if value.WithinSpread {
			change += "~"
		}
		cell += " (" + change + ")"
	}
	if value.Low != value.High {
		cell += fmt.Sprintf(" [%s..%s]", rounded(value.Low, 2), rounded(value.High, 2))
	}
	return cell
}

// printable keeps a name from breaking the table or steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '?'
		}
		return r
	}, text)
}
