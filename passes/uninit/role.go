package uninit

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/rangevet/rangevet/internal/judge/unset"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A role is what a read does with a zero, in the words of a message.
type role string

const (
	harmless  role = ""
	term      role = "it is an operand"
	factor    role = "it is multiplied"
	mask      role = "it is combined with &"
	size      role = "it is a size"
	loopBound role = "it bounds a loop"
	divisor        = role(unset.Divides)
	mapWrite       = role(unset.Stores)
	called         = role(unset.Calls)
	followed       = role(unset.Follows)
	sent           = role(unset.Sends)
	received       = role(unset.Receives)
	closed         = role(unset.Closes)
)

// failsOnNil reports whether r panics or blocks for a nil.
func (r role) failsOnNil() bool {
	return slices.Contains([]role{mapWrite, called, followed, sent, received, closed}, r)
}

// roleOf returns what the read a does, and the function that it passes its value to for that, or nil.
func (c *checker) roleOf(a *access) (role, *types.Func) {
	if r := use(c.Info, a); r != harmless {
		return r, nil
	}
	call, isArgument := a.parent(0).(*ast.CallExpr)
	index := 0
	if selector, ok := a.parent(0).(*ast.SelectorExpr); ok && c.Info.Selections[selector] != nil && len(c.Info.Selections[selector].Index()) == 1 {
		if call, _ = a.parent(1).(*ast.CallExpr); call != nil && call.Fun != selector {
			call = nil
		}
	}
	if call == nil || lint.ZeroOf(c.Info.TypeOf(a.expr)) != "nil" {
		return harmless, nil
	}
	callee := typeutil.StaticCallee(c.Info, call)
	if callee == nil {
		return harmless, nil
	}
	if isArgument {
		params := callee.Signature().Params()
		index = slices.IndexFunc(call.Args, a.is)
		if index < 0 || index >= params.Len() || !types.Identical(params.At(index).Type().Underlying(), c.Info.TypeOf(a.expr).Underlying()) {
			return harmless, nil
		}
		if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && callee.Signature().Recv() != nil {
			if c.Info.Selections[selector].Kind() != types.MethodVal {
				return harmless, nil
			}
			index++
		}
	}
	if r := unset.RoleIn(c.SSA.Prog.FuncValue(callee), index); r != "" {
		return role(r), callee
	}
	return harmless, nil
}

// inCallee returns the words for a role that the callee with the given name gives a value.
func inCallee[R ~string](r R, callee string) string { return fmt.Sprintf("%s in %s", r, callee) }

// isSelected reports whether the channel operation that a is the operand of is a case of a select, where nil switches it off.
func isSelected(a *access) bool {
	for depth := 1; ; depth++ {
		switch n := a.parent(depth).(type) {
		case *ast.CommClause:
			return n.Comm == a.parent(depth-1)
		case *ast.ExprStmt, *ast.AssignStmt:
		default:
			return false
		}
	}
}

// converted returns the outermost conversion that passes on the number which a reads, and how many nodes up it is.
func converted(info *types.Info, a *access) (e ast.Expr, depth int) {
	for e = a.expr; typeset.Is(typeset.Core(info.TypeOf(e)), types.IsNumeric); depth++ {
		call, ok := a.parent(depth).(*ast.CallExpr)
		if !ok || !info.Types[call.Fun].IsType() {
			break
		}
		e = call
	}
	return e, depth
}

func use(info *types.Info, a *access) role {
	t := typeset.Core(info.TypeOf(a.expr))
	e, depth := converted(info, a)
	is := func(other ast.Expr) bool { return other != nil && ast.Unparen(other) == e }
	switch parent := a.parent(depth).(type) {
	case *ast.BinaryExpr:
		if loop, ok := a.parent(depth + 1).(*ast.ForStmt); ok && typeset.Is(t, types.IsInteger) && loop.Cond == parent && isUpperBound(parent, is) {
			return loopBound
		}
		return operandRole(parent.Op, t, is(parent.Y))
	case *ast.AssignStmt:
		if parent.Tok != token.ASSIGN && parent.Tok != token.DEFINE {
			return operandRole(parent.Tok-token.ADD_ASSIGN+token.ADD, t, is(parent.Rhs[0]))
		}
	case *ast.RangeStmt:
		if is(parent.X) && typeset.Is(t, types.IsInteger) {
			return loopBound
		} else if _, isChannel := t.(*types.Chan); isChannel && is(parent.X) {
			return received
		}
	case *ast.SendStmt:
		if is(parent.Chan) && !isSelected(a) {
			return sent
		}
	case *ast.UnaryExpr:
		if parent.Op == token.ARROW && !isSelected(a) {
			return received
		}
	case *ast.CallExpr:
		if id, ok := parent.Fun.(*ast.Ident); ok && info.Uses[id] == types.Universe.Lookup("close") {
			return closed
		}
		if is(parent.Fun) {
			return called
		}
		if id, ok := parent.Fun.(*ast.Ident); ok && info.Uses[id] == types.Universe.Lookup("make") && len(parent.Args) == 2 {
			if _, slice := typeset.Core(info.TypeOf(parent)).(*types.Slice); slice {
				return size
			}
		}
	case *ast.IndexExpr:
		if _, isMap := t.(*types.Map); isMap && is(parent.X) && (&access{expr: parent, parents: a.parents[:len(a.parents)-1]}).classify() != read {
			return mapWrite
		}
	case *ast.StarExpr:
		return followed
	case *ast.SelectorExpr:
		_, isPointer := t.(*types.Pointer)
		_, isInterface := t.(*types.Interface)
		if selection := info.Selections[parent]; selection != nil && (isInterface || isPointer && selection.Kind() == types.FieldVal) {
			return followed
		}
	}
	return harmless
}

func isUpperBound(test *ast.BinaryExpr, is func(ast.Expr) bool) bool {
	_, fixed := test.X.(*ast.BasicLit)
	return (test.Op == token.LSS || test.Op == token.LEQ) && is(test.Y) && !fixed || test.Op == token.GTR && is(test.X)
}

func operandRole(op token.Token, t types.Type, right bool) role {
	switch {
	case op == token.MUL:
		return factor
	case op == token.AND:
		return mask
	case (op == token.QUO || op == token.REM) && right:
		return divisor
	case slices.Contains([]token.Token{token.ADD, token.SUB, token.QUO, token.REM}, op) && typeset.Is(t, types.IsNumeric):
		return term
	}
	return harmless
}

// isDeliberateCrash reports whether a is part of *p = 0, the traditional way to stop a program at once.
func isDeliberateCrash(a *access) bool {
	_, star := a.parent(0).(*ast.StarExpr)
	stmt, ok := a.parent(1).(*ast.AssignStmt)
	if !star || !ok {
		return false
	}
	literal, ok := stmt.Rhs[0].(*ast.BasicLit)
	return ok && literal.Kind == token.INT && len(literal.Value) == 1
}

// isOperand reports whether a is read for arithmetic or for a call.
func isOperand(a *access) bool {
	switch parent := a.parent(0).(type) {
	case *ast.BinaryExpr:
		return parent.Op.Precedence() > token.EQL.Precedence()
	case *ast.CallExpr:
		// A call in an early return reports a failure, for which the zero will do.
		return !slices.ContainsFunc(a.parents, func(n ast.Node) bool {
			_, ok := n.(*ast.ReturnStmt)
			return ok
		})
	}
	return false
}
