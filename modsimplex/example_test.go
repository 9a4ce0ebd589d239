package modsimplex_test

import (
	"context"
	"fmt"
	"log"

	"heur/modsimplex"
	"heur/tension"
)

// An invented shuttle runs out and back in an hour. Its spare minutes go where they delay the fewest passengers.
func ExampleSolve() {
	network := &tension.Network{
		Period: 60,
		Events: make([]tension.Event, 4),
		Activities: []tension.Activity{
			{Tail: 0, Head: 1, Lower: 20, Upper: 24, Weight: 90}, // out
			{Tail: 1, Head: 2, Lower: 4, Upper: 8},               // turn
			{Tail: 2, Head: 3, Lower: 21, Upper: 25, Weight: 30}, // back
			{Tail: 3, Head: 0, Lower: 4, Upper: 8},               // turn
		},
	}
	timetable, err := modsimplex.Solve(context.Background(), network, modsimplex.Options{Iterations: 5})
	if err != nil {
		log.Fatal(err)
	}
	durations := network.Tensions(timetable)
	fmt.Println(durations, network.WeightedSlack(durations))
	// Output: [20 8 24 8] 90
}
