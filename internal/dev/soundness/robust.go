package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/soundness/command"
	"github.com/rangevet/rangevet/internal/dev/soundness/corpus"
	"github.com/rangevet/rangevet/internal/dev/soundness/loose"
	"github.com/rangevet/rangevet/internal/dev/soundness/repeat"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/show/report"
)

// everyAnalyzer returns the five analyzers at the level that does the most work, and the report.
func everyAnalyzer() ([]*analysis.Analyzer, error) {
	for _, a := range analyzer.All() {
		if err := a.Flags.Set("level", level.Possible.String()); err != nil {
			return nil, err
		}
	}
	return append(analyzer.All(), report.Analyzer), nil
}

func analyzeCorpus(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("corpus", flag.ExitOnError)
	patience := flags.Duration("hang", 5*time.Minute, "time after which the analysis of one program counts as a hang")
	verbose := flags.Bool("v", false, "say why each rejected file does not type-check")
	flags.Parse(args)
	root := flags.Arg(0)
	if root == "" {
		goroot, err := command.Output(exec.CommandContext(ctx, "go", "env", "GOROOT"))
		if err != nil {
			return err
		}
		root = filepath.Join(goroot, "test")
	}
	programs, walkErr := corpus.Programs(root)
	std, compileErr := loose.Compile(ctx, "std")
	analyzers, flagErr := everyAnalyzer()
	if err := errors.Join(walkErr, compileErr, flagErr); err != nil {
		return err
	}
	var result corpus.Result
	var slowest string
	var longest time.Duration
	for _, files := range programs {
		start, done := time.Now(), make(chan struct{})
		go func() {
			defer close(done)
			result.Analyze(files, std, analyzers)
		}()
		select {
		case <-done:
		case <-ctx.Done():
			return fmt.Errorf("%s: %w", files[0], ctx.Err())
		case <-time.After(*patience):
			return fmt.Errorf("%s hangs: %w", files[0], errViolated)
		}
		if took := time.Since(start); took > longest {
			slowest, longest = files[0], took
		}
	}
	if *verbose {
		fmt.Println(strings.Join(result.Rejected, "\n"))
	}
	for _, line := range slices.Concat(result.Panics, result.Incomplete) {
		fmt.Println(line)
	}
	fmt.Fprintf(os.Stderr, "slowest: %s, %.1f s\n", slowest, longest.Seconds())
	fmt.Printf("%d files analysed, %d do not type-check, %d functions past the budget, %d panics\n",
		result.Analysed, len(result.Rejected), len(result.Incomplete), len(result.Panics))
	return verdict(len(result.Panics))
}

func repeatAnalysis(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("repeat", flag.ExitOnError)
	build := settings.RegisterBuild(flags)
	flags.Parse(args)
	analyzers, err := everyAnalyzer()
	if err != nil {
		return err
	}
	procs := []int{1, 2, 8}
	lines, err := repeat.Compare(ctx, *build, flags.Args(), analyzers, procs...)
	if difference, ok := errors.AsType[*repeat.Difference](err); ok {
		fmt.Println(difference)
		return errViolated
	} else if err == nil {
		fmt.Printf("%d findings, verdicts and facts are the same with GOMAXPROCS in %v\n", lines, procs)
	}
	return err
}
