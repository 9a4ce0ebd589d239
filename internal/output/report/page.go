// Package report writes a run or a sweep as one self-contained HTML page, with
// no scripts and nothing to fetch. Each part of a page shows a bounded number
// of things and says what it left out, so that size does not grow with the input.
//
// Every chart is a [drawing], a list of paths and labels that one template turns
// into inline SVG. Users' names thus pass through html/template's escaping like
// all other text. gonum/plot is not used: its SVG has no tooltips and no classes
// for the style sheet, it would add megabytes of fonts to the binary, and clocks,
// train paths and circulations would still have to be drawn stroke by stroke.
package report

import (
	"bufio"
	"embed"
	"fmt"
	"html/template"
	"io"
	"slices"
)

//go:embed page.html page.css
var files embed.FS

var templates = template.Must(template.ParseFS(files, "page.html", "page.css"))

// page is what the template shows.
type page struct {
	Kind, Title string
	Verdict     verdict
	Figures     []tile
	Caveats     []string
	Facts       []string
	Sections    []section
}

type verdict struct {
	Tone             tone
	Headline, Detail string
}

// tone is a class of the style sheet that colours a judgement.
type tone string

const (
	good    tone = "good"
	bad     tone = "bad"
	doubt   tone = "doubt"
	neutral tone = "neutral"
)

type tile struct{ Label, Value, Unit string }

type section struct {
	ID, Title, Lead string
	Legend          []swatch // shared by the cards
	Cards           []card
	Folds           []fold
	// Index, if set, is the title behind which the folds themselves are hidden.
	Index string
}

// fold is cards that stay hidden until their title is clicked.
type fold struct {
	Title  string
	Colour colour
	Cards  []card
}

const maxFoldsInView = 80

// openUpTo shows the cards of the section's folds outright, if there are few enough.
func (s section) openUpTo(most int) section {
	if len(s.Folds) > maxFoldsInView {
		s.Index = fmt.Sprintf("Show the %s names", format(len(s.Folds)))
	}
	if len(s.Folds) > most {
		s.Lead += " Click a name to open it."
		return s
	}
	for _, f := range s.Folds {
		s.Cards = append(s.Cards, f.Cards...)
	}
	s.Folds = nil
	return s
}

// card is a box with a chart, a table or a list.
type card struct {
	Title, Caption string
	Colour         colour // of a dot before the title
	Size           size
	Drawing        *drawing
	Legend         []swatch
	Table          *table
	Sheet          *sheet
	Board          *board
	Items          []string
}

// size is a card's share of the page's width.
type size string

const (
	full  size = "full"
	half  size = "half"
	third size = "third"
)

type swatch struct {
	Colour colour
	Label  string
}

type table struct {
	Columns []column
	Rows    [][]cell
}

type column struct {
	Title   string
	Numeric bool
}

type cell struct {
	Text, Link string
	Tone       tone
	Numeric    bool
	// Span is the number of columns covered, if more than one.
	Span int
	// Change and Detail stand under the text.
	Change     string
	ChangeTone tone
	Detail     string
}

func textCell(text string) cell      { return cell{Text: shorten(text, maxSentence)} }
func numberCell(number float64) cell { return cell{Text: format(number), Numeric: true} }

const maxItems = 40

// listCards shows the first sentences of each list that has any.
func listCards(lists []Note) []card {
	var cards []card
	for _, list := range lists {
		var items []string
		for _, item := range first(list.Items, maxItems) {
			items = append(items, shorten(item, maxSentence))
		}
		if items != nil {
			cards = append(cards, card{Title: list.Title, Size: full, Items: items, Caption: showing(len(items), len(list.Items))})
		}
	}
	return cards
}

// showing tells of a list that was cut short, and is empty for one that was not.
func showing(shown, all int) string {
	if shown == all {
		return ""
	}
	return fmt.Sprintf("The first %s of %s.", format(shown), format(all))
}

func first[T any](all []T, n int) []T { return all[:min(n, len(all))] }

// withLargest adds an item to top, which keeps the n largest in descending order, and the earlier among equals.
func withLargest[T any](top []T, n int, item T, size func(T) float64) []T {
	i := len(top)
	for i > 0 && size(top[i-1]) < size(item) {
		i--
	}
	if i == n {
		return top
	}
	return first(slices.Insert(top, i, item), n)
}

// write leaves out the sections that have nothing to show.
func (p page) write(w io.Writer) error {
	p.Title = shorten(p.Title, maxName)
	p.Sections = slices.DeleteFunc(p.Sections, func(s section) bool { return len(s.Cards)+len(s.Folds) == 0 })
	buffer := bufio.NewWriter(w)
	if err := templates.ExecuteTemplate(buffer, "page.html", p); err != nil {
		return err
	}
	return buffer.Flush()
}
