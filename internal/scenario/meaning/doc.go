// Package meaning holds only a test: that heur's verdicts are true of what a planner wrote.
//
// It draws small scenarios that mix the keys, enumerates their timetables, and
// judges each with a plain checker that knows trains and stations, but no events
// or activities. For a longer run, or to see one scenario again:
//
//	go test ./internal/scenario/meaning -scenarios 20000
//	go test ./internal/scenario/meaning -scenarios 1 -first 4711 -v
package meaning
