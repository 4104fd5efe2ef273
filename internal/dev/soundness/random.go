package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"go/format"
	"os"

	"github.com/rangevet/rangevet/internal/dev/soundness/generate"
	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
	"github.com/rangevet/rangevet/internal/dev/soundness/trial"
)

const progressStep = 10_000

func random(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("random", flag.ExitOnError)
	count := flags.Int("n", 1000, "number of exported functions")
	first := flags.Uint64("seed", 0, "seed of the first function, which is named F and its seed")
	show := flags.Bool("print", false, "print the program instead of trying it")
	failFast := flags.Bool("failfast", false, "stop after the first batch with a violation")
	parallel := flags.Int("p", 1, "number of batches to try at once")
	flags.Parse(args)
	if *show {
		text, err := format.Source(generate.Program(*first, *count))
		if err == nil {
			_, err = os.Stdout.Write(text)
		}
		return err
	}
	toolchain, err := trial.NewToolchain(ctx)
	if err != nil {
		return err
	}
	var total trial.Result
	failed := 0
	for result, err := range toolchain.Random(ctx, *first, *count, trial.Options{Parallel: *parallel}) {
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			// One broken batch should not cost a long run.
			fmt.Fprintln(os.Stderr, err)
			failed++
			continue
		}
		printViolations(result.Violations)
		if total.Add(result); *failFast && len(result.Violations) > 0 {
			break
		}
		if total.Functions%progressStep == 0 {
			fmt.Fprintln(os.Stderr, total.Functions, "functions tried")
		}
	}
	if err = summarize(&total); err == nil && failed > 0 {
		return fmt.Errorf("%d batches could not be tried", failed)
	}
	return err
}

func file(ctx context.Context, names []string) error {
	if len(names) == 0 {
		return errors.New("file: name at least one file")
	}
	toolchain, err := trial.NewToolchain(ctx)
	if err != nil {
		return err
	}
	var total trial.Result
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		result, err := toolchain.Run(ctx, text, trial.Options{})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for i := range result.Violations {
			result.Violations[i].Pos.Filename = name
		}
		printViolations(result.Violations)
		total.Add(result)
	}
	return summarize(&total)
}

func printViolations(violations []instrument.Violation) {
	for _, v := range violations {
		fmt.Println(v)
	}
}

func summarize(total *trial.Result) error {
	fmt.Printf("%v%d functions, %d witnesses replayed, %d violations\n", total.Counts, total.Functions, total.Witnesses, len(total.Violations))
	return verdict(len(total.Violations))
}
