package sweep

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"heur/internal/files/yamldoc"
	"heur/internal/input"
	"heur/internal/output/result"
)

// scenario is an input of any format, or something that was meant to be one.
type scenario struct {
	name, path string
	// files are what it reads, as absolute paths, and err is why it could not.
	files []string
	err   error
}

// Name returns the name of the file or folder at path, without an extension.
func Name(path string) string {
	name := filepath.Base(absolute(path))
	if isFolder(path) {
		return name
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// finder collects scenarios.
type finder struct {
	options   Options
	scenarios []scenario
	ignored   []string
}

// discover returns the scenarios at root, which may be one itself, and the
// paths of what else lies there.
func discover(root string, options Options) ([]scenario, []string, error) {
	if _, err := os.Stat(root); err != nil {
		return nil, nil, err
	}
	if sameFile(root, options.Out) {
		return nil, nil, fmt.Errorf("the results cannot go into %s itself: choose another output folder", root)
	}
	f := finder{options: options}
	wanted := func(string) bool { return true }
	if self := f.try(Name(root), root); !isFolder(root) || !errors.Is(self.err, input.ErrUnrecognised) {
		f.scenarios, wanted = []scenario{self}, isFurtherScenario
	}
	if isFolder(root) {
		if err := f.search(root, "", wanted); err != nil {
			return nil, nil, err
		}
	}
	f.dropParts()
	if len(f.scenarios) == 0 {
		return nil, nil, fmt.Errorf("%s holds no scenario: expected folders with a %s, data sets or activity tables", root, yamldoc.FileName)
	}
	f.separateNames()
	return f.scenarios, f.ignored, nil
}

// isFurtherScenario tells a scenario that lies within another's folder from that one's own files.
func isFurtherScenario(path string) bool {
	return exists(path, yamldoc.FileName) || yamlName.MatchString(path) && filepath.Base(path) != yamldoc.FileName
}

func (f *finder) try(name, path string) scenario {
	s := scenario{name: name, path: path}
	var in *input.Input
	if in, s.err = input.Load(path, f.options.input(path)); s.err == nil {
		for _, file := range in.Files {
			s.files = append(s.files, absolute(file))
		}
	}
	return s
}

var (
	// A file with such a name gets a row even if nothing in it can be read.
	inputName = regexp.MustCompile(`(?i)\.(ya?ml|txt|csv|tsv|giv)$`)
	yamlName  = regexp.MustCompile(`(?i)\.ya?ml$`)
	prose     = regexp.MustCompile(`(?i)^(readme|licen[cs]e|notes)\b`)
)

// search adds the wanted entries of a folder, and those of the folders in it that only group others.
func (f *finder) search(folder, prefix string, wanted func(path string) bool) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		full := filepath.Join(folder, entry.Name())
		if strings.ContainsAny(entry.Name()[:1], "._") || f.holdsResults(full) || !wanted(full) {
			continue
		}
		s := f.try(path.Join(prefix, Name(full)), full)
		switch unknown := errors.Is(s.err, input.ErrUnrecognised); {
		case unknown && entry.IsDir():
			before := len(f.scenarios)
			err = errors.Join(err, f.search(full, s.name, wanted))
			if len(f.scenarios) == before && entry.Name() != "results" {
				f.ignored = append(f.ignored, full)
			}
		case s.err != nil && !isFolder(full) && !input.Imports(full) && (prose.MatchString(entry.Name()) || !inputName.MatchString(entry.Name())):
			f.ignored = append(f.ignored, full)
		default:
			f.scenarios = append(f.scenarios, s)
		}
	}
	return err
}

func (f *finder) holdsResults(path string) bool {
	return sameFile(path, f.options.Out) || exists(path, recordFile) ||
		exists(path, tableFile) && exists(path, reportFile) ||
		exists(path, result.SummaryFile) && !exists(path, yamldoc.FileName)
}

// dropParts removes the files that are no input by themselves but a part of one, such as a shared table of stops.
func (f *finder) dropParts() {
	all := slices.Clone(f.scenarios)
	f.scenarios = slices.DeleteFunc(f.scenarios, func(s scenario) bool {
		part := s.err != nil && readers(s, all) > 0
		if part {
			f.ignored = append(f.ignored, s.path)
		}
		return part
	})
}

// readers counts the scenarios that read s or a file of its own.
func readers(s scenario, scenarios []scenario) int {
	own := absolute(s.path)
	if exists(own, yamldoc.FileName) {
		own = filepath.Join(own, yamldoc.FileName)
	}
	count := 0
	for _, other := range scenarios {
		if other.path != s.path && slices.ContainsFunc(other.files, func(file string) bool {
			return file == own || strings.HasPrefix(file, own+string(filepath.Separator))
		}) {
			count++
		}
	}
	return count
}

// separateNames gives files their extensions back where names collide.
func (f *finder) separateNames() {
	uses := map[string]int{}
	for _, s := range f.scenarios {
		uses[s.name]++
	}
	taken := map[string]bool{}
	for i, s := range f.scenarios {
		if uses[s.name] > 1 && !isFolder(s.path) {
			s.name += filepath.Ext(s.path)
		}
		for taken[s.name] {
			s.name += "'"
		}
		f.scenarios[i], taken[s.name] = s, true
	}
}

// likeliestBaseline returns the scenario that is called so, or else the first
// of those that most others build on.
func likeliestBaseline(scenarios []scenario) string {
	for _, s := range scenarios {
		if strings.EqualFold(s.name, "baseline") || strings.EqualFold(s.name, "base") {
			return s.name
		}
	}
	return slices.MaxFunc(scenarios, func(a, b scenario) int { return readers(a, scenarios) - readers(b, scenarios) }).name
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

func exists(folder, name string) bool {
	_, err := os.Stat(filepath.Join(folder, name))
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
