package main

import (
	"bufio"
	"bytes"
	"debug/elf"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
)

// kernel is a function and its addresses, which do not include end.
type kernel struct {
	name       string
	start, end uint64
}

type tally struct{ calls, instructions int }

func (t tally) mean() float64 { return float64(t.instructions) / float64(t.calls) }

// findKernels returns the program's assembly functions in an instruction set.
func findKernels(program, set string) ([]kernel, error) {
	file, err := elf.Open(program)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	symbols, err := file.Symbols()
	if err != nil {
		return nil, err
	}
	var kernels []kernel
	for _, symbol := range symbols {
		name, found := strings.CutSuffix(symbol.Name, set+".abi0")
		if found && strings.HasPrefix(name, "heur/") {
			kernels = append(kernels, kernel{path.Base(name), symbol.Value, symbol.Value + symbol.Size})
		}
	}
	if kernels == nil {
		return nil, fmt.Errorf("the program has no kernels in %s", set)
	}
	return kernels, nil
}

func addressRanges(kernels []kernel) string {
	var ranges []string
	for _, k := range kernels {
		ranges = append(ranges, fmt.Sprintf("%#x..%#x", k.start, k.end-1))
	}
	return strings.Join(ranges, ",")
}

// readTrace tallies qemu's log.
func readTrace(trace io.Reader, kernels []kernel) (map[string]tally, error) {
	tallies := map[string]tally{}
	lines := bufio.NewScanner(trace)
	for lines.Scan() {
		address, count, err := parseLine(lines.Bytes())
		if err != nil {
			return nil, fmt.Errorf("qemu logged %q: %w", lines.Text(), err)
		}
		i := slices.IndexFunc(kernels, func(k kernel) bool { return k.start <= address && address < k.end })
		if i < 0 {
			continue
		}
		t := tallies[kernels[i].name]
		t.instructions += count
		if address == kernels[i].start {
			t.calls += count
		}
		tallies[kernels[i].name] = t
	}
	return tallies, lines.Err()
}

// parseLine returns an instruction's address, and 1 if qemu starts it, or -1 if
// a signal came first, so that it will be logged again.
func parseLine(line []byte) (address uint64, count int, err error) {
	_, field, _ := bytes.Cut(line, []byte("["))
	count, end := -1, "]"
	if bytes.HasPrefix(line, []byte("Trace")) {
		_, field, _ = bytes.Cut(field, []byte("/"))
		count, end = 1, "/"
	}
	field, _, _ = bytes.Cut(field, []byte(end))
	address, err = strconv.ParseUint(string(field), 16, 64)
	return address, count, err
}
