package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"heur/internal/files/netfile"
	"heur/internal/input"
	"heur/internal/testnet/synth"
	"heur/tension"
)

// generate runs the command, and reads what it printed.
func generate(t *testing.T, args ...string) (path string, n *tension.Network) {
	t.Helper()
	var out bytes.Buffer
	if err := run(args, &out); err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), "network.txt")
	if err := os.WriteFile(path, out.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	read, err := netfile.Read(path, 0)
	if err != nil {
		t.Fatal(err)
	}
	return path, read.Network
}

func TestPrintedNetworksAreReadBack(t *testing.T) {
	path, n := generate(t, "-seed", "2")
	want, hidden, _ := synth.Hidden(synth.Tight, 2)
	if !n.Check(hidden).Valid() || n.WeightedSlack(n.Tensions(hidden)) != want.WeightedSlack(want.Tensions(hidden)) {
		t.Error("the hidden timetable is not valid, or costs something else")
	}
	if _, copies := generate(t, "-copies", "3", path); len(copies.Events) != 3*len(n.Events) {
		t.Errorf("three copies of %d events have %d", len(n.Events), len(copies.Events))
	}
}

func TestCopiesAndANetworkGoTogether(t *testing.T) {
	for _, args := range [][]string{{"-copies", "2"}, {"network.txt"}} {
		if run(args, io.Discard) == nil {
			t.Errorf("%v: no error", args)
		}
	}
}

func TestACityHasARouteBetweenAllStations(t *testing.T) {
	dir := t.TempDir()
	if err := run([]string{"-city", dir, "-stations", "47", "-lines", "5"}, io.Discard); err != nil {
		t.Fatal(err)
	}
	in, err := input.Load(dir, input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if trips, unrouted := len(in.Network.Demand.Trips), in.Network.JourneyMeasure().Unrouted(); trips != 47*46 || unrouted != nil {
		t.Errorf("%d trips, of which %v have no route", trips, unrouted)
	}
}
