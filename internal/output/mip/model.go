// Package mip states a network as a mixed-integer program, writes it and a start
// solution in the files that solvers read, and reads their solutions back.
package mip

import (
	"cmp"
	"slices"

	"heur/internal/output/basis"
)

// Model is a mixed-integer program that is minimised, with a value for each variable.
type Model struct {
	// Periods is the aperiodic formulation's horizon.
	Periods int
	// Dropped counts the activities that the focus leaves out.
	Dropped int
	// CycleCuts and ChangeCycleCuts count the added inequalities.
	CycleCuts, ChangeCycleCuts int
	// HasStart says whether the variables' values are a solution.
	HasStart bool
	// Notes say where the model is not quite the network.
	Notes []string

	variables []variable
	rows      []row
	bases     []candidate // that the cycle formulation compared
	basisName basis.Name  // of the one it uses
}

type variable struct {
	name         string
	lower, upper int
	continuous   bool
	// derived marks a variable that an equation defines. Solvers get it without
	// its bounds, so that their presolve removes it.
	derived bool
	cost    float64
	start   int
	// meaning, event and activity are for the map of variables; the last two are ids.
	meaning, event, activity string
}

// row requires that the sum of its terms stands in the relation to the bound.
type row struct {
	name     string
	terms    []term
	relation relation
	bound    int
}

type term struct{ coefficient, variable int }

// relation is spelled as in an LP file.
type relation string

const (
	atMost  relation = "<="
	equal   relation = "="
	atLeast relation = ">="
)

// add returns the new variable's index.
func (m *Model) add(v variable) int {
	m.variables = append(m.variables, v)
	return len(m.variables) - 1
}

// require adds a row. It merges the terms of one variable, as the LP format demands.
func (m *Model) require(name string, terms []term, relation relation, bound int) {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	merged := make([]term, 0, len(terms))
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].variable == t.variable {
			merged[last].coefficient += t.coefficient
		} else {
			merged = append(merged, t)
		}
	}
	merged = slices.DeleteFunc(merged, func(t term) bool { return t.coefficient == 0 })
	m.rows = append(m.rows, row{name, merged, relation, bound})
}

// startValue returns the sum of the terms in the start solution.
func (m *Model) startValue(terms []term) int {
	sum := 0
	for _, t := range terms {
		sum += t.coefficient * m.variables[t.variable].start
	}
	return sum
}

// Objective returns the start solution's objective value.
func (m *Model) Objective() float64 {
	var sum float64
	for _, v := range m.variables {
		sum += v.cost * float64(v.start)
	}
	return sum
}

// Size returns the numbers of variables, of rows, and of coefficients in the rows.
func (m *Model) Size() (variables, rows, nonzeros int) {
	for _, r := range m.rows {
		nonzeros += len(r.terms)
	}
	return len(m.variables), len(m.rows), nonzeros
}
