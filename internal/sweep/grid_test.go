package sweep

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"heur/internal/testnet"
)

func TestParseAxis(t *testing.T) {
	axis, err := ParseAxis(`lines."a=b".run=2:30, [3, 4],{a: 1, b: 2},"x,y"`)
	if want := []string{"2:30", "[3, 4]", "{a: 1, b: 2}", `"x,y"`}; err != nil || axis.Key != `lines."a=b".run` || !slices.Equal(axis.Values, want) {
		t.Errorf("got %q, %v", axis, err)
	}
	for _, bad := range []string{"", "key", "key=", "=1", "key=1,,2", "key=1, 1"} {
		if _, err := ParseAxis(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

func TestGrid(t *testing.T) {
	variants, err := grid([]scenario{{name: "s"}}, []Axis{{"a", []string{"1", "2"}}, {"b", []string{"x", "y"}}})
	var names []string
	for _, v := range variants {
		names = append(names, v.folder)
	}
	if want := []string{"s,a=1,b=x", "s,a=1,b=y", "s,a=2,b=x", "s,a=2,b=y"}; err != nil || !slices.Equal(names, want) {
		t.Errorf("got %q, %v", names, err)
	}
	var axes []Axis
	for key := range strings.SplitSeq("abcdefghijklmnopqrstuvwxyz", "") {
		axes = append(axes, Axis{key, []string{"1", "2", "3"}})
	}
	if _, err := grid([]scenario{{name: "s"}}, axes); err == nil {
		t.Error("3^26 variants were accepted")
	}
}

func TestFolderNamesAreDistinctAndStayInside(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "A", "_", "/", "..", "*", ":", " ", "\n", "nul", tableFile, strings.Repeat("ü", 150)})
	testnet.Check(t, func(t *rapid.T) {
		taken, seen := map[string]bool{tableFile: true}, []string{tableFile}
		for _, parts := range rapid.SliceOf(rapid.SliceOfN(pieces, 1, 3)).Draw(t, "names") {
			folder := strings.ToLower(folderName(strings.Join(parts, ""), taken))
			if slices.Contains(seen, folder) || !filepath.IsLocal(folder) || strings.ContainsAny(folder, "/*:\n") || folder == "nul" || len(folder) > 255 {
				t.Fatalf("%q became %q", parts, folder)
			}
			seen = append(seen, folder)
		}
	})
}

func TestTheShellReadsQuotedWordsBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no sh")
	}
	words := []string{"it's", "$HOME `echo a` $(echo b)", "two\nlines", "", `\"*; #`, "-n"}
	output, err := exec.CommandContext(t.Context(), "sh", "-c", "printf '%s|' "+quote(words...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(output) != want {
		t.Errorf("got %q, %v", output, err)
	}
}
