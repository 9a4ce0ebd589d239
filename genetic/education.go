package genetic

import (
	"context"
	"math"
	"time"

	"heur/internal/search/anneal"
	"heur/internal/search/method"
	"heur/internal/search/pool"
	"heur/internal/search/reduce"
	"heur/internal/search/tuning"
)

// algorithm is one worker's state. Its annealer holds the timetable in the making.
// A method that returns a member returns nil if it has none to offer, or if ctx ends first.
type algorithm struct {
	*method.Env
	// annealer is for graph.
	annealer *anneal.Annealer
	graph    *reduce.Graph
	// sweeps have taken the time busy.
	sweeps int
	busy   time.Duration
	// restarts says that annealing has made a valid timetable from scratch, so that a new epoch would have something to build on.
	restarts bool
	// broke says that the last offspring broke more bounds than its parent.
	broke bool
}

// initialise anneals a random timetable: briefly until there is a valid one,
// and then for longer, the more room the search has.
func (g *algorithm) initialise(ctx context.Context, population *pool.Epoch) *pool.Member {
	sweeps, room := tuning.FewSweeps, g.Budget.Sweeps(g.sweeps, g.busy)
	if g.restarts {
		room = population.Plan(room)
	}
	if best := population.Best(); g.restarts || best != nil && best.Valid() {
		sweeps = max(sweeps, int(tuning.InitialSweeps*math.Sqrt(room)))
	}
	g.use(g.Objective.Explore(g.Rand))
	g.annealer.Randomise()
	m := g.cool(ctx, anneal.Schedule{
		From:   anneal.Stage{Temperature: g.draw(tuning.InitialTemperature), Blur: g.draw(tuning.InitialBlur), Penalty: tuning.Penalty},
		To:     anneal.Stage{Temperature: tuning.InitialEndTemperature, Penalty: tuning.Penalty},
		Sweeps: sweeps, Shifts: tuning.InitialShifts, Flat: g.draw(tuning.InitialFlat),
	})
	g.restarts = g.restarts || m != nil && m.Valid()
	return m
}

// educate is the local search of an offspring.
func (g *algorithm) educate(ctx context.Context) *pool.Member {
	s := anneal.Schedule{
		From:   anneal.Stage{Temperature: g.draw(tuning.EducationTemperature), Blur: g.draw(tuning.EducationBlur), Penalty: tuning.Penalty},
		To:     anneal.Stage{Temperature: tuning.ColdTemperature, Penalty: tuning.Penalty},
		Sweeps: tuning.EducationSweeps, Shifts: tuning.EducationShifts,
	}
	if g.Objective.Routed() {
		s.Sweeps, s.To.Temperature = tuning.RoutedSweeps, tuning.RoutedTemperature
	}
	return g.cool(ctx, s)
}

func (g *algorithm) cool(ctx context.Context, s anneal.Schedule) *pool.Member {
	began := time.Now()
	if g.annealer.Cool(ctx, s) != nil {
		return nil
	}
	g.sweeps, g.busy = g.sweeps+s.Sweeps, g.busy+time.Since(began)
	return g.evaluate(g.annealer.Times())
}

func (g *algorithm) evaluate(t reduce.Times) *pool.Member {
	g.LineMoves += g.annealer.Moves
	g.annealer.Moves = 0
	m := g.Objective.Evaluate(t)
	g.Objective.Adapt(m)
	return m
}

func (g *algorithm) use(graph *reduce.Graph) {
	if graph != g.graph {
		g.graph, g.annealer = graph, anneal.New(graph, g.Rand)
	}
}

func (g *algorithm) draw(r tuning.Range) float64 { return r.At(g.Rand.Float64()) }

func (g *algorithm) lines() float64 { return float64(len(g.annealer.Lines)) }
