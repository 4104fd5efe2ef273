package bounds

import (
	_ "embed"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/passes/internal/failure"
	"github.com/rangevet/rangevet/passes/internal/finding"
)

//go:embed doc.go
var doc string

// Analyzer reports indices, slice bounds, sizes and shift counts that are out of range.
var Analyzer = finding.NewAnalyzer("bounds", doc, find)

func find(ctx *finding.Context, f *engine.Function) []finding.Finding {
	return failure.Find(ctx, f, func(kind cfa.CheckKind) bool { return kind != cfa.Divide })
}
