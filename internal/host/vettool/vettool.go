// Package vettool is the side of rangevet that go vet starts, once for each
// package. It stands in front of unitchecker to work around go vet's cache.
//
// That cache does not record whether a package was vetted for its findings or
// only as a dependency, so a dependency's silence is replayed when the package
// is later asked for. The cure is to decide what to report from the package
// and the flags alone, which the cache key does cover.
package vettool

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/rangevet/rangevet/internal/host/settings"
)

// Invoked reports whether args are those that go vet gives its tool.
func Invoked(args []string) bool {
	if len(args) == 0 {
		return false
	}
	last := args[len(args)-1]
	if !strings.HasSuffix(last, ".cfg") {
		return len(args) == 1 && (last == "-flags" || last == "-V=full")
	}
	info, err := os.Stat(last)
	return err == nil && info.Mode().IsRegular()
}

// Run serves one request of go vet, and may exit instead of returning. The
// extra analyzers run only when the driver names them.
func Run(args []string, analyzers, extra []*analysis.Analyzer) error {
	if args[0] == "-V=full" {
		exitThroughUnitchecker(args, nil)
	}
	flags := flag.NewFlagSet("rangevet", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	selection := settings.RegisterAnalyzers(flags, analyzers)
	for _, a := range extra {
		settings.RegisterOwnFlags(flags, a)
	}
	job := registerJob(flags)
	asJSON := flags.Bool("json", false, "print findings as JSON")
	if args[0] == "-flags" {
		return describe(flags)
	}
	// The go command adds these two itself, so they are not described.
	fix := flags.Bool("fix", false, "")
	diff := flags.Bool("diff", false, "")
	if err := flags.Parse(args); err != nil {
		return err
	}
	tuneCollector()
	config, err := readConfig(flags.Arg(0))
	if err != nil {
		return err
	}

	enabled := selection.Enabled()
	driven := len(job.Analyzers) > 0
	if driven {
		if enabled, err = settings.Lookup(slices.Concat(analyzers, extra), job.Analyzers); err != nil {
			return err
		}
	}
	// Fixes must not reach a package that was not asked for. They are safe from
	// the cache, which keeps them apart.
	writesFiles := *fix && !*diff
	if config.VetxOnly && !writesFiles && (config.local() || job.Everywhere) {
		if err := config.reportFindings(); err != nil {
			return err
		}
	}
	switch {
	case config.VetxOnly:
		enabled = prerequisites(enabled)
	case driven:
		if enabled, err = collect(config, settings.InOrder(enabled)); err != nil {
			return err
		}
	default:
		enabled = settings.InOrder(enabled)
	}
	exitThroughUnitchecker([]string{
		fmt.Sprint("-json=", *asJSON), fmt.Sprint("-fix=", *fix), fmt.Sprint("-diff=", *diff), config.path,
	}, enabled)
	return nil
}

// exitThroughUnitchecker hands over to unitchecker, which takes its options
// from the process's command line only.
func exitThroughUnitchecker(args []string, analyzers []*analysis.Analyzer) {
	os.Args = append(os.Args[:1:1], args...)
	unitchecker.Main(analyzers...)
}

// prerequisites returns the passes that compute facts. Left to itself,
// unitchecker would also run the analyzers and throw their findings away.
func prerequisites(analyzers []*analysis.Analyzer) []*analysis.Analyzer {
	var required []*analysis.Analyzer
	for _, a := range analyzers {
		for _, r := range a.Requires {
			if !slices.Contains(required, r) {
				required = append(required, r)
			}
		}
	}
	return required
}

// describe tells go vet which flags to accept and pass on.
func describe(flags *flag.FlagSet) error {
	type description struct {
		Name  string
		Bool  bool
		Usage string
	}
	var all []description
	flags.VisitAll(func(f *flag.Flag) {
		value, ok := f.Value.(interface{ IsBoolFlag() bool })
		all = append(all, description{f.Name, ok && value.IsBoolFlag(), f.Usage})
	})
	return json.NewEncoder(os.Stdout).Encode(all)
}
