package report

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"slices"
	"strings"
)

// The most that a sweep's page shows.
const (
	maxTableRows = 500
	maxMeasures  = 12
	maxKeys      = 8
)

// comparison is a sweep with only the measures that some row has.
type comparison struct {
	Sweep
	baseline  Row // zero if there is none
	scenarios int
}

func newComparison(sweep Sweep) comparison {
	c := comparison{Sweep: sweep}
	c.Measures = slices.DeleteFunc(slices.Clone(sweep.Measures), func(m Measure) bool { return len(c.having(m)) == 0 })
	scenarios := map[string]bool{}
	for _, row := range sweep.Rows {
		if scenarios[row.Scenario] = true; row.Name == sweep.Baseline {
			c.baseline = row
		}
	}
	c.scenarios = len(scenarios)
	return c
}

// having returns the rows that have all the measures.
func (c comparison) having(measures ...Measure) []Row {
	return slices.DeleteFunc(slices.Clone(c.Rows), func(row Row) bool {
		return slices.ContainsFunc(measures, func(m Measure) bool {
			_, has := row.Values[m.Key]
			return !has
		})
	})
}

func (m Measure) title() string {
	if m.Unit == "" {
		return m.Label
	}
	return fmt.Sprintf("%s (%s)", m.Label, m.Unit)
}

func (r Row) solved() bool { return r.Status == Optimal || r.Status == Feasible }

func (r Row) setting(key int) string {
	if key >= len(r.Settings) {
		return ""
	}
	return shorten(r.Settings[key], maxName)
}

// span returns the values that an axis has to cover.
func (v Value) span() []float64 {
	if v.Low == v.High {
		return []float64{v.Best}
	}
	return []float64{v.Best, v.Low, v.High}
}

// describe names a row by what sets it apart, leaving out the key with the given index.
func (c comparison) describe(row Row, without int) string {
	var parts []string
	if c.scenarios > 1 {
		parts = append(parts, row.Scenario)
	}
	for k := range c.Keys {
		if k != without && row.setting(k) != "" {
			parts = append(parts, c.shortKey(k)+" = "+row.setting(k))
		}
	}
	return strings.Join(parts, ", ")
}

// shortKey returns the last part of a dotted key, unless another key ends the same way.
func (c comparison) shortKey(k int) string {
	last := func(key string) string { return key[strings.LastIndex(key, ".")+1:] }
	if slices.ContainsFunc(c.Keys, func(other string) bool { return other != c.Keys[k] && last(other) == last(c.Keys[k]) }) {
		return c.Keys[k]
	}
	return last(c.Keys[k])
}

func (c comparison) name(row Row) string {
	return shorten(cmp.Or(c.describe(row, -1), row.Name), maxName)
}

func (c comparison) verdict() verdict {
	solved := 0
	for _, row := range c.Rows {
		if row.solved() {
			solved++
		}
	}
	v := verdict{Tone: good, Headline: fmt.Sprintf("%s of %s solved.", format(solved), count(len(c.Rows), "variant"))}
	if solved < len(c.Rows) {
		v.Tone, v.Detail = doubt, "The table says why the rest have no timetable."
	}
	if solved == 0 {
		v.Tone = bad
	}
	if solved > 1 && len(c.Measures) > 0 {
		v.Detail = sentences(c.winner(c.Measures[0]), c.proof(), v.Detail)
	}
	return v
}

func (c comparison) winner(m Measure) string {
	rows := c.having(m)
	least, most := extremes(rows, m)
	if least == most {
		return fmt.Sprintf("%s is the same in all.", m.Label)
	}
	rows = slices.DeleteFunc(rows, func(row Row) bool { return row.Values[m.Key].Best > least })
	if len(rows) > 1 {
		return fmt.Sprintf("%s is lowest for “%s” and %s.", m.Label, c.name(rows[0]), count(len(rows)-1, "other"))
	}
	return fmt.Sprintf("%s is lowest for “%s”.", m.Label, c.name(rows[0]))
}

// proof tells of the row that is proved better than the most others.
func (c comparison) proof() string {
	best := slices.MaxFunc(c.Rows, func(a, b Row) int { return len(a.Beats) - len(b.Beats) })
	if len(best.Beats) == 0 {
		return ""
	}
	return fmt.Sprintf("“%s” is proved better than %s, however long those are searched.", c.name(best), count(len(best.Beats), "variant"))
}

// statusCell adds what the bounds say.
func (c comparison) statusCell(row Row) cell {
	var details []string
	if row.Gap != nil && row.Status == Feasible {
		details = append(details, "gap "+percent(*row.Gap))
	}
	switch {
	case slices.Contains(row.Beats, c.Baseline):
		details = append(details, "proved better than the baseline")
	case slices.Contains(c.baseline.Beats, row.Name):
		details = append(details, "proved worse than the baseline")
	}
	return cell{Text: string(row.Status), Tone: statusTone(row), Detail: strings.Join(details, ", ")}
}

func extremes(rows []Row, m Measure) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, row := range rows {
		least, most = min(least, row.Values[m.Key].Best), max(most, row.Values[m.Key].Best)
	}
	return least, most
}

// figures gives the range of the leading measures.
func (c comparison) figures() []tile {
	var tiles []tile
	for _, m := range first(c.Measures, 4) {
		least, most := extremes(c.having(m), m)
		t := tile{m.Label, format(least), m.Unit}
		if format(most) != t.Value {
			t.Value += " – " + format(most)
		}
		tiles = append(tiles, t)
	}
	return tiles
}

func (c comparison) facts() []string {
	facts := []string{count(c.scenarios, "scenario")}
	if len(c.Keys) > 0 {
		facts = append(facts, count(len(c.Keys), "varied key"))
	}
	if len(c.Keys) > maxKeys {
		facts = append(facts, fmt.Sprintf("Charts for the first %d keys", maxKeys))
	}
	if c.Seeds > 1 {
		facts = append(facts, count(c.Seeds, "seed")+" for each variant")
	}
	if c.baseline.Name != "" {
		facts = append(facts, "Baseline: "+c.name(c.baseline))
	}
	return facts
}

func (c comparison) table() section {
	measures, keys := first(c.Measures, maxMeasures), first(c.Keys, maxKeys)
	t := &table{Columns: []column{{"Scenario", false}}}
	for _, key := range keys {
		t.Columns = append(t.Columns, column{shorten(key, maxName), false})
	}
	t.Columns = append(t.Columns, column{"Status", false})
	for _, m := range measures {
		t.Columns = append(t.Columns, column{m.title(), true})
	}
	if len(measures) == 0 {
		t.Columns = append(t.Columns, column{"Reason", false})
	}
	for _, row := range first(c.Rows, maxTableRows) {
		cells := []cell{c.nameCell(row)}
		for key := range keys {
			cells = append(cells, textCell(row.setting(key)))
		}
		cells = append(cells, c.statusCell(row))
		if row.solved() {
			for _, m := range measures {
				cells = append(cells, c.valueCell(row, m))
			}
		} else {
			cells = append(cells, cell{Text: shorten(row.Reason, maxSentence), Span: len(measures)})
		}
		t.Rows = append(t.Rows, cells)
	}
	lead := "Under each figure stands its change against the baseline."
	if c.Seeds > 1 {
		lead += " Ranges span the seeds' results, and ≈ marks a change that lies within that spread. A figure outside its range comes from a timetable that another variant found."
	} else if slices.ContainsFunc(c.Rows, func(row Row) bool { return row.Status == Feasible }) {
		lead += " Each variant ran with one seed, so a small change may be the search's luck."
	}
	return section{ID: "comparison", Title: "Comparison", Lead: lead, Cards: []card{{Size: full, Table: t, Caption: showing(len(t.Rows), len(c.Rows))}}}
}

func (c comparison) nameCell(row Row) cell {
	name := cell{Text: shorten(row.Name, maxName)}
	if len(c.Keys) > 0 && len(c.Keys) <= maxKeys && row.Scenario != "" { // the settings have their own columns
		name.Text = shorten(row.Scenario, maxName)
	}
	if row.Report != "" {
		name.Link = (&url.URL{Path: "./" + row.Report}).EscapedPath()
	}
	if row.Name == c.Baseline {
		name.Detail = "baseline"
	}
	return name
}

func statusTone(row Row) tone {
	switch {
	case row.solved():
		return good
	case row.Status == Unknown:
		return doubt
	}
	return bad
}

func (c comparison) valueCell(row Row, m Measure) cell {
	value, has := row.Values[m.Key]
	if !has {
		return cell{Text: "–", Numeric: true}
	}
	out := numberCell(value.Best)
	if format(value.Low) != format(value.High) {
		out.Detail = format(value.Low) + " – " + format(value.High)
	}
	base, has := c.baseline.Values[m.Key]
	if !has || format(value.Best) == format(base.Best) {
		return out
	}
	difference, sign := value.Best-base.Best, "+"
	if out.ChangeTone = bad; difference < 0 {
		out.ChangeTone, sign = good, "−"
	}
	out.Change = sign + format(math.Abs(difference))
	if share := math.Abs(difference / base.Best); base.Best != 0 && share >= 0.001 {
		out.Change += fmt.Sprintf(" (%s%s)", sign, percent(share))
	}
	if value.WithinSpread {
		out.Change, out.ChangeTone = "≈ "+out.Change, neutral
	}
	return out
}
