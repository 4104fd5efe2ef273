// Rangevet finds out-of-range indices, divisions by zero, dead branches,
// forgotten assignments and integer overflows in Go code.
//
// One binary is the command, the tool for go vet -vettool, and a language
// server. Run "rangevet help" for its usage.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/host/vettool"
	"github.com/rangevet/rangevet/internal/show/report"
	"github.com/rangevet/rangevet/internal/show/report/htmlpage"
)

// A subcommand is a word that may come first on the command line.
type subcommand struct {
	name     string
	synopsis string // its arguments
	summary  string

	// define declares the flags, and returns the function that runs on the other
	// arguments once the flags are parsed.
	define func(*flag.FlagSet) action
}

type action func(ctx context.Context, args []string) error

func subcommands() []subcommand {
	return []subcommand{
		{"report", "[flags] [packages]", "count the run-time checks proved safe", defineReport},
		{"explain", "[flags] FILE:LINE", "show the ranges and proofs at a line", defineExplain},
		{"verify", "[flags] [packages]", "prove checks, or find failing inputs", defineVerify},
		{"lsp", "[flags]", "serve findings to an editor", defineLSP},
		{"version", "", "name the commit and the Go that built it", defineVersion},
		{"help", "[name]", "describe an analyzer or a subcommand", defineHelp},
	}
}

// An exitStatus ends the process with no further message.
type exitStatus int

const (
	exitFindings exitStatus = 1
	exitFailure  exitStatus = 2 // the work could not be done
)

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func main() {
	err := run(os.Args[1:])
	if err == nil {
		return
	}
	status, silent := errors.AsType[exitStatus](err)
	if !silent {
		status = exitFailure
		fmt.Fprintln(os.Stderr, "rangevet:", err)
	}
	os.Exit(int(status))
}

func run(args []string) error {
	if vettool.Invoked(args) {
		return vettool.Run(args, analyzer.All(), []*analysis.Analyzer{report.Analyzer, htmlpage.Analyzer})
	}
	command := subcommand{define: defineCheck}
	if len(args) > 0 {
		if named, ok := findSubcommand(args[0]); ok {
			command, args = named, args[1:]
		}
	}
	flags := flag.NewFlagSet(command.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := command.define(flags)
	operands, err := parseAnywhere(flags, args)
	if errors.Is(err, flag.ErrHelp) {
		return printHelp(os.Stdout, command.name)
	} else if err != nil {
		return fmt.Errorf("%w (see rangevet help)", err)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal kills
	done := make(chan error, 1)
	go func() { done <- act(ctx, operands) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(patience):
		return errors.New("interrupted")
	}
}

// patience is how long an action may take to stop after a signal.
const patience = 5 * time.Second

func findSubcommand(name string) (subcommand, bool) {
	all := subcommands()
	if at := slices.IndexFunc(all, func(c subcommand) bool { return c.name == name }); at >= 0 {
		return all[at], true
	}
	return subcommand{}, false
}

// parseAnywhere also accepts flags after operands, as in `rangevet ./... -fix`.
func parseAnywhere(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for {
		if err := flags.Parse(args); err != nil || flags.NArg() == 0 {
			return operands, err
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
}
