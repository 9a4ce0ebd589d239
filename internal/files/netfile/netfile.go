// Package netfile tells the formats of plain networks apart, and reads and
// writes the solution files that they all share.
package netfile

import (
	"fmt"
	"os"

	"heur/internal/files/dataset"
	"heur/internal/files/lintim"
	"heur/internal/files/pesplib"
	"heur/internal/files/timpasslib"
)

// Read reads the file or folder at path, and returns a network that has passed
// [tension.Network.Validate]. The period, unless 0, is for files that state
// none; it is an error if they state another.
func Read(path string, period int) (*dataset.Dataset, error) {
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() {
		return pesplib.Read(path, period)
	}
	if root, found := lintim.Root(path); found {
		return lintim.Read(root, period)
	}
	if timpasslib.Holds(path) {
		return timpasslib.Read(path, period)
	}
	if _, err := os.ReadDir(path); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%s: %w: the folder has no scenario.yaml, %s or %s", path, dataset.ErrUnrecognised, timpasslib.ActivitiesFile, lintim.ActivitiesFile)
}
