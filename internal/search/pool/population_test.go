package pool

import (
	"math"
	"slices"
	"testing"

	"heur/internal/search/tuning"
)

// play inserts 1000 members, each worse than the last, and returns the restarts and the last epoch.
func play(room float64) (restarts []float64, e *Epoch) {
	progress := 0.0
	p := NewPopulation(func() float64 { return progress })
	e = p.Epoch()
	for task := range 1000 {
		progress = float64(task) / 1000
		if next := p.Epoch(); next != e {
			e, restarts = next, append(restarts, math.Round(100*progress))
		}
		e.Plan(room)
		e.Insert(&Member{Fitness: Fitness{Value: progress}, Signature: Signature{uint8(task), uint8(task / 8)}})
	}
	return restarts, e
}

func TestAShortSearchHasOneEpoch(t *testing.T) {
	if restarts, e := play(3 * tuning.EpochSweeps); len(restarts) > 0 || e.Initialising() || e.closed != tuning.InitialShare {
		t.Errorf("it restarts at %v; the last epoch closed at %v", restarts, e.closed)
	}
}

func TestALongSearchEndsWithAnEpochOfTheElite(t *testing.T) {
	restarts, final := play(16 * tuning.EpochSweeps)
	if want := []float64{20, 40, 60, 80}; !slices.Equal(restarts, want) {
		t.Errorf("it restarts at %v%%, want %v%%", restarts, want)
	}
	if members := final.pool.members; final.initial > 0 || !slices.Equal(members[:4], final.elite) || members[0].Value != 0 {
		t.Errorf("the final has %d initial members, and ends with %v", final.initial, members)
	}
}
