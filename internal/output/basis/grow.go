package basis

// growth is a forest that grows as in Deo, Kumar and Parsons (1995): pick one
// of its events, and attach all its neighbours that are still outside.
type growth struct {
	*graph
	inside []bool
}

// nonTreeEdges counts the cycles that close when e's neighbours are attached.
func nonTreeEdges(g *growth, e int) float64 {
	closed := 0
	for _, l := range g.links[e] {
		if g.inside[l.to] {
			continue
		}
		for _, onward := range g.links[l.to] {
			if g.inside[onward.to] && onward.Activity != l.Activity {
				closed++
			}
		}
	}
	return float64(closed)
}

// unexploredVertices counts e's neighbours outside the forest, each the more the smaller the span to it.
func unexploredVertices(g *growth, e int) float64 {
	var reached float64
	for _, l := range g.links[e] {
		if !g.inside[l.to] {
			reached += 1 / float64(1+g.spans[l.Activity])
		}
	}
	return reached
}

// grow returns the activities of a forest grown by merit, from the busiest event
// of each part. The longest waiting event wins a tie. Merits are computed when
// an event joins and again when its turn comes, not after each change.
func (g *graph) grow(merit func(g *growth, event int) float64) []int {
	state := &growth{g, make([]bool, len(g.Events))}
	var tree []int
	for _, root := range g.byDegree() {
		if state.inside[root] {
			continue
		}
		state.inside[root] = true
		for waiting := (queue{{event: root}}); len(waiting) > 0; {
			next := waiting.pop()
			if key := -merit(state, next.event); key > next.key && len(waiting) > 0 {
				waiting.push(queued{key, next.turn, next.event})
				continue
			}
			for _, l := range g.links[next.event] {
				if !state.inside[l.to] {
					state.inside[l.to], tree = true, append(tree, l.Activity)
					waiting.push(queued{-merit(state, l.to), len(tree), l.to})
				}
			}
		}
	}
	return tree
}
