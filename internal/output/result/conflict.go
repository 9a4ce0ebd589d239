package result

import (
	"cmp"
	"fmt"

	"heur/internal/input"
	"heur/portfolio"
	"heur/tension"
)

// Activity names an activity as its input does.
type Activity struct {
	ID    string       `json:"id"`
	Kind  tension.Kind `json:"type,omitempty"`
	From  string       `json:"from"`
	To    string       `json:"to"`
	Lower int          `json:"lower"`
	Upper int          `json:"upper"`
	File  string       `json:"file,omitempty"`
	Line  int          `json:"line,omitempty"`
}

func activity(n *tension.Network, i int) Activity {
	a := n.Activities[i]
	return Activity{a.ID, a.Kind, n.Events[a.Tail].ID, n.Events[a.Head].ID, a.Lower, a.Upper, a.Source.File, a.Source.Line}
}

// String is as in "net.txt:4: activity 3 (drive) from event 1 to 2, bounds [5, 9]".
func (a Activity) String() string {
	name := "activity " + a.ID
	if a.Kind != "" {
		name += fmt.Sprintf(" (%s)", a.Kind)
	}
	if a.File != "" {
		name = fmt.Sprintf("%s: %s", tension.Source{File: a.File, Line: a.Line}, name)
	}
	return fmt.Sprintf("%s from event %s to %s, bounds [%d, %d]", name, a.From, a.To, a.Lower, a.Upper)
}

// Limit names a limit on a sum of durations, such as the cap on a fleet.
type Limit struct {
	Name string `json:"name"`
	Max  int    `json:"max"`
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

func limit(n *tension.Network, i int) Limit {
	l := n.Limits[i]
	return Limit{cmp.Or(l.Name, fmt.Sprintf("limit %d", i+1)), l.Max, l.Source.File, l.Source.Line}
}

// String is as in "scenario.yaml:9: the fleet has at most 6 vehicles".
func (l Limit) String() string {
	if l.File == "" {
		return l.Name
	}
	return fmt.Sprintf("%s: %s", tension.Source{File: l.File, Line: l.Line}, l.Name)
}

// Conflict explains why a network has no valid timetable: see [portfolio.Conflict].
type Conflict struct {
	Activities []Activity `json:"activities"`
	Limits     []Limit    `json:"limits,omitempty"`
	// Requirements are those of a scenario that the activities and limits stem from or rest on.
	Requirements []string     `json:"requirements,omitempty"`
	Cycle        *CycleBounds `json:"cycle,omitempty"`
	Symmetry     bool         `json:"symmetry"`
	Minimal      bool         `json:"minimal"`
	Advice       string       `json:"advice,omitempty"`

	// unitsPerMinute is set for a scenario, whose times are shown in minutes.
	unitsPerMinute float64
}

func explainConflict(in *input.Input, found *portfolio.Conflict) *Conflict {
	conflict := &Conflict{
		Activities: []Activity{},
		Symmetry:   found.Symmetry,
		Minimal:    found.Minimal,
	}
	// In a scenario, a loop only stands for a requirement whose words say why it fails.
	if found.Limits == nil && (in.Plan == nil || len(found.Activities) > 1) {
		conflict.Cycle = impossibleCycle(in.Network, found.Activities)
	}
	for _, i := range found.Limits {
		conflict.Limits = append(conflict.Limits, limit(in.Network, i))
	}
	if in.Plan != nil {
		conflict.Requirements = append(texts(conflict.Limits), in.Plan.ExplainConflict(found.Activities)...)
		conflict.unitsPerMinute = in.Labels.UnitsPerMinute
	}
	for _, i := range found.Activities {
		conflict.Activities = append(conflict.Activities, activity(in.Network, i))
	}
	return conflict
}

func (c *Conflict) headline() string {
	subject := count(len(c.Activities), "activity", "activities")
	if c.Limits != nil {
		subject += " and " + count(len(c.Limits), "limit", "limits")
	}
	if c.Requirements != nil {
		subject = count(len(c.Requirements), "requirement", "requirements")
	}
	if c.Symmetry {
		return "no symmetric timetable can keep " + subject
	}
	return "no timetable can keep " + subject
}

// items lists what conflicts.
func (c *Conflict) items() []string {
	if c.Requirements != nil {
		return c.Requirements
	}
	var items []string
	if c.Cycle != nil {
		for _, step := range c.Cycle.Steps {
			items = append(items, fmt.Sprintf("%s %s", step.sign(), step.Activity))
		}
		return items
	}
	return append(texts(c.Activities), texts(c.Limits)...)
}

func texts[T fmt.Stringer](items []T) []string {
	var list []string
	for _, item := range items {
		list = append(list, item.String())
	}
	return list
}

// remarks follow the items.
func (c *Conflict) remarks() []string {
	var remarks []string
	if c.Cycle != nil {
		remarks = c.Cycle.arithmetic(cmp.Or(c.unitsPerMinute, 1))
	}
	if !c.Minimal && len(c.items()) > 1 {
		remarks = append(remarks, "The search ended before it could tell whether fewer of these conflict.")
	}
	if c.Advice != "" {
		remarks = append(remarks, c.Advice)
	}
	return remarks
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
