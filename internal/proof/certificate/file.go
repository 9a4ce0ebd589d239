package certificate

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	textfile "heur/internal/files/table"
	"heur/tension"
)

const (
	heading  = "# cycle; from; to; first; shares"
	gridNote = "# grid:"
)

// eventNames returns the events' ids or, unless these are distinct and plain, their positions from 1.
func eventNames(n *tension.Network) []string {
	names, seen := make([]string, len(n.Events)), make(map[string]bool, len(n.Events))
	unfit := func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(`;,#"'=@`, r) }
	plain := true
	for e, event := range n.Events {
		plain = plain && event.ID != "" && !seen[event.ID] && !strings.ContainsFunc(event.ID, unfit)
		names[e], seen[event.ID] = event.ID, true
	}
	for e := 0; e < len(names) && !plain; e++ {
		names[e] = strconv.Itoa(e + 1)
	}
	return names
}

// Write writes the certificate for the network n.
func (c *Certificate) Write(w io.Writer, n *tension.Network) error {
	out, names := bufio.NewWriter(w), eventNames(n)
	fmt.Fprintln(out, heading)
	if c.Grid != 0 && c.Grid != n.Period {
		fmt.Fprintln(out, gridNote, c.Grid)
	}
	var row []byte
	for i, cycle := range c.Cycles {
		for _, step := range cycle {
			row = fmt.Appendf(row[:0], "%d; %s; %s; %d;", i+1, names[step.From], names[step.To], step.First)
			for _, share := range step.Shares {
				row = appendShare(append(row, ' '), share)
			}
			row = append(row, '\n')
			_, _ = out.Write(row) // Flush reports the error
		}
	}
	return out.Flush()
}

// appendShare is quick for sixteenths, which nearly all shares are.
func appendShare(row []byte, share float64) []byte {
	sixteenths := int64(share * 16)
	if share < 0 || share > 1<<40 || float64(sixteenths) != share*16 {
		return strconv.AppendFloat(row, share, 'g', -1, 64)
	}
	fractions := [...]string{"", ".0625", ".125", ".1875", ".25", ".3125", ".375", ".4375", ".5", ".5625", ".625", ".6875", ".75", ".8125", ".875", ".9375"}
	return append(strconv.AppendInt(row, sixteenths/16, 10), fractions[sixteenths%16]...)
}

// Recognise tells from its first lines whether a file is a certificate: by its
// heading, or by a first row of five cells with several numbers in the last.
func Recognise(content []byte) bool {
	text, _ := textfile.Decode("", content[:min(len(content), 1<<16)])
	for line := range strings.Lines(text) {
		cells, comment := split(line), strings.HasPrefix(strings.TrimSpace(line), "#")
		switch {
		case isHeading(cells):
			return true
		case !comment && len(cells) > 0:
			if len(cells) != 5 || !strings.Contains(cells[4], " ") {
				return false
			}
			_, err := parseShares(cells[4])
			return err == nil
		}
	}
	return false
}

// split returns a line's cells, less the empty ones at its end. A spreadsheet may have changed the separator and added quotes.
func split(line string) []string {
	separator := ";"
	for _, other := range []string{"\t", ","} {
		if !strings.Contains(line, separator) {
			separator = other
		}
	}
	cells := strings.Split(line, separator)
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, " \t\r\n\"")
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func isHeading(cells []string) bool {
	return len(cells) == 5 && strings.EqualFold(strings.TrimLeft(cells[0], "# "), "cycle") && strings.EqualFold(cells[4], "shares")
}

// Parse reads a certificate for the network n. The file's name is for messages.
func Parse(name string, content []byte, n *tension.Network) (*Certificate, error) {
	text, err := textfile.Decode(name, content)
	if err != nil {
		return nil, err
	}
	r := reader{network: n, events: map[string]int{}}
	r.grid, _ = gridFor(n.Period, len(n.Activities), 0)
	for e, name := range eventNames(n) {
		r.events[name] = e
	}
	at, lastRow := tension.Source{File: name}, 0
	for line := range strings.Lines(text) {
		at.Line++
		steps := r.size.steps
		if err := r.read(line); err != nil {
			return nil, fmt.Errorf("%s: %w", at, err)
		}
		if r.size.steps > steps {
			lastRow = at.Line
		}
	}
	at.Line = lastRow
	if err := r.closed(); err != nil {
		return nil, fmt.Errorf("%s: %w", at, err)
	}
	if !r.headed && len(r.Cycles) == 0 {
		return nil, fmt.Errorf("%s: not a certificate: it has neither the heading %q nor a cycle", name, heading)
	}
	return &r.Certificate, nil
}

type reader struct {
	Certificate
	network *tension.Network
	events  map[string]int
	grid    int
	size    size
	headed  bool
	number  string // of the last cycle
}

func (r *reader) read(line string) error {
	row, _, _ := strings.Cut(line, "#")
	cells := split(row)
	if len(cells) > 0 && !isHeading(cells) {
		return r.readStep(cells)
	}
	cells = split(line)
	r.headed = r.headed || isHeading(cells)
	if len(cells) == 0 || !strings.HasPrefix(cells[0], gridNote) {
		return nil
	}
	text := strings.TrimSpace(strings.TrimPrefix(cells[0], gridNote))
	stated, err := strconv.Atoi(text)
	switch {
	case err != nil || stated < 1:
		return fmt.Errorf("the grid %.20q is not a positive whole number", text)
	case len(r.Cycles) > 0:
		return errors.New("the grid must come before the cycles")
	}
	r.Grid = stated
	r.grid, err = gridFor(r.network.Period, len(r.network.Activities), stated)
	return err
}

func (r *reader) readStep(cells []string) error {
	step, err := r.parseStep(cells)
	if err != nil {
		return err
	}
	if err := r.size.add(step, r.grid); err != nil {
		return err
	}
	if len(r.Cycles) == 0 || cells[0] != r.number {
		err = r.closed()
		r.number, r.Cycles = cells[0], append(r.Cycles, Cycle{step})
		return err
	}
	cycle := &r.Cycles[len(r.Cycles)-1]
	if (*cycle)[len(*cycle)-1].To != step.From {
		return fmt.Errorf("cycle %.20s has a gap: the step before does not end at event %s", r.number, cells[1])
	}
	*cycle = append(*cycle, step)
	return nil
}

func (r *reader) parseStep(cells []string) (step Step, err error) {
	if len(cells) != 5 {
		return step, fmt.Errorf("a row has the 5 cells %q, not %d", heading[2:], len(cells))
	}
	for _, name := range cells[1:3] {
		if _, known := r.events[name]; !known {
			return step, fmt.Errorf("the network has no event %.40q: is the certificate for another?", name)
		}
	}
	step.From, step.To = r.events[cells[1]], r.events[cells[2]]
	step.First, err = strconv.Atoi(cells[3])
	if err != nil {
		return step, fmt.Errorf("the first difference %.20q is not a whole number", cells[3])
	}
	step.Shares, err = parseShares(cells[4])
	return step, err
}

func parseShares(cell string) ([]float64, error) {
	shares := make([]float64, 0, min(strings.Count(cell, " ")+1, MaxGrid))
	for word := range strings.FieldsSeq(cell) {
		share, err := strconv.ParseFloat(word, 64)
		switch {
		case err != nil || math.IsNaN(share) || math.IsInf(share, 0):
			return nil, fmt.Errorf("the share %.20q is not a number", word)
		case len(shares) == MaxGrid:
			return nil, fmt.Errorf("a step goes past the limit of %d shares", MaxGrid)
		}
		shares = append(shares, share)
	}
	return shares, nil
}

// closed reports a last cycle that does not end where it began.
func (r *reader) closed() error {
	if len(r.Cycles) == 0 {
		return nil
	}
	if last := r.Cycles[len(r.Cycles)-1]; last[len(last)-1].To != last[0].From {
		return fmt.Errorf("cycle %.20s does not close: is the file cut short?", r.number)
	}
	return nil
}
