package main

import (
	"maps"
	"strings"
	"testing"
)

func TestTraceCountsCallsAndInstructionsButNotInterruptedOnes(t *testing.T) {
	const trace = `Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000201] a
Trace 0: 0x7f40 [00000000/0000000000001004/00000001/00000201] a
Trace 1: 0x7f80 [00000000/0000000000001008/00000001/00000201] b
Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000201] a
Stopped execution of TB chain before 0x7f00 [0000000000001000] a
Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000201] a
`
	kernels := []kernel{{"a", 0x1000, 0x1008}, {"b", 0x1008, 0x1010}}
	got, err := readTrace(strings.NewReader(trace), kernels)
	if err != nil || !maps.Equal(got, map[string]tally{"a": {2, 3}, "b": {1, 1}}) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = readTrace(strings.NewReader("another format\n"), kernels)
	if err == nil {
		t.Error("a line of another format passed")
	}
}
