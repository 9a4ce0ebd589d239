package adjust

import (
	"fmt"
	"strings"
	"testing"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

func TestDroppingCarriesLimitsChargesAndChoices(t *testing.T) {
	n := &tension.Network{
		Period:     10,
		Events:     make([]tension.Event, 1),
		Activities: []tension.Activity{{ID: "a"}, {ID: "b"}, {ID: "c"}, {ID: "d"}},
		Limits:     []tension.Limit{{Terms: []tension.Term{{Activity: 0, Factor: 5}, {Activity: 1, Factor: 6}}}},
		Charges:    []tension.Charge{{Triggers: []tension.Trigger{{Activity: 3, Lower: 7, Upper: 8}, {Activity: 0}}}},
		Choices:    []tension.Choice{{Ways: [][]int{{2, 3}}}},
		Demand:     &tension.Demand{Journeys: &tension.Journeys{Through: []int{0, 2}}},
	}
	references := func(n *tension.Network) string {
		return fmt.Sprint(n.Limits[0].Terms, n.Charges[0].Triggers, n.Choices[0].Ways, n.Demand.Journeys.Through)
	}
	without := func(id string) (*tension.Network, []string, error) {
		adjustment, err := FromOverrides("", []yamldoc.Override{{Key: "activities." + id + ".drop", Value: "true"}})
		if err != nil {
			t.Fatal(err)
		}
		return adjustment.Apply(n)
	}
	before := references(n)
	adjusted, _, err := without("a")
	if err != nil {
		t.Fatal(err)
	}
	if got := references(adjusted); got != "[{0 6}] [{2 7 8}] [[1 2]] [1]" || references(n) != before {
		t.Errorf("got %s, and the original has %s", got, references(n))
	}
	if _, _, err := without("c"); err == nil || !strings.Contains(err.Error(), "activity c cannot be dropped") {
		t.Errorf("dropping a way: got %v", err)
	}
}
