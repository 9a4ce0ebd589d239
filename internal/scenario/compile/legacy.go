package compile

import (
	"heur/internal/scenario/describe"
	"heur/tension"
)

// Outcome has moved.
type Outcome = describe.Outcome

// Capped is no longer needed: the network holds the cap.
func (p *Plan) Capped() bool { return false }

// Broken is no longer needed: the network holds the cap.
func (p *Plan) Broken(tension.Timetable) []int { return nil }
