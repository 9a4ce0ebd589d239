// Command gen writes the vector kernels. One description serves AVX2 and
// AVX-512, which differ only in how many registers hold a block of lanes.
// Field offsets come from the compiler, through go_asm.h.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gen FILE.s")
	}
	ctx := build.NewContext()
	avx2 := &emitter{Context: ctx, isa: "AVX2", width: 32}
	avx512 := &emitter{Context: ctx, isa: "AVX512", width: 64}
	avx2.constants()
	avx2.drawKernel()
	for _, e := range []*emitter{avx2, avx512} {
		e.retimeKernel()
		e.priceKernel()
	}
	if err := write(ctx, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(ctx *build.Context, path string) error {
	file, err := ctx.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "gen"}).Print(file)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o666)
}
