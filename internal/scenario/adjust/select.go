package adjust

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

// selection is a change with the indices of the activities that it is for.
type selection struct {
	change
	activities []int
}

func (c changes) selectFrom(n *tension.Network) ([]selection, error) {
	var selections []selection
	if c.All != nil {
		selections = append(selections, selection{*c.All, withoutFixedTimes(n)})
	}
	kinds := groupBy(n, func(a tension.Activity) string { return string(a.Kind) })
	for _, entry := range c.Types {
		activities, err := kinds.ofType(entry.Name)
		if err != nil {
			return nil, &yamldoc.Error{Source: entry.Source, Err: err}
		}
		selections = append(selections, selection{entry.Value, activities})
	}
	ids := groupBy(n, func(a tension.Activity) string { return a.ID })
	for _, entry := range c.Activities {
		activities, err := ids.withIDs(entry.Name)
		if err != nil {
			return nil, &yamldoc.Error{Source: entry.Source, Err: err}
		}
		selections = append(selections, selection{entry.Value, activities})
	}
	return selections, nil
}

// withoutFixedTimes leaves out the activities that a reader made up to fix events in time.
func withoutFixedTimes(n *tension.Network) []int {
	var activities []int
	for i, a := range n.Activities {
		if !n.Events[a.Tail].Origin {
			activities = append(activities, i)
		}
	}
	return activities
}

// groups holds the indices of the activities for each type, or for each id.
type groups map[string][]int

func groupBy(n *tension.Network, key func(tension.Activity) string) groups {
	g := groups{}
	for i, a := range n.Activities {
		if k := key(a); k != "" {
			g[k] = append(g[k], i)
		}
	}
	return g
}

func (g groups) ofType(name string) ([]int, error) {
	if len(g) == 0 {
		return nil, errors.New(`this network's activities have no types; use "all", or "activities" with ids`)
	}
	if activities := g[strings.ToLower(name)]; activities != nil {
		return activities, nil
	}
	return nil, fmt.Errorf("the network has no activity of type %q%s", name, g.suggest(name))
}

// withIDs takes an id, or else ids and ranges with commas between them.
func (g groups) withIDs(list string) ([]int, error) {
	if activities := g[list]; activities != nil {
		return activities, nil
	}
	var activities []int
	for part := range strings.SplitSeq(list, ",") {
		part = strings.TrimSpace(part)
		found := g[part]
		if found == nil {
			found = g.inRange(part)
		}
		if found == nil {
			return nil, fmt.Errorf("the network has no activity %q%s", part, g.suggest(part))
		}
		activities = append(activities, found...)
	}
	slices.Sort(activities)
	return slices.Compact(activities), nil
}

func (g groups) inRange(text string) []int {
	from, to, _ := strings.Cut(text, "-")
	first, firstErr := strconv.Atoi(strings.TrimSpace(from))
	last, lastErr := strconv.Atoi(strings.TrimSpace(to))
	if firstErr != nil || lastErr != nil {
		return nil
	}
	var activities []int
	for id, group := range g {
		if number, err := strconv.Atoi(id); err == nil && first <= number && number <= last {
			activities = append(activities, group...)
		}
	}
	return activities
}

// suggest offers nothing for numbers, where a similar one is no more likely than any other.
func (g groups) suggest(word string) string {
	if strings.Trim(word, "0123456789- ") == "" {
		return ""
	}
	return yamldoc.Suggest(word, slices.Sorted(maps.Keys(g)))
}
