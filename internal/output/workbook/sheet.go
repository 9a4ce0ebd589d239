package workbook

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const (
	maxBreaks    = 1000
	widestColumn = 60 // in characters
	noteWidth    = 80
)

// paper is how much fits on A4 and on Letter at full size: characters across, and rows.
type paper struct {
	orientation string
	width, rows float64
}

var portrait, landscape = paper{"portrait", 88, 46}, paper{"landscape", 130, 30}

// paperFor turns the page if a sheet of these columns would shrink too much, and counts the rows that then fit.
func paperFor(widths []float64) paper {
	var width float64
	for _, column := range widths {
		width += column
	}
	p := portrait
	if width > landscape.width {
		p = landscape
	}
	p.rows *= max(1, width/p.width)
	return p
}

// sheet is a title and notes, and blocks of rows under them.
type sheet struct {
	name, title string
	// colour is for the tab, and parts for the contents.
	colour string
	parts  []string
	notes  []string
	blocks []block
}

// block starts a new page rather than be split.
type block struct {
	title string
	rows  []row
}

// fillOut gives all rows under the first the same length, so that their rules end together.
func (b block) fillOut() {
	longest := len(slices.MaxFunc(b.rows, func(x, y row) int { return len(x) - len(y) }))
	for i := 1; i < len(b.rows); i++ {
		b.rows[i] = append(b.rows[i], slices.Repeat(row{{look: minute}}, longest-len(b.rows[i]))...)
	}
}

type row []cell

type cell struct {
	text string
	look look
}

type look int

const (
	title look = iota
	subtitle
	note
	heading
	name
	link // to the sheet of that name
	aside
	minute
)

const textFormat = 49 // "@": it stays text when it is edited, too

var (
	rule  = []excelize.Border{{Type: "bottom", Color: "C8CED6", Style: 1}}
	looks = [...]excelize.Style{
		title:    {NumFmt: textFormat, Font: font(16, true, "1B2733")},
		subtitle: {NumFmt: textFormat, Font: font(12, true, "1B2733")},
		note:     {NumFmt: textFormat, Font: font(9, false, "5A6876")},
		heading:  {NumFmt: textFormat, Font: font(9, true, "5A6876"), Border: rule},
		name:     {NumFmt: textFormat, Font: font(11, false, "1B2733"), Border: rule, Alignment: &excelize.Alignment{ShrinkToFit: true}},
		link:     {NumFmt: textFormat, Font: font(11, false, "1F62B0"), Border: rule},
		aside:    {NumFmt: textFormat, Font: font(9, false, "5A6876"), Border: rule},
		minute:   {CustomNumFmt: new("00"), Font: font(11, false, "1B2733"), Border: rule, Alignment: &excelize.Alignment{Horizontal: "center"}},
	}
)

func font(size float64, bold bool, colour string) *excelize.Font {
	return &excelize.Font{Family: "Calibri", Size: size, Bold: bold, Color: colour}
}

// styles has the file's number for each look.
type styles [len(looks)]int

func fill(file *excelize.File, sheets []*sheet) (err error) {
	var ids styles
	for i, style := range looks {
		ids[i], err = file.NewStyle(&style)
		if err != nil {
			return err
		}
	}
	if err := file.SetSheetName(file.GetSheetName(0), sheets[0].name); err != nil {
		return err
	}
	for _, s := range sheets {
		if err := s.write(file, ids); err != nil {
			return fmt.Errorf("sheet %s: %w", s.name, err)
		}
	}
	return nil
}

func (s *sheet) write(file *excelize.File, ids styles) error {
	widths := s.widths()
	page := paperFor(widths)
	rows, breaks := s.layOut(int(page.rows))
	if err := s.setUp(file, rows, page); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	for i, width := range widths {
		if err := stream.SetColWidth(i+1, i+1, width); err != nil {
			return err
		}
	}
	var values []any
	for i, cells := range rows {
		values = values[:0]
		for _, c := range cells {
			values = append(values, c.stored(ids))
		}
		if err := stream.SetRow(firstCell(i), values); err != nil {
			return err
		}
	}
	for _, i := range breaks {
		if err := stream.InsertPageBreak(firstCell(i)); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func firstCell(row int) string { return "A" + strconv.Itoa(row+1) }

// stored makes a number of a whole minute, so that a spreadsheet can reckon with it.
func (c cell) stored(ids styles) excelize.Cell {
	stored := excelize.Cell{StyleID: ids[c.look]}
	if c.text != "" {
		stored.Value = c.text
	}
	if c.look != minute {
		return stored
	}
	if number, err := strconv.Atoi(c.text); err == nil {
		stored.Value = number
	}
	return stored
}

// setUp adds the sheet with its links, one page wide and with its name in the footer.
func (s *sheet) setUp(file *excelize.File, rows []row, page paper) error {
	const a4 = 9
	if _, err := file.NewSheet(s.name); err != nil {
		return err
	}
	for i, cells := range rows {
		if len(cells) == 0 || cells[0].look != link {
			continue
		}
		target := "'" + strings.ReplaceAll(cells[0].text, "'", "''") + "'!A1"
		if err := file.SetCellHyperLink(s.name, firstCell(i), target, "Location"); err != nil {
			return err
		}
	}
	properties := excelize.SheetPropsOptions{FitToPage: new(true)}
	if s.colour != "" {
		properties.TabColorRGB = new("FF" + strings.ToUpper(strings.TrimPrefix(s.colour, "#")))
	}
	return errors.Join(
		file.SetSheetProps(s.name, &properties),
		file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &page.orientation, FitToWidth: new(1), FitToHeight: new(0)}),
		file.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: "&L&A&R&P / &N"}))
}

// layOut returns all rows, and those that start a page.
func (s *sheet) layOut(rowsOnPage int) (rows []row, breaks []int) {
	rows = []row{{{s.title, title}}}
	for _, text := range s.notes {
		for _, line := range wrap(text, noteWidth) {
			rows = append(rows, row{{line, note}})
		}
	}
	pageStart := 0
	for i, b := range s.blocks {
		rows = append(rows, nil)
		if i > 0 && len(rows)+1+len(b.rows) > pageStart+rowsOnPage && len(breaks) < maxBreaks {
			pageStart = len(rows)
			breaks = append(breaks, pageStart)
		}
		if b.title != "" {
			rows = append(rows, row{{b.title, subtitle}})
		}
		rows = append(rows, b.rows...)
	}
	return rows, breaks
}

// wrap breaks text into lines between its words.
func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// widths fits each column to its cells. The titles and notes run on over the empty ones beside them.
func (s *sheet) widths() []float64 {
	var widths []float64
	for _, b := range s.blocks {
		for _, cells := range b.rows {
			for i, c := range cells {
				if i == len(widths) {
					widths = append(widths, 0)
				}
				if c.look != heading || i < len(cells)-1 { // the last heading may run on too
					widths[i] = max(widths[i], min(1.15*float64(utf8.RuneCountInString(c.text))+3, widestColumn))
				}
			}
		}
	}
	return widths
}
