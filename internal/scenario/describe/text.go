package describe

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"heur/internal/labels"
	"heur/tension"
)

// Note is a list of sentences under a title.
type Note struct {
	Title string
	Items []string
}

// Notes returns the choices made and the soft requirements given up, where there are any.
func (o *Outcome) Notes() []Note {
	choices, givenUp := Note{Title: "Choices made"}, Note{Title: "Soft requirements given up"}
	for _, c := range o.Choices {
		if c.Price > 0 {
			c.Text += ", at a price of " + decimal(c.Price)
		}
		choices.Items = append(choices.Items, c.Text)
	}
	for _, g := range o.GivenUp {
		breaches := ""
		if g.Breaches > 1 {
			breaches = fmt.Sprintf("%d breaches, ", g.Breaches)
		}
		givenUp.Items = append(givenUp.Items, fmt.Sprintf("%s: %s; %sat a price of %s",
			tension.Source{File: g.File, Line: g.Line}, g.Requirement, breaches, decimal(g.Price)))
	}
	return slices.DeleteFunc([]Note{choices, givenUp}, func(n Note) bool { return n.Items == nil })
}

// WriteText writes the outcome's lists for a terminal: departures, circulations
// and notes. Long lists are cut short.
func (o *Outcome) WriteText(w io.Writer) {
	const longest = 20
	for _, note := range append([]Note{o.departureNote(), o.circulationNote()}, o.Notes()...) {
		if note.Items == nil {
			continue
		}
		fmt.Fprintf(w, "\n%s\n", note.Title)
		for _, item := range note.Items[:min(longest, len(note.Items))] {
			fmt.Fprintf(w, "  %s\n", item)
		}
		if more := len(note.Items) - longest; more > 0 {
			fmt.Fprintf(w, "  and %d more, which --json lists\n", more)
		}
	}
}

func (o *Outcome) departureNote() Note {
	note := Note{Title: "Departures"}
	for i, d := range o.Departures {
		times := make([]string, len(d.Times))
		for k, minutes := range d.Times {
			times[k] = onTheClock(minutes)
		}
		if d.Towards != "" {
			d.From += " to " + d.Towards
		}
		text := fmt.Sprintf("from %s at %s", d.From, strings.Join(times, " "))
		if i > 0 && o.Departures[i-1].Line == d.Line {
			note.Items[len(note.Items)-1] += ", " + text
		} else {
			note.Items = append(note.Items, d.Line+" "+text)
		}
	}
	return note
}

func (o *Outcome) circulationNote() Note {
	note := Note{Title: "Vehicles by circulation"}
	for _, c := range o.Circulations {
		var lines []string
		for _, trip := range c.Trips {
			if !slices.Contains(lines, trip.Line) {
				lines = append(lines, trip.Line)
			}
		}
		first := c.Trips[0]
		note.Items = append(note.Items, fmt.Sprintf("%2d on %s: %d trips, starting from %s at %s",
			c.Vehicles, labels.SayAll(lines), len(c.Trips), first.From, onTheClock(first.Departure)))
	}
	return note
}

// onTheClock writes a time within the period as 07, or with seconds as 07′30″, which nobody takes for half past seven.
func onTheClock(minutes float64) string {
	seconds := int(math.Round(minutes * 60))
	if seconds%60 == 0 {
		return fmt.Sprintf("%02d", seconds/60)
	}
	return fmt.Sprintf("%02d′%02d″", seconds/60, seconds%60)
}

func decimal(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }
