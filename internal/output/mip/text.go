package mip

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"
)

// WriteBases compares the cycle bases as Table 5 of Liebchen and Möhring's case study does.
func (m *Model) WriteBases(w io.Writer) {
	if m.bases == nil {
		return
	}
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "  basis\tsearch space\ttotal length of the cycles")
	for _, c := range m.bases {
		switch {
		case c.unusable != nil:
			fmt.Fprintf(columns, "  %s\t-\tnot available: %v\n", c.name, c.unusable)
		case c.name == m.basisName:
			fmt.Fprintf(columns, "  %s\t%s\t%d (used)\n", c.name, powerOfTen(c.LogSpace), c.Steps)
		default:
			fmt.Fprintf(columns, "  %s\t%s\t%d\n", c.name, powerOfTen(c.LogSpace), c.Steps)
		}
	}
	_ = columns.Flush() // as little worth reporting as the failure of any other printing
}

// powerOfTen spells a whole number that may be far past the range of a float.
func powerOfTen(logarithm float64) string {
	if logarithm < 6 {
		return fmt.Sprintf("%.0f", math.Pow(10, logarithm))
	}
	exponent := math.Floor(logarithm - math.Log10(0.9995)) // 9.995 rounds up to the next power
	return fmt.Sprintf("%.2fe%.0f", math.Pow(10, logarithm-exponent), exponent)
}
