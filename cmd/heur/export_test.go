package main

import "testing"

func TestShellPath(t *testing.T) {
	for _, c := range [][3]string{
		{"out/mip", "linux", "out/mip"},
		{"-it's", "darwin", `'./-it'\''s'`},
		{`C:\my mip`, "windows", `"C:\my mip"`},
	} {
		if got := shellPath(c[0], c[1]); got != c[2] {
			t.Errorf("%s on %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}
