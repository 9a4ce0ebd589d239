package yamldoc

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"heur/tension"
)

const (
	// FileName is the file that makes a folder a scenario.
	FileName = "scenario.yaml"
	// Version is the newest version of scenario files.
	Version = 1

	maxChain = 32 // files that extend one another
)

// Document is a scenario file with all that it inherits.
type Document struct {
	// Root is a mapping. It has no key "extends".
	Root *Node
	// Files lists what was read: the file itself, then the one it extends, and so on.
	Files []string
	// FS holds them, and the files that they name.
	FS fs.FS
}

// LoadFS reads the file at path, or the [FileName] in that folder.
//
// If the file has the key "extends", it states only what differs from the file
// or folder named there: mappings merge, null removes a key, and any other value
// replaces. The overrides are applied last, in order. A file whose "version" is
// newer than [Version] is refused.
func LoadFS(files fs.FS, path string, overrides ...Override) (*Document, error) {
	document := Document{FS: files}
	root, err := document.read(files, path)
	if err != nil {
		return nil, err
	}
	if document.Root, err = root.With(overrides...); err != nil {
		return nil, err
	}
	return &document, nil
}

// Decode fills the struct that into points to. See [Node.Decode].
func (d *Document) Decode(into any) error { return d.Root.Decode(into) }

func locate(files fs.FS, path string) string {
	if info, err := fs.Stat(files, filepath.ToSlash(path)); err == nil && info.IsDir() {
		return filepath.Join(path, FileName)
	}
	return filepath.Clean(path)
}

// read returns the tree of one file, merged over those that it extends.
func (d *Document) read(files fs.FS, path string) (*Node, error) {
	path = locate(files, path)
	d.Files = append(d.Files, path)
	root, err := readFile(files, path)
	if err != nil {
		return nil, err
	}
	extends := root.Get("extends")
	root.Entries = slices.DeleteFunc(root.Entries, func(e Entry) bool { return e.Key == "extends" })
	if extends == nil {
		return root, nil
	}
	if extends.Kind != Scalar {
		return nil, extends.mismatch("the scenario to extend")
	}
	next := locate(files, extends.Path())
	if slices.Contains(d.Files, next) || len(d.Files) == maxChain {
		return nil, extends.Errorf("scenarios extend one another in a loop, or more than %d deep: %s -> %s",
			maxChain, strings.Join(d.Files, " -> "), next)
	}
	base, err := d.read(files, next)
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return nil, extends.Errorf("cannot extend %q: %s", extends.Text, err.Error())
	} else if err != nil {
		return nil, err
	}
	return merge(base, root)
}

func readFile(files fs.FS, path string) (*Node, error) {
	text, err := readText(files, path)
	if err != nil {
		return nil, err
	}
	root, err := (&converter{file: path, folder: filepath.Dir(path), numbered: true}).parse(text)
	if err != nil {
		return nil, err
	}
	if root.Kind != Mapping {
		return nil, root.mismatch(`keys with values, starting with "version: 1"`)
	}
	if err := root.refuseRepeats(); err != nil {
		return nil, err
	}
	if node := root.Get("version"); node != nil {
		var version int
		if err := node.Decode(&version); err != nil || version < 1 {
			return nil, node.mismatch("a version number, such as 1")
		}
		if version > Version {
			return nil, node.Errorf("version %d needs a newer heur: this one reads scenarios up to version %d", version, Version)
		}
	}
	return root, nil
}

// readText returns a file's content in UTF-8, with Unix line ends.
func readText(files fs.FS, path string) (string, error) {
	file, err := files.Open(filepath.ToSlash(path))
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // it is only read
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return "", err
	}
	source := tension.Source{File: path}
	if len(data) > maxBytes {
		return "", Errorf(source, "the file is larger than %d MiB; move long tables to CSV files", maxBytes>>20)
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return "", &Error{source, err}
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	if i := strings.IndexFunc(text, func(r rune) bool { return r == utf8.RuneError || r == 0 }); i >= 0 {
		source.Line = 1 + strings.Count(text[:i], "\n")
		return "", Errorf(source, "this is not UTF-8 text; save the file as UTF-8")
	}
	return text, nil
}

// merge returns base with the differences that child states.
func merge(base, child *Node) (*Node, error) {
	statesOrder := child.refuseRepeats() != nil
	if base.Kind != Mapping || child.Kind != Mapping || statesOrder {
		return child, nil //nolint:nilerr // a repeated key is no fault here: the child replaces the whole series
	}
	merged := base.clone()
	for _, entry := range child.Entries {
		i, err := base.find(entry.Key, entry.Source)
		switch {
		case err != nil:
			return nil, err
		case i < 0:
			entry.unmatched = entry.Value.Kind == Null && entry.Value.Text != ""
			merged.Entries = append(merged.Entries, entry)
		case entry.Value.Kind == Null:
			merged.Entries[i].Value = nil // removed below, so that indices stay those of base
		default:
			entry.Key = base.Entries[i].Key
			entry.Value, err = merge(base.Entries[i].Value, entry.Value)
			if err != nil {
				return nil, err
			}
			merged.Entries[i] = entry
		}
	}
	merged.Entries = slices.DeleteFunc(merged.Entries, func(e Entry) bool { return e.Value == nil })
	return merged, nil
}
