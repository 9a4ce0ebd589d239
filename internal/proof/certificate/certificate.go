// Package certificate reads, writes and checks proofs of a lower bound.
//
// Each pair of events has a table of costs, one for each difference of their
// times. A certificate lists cycles, each of which takes a share, itself a
// table, from each pair on its way. Whatever the shares are, no timetable costs
// less than the least of what each pair keeps, plus the least that each cycle's
// shares come to for differences that add up to whole periods.
//
// [Problem.Check] adds that up in integers. It trusts nothing in the
// certificate, and uses no code of the search for one.
package certificate

import "fmt"

// The limits of a certificate. They keep the check's sums within 64 bits, and its time and memory in hand.
const (
	MaxSteps = 1 << 22
	MaxGrid  = 1 << 12
	// MaxEntries limits the steps × the grid, and MaxWork the listed shares × the grid.
	MaxEntries = 1 << 28
	MaxWork    = 1 << 36
)

// Certificate proves a lower bound for a network. The zero value proves the one that needs no cycles.
type Certificate struct {
	// Grid is the number of differences in a table. It is the period, or less for
	// a period that is too long for that. Zero means the period, or [DefaultGrid] past [MaxGrid].
	Grid   int
	Cycles []Cycle
}

// Cycle is a closed walk.
type Cycle []Step

// Step leads from one event to any other. Its shares, in the unit of weight × time, are for
// the differences First, First+1 and so on, modulo the grid. All others have a very large one.
type Step struct {
	From, To int
	First    int
	Shares   []float64
}

// validate reports why c cannot be added up for a network with so many events.
func (c *Certificate) validate(events, grid int) error {
	var total size
	for i, cycle := range c.Cycles {
		for j, step := range cycle {
			switch {
			case step.From < 0 || step.From >= events:
				return fmt.Errorf("cycle %d passes event %d, but the network has %d", i+1, step.From, events)
			case step.To != cycle[(j+1)%len(cycle)].From:
				return fmt.Errorf("cycle %d has a gap after step %d", i+1, j+1)
			}
			if err := total.add(step, grid); err != nil {
				return fmt.Errorf("cycle %d: %w", i+1, err)
			}
		}
	}
	return nil
}

// size counts what the limits are about.
type size struct{ steps, shares int64 }

func (s *size) add(step Step, grid int) error {
	s.steps++
	s.shares += int64(len(step.Shares))
	switch {
	case len(step.Shares) > grid:
		return fmt.Errorf("a step has %d shares, but there are only %d differences", len(step.Shares), grid)
	case s.steps > min(MaxSteps, MaxEntries/int64(grid)):
		return fmt.Errorf("the certificate goes past the limit of %d steps", s.steps-1)
	case s.shares > MaxWork/int64(grid):
		return fmt.Errorf("the certificate goes past the limit of %d shares", MaxWork/int64(grid))
	}
	return nil
}
