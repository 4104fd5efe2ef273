package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/evalorder"
	"github.com/rangevet/rangevet/internal/model/effect"
)

// An unordered writer is one that loads of its statement may follow.
type unorderedWriter struct {
	writer
	*evalorder.Neighbourhood
}

// isOvertaken reports whether a later call of the same statement may write addr before the load at a point is really done.
func (l *lowerer) isOvertaken(addr *term, typ types.Type, at point) bool {
	first, _ := slices.BinarySearchFunc(l.unordered, at, func(w unorderedWriter, at point) int { return int(w.at - at) })
	if first == len(l.unordered) {
		return false
	}
	b := l.blockAt[at]
	rest := b.Instrs[at-b.at(0):]
	i := slices.IndexFunc(rest, func(instr ssa.Instruction) bool { return instr.Pos().IsValid() })
	if i < 0 {
		return false
	}
	// An implicit load, as of an embedded pointer, is somewhere in the statement of what follows it.
	_, spelled := rest[min(1, len(rest)-1)].(*ssa.DebugRef)
	pos, implicit := rest[i].Pos(), i > 0 && !(spelled && rest[1].(*ssa.DebugRef).X == rest[0].(ssa.Value))
	var c *cell
	for _, w := range l.unordered[first:] {
		if !w.InStatement(pos) {
			break
		}
		if c == nil {
			if c = l.newCell(addr, typ); l.sizes.shape(typ).form == aggregate && c.threats != (effect.Set{}) {
				c.threats = effect.Everything()
			}
		}
		if l.fuel--; l.fuel < 0 || (implicit || w.Has(pos)) && l.mayWrite(&w.writer, c) {
			return true
		}
	}
	return false
}
