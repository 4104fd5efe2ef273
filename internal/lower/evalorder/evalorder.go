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

	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An Index holds what the syntax of a package says about the order of evaluation.
type Index struct {
	info          *types.Info
	neighbours    map[token.Pos]*Neighbourhood
	premature     []span
	unevaluated   []span
	interruptible []span
}

// NewIndex returns an empty index, to which Note adds.
func NewIndex(info *types.Info) *Index {
	return &Index{info: info, neighbours: map[token.Pos]*Neighbourhood{}}
}

// Note records what matters about n, which the nodes of stack enclose.
func (x *Index) Note(n ast.Node, stack []ast.Node) {
	x.noteEvaluation(n)
	switch n := n.(type) {
	case *ast.AssignStmt:
		if len(n.Rhs) > 1 && slices.ContainsFunc(n.Rhs, x.mayFailLate) {
			x.interruptible = addSpan(x.interruptible, span{n.Pos(), n.TokPos})
		}
	case *ast.CallExpr:
		x.noteOrder(n, n.Lparen, stack)
	case *ast.IndexExpr:
		if !isTarget(n, stack) {
			x.noteOrder(n, n.Lbrack, stack)
		}
	case *ast.SliceExpr:
		x.noteOrder(n, n.Lbrack, stack)
	case *ast.FuncLit:
		x.noteOrder(n, n.Type.Func, stack)
	case *ast.BinaryExpr:
		if (n.Op == token.QUO || n.Op == token.REM || n.Op == token.SHL || n.Op == token.SHR) && x.info.Types[n].Value == nil {
			x.noteOrder(n, n.OpPos, stack)
		}
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			x.noteOrder(n, n.OpPos, stack)
		}
	}
}

// At returns the neighbourhood of the call, receive, check or function literal whose operator is at pos, or nil if all else in its statement comes first.
func (x *Index) At(pos token.Pos) *Neighbourhood { return x.neighbours[pos] }

// Premature reports whether the call at pos is one of some that SSA makes in the wrong order.
func (x *Index) Premature(pos token.Pos) bool { return within(x.premature, pos) }

// Interruptible reports whether pos is in the targets of an assignment that may panic after some of them are stored.
func (x *Index) Interruptible(pos token.Pos) bool { return within(x.interruptible, pos) }

// mayFailLate reports whether e has an operation that may panic, and that the compiler may put off until it stores e.
func (x *Index) mayFailLate(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		isChecked := e.Op == token.QUO || e.Op == token.REM || e.Op == token.SHL || e.Op == token.SHR
		return isChecked && x.info.Types[e.Y].Value == nil || x.mayFailLate(e.X) || x.mayFailLate(e.Y)
	case *ast.UnaryExpr:
		return x.mayFailLate(e.X)
	case *ast.CallExpr:
		return x.info.Types[e.Fun].IsType() && x.mayFailLate(e.Args[0])
	case *ast.SelectorExpr:
		return x.mayFailLate(e.X)
	}
	_, asserts := ast.Unparen(e).(*ast.TypeAssertExpr)
	return asserts
}

// noteEvaluation records an operand that SSA evaluates and Go does not, or that it evaluates too early.
func (x *Index) noteEvaluation(n ast.Node) {
	switch n := n.(type) {
	case *ast.IndexExpr:
		// For a string or an array that is not addressable, SSA makes the calls of the index first.
		if operand := x.info.Types[n.X]; operand.IsValue() && x.hasCall(n.X) && x.hasCall(n.Index) {
			switch typeset.Core(operand.Type).(type) {
			case *types.Slice, *types.Map, *types.Pointer:
			default:
				x.premature = addSpan(x.premature, spanOf(n))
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
