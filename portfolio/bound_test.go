package portfolio_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"testing"
	"time"

	"heur/portfolio"
	"heur/tension"
)

// Three invented lines meet, and passengers change from each to the next. The
// changes need 45 minutes in all, so 15 are left over, and someone has to wait.
func ExampleBound() {
	network := &tension.Network{
		Period: 60,
		Events: []tension.Event{{ID: "red"}, {ID: "green"}, {ID: "blue"}},
		Activities: []tension.Activity{
			{Tail: 0, Head: 1, Lower: 10, Upper: 69, Weight: 80},
			{Tail: 1, Head: 2, Lower: 15, Upper: 74, Weight: 30},
			{Tail: 2, Head: 0, Lower: 20, Upper: 79, Weight: 50},
		},
	}
	bound, err := portfolio.Bound(context.Background(), network, portfolio.BoundOptions{Time: 10 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("no timetable has a weighted slack below", bound.Value)
	// Output: no timetable has a weighted slack below 450
}

// tetrahedron is the smallest network that needs cycles in its certificate.
func tetrahedron() *tension.Network {
	n := &tension.Network{Period: 12, Events: make([]tension.Event, 4)}
	for head := range n.Events {
		for tail := range head {
			n.Activities = append(n.Activities, tension.Activity{Tail: tail, Head: head, Lower: 4, Upper: 15, Weight: float64(10 + tail + head)})
		}
	}
	return n
}

func TestBoundGoesOnFromItsCertificate(t *testing.T) {
	n, start := tetrahedron(), []byte("1; 1; 2; 0; 0\n1; 2; 1; 0; 0\n")
	var written bytes.Buffer
	first, err := portfolio.Bound(t.Context(), n, portfolio.BoundOptions{Time: 300 * time.Millisecond, Start: start, Certificate: &written})
	if err != nil {
		t.Fatal(err)
	}
	var rises []float64
	rise := func(b portfolio.LowerBound) { rises = append(rises, b.Value) }
	second, err := portfolio.Bound(t.Context(), n, portfolio.BoundOptions{Time: 1, Start: written.Bytes(), OnRise: rise})
	if err != nil || len(rises) == 0 || rises[0] != first.Value || second.Value < first.Value {
		t.Errorf("after %v, got %v by way of %v, and error %v", first.Value, second.Value, rises, err)
	}
}

func TestBoundRefuses(t *testing.T) {
	for want, o := range map[string]portfolio.BoundOptions{
		"start:1: the network has no event": {Start: []byte("1; 1; 9; 0; 0 1")},
		"workers":                           {Workers: -1},
	} {
		if _, err := portfolio.Bound(t.Context(), tetrahedron(), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := portfolio.Bound(ended, tetrahedron(), portfolio.BoundOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v from an ended context", err)
	}
}
