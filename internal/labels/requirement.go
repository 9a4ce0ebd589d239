package labels

import (
	"fmt"
	"slices"

	"heur/tension"
)

// Requirement is something that a planner asked for.
type Requirement struct {
	Source tension.Source
	Text   string
}

// String returns "file:line: words".
func (r *Requirement) String() string { return fmt.Sprintf("%s: %s", r.Source, r.Text) }

// Explain words the distinct requirements that the activities stem from. It needs [Labels.Requirements].
func (l *Labels) Explain(activities []int) []string {
	var sentences []string
	for _, group := range l.ByRequirement(activities) {
		sentences = append(sentences, l.Requirements[group[0]].String())
	}
	return sentences
}

// ByRequirement groups the activities, in ascending order, by the words of their requirements.
func (l *Labels) ByRequirement(activities []int) [][]int {
	var groups [][]int
	index := map[string]int{}
	for _, a := range slices.Compact(slices.Sorted(slices.Values(activities))) {
		sentence := l.Requirements[a].String()
		if _, seen := index[sentence]; !seen {
			index[sentence], groups = len(groups), append(groups, nil)
		}
		groups[index[sentence]] = append(groups[index[sentence]], a)
	}
	return groups
}
