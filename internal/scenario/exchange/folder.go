package exchange

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing/fstest"

	"golang.org/x/sync/errgroup"

	"heur/internal/files/atomicfile"
	"heur/internal/files/yamldoc"
)

// Folder is a scenario folder in memory.
type Folder struct {
	// Files have relative names with forward slashes. One is the [yamldoc.FileName].
	Files []File
	// Summary says in a few lines what was picked.
	Summary []string
	// Warnings tell what was assumed or left out.
	Warnings []string
	// Read lists the files on disk that the import was made from.
	Read []string
}

// Add adds a file.
func (f *Folder) Add(name string, content []byte) { f.Files = append(f.Files, File{name, content}) }

// Warnf adds a warning.
func (f *Folder) Warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// Write writes the folder to dir. It replaces no file, as that may have been
// edited: if one is there with another content, nothing is written.
func (f *Folder) Write(dir string) error {
	for _, file := range f.Files {
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		present, err := os.ReadFile(path)
		if !errors.Is(err, fs.ErrNotExist) && !bytes.Equal(present, file.Content) {
			return fmt.Errorf("%s is in the way: choose another folder, or remove that one", path)
		}
	}
	var writers errgroup.Group
	writers.SetLimit(16) // each mostly waits for the disk
	for _, file := range f.Files {
		writers.Go(func() error { return file.Write(filepath.Join(dir, filepath.FromSlash(file.Name))) })
	}
	return writers.Wait()
}

// Write writes the content to path, and creates the folders on the way.
func (f File) Write(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, f.Content)
}

// At returns the disk as it would be with the folder written to dir.
func (f *Folder) At(dir string) fs.FS {
	files := fstest.MapFS{}
	for _, file := range f.Files {
		files[file.Name] = &fstest.MapFile{Data: file.Content}
	}
	return mounted{filepath.ToSlash(filepath.Clean(dir)) + "/", files}
}

type mounted struct {
	prefix string
	files  fstest.MapFS
}

func (m mounted) Open(name string) (fs.File, error) {
	if inner, ok := strings.CutPrefix(name, m.prefix); ok && m.files[inner] != nil {
		return m.files.Open(inner)
	}
	return os.Open(filepath.FromSlash(name))
}

// FileName returns the path of the scenario's file, for a folder at dir.
func FileName(dir string) string { return filepath.Join(dir, yamldoc.FileName) }
