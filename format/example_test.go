package format_test

import (
	"fmt"
	"log"

	"heur/format"
)

func Example() {
	network, _, err := format.ReadNetwork("testdata/shuttle.csv", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	timetable, err := format.ReadTimetable("testdata/timetable.csv", network)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("period:", network.Period)
	fmt.Println("valid:", network.Check(timetable).Valid())
	fmt.Println("weighted slack:", network.WeightedSlack(network.Tensions(timetable)))
	// Output:
	// period: 30
	// valid: true
	// weighted slack: 80
}
