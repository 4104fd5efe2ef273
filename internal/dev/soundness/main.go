// Soundness tests what rangevet concludes against real runs. Run it inside the module.
//
// Usage:
//
//	soundness random [-n N] [-seed S] [-print]   assert the claims about random programs
//	soundness file FILE...                       assert those about files that are whole packages
//	soundness suites [PACKAGE...]                assert those about packages, under their own tests
//	soundness plant [-only RE] [COMMAND...]      expect one of the above to catch unsound changes
//	soundness corpus [DIR]                       look for panics and hangs on GOROOT/test
//	soundness repeat PACKAGES                    compare the output and facts of several runs
//
// It exits 1 if it finds a fault, and 2 if the work could not be done.
package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
)

// errViolated is the error of a command that did its work and found a fault.
var errViolated = errors.New("violations found")

var commands = map[string]func(ctx context.Context, args []string) error{
	"random": random,
	"file":   file,
	"suites": testSuites,
	"plant":  plantFaults,
	"corpus": analyzeCorpus,
	"repeat": repeatAnalysis,
}

const (
	exitViolated = 1
	exitError    = 2
)

func verdict(violations int) error {
	if violations > 0 {
		return errViolated
	}
	return nil
}

func main() {
	if len(os.Args) < 2 || commands[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "usage: soundness COMMAND [-help], where COMMAND is one of", slices.Sorted(maps.Keys(commands)))
		os.Exit(exitError)
	}
	// Memory is small beside the time that collecting it takes.
	debug.SetGCPercent(400)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := commands[os.Args[1]](ctx, os.Args[2:])
	if stop(); err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "soundness:", err)
	if errors.Is(err, errViolated) {
		os.Exit(exitViolated)
	}
	os.Exit(exitError)
}
