package portfolio_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"heur/portfolio"
	"heur/tension"
)

// An invented hourly shuttle must be back after 60 minutes. The spare time goes
// where it costs least: to the turnaround with fewer passengers on board.
func ExampleSolve() {
	network := &tension.Network{
		Period: 60,
		Events: []tension.Event{{ID: "leave A", Origin: true}, {ID: "reach B"}, {ID: "leave B"}, {ID: "reach A"}},
		Activities: []tension.Activity{
			{Tail: 0, Head: 1, Lower: 20, Upper: 22, Weight: 100},
			{Tail: 1, Head: 2, Lower: 5, Upper: 20, Weight: 30},
			{Tail: 2, Head: 3, Lower: 20, Upper: 22, Weight: 100},
			{Tail: 3, Head: 0, Lower: 5, Upper: 12, Weight: 10},
		},
	}
	result, err := portfolio.Solve(context.Background(), network, portfolio.Options{Time: 10 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "with weighted slack", result.Objective)
	for e, minute := range result.Timetable {
		fmt.Printf("%s at :%02d\n", network.Events[e].ID, minute)
	}
	// Output:
	// optimal with weighted slack 160
	// leave A at :00
	// reach B at :20
	// leave B at :28
	// reach A at :48
}
