package divzero

import (
	_ "embed"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/passes/internal/failure"
	"github.com/rangevet/rangevet/passes/internal/finding"
)

//go:embed doc.go
var doc string

// Analyzer reports integer divisions by zero.
var Analyzer = finding.NewAnalyzer("divzero", doc, find)

func find(ctx *finding.Context, f *engine.Function) []finding.Finding {
	return failure.Find(ctx, f, func(kind cfa.CheckKind) bool { return kind == cfa.Divide })
}
