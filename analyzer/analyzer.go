// Package analyzer provides the rangevet suite, for any driver of go/analysis.
package analyzer

import (
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/passes/bounds"
	"github.com/rangevet/rangevet/passes/deadbranch"
	"github.com/rangevet/rangevet/passes/divzero"
	"github.com/rangevet/rangevet/passes/overflow"
	"github.com/rangevet/rangevet/passes/uninit"
)

// All returns the analyzers. Each has a flag "level", which is certain, likely (the default) or possible.
func All() []*analysis.Analyzer {
	return []*analysis.Analyzer{bounds.Analyzer, deadbranch.Analyzer, uninit.Analyzer, divzero.Analyzer, overflow.Analyzer}
}
