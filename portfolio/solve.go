// Package portfolio optimises periodic timetables.
package portfolio

import (
	"context"
	"errors"

	"heur/tension"
)

// Solve searches for the best timetable of n.
func Solve(_ context.Context, _ *tension.Network, _ Options) (*Result, error) {
	return nil, errors.ErrUnsupported
}
