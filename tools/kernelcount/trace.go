package main

import (
	"bufio"
	"debug/elf"
	"errors"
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

// counter follows qemu's log.
type counter struct {
	kernels []kernel
	tallies map[string]tally
	lengths map[uint64]int // the instructions in the block at each address
	block   uint64         // the block that is being translated, or 0 before its first instruction
}

// readTrace tallies qemu's log.
func readTrace(trace io.Reader, kernels []kernel) (map[string]tally, error) {
	c := counter{kernels: kernels, tallies: map[string]tally{}, lengths: map[uint64]int{}}
	lines := bufio.NewScanner(trace)
	for lines.Scan() {
		err := c.read(lines.Text())
		if err != nil {
			return nil, fmt.Errorf("qemu logged %q: %w", lines.Text(), err)
		}
	}
	return c.tallies, lines.Err()
}

func (c *counter) read(line string) error {
	switch {
	case line == "OP:":
		c.block = 0
	case strings.HasPrefix(line, " ---- "):
		return c.translated(between(line, "- ", " "))
	case strings.HasPrefix(line, "Trace"):
		return c.ran(between(line, "/", "/"), 1)
	case strings.HasPrefix(line, "Stopped"): // a signal came first, so the block will be logged again
		return c.ran(between(line, "[", "]"), -1)
	}
	return nil
}

// translated notes an instruction of the current block.
func (c *counter) translated(hex string) error {
	address, err := strconv.ParseUint(hex, 16, 64)
	if c.block == 0 {
		c.block, c.lengths[address] = address, 0
	}
	c.lengths[c.block]++
	return err
}

func (c *counter) ran(hex string, times int) error {
	address, err := strconv.ParseUint(hex, 16, 64)
	i := slices.IndexFunc(c.kernels, func(k kernel) bool { return k.start <= address && address < k.end })
	if err != nil || i < 0 {
		return err
	}
	if c.lengths[address] == 0 {
		return errors.New("the block's translation is not in the log")
	}
	t := c.tallies[c.kernels[i].name]
	t.instructions += times * c.lengths[address]
	if address == c.kernels[i].start {
		t.calls += times
	}
	c.tallies[c.kernels[i].name] = t
	return nil
}

func between(line, opening, closing string) string {
	_, rest, _ := strings.Cut(line, opening)
	text, _, _ := strings.Cut(rest, closing)
	return text
}
