package scenarios_test

import (
	"context"
	"fmt"
	"log"

	"heur/portfolio"
	"heur/scenarios"
)

func ExampleLoad() {
	for _, fleet := range []string{"vehicles.max=3", "vehicles.max=2"} {
		network, _, err := scenarios.Load("turnarounds/flexible", fleet, "vehicles.price=100")
		if err != nil {
			log.Fatal(err)
		}
		found, err := portfolio.Solve(context.Background(), network, portfolio.Options{Iterations: 20, Workers: 1})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %s, cost %.0f\n", fleet, found.Status, found.Objective)
	}
	// Output:
	// vehicles.max=3: optimal, cost 300
	// vehicles.max=2: infeasible, cost 0
}
