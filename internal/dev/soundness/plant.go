package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime/debug"
	"strings"

	"github.com/rangevet/rangevet/internal/dev/soundness/command"
	"github.com/rangevet/rangevet/internal/dev/soundness/plant"
)

// plantFaults builds this command with one fault at a time, and expects a harness to object to each.
func plantFaults(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("plant", flag.ExitOnError)
	only := flags.String("only", "", "regular expression for the names of the faults to plant")
	flags.Parse(args)
	chosen, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	harness := flags.Args()
	if len(harness) == 0 {
		harness = []string{"random", "-failfast", "-n=2000"}
	}
	root, err := command.Output(exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}"))
	if err != nil {
		return err
	}
	// An objection means nothing if the harness objects anyway.
	if objection, err := runWith(ctx, nil, harness); err != nil || objection != "" {
		return errors.Join(fmt.Errorf("the harness does not pass without a fault: %s", objection), err)
	}
	planted, caught := 0, 0
	for _, fault := range plant.Faults {
		if !chosen.MatchString(fault.Name) {
			continue
		}
		name, text, err := fault.Apply(root)
		if err != nil {
			return err
		}
		objection, err := runWith(ctx, map[string][]byte{name: text}, harness)
		if err != nil {
			return fmt.Errorf("fault %s: %w", fault.Name, err)
		}
		if planted++; objection == "" {
			fmt.Printf("MISSED %s\n", fault.Name)
		} else {
			fmt.Printf("caught %s: %.140s\n", fault.Name, objection)
			caught++
		}
	}
	if planted == 0 {
		return fmt.Errorf("no fault matches %q", *only)
	}
	fmt.Printf("%d of %d faults caught\n", caught, planted)
	return verdict(planted - caught)
}

// runWith runs this command, built with some files replaced, and returns the first violation that it prints.
func runWith(ctx context.Context, replaced map[string][]byte, args []string) (violation string, err error) {
	self, ok := debug.ReadBuildInfo()
	if !ok {
		return "", errors.New("this command was built without module support")
	}
	dir, err := os.MkdirTemp("", "rangevet-plant-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	executable, err := command.Build(ctx, dir, replaced, "build", self.Path)
	if err != nil {
		return "", err
	}
	output, err := command.Output(exec.CommandContext(ctx, executable, args...))
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == exitViolated {
		violation, _, _ = strings.Cut(output, "\n")
		return violation, nil
	}
	return "", err
}
