// Package table reads tables as people save them, and writes tables that
// spreadsheets and LinTim read.
//
// [Open] settles a file's encoding and separator, or a workbook's sheet.
// [File.Rows] then finds the
// columns of a [Layout], by name or by position, and reads the cells as text or
// numbers. Each error names the file, the line and the cause.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"heur/tension"
)

// The limits of a file, in bytes.
const (
	maxFileSize = 512 << 20
	maxLineSize = 64 << 10
)

// topRows is how far down a file is searched for its separator and its header.
const topRows = 200

// File is a table whose columns are not yet known.
type File struct {
	Name string
	// Warnings tell what had to be assumed.
	Warnings []string

	start    scanner
	workbook bool
}

// Row is a line of a file, or several if a quoted cell has line breaks.
type Row struct {
	Line int
	// Cells are trimmed. There is at least one, and the last is not empty.
	Cells []string
	// Comment marks a line that starts with "#". Its cells are what follows.
	Comment bool
}

// Open reads the text file or .xlsx workbook at path. After the name and a "#"
// may follow a text's code page or a workbook's sheet: stops.csv#windows-1250, town.xlsx#Red.
func Open(path string) (*File, error) { return OpenFS(Disk, path) }

// Disk opens any path of the operating system, which [os.DirFS] does not.
var Disk fs.FS = disk{}

type disk struct{}

func (disk) Open(name string) (fs.File, error)     { return os.Open(filepath.FromSlash(name)) }
func (disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(filepath.FromSlash(name)) }

// OpenFS is [Open] for a file among the given ones.
func OpenFS(files fs.FS, path string) (*File, error) {
	path, detail := splitPath(files, path)
	content, err := readFile(files, path)
	if err != nil {
		return nil, fileError(path, err)
	}
	return parse(path, content, detail)
}

// ReadFile returns the content of a file or pipe for [Parse], unless that is past maxFileSize.
func ReadFile(path string) ([]byte, error) {
	content, err := readFile(Disk, path)
	if err != nil {
		return nil, fileError(path, err)
	}
	return content, nil
}

func fileError(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// splitPath parts what [Open] takes into a file's path and what follows its "#".
// A file whose own name has that sign comes first.
func splitPath(files fs.FS, path string) (file, detail string) {
	for end := len(path); end > 0; end = strings.LastIndexByte(path[:end], '#') {
		info, err := fs.Stat(files, filepath.ToSlash(path[:end]))
		if err == nil && (end == len(path) || !info.IsDir()) {
			return path[:end], strings.TrimPrefix(path[end:], "#")
		}
	}
	return path, ""
}

func readFile(files fs.FS, path string) ([]byte, error) {
	file, err := files.Open(filepath.ToSlash(path))
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // it was only read
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MiB", maxFileSize>>20)
	if info.Size() > maxFileSize {
		return nil, tooLarge
	}
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err = content.ReadFrom(io.LimitReader(file, maxFileSize+1)); content.Len() > maxFileSize {
		return nil, tooLarge // a pipe does not tell its size
	}
	return content.Bytes(), err
}

// Parse is [Open] for content that is at hand. The name is for messages.
func Parse(name string, content []byte) (*File, error) { return parse(name, content, "") }

func parse(name string, content []byte, detail string) (*File, error) {
	f := &File{Name: name}
	text, err := f.text(content, detail)
	if err != nil {
		return nil, err
	}
	line := 0
	for s := range strings.Lines(text) {
		if line++; len(s) > maxLineSize {
			return nil, f.Errorf(line, "the line is longer than the limit of %d KiB", maxLineSize>>10)
		}
	}
	if f.workbook {
		f.start = scanner{file: f, rest: text, line: 1, separator: '\t'}
		return f, nil
	}
	f.start = scanner{file: f, rest: text, line: 1, separator: findSeparator(text)}
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == 5 && strings.EqualFold(first[:4], "sep=") {
		f.start = scanner{file: f, rest: rest, line: 2, separator: first[4]} // Excel's way to state it
	}
	return f, nil
}

func (f *File) text(content []byte, detail string) (string, error) {
	archive := openWorkbook(content)
	if archive == nil {
		return f.decode(content, detail)
	}
	f.workbook = true
	if err := checkWorkbook(archive); err != nil {
		return "", f.Errorf(0, "%w", err)
	}
	text, err := f.readWorkbook(content, detail)
	if err != nil {
		return "", f.Errorf(0, "%w", err)
	}
	return text, nil
}

// Errorf returns an error that starts with the file's name and, unless it is 0, the line.
func (f *File) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", tension.Source{File: f.Name, Line: line}, fmt.Errorf(format, args...))
}

// Warnf adds a warning in the manner of [File.Errorf].
func (f *File) Warnf(line int, format string, args ...any) {
	f.Warnings = append(f.Warnings, f.Errorf(line, format, args...).Error())
}

// All yields the rows that are not empty, up to the first error. Cells is reused.
func (f *File) All() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		s := f.start
		for s.next() {
			if !yield(s.row, nil) {
				return
			}
		}
		if s.err != nil {
			yield(Row{}, s.err)
		}
	}
}

// Top returns the first rows, for a look at what kind of table this is.
func (f *File) Top() []Row {
	var top []Row
	counted := 0
	for row, err := range f.All() {
		if err != nil || counted == topRows || len(top) == 100*topRows {
			break
		}
		if !row.Comment {
			counted++
		}
		row.Cells = slices.Clone(row.Cells)
		top = append(top, row)
	}
	return top
}

// SkipThrough drops the rows up to the given line, which the caller has dealt with.
func (f *File) SkipThrough(line int) {
	f.start = f.from(line + 1)
}

// from returns a scanner whose next row is the first that starts at or after line.
func (f *File) from(line int) scanner {
	s := f.start
	for {
		before := s
		if !s.next() || s.row.Line >= line {
			before.row = Row{}
			return before
		}
	}
}
