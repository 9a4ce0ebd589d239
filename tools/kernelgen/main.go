// Command kernelgen writes the vector kernels for AVX2, AVX-512 and NEON, from
// one description of each. docs/kernels.md shows how to describe one.
//
// With no arguments it writes every family; otherwise those of the named packages.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
)

// root is the repository, from the generator's directory.
const root = "../.."

// Family is the kernels of one package. The kernel "name" has the signature of
// the package's function namePlain, which is its definition.
type Family struct {
	Package string // the directory, from the root
	Kernels map[string]func(*Kernel)
}

// families is filled by the files family_*.go.
var families []Family

func main() {
	log.SetFlags(0)
	check := flag.Bool("check", false, "write nothing, and fail if a generated file is out of date")
	list := flag.Bool("list", false, "write nothing, and print the packages that have kernels")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(families, func(f Family) bool { return f.Package == name }) {
			log.Fatalf("%s has no kernels", name)
		}
	}
	for _, family := range families {
		var err error
		switch {
		case flag.NArg() > 0 && !slices.Contains(flag.Args(), family.Package):
		case *list:
			_, err = os.Stdout.WriteString("./" + family.Package + "\n")
		default:
			err = update(family, *check)
		}
		if err != nil {
			log.Fatalf("%s: %v", family.Package, err)
		}
	}
}

func update(family Family, check bool) error {
	dir := filepath.Join(root, family.Package)
	files, err := generate(family, dir)
	if err != nil {
		return err
	}
	for name, text := range files {
		path := filepath.Join(dir, name)
		old, err := os.ReadFile(path)
		switch {
		case err == nil && slices.Equal(old, text):
		case check:
			return fmt.Errorf("%s is out of date: run go generate ./internal/simd", name)
		default:
			err = os.WriteFile(path, text, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
