package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/effect"
	"github.com/rangevet/rangevet/internal/typeset"
)

// Go orders the calls and receives of a statement, but not its loads and checks:
// SSA does those from left to right, and the compiler mostly after the calls.
// A proof must hold either way.

type span struct{ pos, end token.Pos }

func spanOf(n ast.Node) span { return span{n.Pos(), n.End()} }

func (s span) has(pos token.Pos) bool { return s.pos <= pos && pos < s.end }

// within reports whether pos lies in one of some spans, which are sorted and do not overlap.
func within(spans []span, pos token.Pos) bool {
	i, _ := slices.BinarySearchFunc(spans, pos, func(s span, pos token.Pos) int { return int(s.end - 1 - pos) })
	return i < len(spans) && spans[i].has(pos)
}

// addSpan keeps spans fit for within.
func addSpan(spans []span, s span) []span {
	if within(spans, s.pos) {
		return spans
	}
	i, _ := slices.BinarySearchFunc(spans, s, func(a, b span) int { return int(a.pos - b.pos) })
	return slices.Insert(spans, i, s)
}

// A neighbourhood is the code that may run before or after one call or receive.
type neighbourhood struct {
	statement span
	// before lists the parts that certainly come first: the operands, and the left sides of && and ||.
	before []span
}

func (n *neighbourhood) has(pos token.Pos) bool {
	return n.statement.has(pos) && !slices.ContainsFunc(n.before, func(s span) bool { return s.has(pos) })
}

// noteOrder records the neighbourhood of a call or receive, whose operator is at pos.
func (p *Package) noteOrder(e ast.Expr, pos token.Pos, stack []ast.Node) {
	n := neighbourhood{statement: spanOf(e), before: []span{spanOf(e)}}
	for _, parent := range slices.Backward(stack) {
		switch parent := parent.(type) {
		case *ast.BinaryExpr:
			if (parent.Op == token.LAND || parent.Op == token.LOR) && parent.OpPos < pos {
				n.before = append(n.before, spanOf(parent.X))
			}
			n.statement = spanOf(parent)
			continue
		case ast.Expr:
			n.statement = spanOf(parent)
			continue
		case *ast.AssignStmt:
			// A variable that is only assigned is not loaded.
			if len(parent.Rhs) > 1 || parent.Tok != token.ASSIGN && parent.Tok != token.DEFINE || slices.ContainsFunc(parent.Lhs, isCompound) {
				n.statement = spanOf(parent)
			}
		case *ast.ReturnStmt:
			n.statement.pos, n.statement.end = parent.Results[0].Pos(), parent.End()
		case *ast.ValueSpec, *ast.SendStmt:
			n.statement = spanOf(parent)
		}
		break
	}
	if n.statement != spanOf(e) {
		p.neighbours[pos] = &n
	}
}

func isCompound(e ast.Expr) bool {
	_, plain := e.(*ast.Ident)
	return !plain
}

// Unordered reports whether the code at pos may run after the call or receive instr, wherever SSA has put it.
func (p *Package) Unordered(pos token.Pos, instr ssa.Instruction) bool {
	n := p.neighbours[instr.Pos()]
	return n != nil && n.has(pos)
}

// An unordered writer is one that loads of its statement may follow.
type unorderedWriter struct {
	writer
	*neighbourhood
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
		if !w.statement.has(pos) {
			break
		}
		if c == nil {
			if c = l.newCell(addr, typ); l.sizes.shape(typ).form == aggregate && c.threats != (effect.Set{}) {
				c.threats = effect.Everything()
			}
		}
		if l.fuel--; l.fuel < 0 || (implicit || w.has(pos)) && l.mayWrite(&w.writer, c) {
			return true
		}
	}
	return false
}

// noteEvaluation records an operand that SSA evaluates and Go does not, or that it evaluates too early.
func (p *Package) noteEvaluation(n ast.Node) {
	switch n := n.(type) {
	case *ast.IndexExpr:
		// For a string or an array that is not addressable, SSA makes the calls of the index first.
		if operand := p.Info.Types[n.X]; isCompound(n.X) && isCompound(n.Index) && operand.IsValue() && p.hasCall(n.X) && p.hasCall(n.Index) {
			switch typeset.Core(operand.Type).(type) {
			case *types.Slice, *types.Map, *types.Pointer:
			default:
				p.premature = addSpan(p.premature, spanOf(n.Index))
			}
		}
	case *ast.RangeStmt:
		if t := p.Info.TypeOf(n.X); t != nil && n.Value == nil && hasConstantLen(t) && !p.hasCall(n.X) {
			p.unevaluated = addSpan(p.unevaluated, spanOf(n.X))
		}
	case *ast.CallExpr:
		if selector, ok := ast.Unparen(n.Fun).(*ast.SelectorExpr); ok {
			if builtin, ok := p.Info.Uses[selector.Sel].(*types.Builtin); ok && slices.Contains([]string{"Sizeof", "Alignof", "Offsetof"}, builtin.Name()) {
				p.unevaluated = addSpan(p.unevaluated, span{n.Lparen, n.Rparen})
			}
		}
	}
}

// Unevaluated reports whether pos is in an operand that Go does not evaluate.
func (p *Package) Unevaluated(pos token.Pos) bool { return within(p.unevaluated, pos) }

func hasConstantLen(t types.Type) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	_, ok := t.Underlying().(*types.Array)
	return ok
}

// hasCall reports whether e receives or makes a call whose result is not constant.
func (p *Package) hasCall(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if p.Info.Types[n].Value == nil && !p.Info.Types[n.Fun].IsType() {
				return true
			}
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				return true
			}
		}
	}
	return false
}
