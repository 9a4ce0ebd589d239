package gtfs

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"heur/tension"
)

// scanner streams the rows of a feed's file. It keeps its first error, so that
// cells can be read without a check each. Package table does not serve here: it
// holds a file whole, and gives "#", apostrophes and numbers meanings that GTFS does not.
type scanner struct {
	file   string
	lines  *bufio.Scanner
	read   int // lines so far
	line   int // where the row starts
	header []string
	cells  [][]byte // valid until the next row
	joined []byte   // a row of several lines
	legacy int      // the first line that is not UTF-8
	err    error
}

// column is a place in a row, or -1 for a column that the file lacks.
type column int

// scan calls read with the file's scanner, which stands after the header.
func (f *Feed) scan(file string, read func(*scanner)) error {
	content, err := f.archive.open(file)
	if err != nil {
		return err
	}
	defer content.Close() //nolint:errcheck // it is only read
	s := newScanner(f.archive.where(file), content)
	if s.header != nil {
		read(s)
	}
	if s.legacy > 0 {
		f.note(s.file+" encoding", tension.Source{File: s.file, Line: s.legacy}, "not UTF-8, so Windows-1252 was assumed")
	}
	return s.err
}

// scanOptional is [Feed.scan] for a file that may be missing.
func (f *Feed) scanOptional(file string, read func(*scanner)) error {
	if !f.archive.Has(file) {
		return nil
	}
	return f.scan(file, read)
}

func newScanner(file string, content io.Reader) *scanner {
	s := &scanner{file: file, lines: bufio.NewScanner(transform.NewReader(content, unicode.BOMOverride(transform.Nop)))}
	s.lines.Buffer(nil, maxLineSize)
	s.lines.Split(splitLines)
	if !s.next() {
		return s
	}
	for _, cell := range s.cells {
		name := strings.ToLower(strings.Trim(string(cell), "\ufeff\" "))
		if name != "" && slices.Contains(s.header, name) {
			s.failf("the header has the column %q twice", name)
		}
		s.header = append(s.header, name)
	}
	return s
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEnd bool) (int, []byte, error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\n':
			return i + 1, data[:i], nil
		case c != '\r':
		case i+1 == len(data) && !atEnd:
			return 0, nil, nil
		case i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		default:
			return i + 1, data[:i], nil
		}
	}
	if atEnd && len(data) > 0 {
		return len(data), bytes.TrimRight(data, "\x00\x1a"), nil // padding, and DOS's end of file
	}
	return 0, nil, nil
}

func (s *scanner) nextLine() ([]byte, bool) {
	if !s.lines.Scan() {
		s.line = s.read + 1
		switch err := s.lines.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			s.failf("the line is longer than the limit of %d KiB", maxLineSize>>10)
		case err != nil:
			s.failf("the file is damaged: %v", err)
		}
		return nil, false
	}
	s.read++
	line := s.lines.Bytes()
	if !utf8.Valid(line) {
		line, _ = charmap.Windows1252.NewDecoder().Bytes(line) // it takes any bytes
		if s.legacy == 0 {
			s.legacy = s.read
		}
	}
	return line, true
}

// next moves to the next row that is not empty.
func (s *scanner) next() bool {
	for s.err == nil {
		line, ok := s.nextLine()
		if !ok {
			return false
		}
		s.line = s.read
		s.splitRow(line)
		width := len(s.cells)
		for width > 0 && len(s.cells[width-1]) == 0 {
			width--
		}
		if s.header != nil && width > len(s.header) {
			s.failf("the row has %d cells, but the header %d; a cell with a comma needs quotes", width, len(s.header))
		}
		if width > 0 {
			return s.err == nil
		}
	}
	return false
}

// nextKept is [scanner.next] for a file that is held whole.
func (s *scanner) nextKept() bool { return s.nextUpTo(maxRows) }

func (s *scanner) nextUpTo(rows int) bool {
	more := s.next()
	if more && s.read > rows+1 {
		s.failf("the file has more rows than the limit of %d", rows)
	}
	return more && s.err == nil
}

// splitRow takes in further lines while a quote is open, and tries the second
// reading of quotes if the first gives too many cells.
func (s *scanner) splitRow(row []byte) {
	for start := s.line; !s.split(row, false); {
		s.joined = append(append(s.joined[:0], row...), ' ')
		line, ok := s.nextLine()
		s.line = start
		if !ok || len(s.joined) > maxLineSize || s.read-start > 100 {
			s.failf("a quote is not closed")
			return
		}
		s.joined = append(s.joined, line...)
		row = s.joined
	}
	if s.header != nil && len(s.cells) > len(s.header) && !s.split(row, true) {
		s.split(row, false)
	}
}

// split fills the cells, and reports whether all quotes are closed.
func (s *scanner) split(row []byte, paired bool) bool {
	s.cells = s.cells[:0]
	for more := true; more; {
		var cell []byte
		for len(row) > 0 && row[0] == ' ' {
			row = row[1:]
		}
		if len(row) > 0 && row[0] == '"' {
			end := closingQuote(row, paired)
			if end < 0 && bytes.Count(row, quote)%2 == 1 {
				return false
			}
			if end > 0 {
				cell = bytes.ReplaceAll(row[1:end], []byte(`""`), quote)
				_, row, more = bytes.Cut(row[end:], comma)
				s.cells = append(s.cells, bytes.TrimSpace(cell))
				continue
			}
		}
		cell, row, more = bytes.Cut(row, comma)
		s.cells = append(s.cells, bytes.TrimSpace(cell))
	}
	return true
}

var quote, comma = []byte(`"`), []byte(",")

// closingQuote finds the quote that only spaces part from a comma or the end. It
// bears with inner quotes that are not doubled; if paired, these come in twos.
func closingQuote(row []byte, paired bool) int {
	inner := 0
	for i := 1; i < len(row); i++ {
		if row[i] != '"' {
			continue
		}
		after := bytes.TrimLeft(row[i+1:], " \t")
		switch {
		case (len(after) == 0 || after[0] == ',') && (!paired || inner%2 == 0):
			return i
		case i+1 < len(row) && row[i+1] == '"' && inner%2 == 0:
			i++
		default:
			inner++
		}
	}
	return -1
}

func (s *scanner) source() tension.Source { return tension.Source{File: s.file, Line: s.line} }

func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("%s: %s", s.source(), fmt.Sprintf(format, args...))
	}
}

func (s *scanner) optional(name string) column { return column(slices.Index(s.header, name)) }

func (s *scanner) required(name string) column {
	c := s.optional(name)
	switch {
	case c >= 0:
	case len(s.header) == 1 && strings.ContainsAny(s.header[0], ";\t|"):
		s.failf("the header has no column %q: a feed's cells are separated by commas", name)
	default:
		s.failf("the header has no column %q", name)
	}
	return c
}

func (s *scanner) bytes(c column) []byte {
	if c < 0 || int(c) >= len(s.cells) {
		return nil
	}
	return s.cells[c]
}

func (s *scanner) text(c column) string { return string(s.bytes(c)) }

func (s *scanner) reject(c column, want string) {
	if c >= 0 {
		s.failf("%s is %.40q, but must be %s", s.header[c], s.bytes(c), want)
	}
}

// id reads a cell that may not be blank.
func (s *scanner) id(c column) string {
	if len(s.bytes(c)) == 0 {
		s.reject(c, "an id")
	}
	return s.text(c)
}

// count reads a whole number from 0 up. A blank cell is 0.
func (s *scanner) count(c column) int {
	n, ok := digits(s.bytes(c))
	if ok || len(s.bytes(c)) == 0 {
		return n
	}
	x, err := strconv.ParseFloat(s.text(c), 64) // as in "3.0"
	if err != nil || x != math.Trunc(x) || x < 0 || x > math.MaxUint32 {
		s.reject(c, "a whole number from 0 up")
		return 0
	}
	return int(x)
}

// number reads a decimal number. A blank cell is NaN.
func (s *scanner) number(c column, limit float64) float64 {
	if len(s.bytes(c)) == 0 {
		return math.NaN()
	}
	x, err := strconv.ParseFloat(s.text(c), 64)
	if err != nil || !(math.Abs(x) <= limit) {
		s.reject(c, fmt.Sprintf("a number within ±%g", limit))
	}
	return x
}

// blank stands for a time that is not given.
const blank = -1

// clock reads H:MM:SS or H:MM, with up to three digits of hours, as seconds.
func (s *scanner) clock(c column) int32 {
	cell := s.bytes(c)
	if len(cell) == 0 {
		return blank
	}
	hourText, rest, _ := bytes.Cut(cell, []byte(":"))
	minuteText, secondText, hasSeconds := bytes.Cut(rest, []byte(":"))
	hours, hoursOK := digits(hourText)
	minutes, minutesOK := digits(minuteText)
	seconds, secondsOK := digits(secondText)
	if !hoursOK || !minutesOK || hasSeconds && !secondsOK || hours > 999 || minutes > 59 || seconds > 59 {
		s.reject(c, "a time such as 08:05:00")
		return blank
	}
	return int32(3600*hours + 60*minutes + seconds)
}

func (s *scanner) date(c column) Date {
	date, err := ParseDate(s.text(c))
	if err != nil {
		s.reject(c, "a date such as 20260506")
	}
	return date
}

func digits(text []byte) (n int, ok bool) {
	if len(text) == 0 || len(text) > 9 {
		return 0, false
	}
	for _, c := range text {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int(c-'0')
	}
	return n, true
}

// row copies the cells, one for each column of the header.
func (s *scanner) row() []string {
	row := make([]string, len(s.header))
	for c := range row {
		row[c] = s.text(column(c))
	}
	return row
}
