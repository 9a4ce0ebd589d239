package spec

import "heur/internal/files/yamldoc"

// Turnaround passes vehicles between lines.
type Turnaround struct {
	At        Name             `yaml:"at" doc:"The terminus. Not needed if each name is that of one direction."`
	ToStation Name             `yaml:"to_station" doc:"Where the vehicles leave from, if that is another station. The time includes the empty run."`
	From      Names            `yaml:"from,required" doc:"The lines on which the vehicles arrive, or single trains, as in Red train 2."`
	To        Names            `yaml:"to" doc:"The lines or trains on which they leave. The same if not given."`
	Time      Range            `yaml:"time,required" doc:"The turnaround time. A single time is a minimum."`
	Buffer    Time             `yaml:"buffer" doc:"Added to the least time."`
	Flexible  yamldoc.At[bool] `yaml:"flexible" doc:"false passes the vehicles on in the order in which the lines are named."`
	Tolerance Time             `yaml:"tolerance" doc:"Spreads the trains of several lines evenly, within this tolerance."`
	Soft
}

// Matching lets the solver join line segments at a station.
type Matching struct {
	At         Name                                     `yaml:"at,required" doc:"The station where all the segments end."`
	From       Names                                    `yaml:"from,required" doc:"The segments on one side."`
	To         Names                                    `yaml:"to,required" doc:"The segments on the other side."`
	Headway    Time                                     `yaml:"headway,required" doc:"The least time between two trains of one direction."`
	Dwell      Range                                    `yaml:"dwell" doc:"The stopping time. 0 if not given."`
	Passengers yamldoc.OpenMap[yamldoc.OpenMap[Amount]] `yaml:"passengers" doc:"Passengers between two segments, in each period and direction."`
}
