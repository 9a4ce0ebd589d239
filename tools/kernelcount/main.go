// Command kernelcount counts the instructions that each vector kernel executes
// per call, in NEON and in AVX2. It builds a command, or else the tests of a
// package, for both, and runs them under qemu-user with the given arguments:
//
//	go run ./tools/kernelcount ./cmd/heur run network.txt --workers 1 --iterations 6
//	go run ./tools/kernelcount ./internal/search/anneal -test.run '^$' -test.bench 'Sweep/R1L1x1$' -test.benchtime 10x
//
// A count says nothing about speed.
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// target is an instruction set, by the suffix of its kernels, and what runs it.
type target struct{ set, arch, emulator string }

var neon, avx2 = target{"NEON", "arm64", "qemu-aarch64"}, target{"AVX2", "amd64", "qemu-x86_64"}

func main() {
	log.SetFlags(0)
	log.SetPrefix("kernelcount: ")
	if len(os.Args) < 2 || strings.HasPrefix(os.Args[1], "-") {
		log.Fatal("usage: kernelcount PACKAGE [ARGUMENT...]")
	}
	arm, err := neon.count(os.Args[1], os.Args[2:])
	if err != nil {
		log.Fatal(err)
	}
	x86, err := avx2.count(os.Args[1], os.Args[2:])
	if err != nil {
		log.Fatal(err)
	}
	if len(arm) == 0 {
		log.Fatal("the run called no kernel")
	}
	report(os.Stdout, arm, x86)
}

func report(w io.Writer, arm, x86 map[string]tally) {
	fmt.Fprintln(w, "| kernel | NEON calls | AVX2 calls | NEON instructions a call | AVX2 instructions a call | ratio |")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|")
	for _, name := range slices.Sorted(maps.Keys(arm)) {
		a, x := arm[name], x86[name]
		fmt.Fprintf(w, "| %s | %d | %d | %.0f | %.0f | %.2f |\n", name, a.calls, x.calls, a.mean(), x.mean(), a.mean()/x.mean())
	}
}

// count builds and runs a package, and returns the tallies of the kernels that it called.
func (t target) count(pkg string, arguments []string) (map[string]tally, error) {
	dir, err := os.MkdirTemp("", "kernelcount")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	program := filepath.Join(dir, "program")
	workDir, err := t.build(pkg, program)
	if err != nil {
		return nil, err
	}
	kernels, err := findKernels(program, t.set)
	if err != nil {
		return nil, err
	}

	// qemu logs each block of instructions as it translates it and, if blocks are not chained, each time it runs it.
	options := []string{"-cpu", "max", "-d", "op,exec,nochain", "-dfilter", addressRanges(kernels), "-D", "/dev/fd/3", program}
	command := exec.Command(t.emulator, append(options, arguments...)...)
	command.Env = append(os.Environ(), "HEUR_KERNEL="+strings.ToLower(t.set))
	command.Dir, command.Stdout, command.Stderr = workDir, os.Stderr, os.Stderr
	trace, traceWriter, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	command.ExtraFiles = []*os.File{traceWriter}
	err = errors.Join(command.Start(), traceWriter.Close())
	if err != nil {
		return nil, err
	}
	tallies, err := readTrace(trace, kernels)
	return tallies, errors.Join(err, trace.Close(), command.Wait())
}

// build writes the program, and returns the directory to run it in: for tests, the package's.
func (t target) build(pkg, program string) (workDir string, err error) {
	list := exec.Command("go", "list", "-f", `{{if ne .Name "main"}}{{.Dir}}{{end}}`, pkg)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		return "", err
	}
	workDir = strings.TrimSpace(string(output))
	command := exec.Command("go", "build", "-o", program, pkg)
	if workDir != "" {
		command = exec.Command("go", "test", "-c", "-o", program, pkg)
	}
	command.Env, command.Stderr = append(os.Environ(), "GOOS=linux", "GOARCH="+t.arch), os.Stderr
	return workDir, command.Run()
}
