package mip

import (
	"fmt"
	"io"
)

var mpsRowTypes = map[relation]string{atMost: "L", equal: "E", atLeast: "G"}

// writeMPS writes the free MPS format. The word FREE keeps CBC from reading by position.
func (m *Model) writeMPS(w io.Writer) {
	fmt.Fprint(w, "NAME heur FREE\nROWS\n N objective\n")
	for _, r := range m.rows {
		fmt.Fprintf(w, " %s %s\n", mpsRowTypes[r.relation], r.name)
	}
	fmt.Fprint(w, "COLUMNS\n")
	m.writeColumns(w)
	fmt.Fprint(w, "RHS\n")
	for _, r := range m.rows {
		fmt.Fprintf(w, " RHS %s %d\n", r.name, r.bound)
	}
	fmt.Fprint(w, "BOUNDS\n")
	for _, v := range m.variables {
		if v.derived {
			fmt.Fprintf(w, " FR BOUND %s\n", v.name)
		} else {
			fmt.Fprintf(w, " LO BOUND %[1]s %[2]d\n UP BOUND %[1]s %[3]d\n", v.name, v.lower, v.upper)
		}
	}
	fmt.Fprint(w, "ENDATA\n")
}

func (m *Model) writeColumns(w io.Writer) {
	// A row's terms are sorted by variable, so each column finds its term at the row's cursor.
	rowsOf, cursor := make([][]int32, len(m.variables)), make([]int, len(m.rows))
	for i, r := range m.rows {
		for _, t := range r.terms {
			rowsOf[t.variable] = append(rowsOf[t.variable], int32(i))
		}
	}
	for j, v := range m.variables {
		if !v.continuous && (j == 0 || m.variables[j-1].continuous) {
			fmt.Fprint(w, " MARKER 'MARKER' 'INTORG'\n")
		}
		fmt.Fprintf(w, " %s objective %s\n", v.name, number(v.cost))
		for _, i := range rowsOf[j] {
			fmt.Fprintf(w, " %s %s %d\n", v.name, m.rows[i].name, m.rows[i].terms[cursor[i]].coefficient)
			cursor[i]++
		}
		if !v.continuous && (j == len(m.variables)-1 || m.variables[j+1].continuous) {
			fmt.Fprint(w, " MARKER 'MARKER' 'INTEND'\n")
		}
	}
}
