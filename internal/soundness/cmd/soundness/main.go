// Soundness tests what rangevet concludes against real runs. Run it inside the module.
//
// Usage:
//
//	soundness random [-n N] [-seed S] [-print]   random programs
//	soundness file FILE...                       the same trial, on files that are whole packages
//
// It exits 1 if a claim is contradicted, and 2 if the work could not be done.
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
}

func main() {
	if len(os.Args) < 2 || commands[os.Args[1]] == nil {
		fmt.Fprintln(os.Stderr, "usage: soundness COMMAND [-help], where COMMAND is one of", slices.Sorted(maps.Keys(commands)))
		os.Exit(2)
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
		os.Exit(1)
	}
	os.Exit(2)
}
