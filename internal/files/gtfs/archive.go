// Package gtfs reads and writes GTFS Schedule feeds.
//
// [Read] takes in all but the two large files. [Feed.ReadCalls] and [Feed.Shapes]
// stream those, and keep only what is asked for. Each error names the file, the
// line and the cause.
package gtfs

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// The files of a feed.
const (
	AgencyFile        = "agency.txt"
	StopsFile         = "stops.txt"
	RoutesFile        = "routes.txt"
	TripsFile         = "trips.txt"
	StopTimesFile     = "stop_times.txt"
	CalendarFile      = "calendar.txt"
	CalendarDatesFile = "calendar_dates.txt"
	FrequenciesFile   = "frequencies.txt"
	TransfersFile     = "transfers.txt"
	ShapesFile        = "shapes.txt"
)

// The limits of a feed.
const (
	maxFileSize  = 8 << 30 // bytes, unpacked
	maxPacking   = 200     // a large file may be this many times its packed size; real ones reach about 30
	largeFile    = 16 << 20
	maxDepth     = 4 // folders above the files
	maxLineSize  = 64 << 10
	maxRows      = 5_000_000  // in each file that is held whole
	maxKeptCalls = 20_000_000 // rows of stop_times.txt for the trips asked for
)

// Archive is a feed's files, in a zip file or a folder. Nothing is ever unpacked to disk.
type Archive struct {
	// Name is the path, for messages.
	Name string
	// Paths lists what the archive is on disk.
	Paths []string

	members map[string]member // by lower-case name
	closer  io.Closer
}

type member struct {
	name         string
	size, packed uint64
	open         func() (io.ReadCloser, error)
}

// Recognise reports whether path is meant to be a feed: a zip file that is no
// workbook, or a folder with a feed's files.
func Recognise(path string) bool {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return false
	case info.IsDir():
		members, _ := folderMembers(path)
		return members[StopTimesFile].open != nil || members[TripsFile].open != nil && members[RoutesFile].open != nil
	case strings.EqualFold(filepath.Ext(path), ".zip"):
		return true
	case !info.Mode().IsRegular():
		return false // a look would use up a pipe
	}
	a, err := Open(path)
	return err == nil && a.Close() == nil
}

// Open opens a zip file or a folder.
func Open(path string) (*Archive, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return openFolder(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	a, err := openZip(path, file, info.Size())
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	a.Paths, a.closer = []string{path}, file
	return a, nil
}

// OpenBytes is [Open] for a zip file that is at hand.
func OpenBytes(name string, content []byte) (*Archive, error) {
	return openZip(name, bytes.NewReader(content), int64(len(content)))
}

// Close releases the file.
func (a *Archive) Close() error {
	if a.closer == nil {
		return nil
	}
	return a.closer.Close()
}

func openFolder(dir string) (*Archive, error) {
	members, err := folderMembers(dir)
	a := &Archive{Name: dir, members: members}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		a.Paths = append(a.Paths, filepath.Join(dir, members[key].name))
	}
	return a, err
}

func folderMembers(dir string) (map[string]member, error) {
	entries, err := os.ReadDir(dir)
	members := map[string]member{}
	for _, entry := range entries {
		key, full := strings.ToLower(entry.Name()), filepath.Join(dir, entry.Name())
		if !strings.HasSuffix(key, ".txt") {
			continue
		}
		if info, err := os.Stat(full); err == nil && info.Mode().IsRegular() {
			size := uint64(info.Size())
			members[key] = member{entry.Name(), size, size, func() (io.ReadCloser, error) { return os.Open(full) }}
		}
	}
	return members, err
}

func openZip(name string, content io.ReaderAt, size int64) (*Archive, error) {
	reader, err := zip.NewReader(content, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // names are never used as paths
		return nil, fmt.Errorf("%s: not a zip file, or only a part of one; download it again", name)
	}
	folders := map[string]map[string]member{}
	nested := ""
	for _, file := range reader.File {
		full := strings.ReplaceAll(file.Name, `\`, "/")
		folder, base := path.Split(strings.ToLower(full))
		if strings.HasSuffix(base, ".zip") {
			nested = full
		}
		if !strings.HasSuffix(base, ".txt") {
			continue
		}
		if folders[folder] == nil {
			folders[folder] = map[string]member{}
		}
		if _, twice := folders[folder][base]; twice {
			return nil, fmt.Errorf("%s holds %q twice", name, full)
		}
		folders[folder][base] = member{full, file.UncompressedSize64, file.CompressedSize64, file.Open}
	}
	maps.DeleteFunc(folders, func(_ string, members map[string]member) bool {
		return members[StopTimesFile].open == nil && members[TripsFile].open == nil
	})
	found := slices.Sorted(maps.Keys(folders))
	switch {
	case len(found) == 0 && nested != "":
		return nil, fmt.Errorf("%s holds no feed but further archives, such as %q: unpack it, and take one of those", name, nested)
	case len(found) == 0:
		return nil, fmt.Errorf("%s is not a GTFS feed: it has no %s", name, StopTimesFile)
	case len(found) > 1 && found[0] != "":
		return nil, fmt.Errorf("%s holds several feeds, in %q and %q: unpack it, and take one of those", name, found[0], found[1])
	case strings.Count(found[0], "/") > maxDepth:
		return nil, fmt.Errorf("%s: the feed lies deeper than the limit of %d folders", name, maxDepth)
	}
	return &Archive{Name: name, members: folders[found[0]]}, nil
}

// Has reports whether the feed has a file of this name.
func (a *Archive) Has(file string) bool { return a.members[file].open != nil }

// where returns a file's name for messages.
func (a *Archive) where(file string) string {
	if a.Has(file) {
		file = strings.ToValidUTF8(a.members[file].name, "?")
	}
	return strings.TrimRight(a.Name, `/\`) + string(filepath.Separator) + filepath.FromSlash(file)
}

// checkSizes refuses a feed by what its directory says. The zip reader fails on a file that is longer than stated.
func (a *Archive) checkSizes() error {
	for _, file := range slices.Sorted(maps.Keys(a.members)) {
		switch m := a.members[file]; {
		case m.size > maxFileSize:
			return fmt.Errorf("%s: the file is larger than the limit of %d GiB, unpacked", a.where(file), maxFileSize>>30)
		case m.size > largeFile && m.size/maxPacking > m.packed:
			return fmt.Errorf("%s: the file unpacks to %d MiB, more than the limit of %d times its packed size", a.where(file), m.size>>20, maxPacking)
		}
	}
	return nil
}

func (a *Archive) open(file string) (io.ReadCloser, error) {
	if !a.Has(file) {
		return nil, fmt.Errorf("%s: the feed has no %s", a.Name, file)
	}
	content, err := a.members[file].open()
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.where(file), err)
	}
	return content, nil
}
