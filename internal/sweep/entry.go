package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"heur/internal/files/atomicfile"
	"heur/internal/input"
	"heur/internal/output/result"
	"heur/portfolio"
)

const (
	recordFile    = "sweep.json"
	recordVersion = 1
)

// entry is a variant in the course of a sweep.
type entry struct {
	variant
	dir         string
	input       keyedInput
	fingerprint string
	// err is why the input could not be read or the results written.
	err error
	// record and summary are nil until the first phase has finished this variant.
	record  *record
	summary *result.Summary
}

// record is the content of [recordFile]. It marks a result folder as finished,
// and holds what is needed to write that again with a sibling's timetable.
type record struct {
	Version int `json:"version"`
	// Input is the entry's fingerprint, and Output a digest of the result's main files.
	Input  string `json:"input"`
	Output string `json:"output"`
	// Seeds has the figures of each run that found a timetable.
	Seeds []figures `json:"seeds"`
	// Search is the outcome of the best run, which had Seed, and of the exchange.
	Seed   int64            `json:"seed"`
	Search portfolio.Result `json:"search"`
	// From names the sibling from which the timetable stems, if any.
	From string `json:"from,omitempty"`
}

func (e *entry) finished() bool { return e.err == nil && e.record != nil }

// open reads the input and, if it is finished and unchanged, the result.
func (e *entry) open(options Options) error {
	e.dir = filepath.Join(options.Out, e.folder)
	loading := options.input(e.scenario.path, slices.Concat(options.Overrides, e.overrides)...)
	loading.Results = e.dir
	in, err := input.Load(e.scenario.path, loading)
	if err != nil {
		return err
	}
	in.Name = e.name
	e.input = withKeys(in)
	settings := fmt.Sprintf("%q %d %d %d %d %d", loading.Overrides, options.Period, options.Time, options.Iterations, options.Seed, options.Seeds)
	files := in.Files
	if in.Imported != nil { // what it became stands for the feed, the flags of the import, and this release's way to import
		files = slices.DeleteFunc(slices.Clone(files), func(file string) bool { return slices.Contains(in.Imported.Read, file) })
		for _, file := range in.Imported.Files {
			settings += fmt.Sprintf(" %x", sha256.Sum256(file.Content))
		}
	}
	e.fingerprint, err = digest(settings, files...)
	if err != nil {
		return err
	}
	return e.restore()
}

// restore takes up an earlier result. One that is damaged or out of date is passed over.
func (e *entry) restore() error {
	path := filepath.Join(e.dir, recordFile)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	var r record
	damage := json.Unmarshal(content, &r)
	if r.Version > recordVersion {
		return fmt.Errorf("%s: written by a newer heur (format version %d; this one knows up to %d)", path, r.Version, recordVersion)
	}
	summary, summaryErr := result.ReadSummary(e.dir)
	if damage == nil && summaryErr == nil && r.Input == e.fingerprint && r.Output == e.outputDigest(summary) && e.fits(r) {
		e.record, e.summary = &r, summary
	}
	return nil
}

// fits guards against a release that builds another network from the same files.
func (e *entry) fits(r record) bool {
	t := r.Search.Timetable
	return t == nil || len(t) == len(e.input.Network.Events) && e.input.Network.Check(t).Valid()
}

// outputDigest is empty if a file of the result is missing.
func (e *entry) outputDigest(summary *result.Summary) string {
	main := []string{filepath.Join(e.dir, result.SummaryFile)}
	for _, name := range summary.Files {
		if !exists(e.dir, name) {
			return ""
		}
		if name == result.TimetableFile {
			main = append(main, filepath.Join(e.dir, name))
		}
	}
	sum, _ := digest("", main...) // empty on failure
	return sum
}

// rewrite replaces the result folder's content.
func (e *entry) rewrite(r record) (*result.Summary, error) {
	return result.Write(result.Job{Input: e.input.Input, Dir: e.dir, Search: portfolio.Options{Seed: r.Seed}}, &r.Search)
}

// finish marks the result folder, which has this summary, as finished.
func (e *entry) finish(r record, summary *result.Summary) error {
	r.Version, r.Input, r.Output = recordVersion, e.fingerprint, e.outputDigest(summary)
	content, err := json.Marshal(r)
	if err != nil {
		return err
	}
	e.record, e.summary = &r, summary
	return atomicfile.WriteBytes(filepath.Join(e.dir, recordFile), append(content, '\n'))
}

// digest hashes a text and the content of files, but not their names: a sweep may move.
func digest(text string, files ...string) (string, error) {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q", text)
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(hash, "%x", sha256.Sum256(content))
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
