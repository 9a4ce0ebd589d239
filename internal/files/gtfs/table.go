package gtfs

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"time"
)

// Table is a file of a feed with all its columns. Each row has a cell for each.
type Table struct {
	Header []string
	Rows   [][]string
}

func (s *scanner) table() *Table {
	t := &Table{Header: s.header}
	for s.nextKept() {
		t.Rows = append(t.Rows, s.row())
	}
	return t
}

// Table reads a further file whole. It returns nil if the feed has none of this name.
func (f *Feed) Table(file string) (t *Table, err error) {
	err = f.scanOptional(file, func(s *scanner) { t = s.table() })
	return t, err
}

// Shapes reads the points of the shapes with these ids.
func (f *Feed) Shapes(ids map[string]bool) (*Table, error) {
	t := &Table{Header: []string{"shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"}}
	if len(ids) == 0 {
		return t, nil
	}
	return t, f.scanOptional(ShapesFile, func(s *scanner) {
		id, lat, lon, sequence := s.required(t.Header[0]), s.required(t.Header[1]), s.required(t.Header[2]), s.required(t.Header[3])
		for s.next() {
			if !ids[string(s.bytes(id))] {
				continue
			}
			t.Rows = append(t.Rows, []string{s.text(id), s.text(lat), s.text(lon), s.text(sequence)})
			if len(t.Rows) > maxRows {
				s.failf("the trips' shapes have more points than the limit of %d", maxRows)
			}
		}
	})
}

// Cell returns a row's cell in the named column, or "" if there is no such column.
func (t *Table) Cell(row []string, name string) string {
	if c := slices.Index(t.Header, name); c >= 0 {
		return row[c]
	}
	return ""
}

// Set sets a cell of the i-th row, and adds the column if need be.
func (t *Table) Set(i int, name, value string) {
	c := slices.Index(t.Header, name)
	switch {
	case c < 0 && value == "":
		return
	case c < 0:
		c, t.Header = len(t.Header), append(t.Header, name)
		for k := range t.Rows {
			t.Rows[k] = append(t.Rows[k], "")
		}
	}
	t.Rows[i][c] = value
}

// Add adds a row, given as names of columns and their cells in turn.
func (t *Table) Add(namesAndCells ...string) {
	t.Rows = append(t.Rows, make([]string, len(t.Header)))
	for pair := range slices.Chunk(namesAndCells, 2) {
		t.Set(len(t.Rows)-1, pair[0], pair[1])
	}
}

// Values returns the set of the cells in a column.
func (t *Table) Values(name string) map[string]bool {
	values := map[string]bool{}
	for _, row := range t.Rows {
		values[t.Cell(row, name)] = true
	}
	return values
}

// Writer packs a feed. Equal feeds get equal bytes.
type Writer struct {
	content bytes.Buffer
	archive *zip.Writer
	err     error
}

// NewWriter starts an empty feed.
func NewWriter() *Writer {
	w := &Writer{}
	w.archive = zip.NewWriter(&w.content)
	packer, _ := flate.NewWriter(nil, flate.BestSpeed) // only a wrong level fails
	w.archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) {
		packer.Reset(out)
		return packer, nil
	})
	return w
}

// Table adds a file, unless the table is nil or has no rows.
func (w *Writer) Table(file string, t *Table) {
	if t != nil && len(t.Rows) > 0 {
		w.Rows(file, t.Header, slices.Values(t.Rows))
	}
}

// Rows adds a file. The rows may come in one reused slice.
func (w *Writer) Rows(file string, header []string, rows iter.Seq[[]string]) {
	out, err := w.archive.CreateHeader(&zip.FileHeader{Name: file, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)})
	if err != nil {
		w.err = errors.Join(w.err, err)
		return
	}
	table := csv.NewWriter(out)
	var cells []string
	write := func(row []string) {
		cells = cells[:0]
		for c, cell := range row {
			if header[c] != "" {
				cells = append(cells, breaks.Replace(cell))
			}
		}
		_ = table.Write(cells) // the writer keeps its error
	}
	write(header)
	for row := range rows {
		write(row)
	}
	table.Flush()
	w.err = errors.Join(w.err, table.Error())
}

// breaks are what no cell may hold.
var breaks = strings.NewReplacer("\t", " ", "\r", " ", "\n", " ")

// Day adds a calendar with one service, which runs on one day.
func (w *Writer) Day(service string, day Date) {
	calendar := &Table{}
	calendar.Add("service_id", service)
	for i := range 7 {
		weekday, runs := time.Weekday((i+1)%7), "0"
		if weekday == day.Weekday() {
			runs = "1"
		}
		calendar.Set(0, weekdayColumns[weekday], runs)
	}
	calendar.Set(0, "start_date", day.Cell())
	calendar.Set(0, "end_date", day.Cell())
	w.Table(CalendarFile, calendar)
}

// Bytes ends the feed, and returns its zip file.
func (w *Writer) Bytes() ([]byte, error) {
	err := errors.Join(w.err, w.archive.Close())
	return w.content.Bytes(), err
}

// Clock formats seconds after midnight as a feed's time, which goes on past 24:00:00.
func Clock(seconds int) string {
	if seconds >= 100*3600 {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	h, m, s := byte(seconds/3600), byte(seconds/60%60), byte(seconds%60) // a city's day has millions of these
	return string([]byte{'0' + h/10, '0' + h%10, ':', '0' + m/10, '0' + m%10, ':', '0' + s/10, '0' + s%10})
}
