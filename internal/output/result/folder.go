package result

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"heur/internal/files/atomicfile"
)

// The files of a result folder.
const (
	SummaryFile    = "summary.json"
	TimetableFile  = "timetable.csv"
	ReportFile     = "report.html"
	ClosestFile    = "least-violating.csv"
	tensionsFile   = "tensions.csv"
	progressFile   = "progress.csv"
	departuresFile = "departures.csv"
	linTimFolder   = "lintim"
)

// file is a file to write. Its name is relative to the folder, with forward slashes.
type file struct {
	name  string
	write func(path string) error
}

func filled(name string, fill func(io.Writer) error) file {
	return file{name, func(path string) error { return atomicfile.Write(path, fill) }}
}

// folder keeps a result folder in step with its summary. A file is heur's to
// replace or remove if the summary lists it. Any other that is in the way is renamed.
type folder struct {
	dir string
	// ours are the summary and the files that it lists.
	ours []string
	// inputs are never touched.
	inputs   []string
	warnings []string
}

// openFolder creates the folder, and makes sure that files of these names can be written there.
func openFolder(dir string, names, inputs []string) (*folder, error) {
	f := &folder{dir: dir, inputs: inputs}
	if err := f.probe(); err != nil {
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err
		}
		return nil, fmt.Errorf("cannot write to the output folder %s: %w", dir, err)
	}
	for _, name := range names {
		if sameAsAny(f.path(name), inputs) {
			return nil, fmt.Errorf("the results would replace the input %s: choose another output folder", f.path(name))
		}
	}
	earlier, err := ReadSummary(dir)
	if _, newer := errors.AsType[*newerError](err); newer {
		return nil, fmt.Errorf("%w: choose another output folder", err)
	}
	if err == nil {
		f.ours = append(slices.DeleteFunc(earlier.Files, func(name string) bool { return !filepath.IsLocal(name) }), SummaryFile)
	}
	return f, nil
}

func (f *folder) probe() error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	probe, err := os.CreateTemp(f.dir, ".tmp-")
	if err != nil {
		return err
	}
	_, err = probe.WriteString("\n") // a full disk still creates empty files
	return errors.Join(err, probe.Close(), os.Remove(probe.Name()))
}

func (f *folder) path(name string) string {
	return filepath.Join(f.dir, filepath.FromSlash(name))
}

// disown makes the file at path the user's, wherever it is.
func (f *folder) disown(path string) {
	f.ours = slices.DeleteFunc(f.ours, func(name string) bool { return sameAsAny(f.path(name), []string{path}) })
}

// clear makes way for a summary with these files. It leaves nothing that could
// be taken for a part of that result.
func (f *folder) clear(names []string) error {
	for _, name := range slices.Concat(names, []string{SummaryFile, TimetableFile, tensionsFile, ClosestFile}) {
		if !slices.Contains(f.ours, name) {
			if err := f.setAside(name); err != nil {
				return err
			}
		}
	}
	for _, name := range f.ours {
		if name != SummaryFile && !slices.Contains(names, name) && !sameAsAny(f.path(name), f.inputs) {
			if err := f.remove(name); err != nil {
				return err
			}
		}
	}
	f.ours = slices.Concat(names, []string{SummaryFile})
	return nil
}

// setAside gives the user's file, if there is one, a free name.
func (f *folder) setAside(name string) error {
	old := f.path(name)
	if !exists(old) {
		return nil
	}
	free := old + ".bak"
	for i := 2; exists(free); i++ {
		free = fmt.Sprintf("%s.%d.bak", old, i)
	}
	f.warnings = append(f.warnings, fmt.Sprintf("%s was in the way, and is kept as %s", old, filepath.Base(free)))
	return os.Rename(old, free)
}

// remove deletes a file, and the subfolders that this leaves empty.
func (f *folder) remove(name string) error {
	if err := os.Remove(f.path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for parent := path.Dir(name); parent != "."; parent = path.Dir(parent) {
		if info, err := os.Lstat(f.path(parent)); err == nil && info.IsDir() {
			_ = os.Remove(f.path(parent)) // fails unless it is empty
		}
	}
	return nil
}

// publish makes the folder hold these files and, written last, their summary.
func (f *folder) publish(summary *Summary, files []file) error {
	summary.Files = make([]string, len(files))
	for i, file := range files {
		summary.Files[i] = file.name
	}
	if err := f.clear(summary.Files); err != nil {
		return err
	}
	summary.Warnings = slices.Concat(summary.Warnings, f.warnings)
	var writers errgroup.Group // one file's failure does not stop the others
	for _, file := range files {
		writers.Go(func() error { return f.write(file) })
	}
	failure := writers.Wait()
	if failure != nil {
		summary.Warnings = append(summary.Warnings, failure.Error())
	}
	return cmp.Or(failure, f.write(filled(SummaryFile, func(w io.Writer) error { return WriteJSON(w, summary) })))
}

func (f *folder) write(file file) error {
	if err := os.MkdirAll(filepath.Dir(f.path(file.name)), 0o777); err != nil {
		return err
	}
	return file.write(f.path(file.name))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func sameAsAny(path string, others []string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(others, func(other string) bool {
		otherInfo, err := os.Stat(other)
		return err == nil && os.SameFile(info, otherInfo)
	})
}
