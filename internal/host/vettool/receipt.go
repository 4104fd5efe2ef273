package vettool

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/suppress"
	"github.com/rangevet/rangevet/internal/host/settings"
)

// ReceiptAnalyzer is the name under which go vet -json prints receipts, each as
// the message of a diagnostic.
const ReceiptAnalyzer = "receipt"

// A Receipt is the whole result for one unit. A clean unit has one too, so that
// the driver can tell it from one whose output was lost.
type Receipt struct {
	Unit
	Dir string // where the package was when it was analysed
	finding.Outcome
}

// A Unit is a package, with or without its test files.
type Unit struct {
	ImportPath string
	Tests      bool
}

// collect returns analyzers that run the given ones, which must be copies that
// run in order, and report a receipt in place of their diagnostics.
func collect(c *config, analyzers []*analysis.Analyzer) ([]*analysis.Analyzer, error) {
	sources, err := overlaidSources(c.Dir)
	if err != nil {
		return nil, err
	}
	sourceName := func(name string) string { return cmp.Or(sources[name], name) }
	isTest := func(name string) bool { return isTestFile(sourceName(name)) }
	receipt := Receipt{Unit: Unit{c.ImportPath, slices.ContainsFunc(c.GoFiles, isTest)}, Dir: c.Dir}

	for _, a := range analyzers {
		run := a.Run
		a.Run = func(pass *analysis.Pass) (any, error) {
			pass.Report = func(d analysis.Diagnostic) { receipt.Findings = append(receipt.Findings, finding.New(pass, d)) }
			return run(pass)
		}
	}
	collector := &analysis.Analyzer{
		Name:     ReceiptAnalyzer,
		Doc:      "hand the findings to the rangevet command",
		Requires: append(slices.Clip(analyzers), suppress.Analyzer),
		Run: func(pass *analysis.Pass) (any, error) {
			receipt.Add(suppress.Outcome(pass))
			receipt.RenameFiles(sourceName)
			data, err := json.Marshal(receipt)
			if err != nil {
				return nil, err
			}
			pass.Report(analysis.Diagnostic{Pos: pass.Files[0].Package, Message: string(data)})
			return nil, nil
		},
	}
	// Unitchecker prints the errors of the listed analyzers only.
	return slices.Concat(prerequisites(analyzers[:1]), analyzers, []*analysis.Analyzer{collector}), nil
}

// overlaidSources maps replacement files back to the sources in dir that they
// stand for. The cache key covers a replacement's contents but not its name, so
// that name must stay out of the receipt.
func overlaidSources(dir string) (map[string]string, error) {
	name := os.Getenv(OverlayEnv)
	if name == "" {
		return nil, nil
	}
	overlay, err := settings.ReadOverlay(name)
	if err != nil {
		return nil, err
	}
	sources := make(map[string]string)
	for source, replacement := range overlay {
		if replacement != "" && filepath.Dir(source) == dir {
			sources[replacement] = source
		}
	}
	return sources, nil
}
