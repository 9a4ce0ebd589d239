package spec

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/jsonschema-go/jsonschema"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// maxTime keeps sums of times far from overflow.
const maxTime = 100 * time.Hour

// Time is a duration or a time within the period, in whole seconds.
type Time struct {
	Seconds int
	Source  tension.Source
}

// Given reports whether the scenario states the time.
func (t Time) Given() bool { return t.Source.File != "" }

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (t *Time) UnmarshalNode(n *yamldoc.Node) (err error) {
	if n.Kind != yamldoc.Scalar {
		return n.Errorf("expected a single time, such as 3, 2.5, 2:30 or 90s")
	}
	t.Source = n.Source
	t.Seconds, err = parseTime(n.Text)
	return err
}

// JSONSchema implements [yamldoc.Describer].
func (Time) JSONSchema() *jsonschema.Schema { return yamldoc.SchemaOf[string]() }

var (
	inMinutes = regexp.MustCompile(`^(\d+([.,]\d*)?|[.,]\d+)$`)
	onAClock  = regexp.MustCompile(`^(?:(\d+):)?(\d+):([0-5]\d)$`)
	plainUnit = strings.NewReplacer("min", "m", "sec", "s", " ", "", ",", ".")
)

// parseTime returns the seconds in 3, 2.5, :03, 2:30, 0:02:30, 90s or 1h 5min.
func parseTime(text string) (int, error) {
	text = strings.TrimSpace(text)
	withUnits := plainUnit.Replace(strings.ToLower(text))
	if minutes := strings.TrimPrefix(text, ":"); inMinutes.MatchString(minutes) {
		withUnits = plainUnit.Replace(minutes) + "m"
	} else if parts := onAClock.FindStringSubmatch(text); parts != nil {
		withUnits = fmt.Sprintf("0%sh%sm%ss", parts[1], parts[2], parts[3])
	}
	duration, err := time.ParseDuration(withUnits)
	switch {
	case err != nil || duration < 0:
		return 0, fmt.Errorf("%.40q is not a time; write minutes as 3 or 2.5, minutes and seconds as 2:30, or 90s", text)
	case duration > maxTime:
		return 0, fmt.Errorf("%.40q is more than the limit of %.0f hours", text, maxTime.Hours())
	case duration%time.Second != 0:
		return 0, fmt.Errorf("%.40q is not a whole number of seconds", text)
	}
	return int(duration / time.Second), nil
}

// FormatTime writes seconds so that [Time] reads them: as minutes if these are
// whole or have a short fraction, and otherwise as minutes and seconds.
func FormatTime(seconds int) string {
	if seconds%3 == 0 {
		return strconv.FormatFloat(math.Round(float64(seconds)/0.6)/100, 'f', -1, 64)
	}
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

// Form is the way in which a [Range] was written.
type Form int

// The forms of a range. What a single time means depends on its key.
const (
	Single  Form = iota // 5
	Between             // 5-10
	AtLeast             // 5+
)

// Range is a range of times. Max equals Min unless the form is [Between]; it
// may be the smaller, as in a window that runs over the end of the period.
type Range struct {
	Min, Max Time
	Form     Form
}

// Given reports whether the scenario states the range.
func (r Range) Given() bool { return r.Min.Given() }

// Source returns where the range was written.
func (r Range) Source() tension.Source { return r.Min.Source }

var rangeDash = strings.NewReplacer("..", "-", "–", "-", "−", "-")

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (r *Range) UnmarshalNode(n *yamldoc.Node) (err error) {
	if n.Kind != yamldoc.Scalar {
		return n.Errorf("expected a time or a range, such as 5, 5-10 or 5+")
	}
	*r = Range{Min: Time{Source: n.Source}, Max: Time{Source: n.Source}}
	from, to := n.Text, n.Text
	if least, open := strings.CutSuffix(n.Text, "+"); open {
		from, to, r.Form = least, least, AtLeast
	} else if before, after, found := strings.Cut(rangeDash.Replace(n.Text), "-"); found && before != "" && after != "" {
		from, to, r.Form = before, after, Between
	}
	if r.Min.Seconds, err = parseTime(from); err != nil {
		return err
	}
	r.Max.Seconds, err = parseTime(to)
	if r.Form == Between && inMinutes.MatchString(strings.TrimSpace(from)) && from != "0" && hasOtherUnit(to) {
		return fmt.Errorf("in %.40q the first time would be minutes; give both times their unit, as in 30s-90s", n.Text)
	}
	return err
}

func hasOtherUnit(text string) bool { return strings.ContainsAny(text, "sShH") }

// JSONSchema implements [yamldoc.Describer].
func (Range) JSONSchema() *jsonschema.Schema { return yamldoc.SchemaOf[string]() }

// Amount is a number of passengers or a price.
type Amount struct {
	Value  float64
	Source tension.Source
}

// maxAmount keeps sums of weights exact enough to compare.
const maxAmount = 1e9

// Given reports whether the scenario states the amount.
func (a Amount) Given() bool { return a.Source.File != "" }

// UnmarshalNode implements [yamldoc.Unmarshaler].
func (a *Amount) UnmarshalNode(n *yamldoc.Node) error {
	a.Source = n.Source
	if err := n.Decode(&a.Value); err != nil {
		return err
	}
	if a.Value < 0 || a.Value > maxAmount {
		return n.Errorf("%s is not between 0 and %.0f", n.Text, maxAmount)
	}
	return nil
}

// JSONSchema implements [yamldoc.Describer].
func (Amount) JSONSchema() *jsonschema.Schema {
	return &jsonschema.Schema{Type: "number", Minimum: new(0.0), Maximum: new(maxAmount)}
}

// First returns the first of the values that the scenario states, or else the last.
func First[T interface{ Given() bool }](values ...T) T {
	for _, value := range values {
		if value.Given() {
			return value
		}
	}
	return values[len(values)-1]
}
