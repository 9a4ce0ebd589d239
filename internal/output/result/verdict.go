package result

import (
	"fmt"
	"slices"
	"strings"

	"heur/internal/input"
	"heur/tension"
)

// Verdict is what "heur check" says of a solution.
type Verdict struct {
	Version int  `json:"version"`
	Valid   bool `json:"valid"`
	// Figures is set if the solution is valid, and Violations otherwise.
	*Figures
	Violations *Violations `json:"violations,omitempty"`
	// Today is set if the input has all of today's timetable.
	Today *Today `json:"today,omitempty"`
}

// Violations lists what a solution breaks: see [tension.Verdict].
type Violations struct {
	Activities []BrokenActivity `json:"activities,omitempty"`
	// Requirements are those of a scenario that the activities stem from.
	Requirements []string     `json:"requirements,omitempty"`
	Cycle        *BrokenCycle `json:"cycle,omitempty"`
	// Asymmetric are pairs of events that are not mirror images.
	Asymmetric  [][2]string   `json:"asymmetric,omitempty"`
	OriginMoved bool          `json:"origin_moved,omitempty"`
	Limits      []BrokenLimit `json:"limits,omitempty"`

	// mirrors word Asymmetric for a planner.
	mirrors []string
}

// BrokenLimit is a limit whose sum is too large.
type BrokenLimit struct {
	Limit
	Sum int `json:"sum"`
}

// BrokenActivity has a duration outside its bounds.
type BrokenActivity struct {
	Activity
	Duration int `json:"duration"`
}

// BrokenCycle has durations whose signed sum is no multiple of the period.
type BrokenCycle struct {
	Steps     []Step `json:"steps"`
	Durations []int  `json:"durations"`
	Sum       int    `json:"sum"`
	Period    int    `json:"period"`
}

// Check judges a solution, and measures it if it is valid.
func Check(in *input.Input, s *Solution) (*Verdict, error) {
	g := newGauge(in)
	today, err := g.today()
	if err != nil {
		return nil, err
	}
	x, verdict := s.judge(in)
	if !verdict.Valid() {
		return &Verdict{Version: Version, Violations: s.violations(in, x, verdict), Today: today}, nil
	}
	figures, err := g.measure(s.Timetable, x)
	if err != nil {
		return nil, err
	}
	return &Verdict{Version: Version, Valid: true, Figures: figures, Today: today}, nil
}

// violationsOf returns what t breaks, or nil.
func violationsOf(in *input.Input, t tension.Timetable) *Violations {
	s := &Solution{Timetable: t}
	x, verdict := s.judge(in)
	return s.violations(in, x, verdict)
}

// violations returns nil for a valid solution.
func (s *Solution) violations(in *input.Input, x tension.Tensions, verdict tension.Verdict) *Violations {
	if verdict.Valid() {
		return nil
	}
	n := in.Network
	v := &Violations{OriginMoved: verdict.OriginMoved}
	for _, i := range verdict.Limits {
		v.Limits = append(v.Limits, BrokenLimit{limit(n, i), n.Usage(x)[i]})
	}
	if in.Plan != nil {
		s.word(v, in, x, verdict)
	}
	for _, i := range verdict.Activities {
		v.Activities = append(v.Activities, BrokenActivity{activity(n, i), x[i]})
	}
	if cycle := verdict.Cycle; cycle != nil {
		v.Cycle = &BrokenCycle{Sum: cycle.Sum, Period: cycle.Modulus}
		for _, step := range cycle.Steps {
			v.Cycle.Steps = append(v.Cycle.Steps, Step{activity(n, step.Activity), step.Forward})
			v.Cycle.Durations = append(v.Cycle.Durations, x[step.Activity])
		}
	}
	for _, i := range verdict.Pairs {
		pair := n.Symmetry.Pairs[i]
		v.Asymmetric = append(v.Asymmetric, [2]string{eventName(n.Events[pair[0]]), eventName(n.Events[pair[1]])})
	}
	return v
}

// word adds what is broken as the planner stated it.
func (s *Solution) word(v *Violations, in *input.Input, x tension.Tensions, verdict tension.Verdict) {
	if s.Timetable == nil {
		v.Requirements = in.Labels.Explain(verdict.Activities)
		return
	}
	v.Requirements = in.Plan.ExplainBreaches(verdict.Activities, s.Timetable, x)
	v.mirrors = in.Plan.ExplainAsymmetry(verdict.Pairs, s.Timetable)
	for _, fleet := range v.Limits { // a scenario's only limit
		if verdict.Activities == nil {
			fleet.Name += fmt.Sprintf(", but the timetable needs %d", in.Plan.Evaluate(s.Timetable).Vehicles)
			v.Requirements = append(v.Requirements, fleet.String())
		}
	}
}

func (v *Violations) headline() string {
	var parts []string
	switch {
	case v.Requirements != nil:
		parts = append(parts, count(len(v.Requirements), "requirement", "requirements"))
	case v.Activities != nil:
		parts = append(parts, count(len(v.Activities), "activity", "activities"))
	}
	if v.Requirements == nil && v.Limits != nil {
		parts = append(parts, count(len(v.Limits), "limit", "limits"))
	}
	if v.Cycle != nil {
		parts = append(parts, "a cycle")
	}
	if v.Asymmetric != nil {
		parts = append(parts, "the symmetry of "+count(len(v.Asymmetric), "pair", "pairs")+" of events")
	}
	if v.OriginMoved {
		parts = append(parts, "the clock's zero")
	}
	return "breaks " + strings.Join(parts, " and ")
}

// items lists what is broken, the cycle aside.
func (v *Violations) items() []string {
	items := slices.Clone(v.Requirements)
	if v.Requirements == nil {
		for _, a := range v.Activities {
			items = append(items, fmt.Sprintf("%s, lasts %d", a.Activity, a.Duration))
		}
		for _, l := range v.Limits {
			items = append(items, fmt.Sprintf("%s: the sum is %d, and may be at most %d", l.Limit, l.Sum, l.Max))
		}
	}
	items = append(items, v.mirrors...)
	for _, pair := range v.Asymmetric[len(v.mirrors):] {
		items = append(items, fmt.Sprintf("events %s and %s are not mirror images", pair[0], pair[1]))
	}
	if v.OriginMoved {
		items = append(items, "the event that marks the clock's zero is not at time 0")
	}
	return items
}

// eventName adds to the id what is known of an event.
func eventName(e tension.Event) string {
	if e.Line == "" || e.Stop == "" {
		return e.ID
	}
	return fmt.Sprintf("%s (%s of line %s at %s)", e.ID, e.Kind, e.Line, e.Stop)
}
