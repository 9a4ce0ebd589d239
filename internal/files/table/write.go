package table

import (
	"bytes"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"heur/internal/files/atomicfile"
)

// Write replaces the file at path with a comma-separated table for spreadsheets.
//
// Text that a spreadsheet would run as a formula gets an apostrophe in front;
// numbers, signed ones too, stay as they are. A table with characters beyond
// ASCII starts with a byte-order mark, without which Excel garbles them.
// The rows may come in one reused slice.
func Write(path string, header []string, rows iter.Seq[[]string]) error {
	return atomicfile.WriteBytes(path, Encode(header, rows))
}

// Encode returns the content that [Write] writes.
func Encode(header []string, rows iter.Seq[[]string]) []byte {
	content := appendRow(nil, header, ",", nil)
	for row := range rows {
		content = appendRow(content, row, ",", nil)
	}
	if bytes.ContainsFunc(content, func(r rune) bool { return r >= utf8.RuneSelf }) {
		content = append([]byte("\ufeff"), content...)
	}
	return content
}

// WriteStandard is [Write] in the style of LinTim, TimPassLib and PESPlib:
// semicolons, the header as a comment, and no byte-order mark. The columns
// listed in quoted are always in quotes.
func WriteStandard(path string, header []string, rows iter.Seq[[]string], quoted ...int) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		line := appendRow([]byte("# "), header, "; ", nil)
		_, _ = w.Write(line) // the writer keeps its first error
		for row := range rows {
			line = appendRow(line[:0], row, "; ", quoted)
			_, _ = w.Write(line)
		}
		return nil
	})
}

// Number formats a cell without an exponent, and without losing digits.
func Number(value float64) string {
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func appendRow(content []byte, row []string, separator string, quoted []int) []byte {
	for i, cell := range row {
		if i > 0 {
			content = append(content, separator...)
		}
		content = append(content, escape(cell, slices.Contains(quoted, i))...)
	}
	return append(content, '\n')
}

func escape(cell string, quoted bool) string {
	if _, digits := parseDigits(cell); digits && !quoted {
		return cell
	}
	if looksLikeFormula(cell) {
		cell = "'" + cell
	}
	if quoted || strings.ContainsAny(cell, ",;\t\r\n\"#`") {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

// looksLikeFormula sees through apostrophes, so that adding one can be undone.
func looksLikeFormula(cell string) bool {
	cell = strings.TrimLeft(cell, "' \t\r\n")
	if cell == "" || !strings.ContainsRune("=+-@", rune(cell[0])) {
		return false
	}
	_, numeric := parseUngrouped(strings.TrimSuffix(cell, "%"))
	return !numeric
}
