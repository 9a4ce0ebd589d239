package adjust

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"heur/internal/files/yamldoc"
	"heur/tension"
)

func network() *tension.Network {
	return &tension.Network{
		Period: 60,
		Events: []tension.Event{{ID: "a"}, {ID: "b"}, {Origin: true}},
		Activities: []tension.Activity{
			{ID: "1", Kind: tension.Drive, Head: 1, Lower: 10, Upper: 12, Weight: 4},
			{ID: "2", Kind: tension.Change, Head: 1, Lower: 3, Upper: 62, Weight: 2},
			{ID: "10", Kind: tension.Headway, Head: 1, Lower: 3, Upper: 57},
			{ID: "fix", Tail: 2, Lower: 5, Upper: 5},
		},
	}
}

// apply returns the adjusted activities and the warnings as text, or the error.
func apply(n *tension.Network, body string) string {
	document, err := yamldoc.LoadFS(fstest.MapFS{"s.yaml": {Data: []byte("version: 1\nnetwork: n.txt\n" + body)}}, "s.yaml")
	if err != nil {
		return err.Error()
	}
	adjustment, err := Read(document)
	if err != nil {
		return err.Error()
	}
	adjusted, warnings, err := adjustment.Apply(n)
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, a := range adjusted.Activities {
		parts = append(parts, fmt.Sprintf("%s[%d,%d]%g", a.ID, a.Lower, a.Upper, a.Weight))
	}
	return strings.Join(append(parts, warnings...), " ")
}

func TestApply(t *testing.T) {
	for body, want := range map[string]string{
		"":                                     "1[10,12]4 2[3,62]2 10[3,57]0 fix[5,5]0",
		"all: {buffer: 1}":                     "1[11,12]4 2[4,63]2 10[4,56]0 fix[5,5]0",
		"all: {buffer: -1, scale: 0}":          "1[9,12]0 2[2,61]0 10[2,58]0 fix[5,5]0",
		"types: {Headway: {drop: true}}":       "1[10,12]4 2[3,62]2 fix[5,5]0",
		"activities: {2-10: {drop: true}}":     "1[10,12]4 fix[5,5]0",
		`activities: {"1, 1-2": {scale: 1.5}}`: "1[10,12]6 2[3,62]3 10[3,57]0 fix[5,5]0",

		"types: {drive: {scale: 2, buffer: 5}}\nactivities: {1: {scale: 3, buffer: -4}}": "1[11,12]24 2[3,62]2 10[3,57]0 fix[5,5]0",

		"types: {drive: {buffer: 3}}":    "1[13,13]4 2[3,62]2 10[3,57]0 fix[5,5]0 a buffer goes past the upper bound, which rises with it, on 1 of the activities, first on 1",
		"types: {headway: {buffer: 28}}": "leaves no room in headway 10",
		"types: {chnage: {scale: 2}}":    `s.yaml:3: the network has no activity of type "chnage"; did you mean "change"?`,
		"activities: {3-9: {scale: 2}}":  `s.yaml:3: the network has no activity "3-9"`,
		"all: {scale: -1}":               "s.yaml:3: scale -1 is negative",
		"all: {scale: 1e300}":            "goes past the limit",
		"all: {buffer: 2000000000}":      "s.yaml:3: buffer 2000000000 goes past the limit",
		"all: {bufer: 1}":                `did you mean "buffer"?`,
		"period: 0":                      "s.yaml:3: period 0 is not between",
	} {
		n := network()
		if got := apply(n, body); !strings.Contains(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", body, got, want)
		}
		if !reflect.DeepEqual(n, network()) {
			t.Errorf("%s changed the original", body)
		}
	}
}

func TestRoutedNetworksHaveNoWeightsToScale(t *testing.T) {
	n := network()
	n.Demand = &tension.Demand{}
	if got := apply(n, "all: {scale: 2}"); !strings.Contains(got, "no weights to scale") {
		t.Error(got)
	}
}

func TestFromOverrides(t *testing.T) {
	adjustment, err := FromOverrides("n.txt", []yamldoc.Override{{Key: "types.change.scale", Value: "5"}})
	if err != nil {
		t.Fatal(err)
	}
	adjusted, _, err := adjustment.Apply(network())
	if err != nil || adjusted.Activities[1].Weight != 10 {
		t.Errorf("got %+v, %v", adjusted, err)
	}
}
