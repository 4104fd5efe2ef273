package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/evalorder"
	"github.com/rangevet/rangevet/internal/model/effect"
)

// An unordered writer is a call or receive that the loads of its statement may come before or after.
type unorderedWriter struct {
	writer
	*evalorder.Neighbourhood
	pos token.Pos
}

// writersAround yields the unordered writers of the statement that holds pos, whose instruction is at a point.
func (l *lowerer) writersAround(pos token.Pos, at point) iter.Seq[*unorderedWriter] {
	return func(yield func(*unorderedWriter) bool) {
		next, _ := slices.BinarySearchFunc(l.unordered, at, func(w unorderedWriter, at point) int { return int(w.at - at) })
		for _, way := range [...]struct{ start, step int }{{next, 1}, {next - 1, -1}} {
			for i := way.start; 0 <= i && i < len(l.unordered) && l.unordered[i].InStatement(pos); i += way.step {
				if !yield(&l.unordered[i]) {
					return
				}
			}
		}
	}
}

// isOvertaken reports whether a call of the same statement may write addr, and Go may make the load at a point on either side of it.
func (l *lowerer) isOvertaken(addr *term, typ types.Type, at point) bool {
	if len(l.unordered) == 0 {
		return false
	}
	b := l.blockAt[at]
	rest := b.Instrs[at-b.at(0):]
	i := slices.IndexFunc(rest, func(instr ssa.Instruction) bool { return instr.Pos().IsValid() })
	if i < 0 {
		return false
	}
	var syntax ast.Expr
	if ref, ok := rest[min(1, len(rest)-1)].(*ssa.DebugRef); ok && ref.X == rest[0].(ssa.Value) {
		syntax = ref.Expr
	}
	// An implicit load, as of an embedded pointer, is somewhere in the statement of what follows it.
	pos, implicit := rest[i].Pos(), i > 0 && syntax == nil
	var c *cell
	for w := range l.writersAround(pos, at) {
		if c == nil {
			if c = l.newCell(addr, typ); l.sizes.shape(typ).form == aggregate && c.threats != (effect.Set{}) {
				c.threats = effect.Everything()
			}
		}
		isOperand := syntax != nil && syntax.Pos() <= w.pos && w.pos < syntax.End()
		if l.fuel--; l.fuel < 0 || !isOperand && (implicit || w.Has(pos)) && l.mayWrite(&w.writer, c) {
			return true
		}
	}
	return false
}

// copiesAtUnknownTime reports whether a call of the same statement may change the bytes that a conversion copies.
func (l *lowerer) copiesAtUnknownTime(conversion *ssa.Convert) bool {
	source := l.term(conversion.X)
	if l.shapeOf(source).form == text {
		return false
	}
	threats := elementThreats(source)
	for w := range l.writersAround(conversion.Pos(), l.place(conversion)) {
		if w.Has(conversion.Pos()) && w.writes.Overlaps(&threats) {
			return true
		}
	}
	return false
}
