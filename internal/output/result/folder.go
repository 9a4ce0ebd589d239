package result

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"heur/internal/files/atomicfile"
)

// The files of a result folder.
const (
	SummaryFile    = "summary.json"
	TimetableFile  = "timetable.csv"
	ReportFile     = "report.html"
	ClosestFile    = "least-violating.csv"
	WorkbookFile   = "timetables.xlsx"
	MovesFile      = "moves.csv"
	tensionsFile   = "tensions.csv"
	progressFile   = "progress.csv"
	departuresFile = "departures.csv"
	linTimFolder   = "lintim"
)

const mostOpenFiles = 32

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
	inputs []string
	// renamed tells of the files that were set aside.
	renamed []string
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

// clear makes way for a summary with these files, and takes away what could be
// taken for a part of that result. It returns why it could not, for each file that stays.
func (f *folder) clear(names []string) map[string]error {
	stuck := map[string]error{}
	var ours []string
	for _, name := range slices.Concat(names, []string{SummaryFile, TimetableFile, tensionsFile, ClosestFile}) {
		wanted := name == SummaryFile || slices.Contains(names, name)
		if !slices.Contains(f.ours, name) {
			if err := f.setAside(name); err != nil {
				stuck[name] = err
				continue
			}
		}
		if wanted && !slices.Contains(ours, name) {
			ours = append(ours, name)
		}
	}
	for _, name := range f.ours {
		if slices.Contains(ours, name) || sameAsAny(f.path(name), f.inputs) {
			continue
		}
		if err := f.remove(name); err != nil {
			stuck[name], ours = err, append(ours, name)
		}
	}
	f.ours = ours
	return stuck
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
	if err := os.Rename(old, free); err != nil {
		return err
	}
	f.renamed = append(f.renamed, fmt.Sprintf("%s was in the way, and is kept as %s", old, filepath.Base(free)))
	return nil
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
// A file that is locked, as one that is open in a spreadsheet is on Windows, stops none of the others.
func (f *folder) publish(summary *Summary, files []file) error {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.name
	}
	stuck := f.clear(names)
	summary.Files = slices.DeleteFunc(names, func(name string) bool { return stuck[name] != nil })
	summary.Warnings = slices.Concat(summary.Warnings, f.renamed)
	for _, name := range slices.Sorted(maps.Keys(stuck)) {
		summary.Warnings = append(summary.Warnings, fmt.Sprintf("%s is no part of this result, but could not be taken away: %v", f.path(name), stuck[name]))
	}
	failures := make([]error, len(files))
	var writers sync.WaitGroup
	turns := make(chan struct{}, mostOpenFiles)
	for i, file := range slices.Backward(files) { // the slowest come last
		turns <- struct{}{}
		writers.Go(func() {
			failures[i] = f.write(file)
			<-turns
		})
	}
	writers.Wait()
	for _, failure := range failures {
		if failure != nil {
			summary.Warnings = append(summary.Warnings, failure.Error())
		}
	}
	return errors.Join(append(failures, f.write(filled(SummaryFile, func(w io.Writer) error { return WriteJSON(w, summary) })))...)
}

func (f *folder) write(file file) error {
	if !slices.Contains(f.ours, file.name) {
		return fmt.Errorf("cannot write %s: another file is in the way", f.path(file.name))
	}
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
