package mip

import (
	"fmt"
	"io"
)

// Each start lists every variable in column order, so that no solver has to complete it.

func (m *Model) writeValues(w io.Writer) {
	for _, v := range m.variables {
		fmt.Fprintf(w, "%s %d\n", v.name, v.start)
	}
}

func (m *Model) writeGurobiStart(w io.Writer) {
	fmt.Fprintf(w, "# Objective value = %s\n", number(m.Objective()))
	m.writeValues(w)
}

// writeMIPLIBStart is for SCIP.
func (m *Model) writeMIPLIBStart(w io.Writer) {
	fmt.Fprintf(w, "=obj= %s\n", number(m.Objective()))
	m.writeValues(w)
}

// writeHiGHSStart uses HiGHS's own form: before 1.8.1 it reads MIPLIB's as all zeros, without a word.
func (m *Model) writeHiGHSStart(w io.Writer) {
	fmt.Fprintf(w, "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective %s\n# Columns %d\n", number(m.Objective()), len(m.variables))
	m.writeValues(w)
}

func (m *Model) writeCBCStart(w io.Writer) {
	fmt.Fprintf(w, "Feasible - objective value %s\n", number(m.Objective()))
	for i, v := range m.variables {
		fmt.Fprintf(w, "%d %s %d\n", i, v.name, v.start)
	}
}

func (m *Model) writeCPLEXStart(w io.Writer) {
	fmt.Fprint(w, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2">
 <CPLEXSolution version="1.2">
  <header problemName="model.lp" solutionName="heur" solutionIndex="0"/>
  <variables>
`)
	for i, v := range m.variables {
		fmt.Fprintf(w, "   <variable name=\"%s\" index=\"%d\" value=\"%d\"/>\n", v.name, i, v.start)
	}
	fmt.Fprint(w, "  </variables>\n </CPLEXSolution>\n</CPLEXSolutions>\n")
}
