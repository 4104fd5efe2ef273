package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/host/settings"
)

const flagsHelp = `Flags, which win over .rangevet.toml:
  -level=certain|likely|possible; -NAME or -NAME=false: only, or not, that one
  -format=text|json|sarif|github|gitlab|checkstyle; -json
  -fix, -diff        apply the suggested fixes, or print them as a patch
  -baseline=FILE     hide the findings that -write-baseline=FILE recorded
  -new-from-rev=REV  show only findings in code changed since a Git revision
  -unused            also list suppressions and baseline entries to remove
  -tags, -mod, -overlay as for go build; -tests=false
Suppress a finding with: //rangevet:ignore NAME[,NAME] reason
Exit status: 0 clean, 1 findings, 2 the work could not be done.
`

func defineHelp(*flag.FlagSet) action {
	return func(_ context.Context, args []string) error {
		if len(args) > 1 {
			return errors.New("help takes one name")
		}
		return printHelp(os.Stdout, strings.Join(args, ""))
	}
}

// printHelp describes an analyzer, a subcommand or, for "", the whole command.
func printHelp(w io.Writer, topic string) error {
	var text strings.Builder
	if topic == "" {
		writeOverview(&text)
	} else if command, ok := findSubcommand(topic); ok {
		fmt.Fprintf(&text, "rangevet %s %s: %s\n\n", command.name, command.synopsis, command.summary)
		flags := flag.NewFlagSet(command.name, flag.ContinueOnError)
		command.define(flags)
		flags.SetOutput(&text)
		flags.PrintDefaults()
	} else if named, err := settings.Lookup(analyzer.All(), []string{topic}); err == nil {
		fmt.Fprintf(&text, "%s: %s\n\n%s\n", topic, strings.TrimSpace(named[0].Doc), named[0].URL)
	} else {
		return fmt.Errorf("no analyzer or subcommand is named %q (see rangevet help)", topic)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func writeOverview(text *strings.Builder) {
	const row = "rangevet %-29s %s\n"
	fmt.Fprintf(text, row, "[flags] [packages]", "find range bugs in Go code")
	for _, c := range subcommands() {
		fmt.Fprintf(text, row, c.name+" "+c.synopsis, c.summary)
	}
	text.WriteString("go vet -vettool=$(which rangevet) [-level=L] [-NAME=false] [packages]\n")
	text.WriteString("Analyzers, and what they report:\n")
	for _, a := range analyzer.All() {
		summary, _, _ := strings.Cut(a.Doc, "\n")
		fmt.Fprintf(text, "  %-10s %s\n", a.Name, strings.TrimPrefix(summary, "report "))
	}
	text.WriteString(flagsHelp)
}
