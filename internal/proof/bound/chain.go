package bound

import "heur/internal/cyclic"

// number is a cost, in float32, or a weight, in float64: 2^(−cost ÷ temperature) needs the range.
type number interface{ float32 | float64 }

// chain convolves the tables of steps: costs by least sums, and weights by sums of products.
//
// A row has a value for each sum of the steps' indices, modulo the grid. It goes on
// periodically for width entries, so that a kernel can start anywhere in the first period.
type chain[T number] struct {
	grid, width   int
	ahead, behind func(out, in, taps []T, grid, width int)
	few           func(out, in, taps []T)
	// none is the value of a sum that cannot be made, and free that of one that costs nothing.
	none, free T
	rows       [][]T
	marginal   []T
}

func newCostChain(k kernels, grid int) chain[float32] {
	c := chain[float32]{grid: grid, width: roundUp(grid, block), ahead: k.sumAhead, behind: k.sumBehind, few: k.sumFew, none: impossible}
	c.marginal = c.newRow()
	return c
}

func newWeightChain(k kernels, grid int) chain[float64] {
	c := chain[float64]{grid: grid, width: roundUp(grid, block), ahead: k.productAhead, behind: k.productBehind, few: k.productFew, none: unlikely, free: 1}
	c.marginal = c.newRow()
	return c
}

// newRow rounds the capacity up, so that the allocator aligns the row to a cache line.
func (c *chain[T]) newRow() []T { return make([]T, c.grid+c.width, roundUp(c.grid+c.width, block)) }

// row returns scratch row i.
func (c *chain[T]) row(i int) []T {
	for i >= len(c.rows) {
		c.rows = append(c.rows, c.newRow())
	}
	return c.rows[i]
}

// place makes out the row of one step: table[j] goes to at + j, or at − j if back.
func (c *chain[T]) place(out, table []T, at int, back bool) {
	if len(table) < c.grid {
		fill(out[:c.grid], c.none)
	}
	if back {
		for _, value := range table {
			out[at] = value
			if at--; at < 0 {
				at += c.grid
			}
		}
	} else {
		copy(out, table[copy(out[at:c.grid], table):])
	}
	repeat(out, c.grid)
}

// pick is the inverse of place.
func (c *chain[T]) pick(row []T, count, at int, back bool) []T {
	if !back {
		return row[at:][:count]
	}
	for j := range c.marginal[:count] {
		c.marginal[j] = row[at]
		if at--; at < 0 {
			at += c.grid
		}
	}
	return c.marginal[:count]
}

// extend adds a step to the sums of in, or subtracts it if back.
func (c *chain[T]) extend(out, in, table []T, back bool) {
	if back {
		c.ahead(out, in, table, c.grid, c.width)
	} else {
		c.behind(out, in, table, c.grid, c.width)
	}
}

// between returns the value of each of a step's first count indices, from the sums before it to those after.
func (c *chain[T]) between(before, after []T, count int, back bool) []T {
	if back {
		before, after = after, before
	}
	if count <= block/2 {
		c.few(c.marginal[:count], after, before[:c.grid])
	} else {
		c.ahead(c.marginal, after, before[:c.grid], c.grid, roundUp(count, block))
	}
	return c.marginal[:count]
}

// along returns the row of some steps. It uses the scratch rows first and first+1.
func (c *chain[T]) along(steps []step, table func(step) []T, first int) []T {
	sums, next := c.row(first), c.row(first+1)
	c.place(sums, table(steps[0]), 0, steps[0].back)
	for _, s := range steps[1:] {
		c.extend(next, sums, table(s), s.back)
		sums, next = next, sums
	}
	return sums
}

// goRound visits the steps in turn, each with the value that all the others have for each
// of its indices, padding included. The indices must add up to rest. A visit may change the step's table.
// The first and the last step need no convolution.
func (c *chain[T]) goRound(steps []step, rest int, table func(step) []T, visit func(s step, marginal []T)) {
	last := len(steps) - 1
	before, next := c.row(last+1), c.row(0)
	after := c.rows // after[i] has the sums from which steps[i:] get to rest
	c.place(after[last], table(steps[last]), rest, !steps[last].back)
	for i := last - 1; i > 0; i-- {
		c.extend(after[i], after[i+1], table(steps[i]), !steps[i].back)
	}
	visit(steps[0], c.pick(after[1], steps[0].padded(), 0, steps[0].back))
	c.place(before, table(steps[0]), 0, steps[0].back)
	for i := 1; i < last; i++ {
		s := steps[i]
		visit(s, c.between(before, after[i+1], s.padded(), s.back))
		c.extend(next, before, table(s), s.back)
		before, next = next, before
	}
	visit(steps[last], c.pick(before, steps[last].padded(), rest, !steps[last].back))
}

// at returns the row's value for any sum.
func (c *chain[T]) at(row []T, sum int) T { return row[cyclic.Mod(sum, c.grid)] }

// from returns a period of the row, starting at any sum.
func (c *chain[T]) from(row []T, sum int) []T { return row[cyclic.Mod(sum, c.grid):][:c.grid] }
