package tension

import (
	"errors"
	"fmt"
	"math"
)

// The limits of a network. Later versions may raise them.
const (
	MaxPeriod     = 86_400
	MaxEvents     = 1_000_000
	MaxActivities = 5_000_000
	MaxBound      = 1_000_000_000 // in absolute value
	MaxWeight     = 1e18          // in absolute value
)

// Validate reports the first thing that makes the network malformed or puts it
// past a limit. The other methods assume a network that has passed.
func (n *Network) Validate() error {
	switch {
	case n.Period < 1 || n.Period > MaxPeriod:
		return fmt.Errorf("period %d is not between 1 and %d", n.Period, MaxPeriod)
	case len(n.Events) > MaxEvents:
		return fmt.Errorf("%d events are more than the limit of %d", len(n.Events), MaxEvents)
	case len(n.Activities) > MaxActivities:
		return fmt.Errorf("%d activities are more than the limit of %d", len(n.Activities), MaxActivities)
	case n.Scale < 0 || !withinWeightLimit(n.Scale) || math.IsNaN(n.Offset) || math.IsInf(n.Offset, 0):
		return fmt.Errorf("the objective needs a scale between 0 and %g and a finite offset, not %g and %g", MaxWeight, n.Scale, n.Offset)
	}
	origin := n.Origin()
	for i, e := range n.Events {
		if e.Period < 0 || n.Period%n.EventPeriod(i) != 0 {
			return fmt.Errorf("event %s: its period %d does not divide the network's period %d", label(e.ID, i), e.Period, n.Period)
		}
		if e.Origin && i != origin {
			return fmt.Errorf("event %s: the network already has an origin", label(e.ID, i))
		}
	}
	for i, a := range n.Activities {
		if err := n.validateActivity(a); err != nil {
			err = fmt.Errorf("activity %s: %w", label(a.ID, i), err)
			if a.Source.File != "" {
				err = fmt.Errorf("%s: %w", a.Source, err)
			}
			return err
		}
	}
	return errors.Join(n.validateSymmetry(), n.validateDemand(), n.validateLimits(), n.validateCharges(), n.validateChoices())
}

func (n *Network) validateActivity(a Activity) error {
	switch {
	case !n.hasEvent(a.Tail) || !n.hasEvent(a.Head):
		return fmt.Errorf("it joins events %d and %d, but the network has %d", a.Tail, a.Head, len(n.Events))
	case a.Upper < a.Lower:
		return fmt.Errorf("upper bound %d is below lower bound %d", a.Upper, a.Lower)
	case a.Lower < -MaxBound || a.Upper > MaxBound:
		return fmt.Errorf("bounds %d and %d go past the limit of ±%d", a.Lower, a.Upper, MaxBound)
	case !withinWeightLimit(a.Weight):
		return fmt.Errorf("weight %g goes past the limit of ±%g", a.Weight, MaxWeight)
	case !withinWeightLimit(a.Price):
		return fmt.Errorf("price %g goes past the limit of ±%g", a.Price, MaxWeight)
	}
	return nil
}

func (n *Network) validateSymmetry() error {
	if n.Symmetry == nil {
		return nil
	}
	for i, e := range n.Events {
		if n.EventPeriod(i) != n.Period {
			return fmt.Errorf("event %s: symmetry needs one period for all events", label(e.ID, i))
		}
	}
	paired := make([]bool, len(n.Events))
	for _, pair := range n.Symmetry.Pairs {
		for _, e := range pair {
			if !n.hasEvent(e) {
				return fmt.Errorf("symmetry pairs event %d, but the network has %d", e, len(n.Events))
			}
			if paired[e] || n.Events[e].Origin {
				return fmt.Errorf("symmetry pairs event %s, which is the origin or already has a mirror image", label(n.Events[e].ID, e))
			}
		}
		paired[pair[0]], paired[pair[1]] = true, true
	}
	return nil
}

func (n *Network) validateLimits() error {
	const maxFactor = 1000 // keeps every sum within 64 bits
	for k, limit := range n.Limits {
		if len(limit.Terms) > MaxActivities {
			return fmt.Errorf("limit %s: %d terms are more than %d", label(limit.Name, k), len(limit.Terms), MaxActivities)
		}
		for _, term := range limit.Terms {
			if !n.hasActivity(term.Activity) {
				return fmt.Errorf("limit %s: it names activity %d, but the network has %d", label(limit.Name, k), term.Activity, len(n.Activities))
			}
			if term.Factor < -maxFactor || term.Factor > maxFactor {
				return fmt.Errorf("limit %s: factor %d goes past ±%d", label(limit.Name, k), term.Factor, maxFactor)
			}
		}
	}
	return nil
}

func (n *Network) validateCharges() error {
	for k, c := range n.Charges {
		if c.Price < 0 || !withinWeightLimit(c.Price) {
			return fmt.Errorf("charge %s: price %g is not between 0 and %g", label(c.Name, k), c.Price, MaxWeight)
		}
		for _, trigger := range c.Triggers {
			if !n.hasActivity(trigger.Activity) {
				return fmt.Errorf("charge %s: it names activity %d, but the network has %d", label(c.Name, k), trigger.Activity, len(n.Activities))
			}
		}
	}
	return nil
}

func (n *Network) validateChoices() error {
	used := make([]bool, len(n.Activities))
	for k, c := range n.Choices {
		switch {
		case len(c.Ways) == 0 || len(c.Ways[0]) == 0:
			return fmt.Errorf("choice %d has no ways", k)
		case c.Take < 0 || c.Take > len(c.Ways):
			return fmt.Errorf("choice %d takes %d of %d arrivals", k, c.Take, len(c.Ways))
		case c.Exclusive && (c.Take != 0 || len(c.Ways) != len(c.Ways[0])):
			return fmt.Errorf("choice %d is exclusive, so it needs as many departures as arrivals, and takes them all", k)
		}
		for _, ways := range c.Ways {
			if len(ways) != len(c.Ways[0]) {
				return fmt.Errorf("choice %d: its arrivals differ in their number of ways", k)
			}
			for _, a := range ways {
				if !n.hasActivity(a) || used[a] {
					return fmt.Errorf("choice %d: activity %d is not in the network, or is in a choice already", k, a)
				}
				used[a] = true
			}
		}
	}
	return nil
}

func (n *Network) hasActivity(a int) bool { return a >= 0 && a < len(n.Activities) }

func (n *Network) hasEvent(e int) bool { return e >= 0 && e < len(n.Events) }

// withinWeightLimit is false for NaN too.
func withinWeightLimit(w float64) bool { return math.Abs(w) <= MaxWeight }

func label(id string, index int) string {
	if id == "" {
		return fmt.Sprintf("at index %d", index)
	}
	return id
}
