// Package evalorder finds where Go may evaluate code in another order than SSA does.
//
// Go orders the calls and receives of a statement, but not its loads and checks:
// SSA does those from left to right, and the compiler mostly after the calls.
// A proof must hold either way.
package evalorder

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An Index holds what the syntax of a package says about the order of evaluation.
type Index struct {
	info        *types.Info
	neighbours  map[token.Pos]*Neighbourhood
	premature   []span
	unevaluated []span
}

// NewIndex returns an empty index, to which Note adds.
func NewIndex(info *types.Info) *Index {
	return &Index{info: info, neighbours: map[token.Pos]*Neighbourhood{}}
}

// Note records what matters about n, which the nodes of stack enclose.
func (x *Index) Note(n ast.Node, stack []ast.Node) {
	x.noteEvaluation(n)
	switch n := n.(type) {
	case *ast.CallExpr:
		x.noteOrder(n, n.Lparen, stack)
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			x.noteOrder(n, n.OpPos, stack)
		}
	}
}

// Around returns the neighbourhood of a call or receive, or nil if it is alone in its statement.
func (x *Index) Around(instr ssa.Instruction) *Neighbourhood { return x.neighbours[instr.Pos()] }

// Premature reports whether SSA makes the call at pos before one that Go makes first.
func (x *Index) Premature(pos token.Pos) bool { return within(x.premature, pos) }

// InStatement reports whether pos is in the same statement as the call or receive.
func (n *Neighbourhood) InStatement(pos token.Pos) bool { return n.statement.has(pos) }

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

// A Neighbourhood is the code that may run before or after one call or receive.
type Neighbourhood struct {
	statement span
	// before lists the parts that certainly come first: the operands, and the left sides of && and ||.
	before []span
}

// Has reports whether the code at pos is part of n.
func (n *Neighbourhood) Has(pos token.Pos) bool {
	return n.statement.has(pos) && !slices.ContainsFunc(n.before, func(s span) bool { return s.has(pos) })
}

// noteOrder records the neighbourhood of a call or receive, whose operator is at pos.
func (x *Index) noteOrder(e ast.Expr, pos token.Pos, stack []ast.Node) {
	n := Neighbourhood{statement: spanOf(e), before: []span{spanOf(e)}}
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
		x.neighbours[pos] = &n
	}
}

func isCompound(e ast.Expr) bool {
	_, plain := e.(*ast.Ident)
	return !plain
}

// Unordered reports whether the code at pos may run after the call or receive instr, wherever SSA has put it.
func (x *Index) Unordered(pos token.Pos, instr ssa.Instruction) bool {
	n := x.neighbours[instr.Pos()]
	return n != nil && n.Has(pos)
}

// noteEvaluation records an operand that SSA evaluates and Go does not, or that it evaluates too early.
func (x *Index) noteEvaluation(n ast.Node) {
	switch n := n.(type) {
	case *ast.IndexExpr:
		// For a string or an array that is not addressable, SSA makes the calls of the index first.
		if operand := x.info.Types[n.X]; isCompound(n.X) && isCompound(n.Index) && operand.IsValue() && x.hasCall(n.X) && x.hasCall(n.Index) {
			switch typeset.Core(operand.Type).(type) {
			case *types.Slice, *types.Map, *types.Pointer:
			default:
				x.premature = addSpan(x.premature, spanOf(n.Index))
			}
		}
	case *ast.RangeStmt:
		if t := x.info.TypeOf(n.X); t != nil && n.Value == nil && hasConstantLen(t) && !x.hasCall(n.X) {
			x.unevaluated = addSpan(x.unevaluated, spanOf(n.X))
		}
	case *ast.CallExpr:
		if selector, ok := ast.Unparen(n.Fun).(*ast.SelectorExpr); ok {
			if builtin, ok := x.info.Uses[selector.Sel].(*types.Builtin); ok && slices.Contains([]string{"Sizeof", "Alignof", "Offsetof"}, builtin.Name()) {
				x.unevaluated = addSpan(x.unevaluated, span{n.Lparen, n.Rparen})
			}
		}
	}
}

// Unevaluated reports whether pos is in an operand that Go does not evaluate.
func (x *Index) Unevaluated(pos token.Pos) bool { return within(x.unevaluated, pos) }

func hasConstantLen(t types.Type) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	_, ok := t.Underlying().(*types.Array)
	return ok
}

// hasCall reports whether e receives or makes a call whose result is not constant.
func (x *Index) hasCall(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.CallExpr:
			if x.info.Types[n].Value == nil && !x.info.Types[n.Fun].IsType() {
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
