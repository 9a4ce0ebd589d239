package mip

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"heur/internal/files/table"
)

// dialect parses one solver's solution file for a network with so many events.
type dialect func(text string, events int) ([]assignment, error)

// dialects pairs each parser with a mark near the top of its files.
var dialects = []struct {
	mark  *regexp.Regexp
	parse dialect
}{
	{regexp.MustCompile(`\A\s*<(?s:.*)CPLEXSolution`), parseCPLEX},
	{regexp.MustCompile(`\A[A-Z][^\n;,]* - objective value `), parseCBC},
	{regexp.MustCompile(`\AProblem:.*\nRows: `), parseGLPKReport},
	{regexp.MustCompile(`\A(c.*\n)*s (mip|bas|ipt) \d`), parseGLPKPlain},
	{regexp.MustCompile(`\AModel status\s*\n`), parseHiGHS},
	{regexp.MustCompile(`\A(\s*(#.*)?\n)*(=obj=|=infeas=|solution status:|objective value:|no solution available|t_\d+[ \t]+[-+.\d])`), parsePairs},
}

func dialectOf(content []byte) dialect {
	head, err := table.Decode("", content[:min(len(content), 4096)])
	if err != nil {
		return nil
	}
	for _, d := range dialects {
		if d.mark.MatchString(head) {
			return d.parse
		}
	}
	return nil
}

// record is a line that is not blank, split at spaces.
type record struct {
	line   int
	fields []string
}

func records(text string) []record {
	var all []record
	for i, line := range strings.Split(text, "\n") {
		if fields := strings.Fields(line); len(fields) > 0 {
			all = append(all, record{i + 1, fields})
		}
	}
	return all
}

func (r record) String() string { return strings.Join(r.fields, " ") }

func (r record) startsWith(prefixes ...string) bool {
	line := r.String()
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(line, prefix) })
}

func (r record) noSolution() error {
	return fmt.Errorf("%w: line %d says %q", ErrNoSolution, r.line, r)
}

// section returns the records after the first that starts with from, up to the next that starts with to.
func section(all []record, from string, to ...string) ([]record, error) {
	if first := slices.IndexFunc(all, func(r record) bool { return r.startsWith(from) }); first >= 0 {
		rest := all[first+1:]
		if end := slices.IndexFunc(rest, func(r record) bool { return r.startsWith(to...) }); end >= 0 {
			return rest[:end], nil
		}
	}
	return nil, errors.New("the file ends before its list of variables does")
}

// assignmentsAt takes a name from the given field of each record, and its value from the next.
func assignmentsAt(field int, rows []record) ([]assignment, error) {
	var all []assignment
	for _, r := range rows {
		if len(r.fields) < field+2 {
			return nil, fmt.Errorf("line %d: want a variable and its value, not %q", r.line, r)
		}
		all = append(all, assignment{r.fields[field], r.fields[field+1], r.line})
	}
	return all, nil
}

// parsePairs reads the "name value" rows of Gurobi, SCIP and MIPLIB.
func parsePairs(text string, _ int) ([]assignment, error) {
	var rows []record
	for _, r := range records(text) {
		switch {
		case r.startsWith("no solution available", "=infeas="):
			return nil, r.noSolution()
		case !r.startsWith("#", "=obj=", "solution status:", "objective value:"):
			rows = append(rows, r)
		}
	}
	return assignmentsAt(0, rows)
}

// parseCBC reads a status line and "index name value" rows.
func parseCBC(text string, _ int) ([]assignment, error) {
	all := records(strings.ReplaceAll(text, "**", "")) // the mark of a value outside its bounds
	if status := all[0]; !status.startsWith("Optimal", "Stopped", "Feasible") || strings.Contains(status.String(), "no integer solution") {
		return nil, status.noSolution()
	}
	return assignmentsAt(1, all[1:])
}

// parseHiGHS reads the primal values of HiGHS's raw and sparse styles.
func parseHiGHS(text string, _ int) ([]assignment, error) {
	all := records(text)
	for i, r := range all[:len(all)-1] {
		if next := all[i+1]; r.startsWith("# Primal solution values") && !next.startsWith("Feasible") {
			return nil, next.noSolution()
		}
	}
	rows, err := section(append(all, record{fields: []string{"#"}}), "# Columns", "#") // the sparse style has no further section
	if err != nil {
		return nil, err
	}
	return assignmentsAt(0, rows)
}

// parseGLPKReport reads what glpsol --output writes.
func parseGLPKReport(text string, _ int) ([]assignment, error) {
	all := records(strings.ReplaceAll(text, "*", "")) // the mark of an integer
	for _, r := range all {
		if r.startsWith("Status:") && !r.startsWith("Status: INTEGER OPTIMAL", "Status: INTEGER NON-OPTIMAL") {
			return nil, r.noSolution()
		}
	}
	lines, err := section(all, "No. Column name", "Integer feasibility", "End of output")
	if err != nil {
		return nil, err
	}
	var rows []record
	for _, r := range lines {
		switch last := len(rows) - 1; {
		case r.startsWith("---"):
		case last >= 0 && len(rows[last].fields) == 2: // a long name has a line to itself
			rows[last].fields = slices.Concat(rows[last].fields, r.fields)
		default:
			rows = append(rows, r)
		}
	}
	return assignmentsAt(1, rows)
}

// parseGLPKPlain reads what glpsol --write writes. It has no names, but the times come first.
func parseGLPKPlain(text string, events int) ([]assignment, error) {
	var times []record
	for _, r := range records(text) {
		switch {
		case r.startsWith("s ") && (len(r.fields) < 5 || r.fields[1] != "mip" || r.fields[4] != "o" && r.fields[4] != "f"):
			return nil, r.noSolution()
		case r.startsWith("j "+strconv.Itoa(len(times)+1)+" ") && len(times) < events:
			r.fields[1] = name(timeLetter, len(times))
			times = append(times, r)
		}
	}
	if len(times) < events {
		return nil, fmt.Errorf("it has %d variables, too few for a network of %d events", len(times), events)
	}
	return assignmentsAt(1, times)
}

// parseCPLEX reads the first solution in CPLEX's XML.
func parseCPLEX(text string, _ int) ([]assignment, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // names and numbers are ASCII
	var all []assignment
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("%w: the file lists no variables", ErrNoSolution)
		} else if err != nil {
			return nil, err
		}
		switch element := token.(type) {
		case xml.StartElement:
			if element.Name.Local == "variable" {
				line, _ := decoder.InputPos()
				all = append(all, assignment{attribute(element, "name"), attribute(element, "value"), line})
			}
		case xml.EndElement:
			if element.Name.Local == "variables" {
				return all, nil
			}
		}
	}
}

func attribute(element xml.StartElement, key string) string {
	for _, a := range element.Attr {
		if a.Name.Local == key {
			return a.Value
		}
	}
	return ""
}
