package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The script runs the page's commands, with an iteration limit in the place of each time limit.
func TestWhatIfScriptHasThePagesCommands(t *testing.T) {
	read := func(path ...string) string {
		content, err := os.ReadFile(filepath.Join(path...))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(content), "\r\n", "\n")
	}
	script := strings.ReplaceAll(read("testdata", "script", "what_if.txtar"), "$REPO/", "")
	commands := regexp.MustCompile(`(?m)^heur [^#\n]*[^#\n ]`).FindAllString(read("..", "..", "docs", "what-if.md"), -1)
	for _, command := range commands {
		command = regexp.MustCompile(`--time \w+`).ReplaceAllString(command, "--iterations 20 --workers 1")
		if !strings.Contains(script, command+"\n") {
			t.Errorf("the script lacks %s", command)
		}
	}
	if len(commands) < 8 {
		t.Errorf("the page has only these commands: %q", commands)
	}
}
