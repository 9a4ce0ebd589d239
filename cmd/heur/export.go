package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"heur/internal/input"
	"heur/internal/output/basis"
	"heur/internal/output/mip"
	"heur/internal/output/result"
	"heur/portfolio"
	"heur/tension"
)

// briefSearch is the longest that export looks for a start unless it is told otherwise.
const briefSearch = 10 * time.Second

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write a mixed-integer program and a start solution for an exact solver",
		ArgsUsage: "INPUT",
		Description: `The files suit CBC, GLPK, Gurobi, CPLEX, HiGHS and SCIP. "heur check" and
"heur run --start" read the solver's solution.

Examples:
   heur export R1L1.txt --out mip --start results/R1L1/timetable.csv
   heur export R1L1.txt --out mip --cuts 200 --focus 90%
   heur export R1L1.txt --out mip --formulation aperiodic --periods 8`,
		Flags: append([]cli.Flag{
			outFlag("files", "NAME/mip"),
			&cli.StringFlag{Name: "start", Usage: "start from the valid timetable in `FILE`", DefaultText: "a brief search"},
			&cli.StringFlag{Name: "formulation", Usage: "use the formulation `NAME`: cycle, arc or aperiodic", Value: string(mip.Cycle)},
			&cli.StringFlag{Name: "basis", Usage: "use the cycle basis `NAME`: count, span, nt, uv or horton", DefaultText: "the smallest search space"},
			&cli.StringFlag{Name: "variant", Usage: "use the aperiodic model `NAME`: ptta2 or ptta3", Value: "ptta3"},
			countFlag("periods", "roll the aperiodic model out over `K` periods", "the fewest that work"),
			&cli.IntFlag{Name: "cuts", Usage: "add up to `N` cycle and change-cycle inequalities"},
			&cli.StringFlag{Name: "focus", Usage: "drop the lightest free changes, keeping a `SHARE` of the changing passengers such as 90%"},
			timeFlag("search for a start for `TIME`", "3s to 10s, by the network's size"),
			seedFlag(),
			workersFlag(),
			periodFlag(),
			setFlag(),
		}, importFlags()...),
		Action: export,
	}
}

func export(c *cli.Context) error {
	if err := wantArguments(c, 1, 1); err != nil {
		return err
	}
	options, err := modelOptions(c)
	if err != nil {
		return err
	}
	in, err := loadInput(c, c.Args().First())
	if err != nil {
		return err
	}
	var noStart error
	if c.IsSet("start") {
		options.Start, err = readValidTimetable(c, in, c.String("start"))
	} else if options.Start, err = searchStart(c, in); errors.Is(err, errNoTimetable) && in.Network.Demand == nil {
		noStart, err = fmt.Errorf("%w, so the model has no start", err), nil // a solver can still try
	}
	if err != nil {
		return err
	}
	n, err := withFixedRoutesAndChanges(in, options.Start)
	if err != nil {
		return err
	}
	options.Added = len(n.Activities) - len(in.Network.Activities)
	model, err := mip.Build(n, options)
	if errors.Is(err, mip.ErrInfeasible) {
		return fmt.Errorf("%w: %w", errNoTimetable, err)
	} else if err != nil {
		return err
	}
	dir := resultFolder(c, filepath.Join(in.Name, "mip"))
	files, err := model.Write(dir)
	if err != nil {
		return err
	}
	warn(c, model.Notes)
	printModel(c.App.Writer, in, options, model)
	printSolverCommands(c.App.Writer, model, dir, files)
	return noStart
}

func modelOptions(c *cli.Context) (options mip.Options, err error) {
	options = mip.Options{Periods: c.Int("periods"), Cuts: c.Int("cuts")}
	if options.Formulation, err = choice(c, "formulation", mip.Cycle, mip.Arc, mip.Aperiodic); err != nil {
		return options, err
	}
	for _, flag := range []struct {
		name string
		of   mip.Formulation
	}{{"basis", mip.Cycle}, {"periods", mip.Aperiodic}, {"variant", mip.Aperiodic}} {
		if c.IsSet(flag.name) && options.Formulation != flag.of {
			return options, fmt.Errorf("--%s is for --formulation %s", flag.name, flag.of)
		}
	}
	if options.Cuts < 0 {
		return options, errors.New("--cuts must be at least 0")
	}
	if c.IsSet("basis") {
		if options.Basis, err = choice(c, "basis", basis.Names...); err != nil {
			return options, err
		}
	}
	if c.IsSet("focus") {
		if options.Focus, err = parseShare(c.String("focus")); err != nil {
			return options, fmt.Errorf("--focus: %w", err)
		}
	}
	variant, err := choice(c, "variant", "ptta2", "ptta3")
	options.AssignAll = variant == "ptta2"
	return options, err
}

// choice returns a flag's value, which must be one of those given.
func choice[S ~string](c *cli.Context, flag string, values ...S) (S, error) {
	value := S(strings.ToLower(c.String(flag)))
	if !slices.Contains(values, value) {
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ", ")
		return "", fmt.Errorf("--%s: unknown name %q: want one of %s", flag, c.String(flag), list)
	}
	return value, nil
}

// parseShare reads "90%" or "0.9".
func parseShare(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if percent {
		share /= 100
	}
	if err == nil && share > 0 && share <= 1 {
		return share, nil
	}
	return 0, fmt.Errorf("want a share above 0%% and up to 100%%, such as 90%%, not %q", text)
}

func searchStart(c *cli.Context, in *input.Input) (tension.Timetable, error) {
	limit := cmp.Or(timeLimit(c), min(portfolio.DefaultTime(in.Network), briefSearch))
	fmt.Fprintf(c.App.ErrWriter, "Searching for a start for up to %s; --start takes a timetable instead.\n", limit)
	found, err := portfolio.Solve(c.Context, in.Network, portfolio.Options{Time: limit, Seed: c.Int64("seed"), Workers: c.Int("workers")})
	switch {
	case err != nil:
		return nil, err
	case found.Status == portfolio.Infeasible:
		return nil, fmt.Errorf(`%w: the network is infeasible ("heur run" shows why)`, errNoTimetable)
	case found.Timetable == nil:
		return nil, fmt.Errorf("%w was found in %s", errNoTimetable, limit)
	}
	warn(c, found.Warnings)
	return found.Timetable, nil
}

func printModel(w io.Writer, in *input.Input, options mip.Options, model *mip.Model) {
	variables, rows, nonzeros := model.Size()
	fmt.Fprintf(w, "%s: %s formulation, %d variables, %d rows, %d nonzeros\n", in.Name, options.Formulation, variables, rows, nonzeros)
	model.WriteBases(w)
	if options.Cuts > 0 {
		fmt.Fprintf(w, "Cuts: %d cycle and %d change-cycle inequalities\n", model.CycleCuts, model.ChangeCycleCuts)
	}
	if options.Focus > 0 {
		fmt.Fprintf(w, "Focus: %d free changes dropped, which the objective does not count\n", model.Dropped)
	}
	if demand := in.Network.Demand; demand != nil {
		fmt.Fprintln(w, "The routes are fixed: each activity's weight is its passengers in the start timetable.")
		fmt.Fprintln(w, "So the model's optimum and bounds are not those for passengers who choose their routes.")
		if demand.Journeys != nil {
			fmt.Fprintln(w, "It does not count the wait for the first vehicle.")
		}
	}
	objective, fromZero := "weighted slack", "the weighted duration"
	if in.Plan != nil {
		objective, fromZero = "heur's objective", "heur's objective plus a constant"
	}
	if in.Plan != nil && in.Network.Demand != nil {
		objective, fromZero = "slack on those routes, with prices", "the time on those routes, with prices"
	}
	if options.Formulation == mip.Aperiodic {
		objective = fmt.Sprintf("%d periods times %s", model.Periods, fromZero)
	}
	if model.HasStart {
		objective += ", " + result.Number(model.Objective()) + " at the start"
	}
	fmt.Fprintln(w, "Objective:", objective)
}

// printSolverCommands joins no commands with &&, which Windows PowerShell 5.1 lacks.
func printSolverCommands(w io.Writer, model *mip.Model, dir string, files []string) {
	fmt.Fprintf(w, "Wrote to %s: %s\nGo there, run one of the solvers, and give its .sol file to \"heur check\":\n", dir, strings.Join(files, ", "))
	fmt.Fprintf(w, "  cd %s\n", shellPath(dir, runtime.GOOS))
	for _, command := range model.Commands() {
		fmt.Fprintf(w, "  %-7s %s\n", command.Solver, command.Line)
	}
}

var plainPath = regexp.MustCompile(`^[\w./:-]+$`)

// shellPath quotes a path for the shells of an operating system, where it needs that.
func shellPath(path, system string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	switch {
	case plainPath.MatchString(path):
		return path
	case system == "windows": // cmd.exe knows no single quotes, and no name has a double one
		return `"` + path + `"`
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
