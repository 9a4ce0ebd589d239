package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The limits of a workbook, all its sheets together.
const (
	maxWorkbookSize    = 64 << 20 // in bytes, unpacked
	maxWorkbookRows    = 250_000
	maxWorkbookColumns = 1024
)

// openWorkbook returns the archive in content if it is an .xlsx workbook, and otherwise nil.
func openWorkbook(content []byte) *zip.Reader {
	if !bytes.HasPrefix(content, []byte(zipMark)) {
		return nil
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil || !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }) {
		return nil
	}
	return archive
}

// checkWorkbook refuses an oversized workbook before any XML is parsed, and then a damaged one.
func checkWorkbook(archive *zip.Reader) error {
	room := uint64(maxWorkbookSize)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return errWorkbookSize
		}
		room -= part.UncompressedSize64
	}
	rows := 0
	var sheets [][]byte
	for _, part := range archive.File {
		reader, err := part.Open()
		if err != nil {
			return damaged(err)
		}
		content, err := io.ReadAll(reader) // fails past the stated size, and on a wrong checksum
		if err != nil {
			return damaged(err)
		}
		rows += bytes.Count(content, []byte("</row>"))
		if strings.HasSuffix(part.Name, ".xml") && bytes.Contains(content, []byte("sheetData")) {
			sheets = append(sheets, content)
		}
	}
	if rows > maxWorkbookRows {
		return fmt.Errorf("the workbook's %d rows are more than the limit of %d; save the table as CSV", rows, maxWorkbookRows)
	}
	for _, sheet := range sheets { // excelize takes a syntax error for the end of the sheet
		if err := xml.Unmarshal(sheet, &struct{}{}); err != nil {
			return damaged(err)
		}
	}
	return nil
}

var errWorkbookSize = fmt.Errorf("unpacked, the workbook is larger than the limit of %d MiB; save the table as CSV", maxWorkbookSize>>20)

func damaged(cause error) error { return fmt.Errorf("the workbook is damaged: %w", cause) }

// readWorkbook returns a sheet as tab-separated text with a line for each row.
// Without a name, it takes the first visible sheet that is not empty.
func (f *File) readWorkbook(content []byte, sheet string) (text string, err error) {
	defer func() {
		if recover() != nil { // excelize trips over some malformed parts
			text, err = "", damaged(errors.New("its parts do not fit together"))
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: maxWorkbookSize, UnzipXMLSizeLimit: maxWorkbookSize})
	if err != nil {
		return "", damaged(err)
	}
	defer book.Close() //nolint:errcheck // it was only read
	if err := showTrueValues(book); err != nil {
		return "", damaged(err)
	}
	sheets := book.GetSheetList()
	if sheet != "" {
		if !slices.ContainsFunc(sheets, func(name string) bool { return strings.EqualFold(name, sheet) }) {
			return "", fmt.Errorf("the workbook has no sheet %q; choose from %s", sheet, strings.Join(sheets, ", "))
		}
		return sheetText(book, sheet)
	}
	sheets = slices.DeleteFunc(sheets, func(name string) bool {
		visible, _ := book.GetSheetVisible(name) // a sheet that cannot be asked is not shown either
		return !visible
	})
	for i, name := range sheets {
		text, err = sheetText(book, name)
		if err != nil {
			return "", err
		}
		if strings.TrimSpace(text) != "" {
			f.warnOfOtherSheets(name, sheets[i+1:])
			return text, nil
		}
	}
	return "", nil
}

func (f *File) warnOfOtherSheets(read string, others []string) {
	if len(others) > 0 {
		f.Warnf(0, "only the sheet %q was read; to choose one, put it after the file's name, as in %s#%s", read, filepath.Base(f.Name), others[0])
	}
}

// showTrueValues replaces the number formats, which round and localise: a time
// then reads h:mm:ss, a date yyyy-mm-dd, and any other number has all its digits.
func showTrueValues(book *excelize.File) error {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return nil
	}
	styles, codes := len(book.Styles.CellXfs.Xf), map[int]string{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	asTime, timeErr := book.NewStyle(&excelize.Style{CustomNumFmt: new("[h]:mm:ss")})
	asDate, dateErr := book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	if err := errors.Join(timeErr, dateErr); err != nil {
		return err
	}
	all := book.Styles.CellXfs.Xf
	formats := [...]*int{plainCell: new(-1), timeCell: all[asTime].NumFmtID, dateCell: all[asDate].NumFmtID}
	for i, style := range all[:styles] {
		kind := plainCell
		if style.NumFmtID != nil {
			kind = kindOfFormat(*style.NumFmtID, codes[*style.NumFmtID])
		}
		all[i].NumFmtID = formats[kind]
	}
	return nil
}

type cellKind int

const (
	plainCell cellKind = iota
	timeCell
	dateCell
)

// literals matches what a number format shows as it stands, and its colours, conditions and locales.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms][^\]]*\]|\[magenta\]|general|standard`)

// kindOfFormat goes by a format's code or, without one, by the ids that ECMA-376 reserves.
func kindOfFormat(id int, code string) cellKind {
	fields := literals.ReplaceAllString(strings.ToLower(code), "")
	between := func(low, high int) bool { return code == "" && low <= id && id <= high }
	switch {
	case strings.ContainsAny(fields, "dy"):
		return dateCell
	case strings.ContainsAny(fields, "hs"), between(18, 21), between(32, 35), between(45, 47):
		return timeCell
	case strings.Contains(fields, "m"), between(14, 36), between(50, 58):
		return dateCell
	}
	return plainCell
}

var onOneLine = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ", "\t", " ")

func sheetText(book *excelize.File, sheet string) (string, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return "", damaged(err)
	}
	var text strings.Builder
	for row := 1; rows.Next(); row++ {
		cells, err := rows.Columns()
		switch {
		case err != nil:
			return "", damaged(err)
		case len(cells) > maxWorkbookColumns:
			return "", fmt.Errorf("row %d has more columns than the limit of %d", row, maxWorkbookColumns)
		}
		comment := len(cells) > 0 && strings.HasPrefix(cells[0], "# ")
		for _, cell := range cells {
			cell = onOneLine.Replace(cell)
			if cell != "" && !comment {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			text.WriteString(cell + "\t")
			if text.Len() > maxWorkbookSize { // many cells can share one long text
				return "", errWorkbookSize
			}
		}
		text.WriteByte('\n')
	}
	if err := rows.Close(); err != nil {
		return "", damaged(err)
	}
	return Normalize(text.String()), nil
}
