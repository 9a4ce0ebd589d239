package main

import (
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var wordLine = regexp.MustCompile(`WORD \$(\w+) // (.*)`)

func TestWordsAreWhatTheirCommentsSay(t *testing.T) {
	var words, instructions []string
	for _, family := range families {
		files, err := generate(family, filepath.Join(root, family.Package))
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range wordLine.FindAllStringSubmatch(string(files["vector_arm64.s"]), -1) {
			words, instructions = append(words, match[1]), append(instructions, match[2])
		}
	}
	code := assemble(t, instructions)
	if len(words) == 0 || len(code) != 4*len(words) {
		t.Fatalf("%d words assemble to %d bytes", len(words), len(code))
	}
	for i, word := range words {
		want := fmt.Sprintf("%#08x", binary.LittleEndian.Uint32(code[4*i:]))
		if word != want {
			t.Errorf("%s is %s, not %s", instructions[i], want, word)
		}
	}
}

// assemble returns the machine code that GNU's assembler makes of the instructions.
func assemble(t *testing.T, instructions []string) []byte {
	assembler, err := exec.LookPath("aarch64-linux-gnu-as")
	if err != nil {
		t.Skip("needs Debian's binutils-aarch64-linux-gnu")
	}
	object := filepath.Join(t.TempDir(), "words.o")
	command := exec.Command(assembler, "-o", object)
	command.Stdin = strings.NewReader(strings.Join(instructions, "\n") + "\n")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	file, err := elf.Open(object)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	code, err := file.Section(".text").Data()
	if err != nil {
		t.Fatal(err)
	}
	return code
}
