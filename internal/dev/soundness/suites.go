package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
	"github.com/rangevet/rangevet/internal/dev/soundness/suites"
)

func testSuites(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("suites", flag.ExitOnError)
	flags.Parse(args)
	paths := flags.Args()
	if len(paths) == 0 {
		paths = suites.Standard
	}
	runner := suites.NewRunner()
	var counts instrument.Counts
	var failures []error
	violations := 0
	for _, path := range paths {
		result, err := runner.Run(ctx, path)
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			fmt.Fprintf(os.Stderr, "%s: failed\n", path)
			failures = append(failures, fmt.Errorf("%s: %w", path, err))
			continue
		}
		printViolations(result.Violations)
		fmt.Fprintf(os.Stderr, "%s: %d claims reached\n", path, result.Counts.Reached())
		counts.Add(result.Counts)
		violations += len(result.Violations)
	}
	fmt.Printf("%v%d packages, %d violations\n", counts, len(paths)-len(failures), violations)
	return errors.Join(append(failures, verdict(violations))...)
}
