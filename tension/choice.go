package tension

import (
	"cmp"
	"math"
	"slices"
)

// Choice leaves it to the timetable which of some activities are taken: each
// arrival's passengers or vehicle go on with the departure that suits. The
// others are idle. They keep their bounds, but count in no weight, price or limit.
type Choice struct {
	// Ways[i][j] is the activity from the i-th arrival to the j-th departure.
	// From each arrival the shortest is taken, and the first among equals.
	Ways [][]int
	// Take, unless 0, keeps only so many of those: the shortest.
	Take int
	// Exclusive lets each departure serve one arrival only, so that the total
	// duration is least. It needs as many departures as arrivals, and no Take.
	Exclusive bool
}

// Taken returns the activities that are taken under the durations x.
func (c Choice) Taken(x Tensions) []int {
	if c.Exclusive {
		return c.assign(x)
	}
	shorter := func(a, b int) int { return cmp.Compare(x[a], x[b]) }
	taken := make([]int, len(c.Ways))
	for i, ways := range c.Ways {
		taken[i] = slices.MinFunc(ways, shorter)
	}
	if c.Take == 0 {
		return taken
	}
	slices.SortStableFunc(taken, shorter)
	return taken[:c.Take]
}

// assign is the Hungarian method, in O(n³). The extra column n holds the arrival that is being placed.
func (c Choice) assign(x Tensions) []int {
	n := len(c.Ways)
	rowPrice, columnPrice, via := make([]int, n), make([]int, n+1), make([]int, n)
	rowOf := slices.Repeat([]int{-1}, n+1)
	for row := range n {
		distance, reached := slices.Repeat([]int{math.MaxInt}, n), make([]bool, n+1)
		column := n
		for rowOf[n] = row; rowOf[column] >= 0; {
			reached[column] = true
			i, nearest := rowOf[column], -1
			for j, way := range c.Ways[i] {
				if reached[j] {
					continue
				}
				if d := x[way] - rowPrice[i] - columnPrice[j]; d < distance[j] {
					distance[j], via[j] = d, column
				}
				if nearest < 0 || distance[j] < distance[nearest] {
					nearest = j
				}
			}
			step := distance[nearest]
			for j := range reached {
				if reached[j] {
					rowPrice[rowOf[j]] += step
					columnPrice[j] -= step
				} else {
					distance[j] -= step
				}
			}
			column = nearest
		}
		for ; column != n; column = via[column] {
			rowOf[column] = rowOf[via[column]]
		}
	}
	taken := make([]int, n)
	for j, i := range rowOf[:n] {
		taken[i] = c.Ways[i][j]
	}
	return taken
}

// Idle tells for each activity whether it belongs to a [Choice] and is not taken.
func (n *Network) Idle(x Tensions) []bool {
	idle := make([]bool, len(n.Activities))
	for _, c := range n.Choices {
		for _, ways := range c.Ways {
			for _, a := range ways {
				idle[a] = true
			}
		}
		for _, a := range c.Taken(x) {
			idle[a] = false
		}
	}
	return idle
}
