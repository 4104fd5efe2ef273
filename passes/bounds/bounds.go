package bounds

import (
	_ "embed"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/failure"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

//go:embed doc.go
var doc string

// Analyzer reports indices, slice bounds, sizes and shift counts that are out of range.
var Analyzer = lint.NewAnalyzer("bounds", doc, find)

func find(ctx *lint.Context, f *engine.Function) []lint.Finding {
	findings := failure.Find(ctx, f, func(kind cfa.CheckKind) bool { return kind != cfa.Divide })
	if len(findings) > 0 && servesSort(f.SSA) {
		return slices.DeleteFunc(findings, func(found lint.Finding) bool { return found.Level == level.Possible })
	}
	return findings
}

// servesSort reports whether fn is a method of sort.Interface or heap.Interface, whose callers keep it in range.
func servesSort(fn *ssa.Function) bool {
	recv := fn.Signature.Recv()
	if recv == nil || !slices.Contains([]string{"Less", "Swap", "Pop"}, fn.Name()) {
		return false
	}
	return !slices.ContainsFunc([]string{"Len", "Less", "Swap"}, func(name string) bool {
		method, _, _ := types.LookupFieldOrMethod(recv.Type(), true, nil, name)
		return method == nil
	})
}
