package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A place is a claim with its surroundings.
type place struct {
	*claim.Claim
	// depth is that of the node, in levels.
	depth int
	// parent is the nearest node around it that is no parenthesis.
	parent ast.Node
	unit   *unit
	// wrappable says that the node can be the argument of a call without changing the program.
	wrappable bool
	// statement, if set, ends only if the check passes, and another may follow it.
	statement ast.Stmt
	// tagged is the switch with a tag of which the node is a case.
	tagged *ast.SwitchStmt
}

// A unit is a statement, or one operand of a condition. Within it Go orders only the calls.
type unit struct {
	// lastCall is the position of its last call or receive.
	lastCall token.Pos
	// unproved lists its checks that may fail.
	unproved []place
}

// overtakes reports whether the compiler may get to c before a check that the automaton has already passed.
// The statement then panics either way, but a claim about a value or a condition need not hold.
func (c *place) overtakes() bool {
	return slices.ContainsFunc(c.unit.unproved, func(check place) bool {
		earlier := check.Step.Block < c.Step.Block || check.Step.Block == c.Step.Block && check.Step.Index < c.Step.Index
		// Calls, and the checks that calls of the probe surround, run from left to right.
		pinned := check.wrappable && check.Kind != claim.Open || check.Check == cfa.Precondition
		return earlier && (check.Pos < c.Node.Pos() && !pinned || c.Node.End() <= check.Pos && (c.wrappable || !pinned))
	})
}

func (r *rewriter) locate(c *claim.Claim, stack []ast.Node) place {
	at := place{Claim: c, depth: levels * len(stack), unit: r.unitOf(c.Node, stack)}
	operand, up := c.Node, len(stack)-1
	for ; isParen(stack[up]); up-- {
		operand = stack[up]
	}
	at.parent = stack[up]
	if _, isCase := at.parent.(*ast.CaseClause); isCase {
		if s, ok := stack[up-2].(*ast.SwitchStmt); ok && s.Tag != nil {
			at.tagged = s
		}
	}

	e, isExpr := c.Node.(ast.Expr)
	_, isTuple := r.Info.TypeOf(e).(*types.Tuple)
	// A call around an operand would read it before the later calls, where the compiler reads it after them.
	// Go/ssa takes the string of s[f()] after the call too, and by then may know more about it.
	_, indexed := at.parent.(*ast.IndexExpr)
	movable := at.unit.lastCall < c.Node.End() || c.IsValue() && !c.InMemory && !indexed || c.IsCheck() && c.Check == cfa.Precondition
	at.wrappable = isExpr && !isTuple && movable && !isAssigned(operand, at.parent) && !r.takesTypeFromContext(e) && !r.mayBeSkipped(c.Node, stack)

	holder := up
	if isExpr {
		holder--
	}
	switch stack[holder].(type) {
	case *ast.BlockStmt, *ast.CaseClause:
		switch s := append(stack[:len(stack):len(stack)], c.Node)[holder+1].(type) {
		case *ast.AssignStmt, *ast.IncDecStmt, *ast.ExprStmt:
			at.statement = s.(ast.Stmt)
		}
	}
	if c.IsCheck() && !c.IsProved() && !r.mayBeSkipped(c.Node, stack) {
		at.unit.unproved = append(at.unit.unproved, at)
	}
	return at
}

func isParen(n ast.Node) bool {
	_, ok := n.(*ast.ParenExpr)
	return ok
}

func isConnective(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.UnaryExpr:
		return n.Op == token.NOT
	case *ast.BinaryExpr:
		return n.Op == token.LAND || n.Op == token.LOR
	}
	return isParen(n)
}

func (r *rewriter) unitOf(n ast.Node, stack []ast.Node) *unit {
	path := append(slices.Clone(stack), n)
	top := len(path) - 1
	for ; top > 0; top-- {
		_, isStmt := path[top].(ast.Stmt)
		if _, isSpec := path[top].(ast.Spec); isStmt || isSpec {
			break
		}
	}
	switch path[top].(type) {
	case *ast.RangeStmt:
		// The key and the value are assigned together.
		if loop := path[top].(*ast.RangeStmt); path[top+1] == loop.X || loop.Value == nil {
			top++
		}
	case *ast.IfStmt, *ast.ForStmt, *ast.CaseClause, *ast.SwitchStmt:
		for top++; top < len(path)-1 && isConnective(path[top]); top++ {
		}
	}
	root := path[top]
	if r.units[root] == nil {
		u := new(unit)
		ast.Inspect(root, func(n ast.Node) bool {
			if r.mayWrite(n) {
				u.lastCall = max(u.lastCall, n.Pos())
			}
			_, isLiteral := n.(*ast.FuncLit)
			return !isLiteral
		})
		r.units[root] = u
	}
	return r.units[root]
}

// mayWrite reports whether n is a call or a receive that can change a variable.
func (r *rewriter) mayWrite(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.UnaryExpr:
		return n.Op == token.ARROW
	case *ast.CallExpr:
		name := r.builtin(n)
		return !r.Info.Types[n.Fun].IsType() && (name == "" || name == "append" || name == "copy")
	}
	return false
}

// builtin returns the name of the built-in function that a call calls, or "".
func (r *rewriter) builtin(call *ast.CallExpr) string {
	fun := ast.Unparen(call.Fun)
	if qualified, ok := fun.(*ast.SelectorExpr); ok {
		fun = qualified.Sel
	}
	if id, ok := fun.(*ast.Ident); ok {
		if b, ok := r.Info.Uses[id].(*types.Builtin); ok {
			return b.Name()
		}
	}
	return ""
}

func isAssigned(n, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		return slices.ContainsFunc(parent.Lhs, func(e ast.Expr) bool { return e == n })
	case *ast.RangeStmt:
		return parent.Key == n || parent.Value == n
	case *ast.IncDecStmt:
		return true
	}
	return false
}

// isRead reports whether e stands for the value of a variable, and not for its name or address.
func (r *rewriter) isRead(e ast.Expr, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.SelectorExpr:
		return false
	case *ast.UnaryExpr:
		if parent.Op == token.AND {
			return false
		}
	}
	tv, recorded := r.Info.Types[e]
	return recorded && tv.IsValue() && tv.Value == nil && !tv.IsNil()
}

// takesTypeFromContext reports whether e holds a shift of a constant, like 1<<n, whose type a call around e could change.
func (r *rewriter) takesTypeFromContext(e ast.Expr) bool {
	loose := func(e ast.Expr) bool { return r.Info.Types[e].Value != nil || r.takesTypeFromContext(e) }
	if r.Info.Types[e].Value != nil {
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return r.takesTypeFromContext(e.X)
	case *ast.BinaryExpr:
		return loose(e.X) && (e.Op == token.SHL || e.Op == token.SHR || loose(e.Y))
	}
	return false
}

// mayBeSkipped reports whether n lies in an operand that Go does not evaluate unless it holds a call.
func (r *rewriter) mayBeSkipped(n ast.Node, stack []ast.Node) bool {
	return slices.ContainsFunc(stack, func(outer ast.Node) bool {
		switch outer := outer.(type) {
		case *ast.RangeStmt:
			return outer.X.Pos() <= n.Pos() && n.End() <= outer.X.End() && typeset.Array(r.Info.TypeOf(outer.X)) != nil
		case *ast.CallExpr:
			return slices.Contains([]string{"Sizeof", "Alignof", "Offsetof"}, r.builtin(outer))
		}
		return false
	})
}
