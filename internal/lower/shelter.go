package lower

import (
	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/effect"
)

// writesByName returns what w writes by way of the package's own functions that it calls by name.
func (l *lowerer) writesByName(w *writer) *effect.Set {
	b := l.blockAt[w.at]
	if w.at > b.head && !l.defersUnseen {
		switch instr := b.Instrs[w.at-b.at(0)].(type) {
		case *ssa.Call:
			return l.pkg.named.OfCall(instr.Common())
		case *ssa.UnOp, *ssa.Go, *ssa.Send, *ssa.Select:
			return new(effect.Set)
		}
	}
	return &w.writes
}
