package main

import (
	"fmt"
	"slices"
	"strings"
)

// armFile collects the kernels for NEON.
type armFile struct{ data, code []byte }

func (f *armFile) text() []byte {
	return slices.Concat([]byte(header+"#include \"textflag.h\"\n#include \"go_asm.h\"\n"), f.data, f.code)
}

func (f *armFile) table(name string, words []uint64) {
	f.data = append(f.data, '\n')
	for i, word := range words {
		f.data = fmt.Appendf(f.data, "DATA %s<>+%d(SB)/8, $%#016x\n", name, 8*i, word)
	}
	f.data = fmt.Appendf(f.data, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, 8*len(words))
}

func (f *armFile) add(k *Kernel) {
	k.require(allocate(k.armCode), "too many registers are live")
	f.code = fmt.Appendf(f.code, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", k.name, k.frame)
	for _, in := range k.armCode {
		switch {
		case in.label != "":
			f.code = fmt.Appendf(f.code, "\n%s:\n", in.label)
		case !in.isMove || in.reads[0].number != in.writes[0].number:
			f.code = fmt.Appendf(f.code, "\t%s\n", in)
		}
	}
}

// armInstruction is an instruction or a label.
type armInstruction struct {
	format        string
	arguments     []any
	word          uint32 // the encoding with all registers 0, if Go's assembler is not to encode it
	reads, writes []*Reg
	label, target Label
	isMove        bool
}

// Written marks a register that an instruction writes.
type Written struct {
	*Reg
	alsoRead bool
}

// Out marks a register that is written and not read.
func Out(r *Reg) Written { return Written{r, false} }

// InOut marks a register that is read and written.
func InOut(r *Reg) Written { return Written{r, true} }

// Arm emits an instruction in the syntax of Go's assembler. A *Reg, which is
// read, or a [Written] is formatted as its number; a [Label] is jumped to.
func (k *Kernel) Arm(format string, arguments ...any) {
	in := armInstruction{format: format, arguments: arguments}
	for i, argument := range arguments {
		switch a := argument.(type) {
		case *Reg:
			in.reads = append(in.reads, a)
		case Written:
			in.arguments[i] = a.Reg
			in.writes = append(in.writes, a.Reg)
			if a.alsoRead {
				in.reads = append(in.reads, a.Reg)
			}
		case Label:
			in.target = a
		}
	}
	k.armCode = append(k.armCode, in)
}

// Encoded is the first two arguments of [Kernel.Word].
type Encoded struct {
	Word   uint32
	Format string
}

// Word emits a vector instruction by its encoding, because Go's assembler lacks
// many. The registers go into bits 0, 5 and 16. The format is the instruction in
// Arm's own syntax, which a test assembles to check the encoding.
func (k *Kernel) Word(encoding uint32, format string, d Written, sources ...*Reg) {
	arguments := []any{d}
	for _, r := range sources {
		arguments = append(arguments, r)
	}
	k.Arm(format, arguments...)
	k.armCode[len(k.armCode)-1].word = encoding
}

// armMove copies a register. The copy is dropped if both can be the same.
func (k *Kernel) armMove(from, to *Reg) {
	format := "MOVD R%d, R%d"
	if from.isVector {
		format = "VMOV V%d.B16, V%d.B16"
	}
	k.Arm(format, from, Out(to))
	k.armCode[len(k.armCode)-1].isMove = true
}

func (in armInstruction) fallsThrough() bool { return !strings.HasPrefix(in.format, "JMP") }

func (in armInstruction) String() string {
	arguments, word := slices.Clone(in.arguments), in.word
	for i, argument := range arguments {
		r, isReg := argument.(*Reg)
		if !isReg {
			continue
		}
		arguments[i] = r.number
		if word != 0 {
			word |= uint32(r.number) << []int{0, 5, 16}[i]
		}
	}
	text := fmt.Sprintf(in.format, arguments...)
	if word != 0 {
		return fmt.Sprintf("WORD $%#08x // %s", word, text)
	}
	return text
}
