package genetic_test

import (
	"context"
	"fmt"
	"log"

	"heur/genetic"
	"heur/tension"
)

// Three invented lines meet in pairs. The changes cannot all be short, and the least used one gets the wait.
func ExampleSolve() {
	network := &tension.Network{
		Period: 60,
		Events: make([]tension.Event, 3),
		Activities: []tension.Activity{
			{Tail: 0, Head: 1, Lower: 14, Upper: 73, Weight: 50},
			{Tail: 1, Head: 2, Lower: 23, Upper: 82, Weight: 80},
			{Tail: 2, Head: 0, Lower: 11, Upper: 70, Weight: 20},
		},
	}
	timetable, err := genetic.Solve(context.Background(), network, genetic.Options{Iterations: 20})
	if err != nil {
		log.Fatal(err)
	}
	durations := network.Tensions(timetable)
	fmt.Println(durations, network.WeightedSlack(durations))
	// Output: [14 23 23] 240
}
