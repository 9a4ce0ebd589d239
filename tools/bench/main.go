// Command bench solves a folder of instances, one after another, and prints the
// gaps to their best known objectives.
//
//	go run ./tools/bench -records records.csv -time 1s,10s -seeds 1,2,3 FOLDER
package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"log"
	"os"
	"os/signal"
	"regexp"
	"strconv"
	"strings"
	"time"

	"heur/portfolio"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	b, err := parse(os.Args[1:], os.Stderr)
	if err == nil {
		err = b.run(ctx, os.Stdout)
	}
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		log.Fatal(err)
	}
}

func parse(arguments []string, usage io.Writer) (*benchmark, error) {
	b := &benchmark{seeds: []int64{1}, times: []time.Duration{10 * time.Second}, only: regexp.MustCompile("")}
	flags := flag.NewFlagSet("bench [FLAGS] FOLDER", flag.ContinueOnError)
	flags.SetOutput(usage)
	flags.StringVar(&b.records, "records", "", "the `table` with the columns instance and best_known (default FOLDER/records.csv)")
	flags.Func("time", "the `list` of time limits, such as 1s,10s (default 10s)", listOf(&b.times, time.ParseDuration))
	flags.StringVar(&b.out, "out", "", "leave each run's result folder in this `folder`")
	flags.StringVar(&b.plot, "plot", "", "draw the mean gap against the time limit in this SVG `file`")
	flags.StringVar(&b.profile, "profile", "", "write a CPU profile of all runs to this `file`")
	flags.IntVar(&b.search.Workers, "workers", 0, "the `number` of workers (default one for each core)")
	flags.StringVar(&b.keep, "keep", "", "keep each instance's best timetable ever as NAME.csv in this `folder`")
	flags.TextVar(b.only, "only", b.only, "run only the instances whose names match this `regexp`")
	flags.Func("seeds", "the `list` of seeds, such as 1,2,3 (default 1)", listOf(&b.seeds, func(text string) (int64, error) {
		return strconv.ParseInt(text, 10, 64)
	}))
	flags.Func("methods", "the `list` of methods (default all)", func(list string) error {
		for name := range strings.SplitSeq(list, ",") {
			b.search.Methods = append(b.search.Methods, portfolio.Method(name))
		}
		return nil
	})
	if err := flags.Parse(arguments); err != nil {
		return nil, err
	}
	b.folder = flags.Arg(0)
	if err := flags.Parse(flags.Args()[min(1, flags.NArg()):]); err != nil { // flags may follow the folder
		return nil, err
	}
	if b.folder == "" || flags.NArg() > 0 {
		flags.Usage()
		return nil, errors.New("want one folder of instances")
	}
	return b, nil
}

// listOf returns a flag's parser for values with commas between them.
func listOf[T int64 | time.Duration](list *[]T, parse func(string) (T, error)) func(string) error {
	return func(texts string) error {
		*list = nil
		for text := range strings.SplitSeq(texts, ",") {
			value, err := parse(text)
			if err != nil {
				return err
			}
			*list = append(*list, value)
		}
		return nil
	}
}
