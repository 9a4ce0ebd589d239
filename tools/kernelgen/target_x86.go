package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// x86File collects the kernels for AVX2 and AVX-512. avo allocates their registers.
type x86File struct{ *build.Context }

func newX86File() x86File { return x86File{build.NewContext()} }

func (f x86File) text() ([]byte, error) {
	file, err := f.Result()
	if err != nil {
		return nil, err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	err = pass.Compile.Execute(file)
	if err != nil {
		return nil, err
	}
	for _, function := range file.Functions() {
		if strings.HasSuffix(function.Name, string(AVX2)) && needsAVX512(function) {
			return nil, fmt.Errorf("%s needs AVX-512: an instruction of it, or more than 16 vector registers", function.Name)
		}
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "kernelgen"}).Print(file)
	return frameSignature.ReplaceAll(text, nil), err
}

// frameSignature matches avo's comment on a function, which knows only the size of the arguments.
var frameSignature = regexp.MustCompile(`(?m)^// func .*\n`)

func needsAVX512(function *ir.Function) bool {
	for _, instruction := range function.Instructions() {
		for _, r := range instruction.Registers() {
			if r.Kind() == reg.KindVector && reg.ToPhysical(r).PhysicalIndex() >= 16 {
				return true
			}
		}
	}
	return strings.Contains(strings.Join(function.ISA, " "), "AVX512")
}

// x86Op is an instruction of avo's, such as (*build.Context).VPADDD.
type x86Op func(*build.Context, ...operand.Op)

// x86 emits an integer instruction that reads from and changes to, in to's width.
func (k *Kernel) x86(opcode string, from operand.Op, to Int) {
	both, changed := []operand.Op{from, to.X86()}, []operand.Op{to.X86()}
	k.X86.Instruction(&ir.Instruction{Opcode: opcode, Operands: both, Inputs: both, Outputs: changed})
}

// macro is a constant of go_asm.h. The embedded constant makes avo take it for one.
type macro struct {
	operand.I32
	name Type
}

func (m macro) Asm() string { return "$" + string(m.name) }
