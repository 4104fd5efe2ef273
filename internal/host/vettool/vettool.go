// Package vettool is the side of rangevet that go vet starts, once for each
// package. It stands in front of unitchecker to work around go vet's cache.
//
// Before Go 1.27 that cache does not record whether a package was vetted for its findings or
// only as a dependency, so a dependency's silence is replayed when the package
// is later asked for. The cure is to decide what to report from the package
// and the flags alone, which the cache key does cover.
package vettool

import (
	"crypto/sha256"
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
	"github.com/rangevet/rangevet/internal/host/toolchain"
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
	goVersion := toolchain.Version(os.Getenv("GOVERSION")) // the go command sets it for its tools
	if args[0] == "-V=full" {
		// Of the two questions that go vet asks first, this one has its errors shown.
		if err := goVersion.CheckReadable(); err != nil {
			return err
		}
		return identify()
	}
	flags := flag.NewFlagSet("rangevet", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	selection := settings.NewSelection(analyzers)
	selection.Register(flags)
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

	enabled := selection.EnabledBut(nil)
	driven := len(job.Analyzers) > 0
	if driven {
		if enabled, err = settings.Lookup(slices.Concat(analyzers, extra), job.Analyzers); err != nil {
			return err
		}
	}
	// Fixes must not reach a package that was not asked for. They are safe from
	// the cache, which keeps them apart.
	writesFiles := *fix && !*diff
	worksAround := goVersion.ConfusesDependencies() && !writesFiles
	// The driver tells the variants of a package apart by their receipts. Plain go vet would print them all.
	avoidsRepeats := worksAround && !driven
	promoted := worksAround && config.VetxOnly && (config.local() || job.Everywhere) && !(avoidsRepeats && config.hasTestVariant())
	if promoted {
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
	if avoidsRepeats {
		if promoted {
			silenceInTestBuilds(enabled)
		}
		enabled = append(enabled, testBuilds)
	}
	// Unitchecker takes its options from the process's command line only.
	os.Args = []string{os.Args[0], fmt.Sprint("-json=", *asJSON), fmt.Sprint("-fix=", *fix), fmt.Sprint("-diff=", *diff), config.path}
	unitchecker.Main(enabled...)
	return nil
}

// identify gives go vet a hash of this binary for its cache keys. Unitchecker's
// own answer starts with the binary's path, in which a space confuses go vet.
func identify() error {
	name, err := os.Executable()
	if err != nil {
		return err
	}
	self, err := os.Open(name)
	if err != nil {
		return err
	}
	defer self.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, self); err != nil {
		return err
	}
	_, err = fmt.Printf("rangevet version devel buildID=%x\n", hash.Sum(nil))
	return err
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
