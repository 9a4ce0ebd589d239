package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Set is an instruction set.
type Set string

// The sets, by the suffixes of their functions.
const (
	AVX2   Set = "AVX2"
	AVX512 Set = "AVX512"
	NEON   Set = "NEON"
)

// Kernel emits one function for one set. A description runs once for each set.
// Mistakes in it panic, so that the trace shows their line.
type Kernel struct {
	Set Set
	// X86 takes the instructions for AVX2 and AVX-512; [Kernel.Arm] and [Kernel.Word] take those for NEON.
	X86 *build.Context

	name      string
	source    *source
	arguments map[string]Mem
	frame     int // the bytes of the arguments and results
	labels    int
	armFile   *armFile
	armCode   []armInstruction
}

func newKernel(name string, set Set, src *source, x86 x86File, arm *armFile) *Kernel {
	k := &Kernel{Set: set, name: name + string(set), source: src, arguments: map[string]Mem{}, armFile: arm}
	signature := src.functions[name+"Plain"]
	k.layOut(variables(signature.Params))
	if signature.Results != nil {
		k.frame = roundUp(k.frame, 8)
		k.layOut(variables(signature.Results))
	}
	if set != NEON {
		k.X86 = x86.Context
		k.X86.Function(k.name)
		k.X86.Attributes(attr.NOSPLIT)
		k.X86.SignatureExpr(fmt.Sprintf("func(frame [%d]byte)", k.frame))
	}
	return k
}

func (k *Kernel) layOut(list []variable) {
	for _, v := range list {
		size := v.typ.size()
		k.require(size > 0, "%s is a %s: pass a pointer", v.name, v.typ)
		k.frame = roundUp(k.frame, size)
		k.arguments[v.name] = Mem{k: k, typ: v.typ, symbol: v.name, offset: k.frame}
		if v.typ.isSlice() {
			size *= 3
		}
		k.frame += size
	}
}

func (k *Kernel) finish() {
	if k.Set == NEON {
		k.Arm("RET")
		k.armFile.add(k)
		return
	}
	k.X86.VZEROUPPER()
	k.X86.RET()
}

// Arg returns a parameter or a result. A result without a name is "ret".
func (k *Kernel) Arg(name string) Mem {
	m, found := k.arguments[name]
	k.require(found, "there is no argument %s", name)
	return m
}

// Width returns the bytes in a vector register.
func (k *Kernel) Width() int { return map[Set]int{NEON: 16, AVX2: 32, AVX512: 64}[k.Set] }

// Comment writes a comment into the assembly.
func (k *Kernel) Comment(text string) {
	if k.Set == NEON {
		k.Arm("// %s", text)
		return
	}
	k.X86.Comment(text)
}

// Table returns constants for the kernel to read.
func (k *Kernel) Table(typ Type, values ...int) Ptr {
	var words []uint64
	for chunk := range slices.Chunk(values, 8/typ.size()) {
		var word uint64
		for i, value := range chunk {
			bits := 8 * typ.size()
			word |= uint64(value) & (1<<bits - 1) << (i * bits)
		}
		words = append(words, word)
	}
	name, p := string(k.NewLabel(k.name+"Table")), Ptr{k.newInt(false), typ}
	if k.Set == NEON {
		k.armFile.table(name, words)
		k.Arm("MOVD $%s<>(SB), R%d", name, Out(p.Reg))
		return p
	}
	address := k.X86.StaticGlobal(name)
	k.X86.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, word := range words {
		k.X86.AppendDatum(operand.U64(word))
	}
	k.X86.LEAQ(address, p.X86())
	return p
}

func (k *Kernel) require(holds bool, format string, arguments ...any) {
	if !holds {
		panic(k.name + ": " + fmt.Sprintf(format, arguments...))
	}
}

// Reg is a virtual register. There are as many as a kernel likes, but nothing
// is spilled: generating fails if too many are live at once.
type Reg struct {
	general reg.GPVirtual
	vector  reg.VecVirtual

	isVector bool
	number   int // on arm64, once allocated
}

// NewReg returns a vector register.
func (k *Kernel) NewReg() *Reg {
	if k.Set == NEON {
		return &Reg{isVector: true}
	}
	return &Reg{isVector: true, vector: k.X86.ZMM()}
}

// Bytes returns the first 16, 32 or 64 bytes of a vector register, for avo.
func (r *Reg) Bytes(width int) reg.Register {
	return map[int]reg.Register{16: r.vector.AsX(), 32: r.vector.AsY(), 64: r.vector.AsZ()}[width]
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }
