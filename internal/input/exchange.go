package input

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"heur/internal/files/yamldoc"
	"heur/internal/output/rollout"
	"heur/internal/scenario/drawing"
	"heur/internal/scenario/exchange"
	"heur/internal/scenario/feed"
	"heur/tension"
)

// ImportFolder is where a result folder keeps the scenario that its input was imported as.
const ImportFolder = "scenario"

// formats are those that are imported as scenarios.
var formats = []*exchange.Format{feed.Format, drawing.Format}

func recognise(path string) *exchange.Format {
	for _, format := range formats {
		if format.Recognise(path) {
			return format
		}
	}
	return nil
}

// Imports reports whether path is a feed or a drawing, and so takes [Options.Import].
func Imports(path string) bool { return !isScenario(path) && recognise(path) != nil }

// Import makes a scenario folder of a GTFS feed or a Netzgrafik drawing.
func Import(path string, options exchange.Options) (*exchange.Folder, error) {
	format := recognise(path)
	if format != nil {
		return importAs(format, path, options)
	}
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%s is neither a GTFS feed, as a zip file or a folder, nor a drawing of the Netzgrafik-Editor", path)
}

func importAs(format *exchange.Format, path string, options exchange.Options) (*exchange.Folder, error) {
	if err := options.Refuse(format.Title, format.Flags...); err != nil {
		return nil, err
	}
	return format.Import(path, options)
}

// loadOutside imports a feed or a drawing, and loads the scenario from memory.
func loadOutside(format *exchange.Format, path string, options Options) (*Input, error) {
	dir := Name(path) + " as imported"
	if options.Results != "" {
		dir = filepath.Join(options.Results, ImportFolder)
	}
	options.Import.Period = cmp.Or(options.Import.Period, options.Period)
	folder, err := importAs(format, path, options.Import)
	if err != nil {
		return nil, err
	}
	in, err := loadScenarioFS(folder.At(dir), exchange.FileName(dir), Options{Overrides: options.Overrides})
	if err != nil {
		return nil, err
	}
	inMemory := func(file string) bool { return strings.HasPrefix(file, filepath.Clean(dir)+string(filepath.Separator)) }
	in.Name, in.Format, in.Imported = Name(path), Format(format.Name), folder
	in.Files = slices.Concat(folder.Read, slices.DeleteFunc(in.Files, inMemory))
	in.Warnings = slices.Concat(folder.Warnings, in.Warnings)
	return in, nil
}

// readSource reads the file that a scenario was imported with, if it names one.
func (in *Input) readSource(document *yamldoc.Document) error {
	pointer := document.Root.Get("source")
	if pointer == nil || pointer.Kind != yamldoc.Scalar {
		return nil
	}
	path := pointer.Path()
	i := slices.IndexFunc(formats, func(f *exchange.Format) bool {
		return strings.EqualFold(filepath.Ext(f.ResultFile), filepath.Ext(path))
	})
	if i < 0 {
		return pointer.Errorf("the source is a GTFS feed (.zip) or a Netzgrafik drawing (.json), not %q", pointer.Text)
	}
	content, err := fs.ReadFile(document.FS, filepath.ToSlash(path))
	if err != nil {
		return pointer.Errorf("cannot read the source: %s", err.Error())
	}
	in.Source, in.sourceFormat = &exchange.File{Name: path, Content: content}, formats[i]
	in.Files = append(in.Files, path)
	return nil
}

// ResultFiles returns what the input adds to a result folder: the scenario that
// it was imported as and, unless t is nil, t in the format that it came from.
// The names are relative, with forward slashes. A failed export is a warning.
func (in *Input) ResultFiles(t tension.Timetable) (files []exchange.File, warnings []string) {
	if in.Imported != nil {
		for _, file := range in.Imported.Files {
			files = append(files, exchange.File{Name: ImportFolder + "/" + file.Name, Content: file.Content})
		}
	}
	if in.Source == nil || t == nil {
		return files, nil
	}
	name := in.sourceFormat.ResultFile
	content, warnings, err := in.sourceFormat.Export(*in.Source, in.Plan, t)
	if err != nil {
		return files, []string{fmt.Sprintf("%s was not written: %v", name, err)}
	}
	return append(files, exchange.File{Name: name, Content: content}), warnings
}

// ExportFile returns the name of the export among the [Input.ResultFiles], or "" if there is none.
func (in *Input) ExportFile() string {
	if in.Source == nil {
		return ""
	}
	return in.sourceFormat.ResultFile
}

// Feed returns a GTFS feed of the trips that start between two times: see [feed.Export].
func (in *Input) Feed(t tension.Timetable, from, to rollout.Clock) ([]byte, error) {
	if in.Plan == nil {
		return nil, fmt.Errorf("%s is a plain network; a GTFS feed needs a scenario with lines and stations", in.Name)
	}
	if in.sourceFormat != feed.Format {
		return feed.Export(nil, in.Plan, t, from, to)
	}
	return feed.Export(in.Source, in.Plan, t, from, to)
}
