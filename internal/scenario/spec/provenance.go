package spec

import "heur/internal/files/yamldoc"

// Provenance is what an export needs and the compiler does not read.
type Provenance struct {
	Source yamldoc.At[yamldoc.Path] `yaml:"source" doc:"The feed or drawing that the scenario was imported from."`
	Feed   Feed                     `yaml:"feed" doc:"What a GTFS export needs to know."`
}

// Feed holds the facts of a GTFS feed that lines and stations do not give.
type Feed struct {
	Agency   Name `yaml:"agency" doc:"The operator's name."`
	URL      Name `yaml:"url" doc:"The operator's web address."`
	Timezone Name `yaml:"timezone" doc:"The time zone, such as Europe/Berlin."`
	Date     Name `yaml:"date" doc:"The day on which the timetable runs, such as 2026-05-06."`
}
