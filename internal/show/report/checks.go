package report

import (
	"go/token"
	"iter"

	"github.com/rangevet/rangevet/internal/engine"
)

// Checks yields the position, kind and verdict of each run-time check of f.
func Checks(p *engine.Package, f *engine.Function) iter.Seq2[token.Pos, Check] {
	return func(yield func(token.Pos, Check) bool) {
		for _, r := range rows(p, f) {
			if !yield(r.pos, r.Check) {
				return
			}
		}
	}
}
