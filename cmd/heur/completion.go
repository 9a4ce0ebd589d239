package main

import (
	"embed"
	"fmt"
	"text/template"

	"github.com/urfave/cli/v2"
)

//go:embed completion
var completionScripts embed.FS

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes heur's commands and flags in a shell",
		ArgsUsage: "bash|zsh|fish|powershell",
		Description: `Examples, each a line for the shell's start-up file:
   eval "$(heur completion bash)"
   eval "$(heur completion zsh)"
   heur completion fish | source
   heur completion powershell | Out-String | Invoke-Expression`,
		Action: func(c *cli.Context) error {
			if err := wantArguments(c, 1, 1); err != nil {
				return err
			}
			shell := c.Args().First()
			script := template.Must(template.ParseFS(completionScripts, "completion/*")).Lookup(shell + ".tmpl")
			if script == nil {
				return fmt.Errorf("unknown shell %q: want %s", shell, c.Command.ArgsUsage)
			}
			return script.Execute(c.App.Writer, c.App.VisibleCommands())
		},
	}
}
