package main

import (
	"maps"
	"strings"
	"testing"
)

func TestTraceCountsCallsAndInstructionsButNotInterruptedOnes(t *testing.T) {
	const trace = `OP:
 ld_i32 tmp0,env,$0xfffffffffffffff0
 ---- 0000000000001000 0000000000000000
 ---- 0000000000001004 0000000000000000
Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000200] a
OP:
 ---- 0000000000001004 0000000000000000
Trace 0: 0x7f40 [00000000/0000000000001004/00000001/00000200] a
OP:
 ---- 0000000000001008 0000000000000000
Trace 1: 0x7f80 [00000000/0000000000001008/00000001/00000200] b
Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000200] a
Stopped execution of TB chain before 0x7f00 [0000000000001000] a
Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000200] a
`
	kernels := []kernel{{"a", 0x1000, 0x1008}, {"b", 0x1008, 0x1010}}
	got, err := readTrace(strings.NewReader(trace), kernels)
	if err != nil || !maps.Equal(got, map[string]tally{"a": {2, 5}, "b": {1, 1}}) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = readTrace(strings.NewReader("Trace 0: 0x7f00 [00000000/0000000000001000/00000001/00000200] a\n"), kernels)
	if err == nil {
		t.Error("a block of unknown length was counted")
	}
}
