// Package scenarios loads a scenario as a network, and holds the examples that are built
// into heur. All their places and figures are invented, or taken from the papers that they name.
package scenarios

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"heur/internal/files/atomicfile"
	"heur/internal/files/yamldoc"
)

const (
	// Default is the example that is solved when no input is given.
	Default = "metro"
	// Starter is the commented example to start a scenario from.
	Starter = "starter"
)

//go:embed */*
var files embed.FS

// Names lists the examples, such as "metro" and "triangle/free". Each stands on its own.
func Names() []string {
	var names []string
	for _, pattern := range []string{"*/", "*/*/"} {
		found, _ := fs.Glob(files, pattern+yamldoc.FileName) // the pattern is well formed
		for _, file := range found {
			names = append(names, path.Dir(file))
		}
	}
	slices.Sort(names)
	return names
}

// Open returns the folder of an example, or of a group of them such as "triangle".
func Open(name string) (fs.FS, error) {
	if !slices.ContainsFunc(Names(), func(known string) bool { return name != "." && (name == known || name == path.Dir(known)) }) {
		return nil, fmt.Errorf("there is no example %q%s", name, yamldoc.Suggest(name, Names()))
	}
	return fs.Sub(files, name)
}

// Copy writes what [Open] returns into dir, which it creates if need be.
// If one of the files is there already, it writes nothing.
func Copy(name, dir string) error {
	example, err := Open(name)
	if err != nil {
		return err
	}
	contents := map[string][]byte{}
	err = fs.WalkDir(example, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		target := filepath.Join(dir, filepath.FromSlash(file))
		if _, err := os.Lstat(target); err == nil {
			return fmt.Errorf("%s is already there; choose another folder", target)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		contents[target], err = fs.ReadFile(example, file)
		return err
	})
	if err != nil {
		return err
	}
	for target, content := range contents {
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		if err := atomicfile.WriteBytes(target, content); err != nil {
			return err
		}
	}
	return nil
}
