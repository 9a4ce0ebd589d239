package matching_test

import (
	"context"
	"fmt"
	"log"

	"heur/matching"
	"heur/tension"
)

// Two invented lines stay at their shortest running times, and are shifted so that the busier change has no wait.
func ExampleSolve() {
	network := &tension.Network{
		Period: 30,
		Events: make([]tension.Event, 4),
		Activities: []tension.Activity{
			{Tail: 0, Head: 1, Lower: 9, Upper: 11, Weight: 200},
			{Tail: 2, Head: 3, Lower: 12, Upper: 14, Weight: 200},
			{Tail: 1, Head: 2, Lower: 3, Upper: 32, Weight: 40},
			{Tail: 3, Head: 0, Lower: 3, Upper: 32, Weight: 10},
		},
	}
	timetable, err := matching.Solve(context.Background(), network, matching.Options{Iterations: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Tensions(timetable))
	// Output: [9 12 3 6]
}
