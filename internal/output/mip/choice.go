package mip

import (
	"slices"

	"heur/internal/output/basis"
	"heur/tension"
)

// addChoice gives each way a binary that is 1 if [tension.Choice.Taken] takes it.
// The solver is not free to pick: a cheaper way that is longer stays idle.
func (b *builder) addChoice(k int, c tension.Choice) {
	if c.Exclusive {
		b.addAssignment(k, c)
		return
	}
	nearest := b.addWays(nearestLetter, "shortest way from its arrival", c, tension.Choice{Ways: c.Ways})
	shortest := make([]int, len(c.Ways))
	for i, ways := range c.Ways {
		shortest[i] = b.addShortest(k, i, ways, nearest[i])
	}
	if c.Take == 0 {
		b.countTaken(c, nearest)
		return
	}
	taken := b.addWays(takenLetter, "way is taken", c, c)
	b.require(name("take", k), total(slices.Concat(taken...)...).terms, equal, c.Take)
	for i, ways := range c.Ways {
		for j, a := range ways {
			b.requireAtMost(name("nearest", a), total(taken[i][j]), total(nearest[i][j]))
		}
		for other := range c.Ways {
			// An arrival that is kept has no longer a way than one that is not, and the first wins a tie.
			length := total(shortest[i])
			if other < i {
				length.constant = 1
			}
			if other != i {
				b.requireUnless(name("rank", k, i, other), length, total(shortest[other]), not(taken[i]...).plus(total(taken[other]...)))
			}
		}
	}
	b.countTaken(c, taken)
}

// addWays adds a binary for each way of c. It starts at 1 for those that the rule takes.
func (b *builder) addWays(letter, meaning string, c, rule tension.Choice) [][]int {
	taken := rule.Taken(b.wholeDurations)
	binaries := make([][]int, len(c.Ways))
	for i, ways := range c.Ways {
		for _, a := range ways {
			binaries[i] = append(binaries[i], b.addBinary(slices.Contains(taken, a),
				variable{name: name(letter, a), meaning: meaning, activity: b.whole.Activities[a].ID}))
		}
	}
	return binaries
}

// addShortest makes nearest mark the first of the shortest ways, and returns a variable for its duration.
func (b *builder) addShortest(k, i int, ways, nearest []int) int {
	least := variable{name: name(shortestLetter, k, i), meaning: "duration of an arrival's shortest way", activity: b.whole.Activities[ways[0]].ID}
	least.lower, least.upper = b.durationRange(ways)
	least.start = b.wholeDurations[tension.Choice{Ways: [][]int{ways}}.Taken(b.wholeDurations)[0]]
	shortest := b.add(least)
	b.require(name("one", k, i), total(nearest...).terms, equal, 1)
	for j, a := range ways {
		b.requireAtMost(name("shortest", a), total(shortest).plus(total(nearest[j+1:]...)), b.duration(a))
		b.requireUnless(name("attained", a), b.duration(a), total(shortest), not(nearest[j]))
	}
	return shortest
}

// addAssignment states that an assignment has the least total duration by LP duality:
// no way is shorter than the potentials of its two ends, and those taken equal them.
func (b *builder) addAssignment(k int, c tension.Choice) {
	taken := b.addWays(takenLetter, "way is taken", c, c)
	least, most := b.durationRange(slices.Concat(c.Ways...))
	arrivalStarts, departureStarts := b.potentials(c, taken)
	var arrivals, departures []int
	for i := range c.Ways {
		arrivals = append(arrivals, b.add(variable{
			name: name(arrivalLetter, k, i), lower: least, upper: 2*most - least, start: arrivalStarts[i], meaning: "potential of an arrival"}))
		departures = append(departures, b.add(variable{
			name: name(departureLetter, k, i), lower: least - most, start: departureStarts[i], meaning: "potential of a departure"}))
	}
	for i, ways := range c.Ways {
		var column []int
		for j, a := range ways {
			column = append(column, taken[j][i])
			ends := total(arrivals[i], departures[j])
			b.requireAtMost(name("shortest", a), ends, b.duration(a))
			b.requireUnless(name("attained", a), b.duration(a), ends, not(taken[i][j]))
		}
		b.require(name("arrival", k, i), total(taken[i]...).terms, equal, 1)
		b.require(name("departure", k, i), total(column...).terms, equal, 1)
	}
	b.countTaken(c, taken)
	if !b.tiesAreAlike(slices.Concat(c.Ways...)) {
		b.note("where two assignments of arrivals to departures are equally short, as round activity %s, the solver takes the one that suits it, and heur check may take the other",
			b.whole.Activities[c.Ways[0][0]].ID)
	}
}

// potentials returns the duals of the start's assignment. As that is optimal, the relaxation ends.
func (b *builder) potentials(c tension.Choice, taken [][]int) (arrivals, departures []int) {
	arrivals, departures = make([]int, len(c.Ways)), make([]int, len(c.Ways))
	for changed := true; changed; {
		changed = false
		for i, ways := range c.Ways {
			own := slices.IndexFunc(taken[i], func(v int) bool { return b.variables[v].start == 1 })
			arrivals[i] = b.wholeDurations[ways[own]] - departures[own]
			for j, a := range ways {
				if room := b.wholeDurations[a] - arrivals[i]; room < departures[j] {
					departures[j], changed = room, true
				}
			}
		}
	}
	return arrivals, departures
}

// tiesAreAlike reports whether the cost and the limits depend only on the total duration of the ways taken.
func (b *builder) tiesAreAlike(ways []int) bool {
	first := b.whole.Activities[ways[0]]
	differs := func(a int) bool {
		return b.cost(b.whole.Activities[a]) != b.cost(first) || b.whole.Activities[a].Lower != first.Lower
	}
	for _, limit := range b.whole.Limits {
		factors := map[int]int{}
		for _, t := range limit.Terms {
			factors[t.Activity] += t.Factor
		}
		if slices.ContainsFunc(ways, func(a int) bool { return factors[a] != factors[ways[0]] }) {
			return false
		}
	}
	return !slices.ContainsFunc(ways, differs)
}

// countTaken gives each way a variable for its slack if it is taken, and 0 if not. That bears the way's cost.
func (b *builder) countTaken(c tension.Choice, taken [][]int) {
	for i, ways := range c.Ways {
		for j, a := range ways {
			activity, on := b.whole.Activities[a], taken[i][j]
			counted := total(b.add(variable{
				name: name(countedLetter, a), upper: basis.MaxSlack(b.whole, a), cost: b.cost(activity),
				start: b.variables[on].start * (b.wholeDurations[a] - activity.Lower), meaning: "slack if the way is taken", activity: activity.ID,
			}))
			slack := b.slacks[b.local[a]]
			b.requireAtMost(name("below", a), counted, slack)
			b.requireUnless(name("counted", a), slack, counted, not(on))
			b.requireUnless(name("idle", a), counted, sum{}, total(on))
			b.counted[a] = counted.plus(sum{terms: []term{{activity.Lower, on}}})
		}
	}
}

// durationRange bounds the durations of some of the whole network's activities.
func (b *builder) durationRange(activities []int) (least, most int) {
	least, most = tension.MaxBound, -tension.MaxBound
	for _, a := range activities {
		lower := b.whole.Activities[a].Lower
		least, most = min(least, lower), max(most, lower+basis.MaxSlack(b.whole, a))
	}
	return least, most
}
