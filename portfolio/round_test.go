package portfolio

import (
	"math"
	"slices"
	"testing"

	"heur/internal/search/pool"
)

// play holds rounds for 1000 tasks, each with a worse member than the last, and
// returns the rounds' starts and the last round.
func play(room float64) (starts []float64, r *round) {
	r = &round{to: 1}
	for task := range 1000 {
		progress := float64(task) / 1000
		if r.over(progress) {
			r = r.next(progress)
			starts = append(starts, math.Round(100*progress))
		}
		if !r.pool.Closed() {
			r.plan(room)
		}
		r.offer(&pool.Member{Fitness: pool.Fitness{Value: progress}, Signature: pool.Signature{uint8(task), uint8(task / 8)}}, progress)
	}
	return starts, r
}

func TestAShortSearchHasOneRound(t *testing.T) {
	if starts, r := play(3 * roundSweeps); len(starts) > 0 || !r.pool.Closed() || r.closed != foundingShare {
		t.Errorf("further rounds start at %v; the last closed at %v", starts, r.closed)
	}
}

func TestALongSearchEndsWithAFinalOfTheChampions(t *testing.T) {
	starts, final := play(16 * roundSweeps)
	if want := []float64{20, 40, 60, 80}; !slices.Equal(starts, want) {
		t.Errorf("further rounds start at %v%%, want %v%%", starts, want)
	}
	if members := final.pool.Members(); final.founders > 0 || !slices.Equal(members[:4], final.champions) || members[0].Value != 0 {
		t.Errorf("the final has %d founders, and the members %v", final.founders, members)
	}
}
