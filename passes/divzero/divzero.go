package divzero

import (
	_ "embed"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/failure"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

//go:embed doc.go
var doc string

// Analyzer reports integer divisions by zero.
var Analyzer = lint.NewAnalyzer("divzero", doc, find)

func find(ctx *lint.Context, f *engine.Function) []lint.Finding {
	return failure.Find(ctx, f, func(kind cfa.CheckKind) bool { return kind == cfa.Divide })
}
