package mip

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"heur/internal/files/atomicfile"
	"heur/internal/files/table"
)

const mapFile = "variables.csv"

type file struct {
	name  string
	write func(*Model, io.Writer)
}

var (
	modelFiles = []file{
		{"model.lp", (*Model).writeLP},
		{"model.mps", (*Model).writeMPS},
	}
	startFiles = []file{
		{"start.mst", (*Model).writeGurobiStart},
		{"start.cplex.mst", (*Model).writeCPLEXStart},
		{"start.sol", (*Model).writeMIPLIBStart},
		{"start.highs.sol", (*Model).writeHiGHSStart},
		{"start.cbc", (*Model).writeCBCStart},
	}
)

// Write fills a folder with the model, the map of its variables and
// the starts, and returns the files' names. No start of an earlier model remains.
func (m *Model) Write(dir string) ([]string, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	for _, f := range startFiles {
		if err := os.Remove(filepath.Join(dir, f.name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	files := modelFiles
	if m.HasStart {
		files = slices.Concat(files, startFiles)
	}
	var names []string
	for _, f := range files {
		err := atomicfile.Write(filepath.Join(dir, f.name), func(w io.Writer) error {
			f.write(m, w)
			return nil
		})
		if err != nil {
			return nil, err
		}
		names = append(names, f.name)
	}
	return append(names, mapFile), m.writeMap(filepath.Join(dir, mapFile))
}

// writeMap ties each variable to its event or activity.
func (m *Model) writeMap(path string) error {
	return table.Write(path, []string{"variable", "meaning", "event", "activity"}, func(yield func([]string) bool) {
		for _, v := range m.variables {
			if !yield([]string{v.name, v.meaning, v.event, v.activity}) {
				return
			}
		}
	})
}

// Command runs a solver in the folder that [Model.Write] filled.
type Command struct{ Solver, Line string }

// Commands returns a command for each solver. GLPK takes no start. CBC's
// preprocessing merges equal columns but not their start values, so it is off.
// GLPK and HiGHS get ten minutes, since they write nothing if they are interrupted.
func (m *Model) Commands() []Command {
	start := func(words string) string {
		if m.HasStart {
			return words
		}
		return ""
	}
	return []Command{
		{"CBC", "cbc model.lp" + start(" preprocess off mipstart start.cbc") + " solve solution cbc.sol"},
		{"GLPK", "glpsol --lp model.lp --tmlim 600 --output glpk.sol"},
		{"Gurobi", "gurobi_cl" + start(" InputFile=start.mst") + " ResultFile=gurobi.sol model.lp"},
		{"CPLEX", `cplex -c "read model.lp"` + start(` "read start.cplex.mst"`) + ` "optimize" "write cplex.sol"`},
		{"HiGHS", "highs" + start(" --read_solution_file start.highs.sol") + " --time_limit 600 --solution_file highs.sol model.lp"},
		{"SCIP", `scip -c "read model.lp` + start(" read start.sol") + ` optimize write solution scip.sol quit"`},
	}
}
