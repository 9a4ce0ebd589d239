// Command synth prints an invented network in PESPlib's format, for benchmarks:
// one with a hidden timetable, or linked copies of a given one. It also writes an
// invented city with demand, as a scenario folder.
//
//	go run ./tools/synth -seed 2 > hidden.txt
//	go run ./tools/synth -copies 10 R4L4.txt > tenfold.txt
//	go run ./tools/synth -city town -stations 300 -lines 30
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"heur/internal/files/netfile"
	"heur/internal/testnet/synth"
	"heur/tension"
)

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "synth:", err)
		os.Exit(2)
	}
}

func run(args []string, out io.Writer) error {
	flags, size := flag.NewFlagSet("synth", flag.ExitOnError), synth.Tight
	flags.IntVar(&size.Period, "period", size.Period, "the period")
	flags.IntVar(&size.Lines, "lines", size.Lines, "the number of lines")
	flags.IntVar(&size.Drives, "drives", size.Drives, "the number of drives on each line")
	flags.IntVar(&size.Headways, "headways", size.Headways, "the number of headways")
	flags.IntVar(&size.Connections, "connections", size.Connections, "the number of narrow connections")
	flags.IntVar(&size.Changes, "changes", size.Changes, "the number of weighted changes that allow any duration")
	copies := flags.Int("copies", 0, "instead, link this many copies of the network named after the flags")
	city := flags.String("city", "", "instead, write a city with demand into this folder")
	stations := flags.Int("stations", 300, "the number of the city's stations")
	assumed := flags.Bool("assumed", false, "let heur assume the city's demand, in the place of a table of all pairs")
	seed := flags.Uint64("seed", 1, "the seed of the random choices")
	if err := flags.Parse(args); err != nil {
		return err
	}
	var n *tension.Network
	var err error
	switch {
	case *city != "" && *copies == 0 && flags.NArg() == 0:
		return writeCity(*city, synth.CitySize{Stations: *stations, Lines: size.Lines, Assumed: *assumed}, *seed)
	case *copies == 0 && flags.NArg() == 0:
		n, _, err = synth.Hidden(size, *seed)
	case *copies > 0 && flags.NArg() == 1:
		n, err = copiesOf(flags.Arg(0), *copies, *seed)
	default:
		err = errors.New("usage: synth [-city DIR] [FLAGS], or synth -copies K [-seed N] NETWORK")
	}
	if err != nil {
		return err
	}
	return write(out, n)
}

func writeCity(dir string, size synth.CitySize, seed uint64) error {
	files, err := synth.City(size, seed)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			return err
		}
	}
	return nil
}

func copiesOf(path string, k int, seed uint64) (*tension.Network, error) {
	original, err := netfile.Read(path, 0)
	if err != nil {
		return nil, err
	}
	return synth.Copies(original.Network, k, seed)
}

func write(out io.Writer, n *tension.Network) error {
	w := bufio.NewWriter(out)
	fmt.Fprintln(w, len(n.Activities), len(n.Events), n.Period)
	for _, a := range n.Activities {
		weight := strconv.FormatFloat(a.Weight, 'f', -1, 64)
		fmt.Fprintf(w, "%s; %s; %s; %d; %d; %s\n", a.ID, n.Events[a.Tail].ID, n.Events[a.Head].ID, a.Lower, a.Upper, weight)
	}
	return w.Flush()
}
