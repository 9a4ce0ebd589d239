package mip

import (
	"fmt"
	"io"
	"math"
	"strconv"
)

// writeLP writes CPLEX's LP format. Readers number the variables as they first
// meet them, so the objective lists all, also those that cost nothing.
func (m *Model) writeLP(w io.Writer) {
	line := lpLine{w: w}
	fmt.Fprint(w, "Minimize\n")
	line.word("objective:")
	for _, v := range m.variables {
		line.term(v.cost, v.name)
	}
	line.end()
	fmt.Fprint(w, "Subject To\n")
	for _, r := range m.rows {
		line.word(r.name + ":")
		for _, t := range r.terms {
			line.term(float64(t.coefficient), m.variables[t.variable].name)
		}
		if len(r.terms) == 0 { // the format has no empty sum
			line.term(0, m.variables[0].name)
		}
		line.word(string(r.relation) + " " + strconv.Itoa(r.bound))
		line.end()
	}
	fmt.Fprint(w, "Bounds\n")
	for _, v := range m.variables {
		if v.derived {
			fmt.Fprintf(w, " %s free\n", v.name)
		} else {
			fmt.Fprintf(w, " %d <= %s <= %d\n", v.lower, v.name, v.upper)
		}
	}
	fmt.Fprint(w, "Generals\n")
	for _, v := range m.variables {
		if !v.continuous {
			line.word(v.name)
		}
	}
	line.end()
	fmt.Fprint(w, "End\n")
}

// lpLine breaks a statement into lines that every reader takes.
type lpLine struct {
	w    io.Writer
	text []byte
}

func (l *lpLine) word(word string) {
	if len(l.text) > 100 {
		l.end()
	}
	l.text = append(append(l.text, ' '), word...)
}

func (l *lpLine) term(coefficient float64, name string) {
	if coefficient < 0 {
		l.word("- ")
	} else {
		l.word("+ ")
	}
	if size := math.Abs(coefficient); size != 1 {
		l.text = append(append(l.text, number(size)...), ' ')
	}
	l.text = append(l.text, name...)
}

func (l *lpLine) end() {
	_, _ = l.w.Write(append(l.text, '\n')) // the writer keeps its first error
	l.text = l.text[:0]
}

// number spells x exactly, a whole number without an exponent.
func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.Itoa(int(x))
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
