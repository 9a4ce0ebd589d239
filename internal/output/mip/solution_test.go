package mip

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"heur/tension"
)

// Each file says that the second event is at 13 and the slack is 2.
var solutionFiles = map[string]string{
	"Gurobi":       "# Solution for model objective\n# Objective value = 2\nt_1 0\nt_2 1.2999999999e+01\ny_1 2\n",
	"off a vertex": "t_1 0.4999999\nt_2 13.5000001\ny_1 2\n",
	"SCIP":         "solution status: optimal solution found\nobjective value:   2\nt_2   13 \t(obj:0)\ny_1   2 \t(obj:1)\n",
	"HiGHS": "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns 3\nt_1 0\nt_2 13\ny_1 2\n# Rows 1\ntime_2 -1\n\n" +
		"# Dual solution values\nFeasible\n# Columns 3\nt_1 7\nt_2 7\ny_1 7\n",
	"HiGHS, sparse": "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 2\n# Columns -2\nt_2 13 1\ny_1 2 2\n",
	"CBC":           "Stopped on time - objective value 2.00000000\n      1 t_2   13   0\n**    2 y_1   2   1\n",
	"CPLEX": `<?xml version = "1.0" encoding="ISO-8859-1"?><CPLEXSolution version="1.2"><header objectiveValue="2"/>
<linearConstraints><constraint name="time_2" index="0" slack="0"/></linearConstraints>
<variables><variable name="t_1" index="0" value="-0"/><variable name="t_2" index="1" value="13"/></variables></CPLEXSolution>`,
	"GLPK": "Problem:\nRows: 1\nStatus: INTEGER NON-OPTIMAL\n No. Column name Activity\n------ ---\n 1 u_1000_100_100\n * 1 0 1\n 2 t_2 * 13\nEnd of output\n",
}

func oneActivity() *tension.Network { return pair(tension.Activity{Lower: 1, Upper: 5, Weight: 1}) }

func TestReadSolutionKnowsEachSolver(t *testing.T) {
	for solver, content := range solutionFiles {
		utf16 := "\xff\xfe" + strings.Join(strings.Split(content, ""), "\x00") + "\x00"
		for _, variant := range []string{content, "\uFEFF" + strings.ReplaceAll(content, "\n", "\r\n"), strings.ReplaceAll(content, "\n", "\r"), utf16} {
			if times, err := ReadSolution(oneActivity(), "f", []byte(variant)); !slices.Equal(times, tension.Timetable{0, 3}) {
				t.Errorf("%s: timetable %v, error %v", solver, times, err)
			}
		}
	}
}

func TestStartsReadBack(t *testing.T) {
	start, dir := tension.Timetable{8, 1}, t.TempDir()
	m, err := Build(oneActivity(), Options{Formulation: Arc, Start: start})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := m.Write(dir); err != nil {
		t.Fatal(err)
	}
	for _, f := range startFiles {
		content, err := os.ReadFile(filepath.Join(dir, f.name))
		if err != nil {
			t.Fatal(err)
		}
		if times, err := ReadSolution(oneActivity(), f.name, content); !slices.Equal(times, start) {
			t.Errorf("%s: timetable %v, error %v", f.name, times, err)
		}
	}
}

func TestTablesAreNotSolutions(t *testing.T) {
	for _, content := range []string{"", "# event; time\n1; 0\n", "event,time\nt_1,0\n", "t_1 ; 5\n", "1 0\n2 5\n"} {
		if IsSolution([]byte(content)) {
			t.Errorf("%q passes for a solver's solution", content)
		}
	}
}

func TestBadSolutionsNameTheCause(t *testing.T) {
	for content, want := range map[string]string{
		"t_1 0\nt_3 1\n":                   "f:2: variable t_3 is from the model of another network",
		"t_1 0\nt_1 1\n":                   "f:2: variable t_1 already has a value on line 1",
		"t_1 0\nz_1 2.5\n":                 "f:2: z_1 is 2.5, not a whole number",
		"t_1 0\nt_2 NaN\n":                 "f:2: the value \"NaN\"",
		"t_1 0\nt_2 3\ny_1 1\n":            "f:3: activity 1 has slack 1 here, but 2",
		"t_1 0\nt_2\n":                     "line 2: want a variable and its value",
		"=obj= 3\nx1 1\n":                  "none of its variables",
		"Infeasible - objective value 0\n": "found no solution",
		"Stopped on time (no integer solution - continuous used) - objective value 0": "found no solution",
		"solution status: infeasible\nno solution available\n":                        "found no solution",
		"Model status\nInfeasible\n\n# Primal solution values\nNone\n":                "found no solution",
		"Problem:\nRows: 1\n No. Column name\n 1 t_1 * 0\n":                           "the file ends before",
		"s mip 1 1 o 0\nj 1 0\n":              "too few",
		"<CPLEXSolution><variables><variable": "unexpected EOF",
	} {
		if _, err := ReadSolution(oneActivity(), "f", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", content, err, want)
		}
	}
}

func FuzzReadSolution(f *testing.F) {
	for _, content := range solutionFiles {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		times, err := ReadSolution(oneActivity(), "f", content)
		if err == nil && (len(times) != 2 || slices.Min(times) < 0 || slices.Max(times) > 9) {
			t.Errorf("timetable %v", times)
		}
	})
}
