package uninit

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A role is what a read does with a zero.
type role string

const (
	harmless  role = ""
	factor    role = "is multiplied"
	mask      role = "is combined with &"
	divisor   role = "is a divisor"
	size      role = "is a size"
	loopBound role = "bounds a loop"
	mapWrite  role = "an entry is stored in it"
	called    role = "is called"
	followed  role = "is dereferenced"
)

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
		return operandRole(parent.Op, is(parent.Y))
	case *ast.AssignStmt:
		if parent.Tok != token.ASSIGN && parent.Tok != token.DEFINE {
			return operandRole(parent.Tok-token.ADD_ASSIGN+token.ADD, is(parent.Rhs[0]))
		}
	case *ast.RangeStmt:
		if is(parent.X) && typeset.Is(t, types.IsInteger) {
			return loopBound
		}
	case *ast.CallExpr:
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

func operandRole(op token.Token, right bool) role {
	switch {
	case op == token.MUL:
		return factor
	case op == token.AND:
		return mask
	case (op == token.QUO || op == token.REM) && right:
		return divisor
	}
	return harmless
}

// misused reports a zero that makes no sense in its role.
func (c *checker) misused(h *history, a *access) *lint.Finding {
	r := use(c.Info, a)
	operand, _ := converted(c.Info, a)
	panics := r == divisor && typeset.Is(typeset.Core(c.Info.TypeOf(operand)), types.IsInteger) || r == mapWrite || r == called || r == followed
	switch {
	case r == harmless || r == followed && isDeliberateCrash(a):
		return nil
	case panics:
	case h.isZeroOnPurpose() || h.accumulates() || c.InTest(a.expr.Pos()) && len(h.writes) > 0:
		return nil
	case r == divisor && c.InTest(a.expr.Pos()):
		return nil // A test divides floats by zero to make an infinity.
	case r == mask && !c.isCarried(h, a):
		return nil
	}
	found := &lint.Finding{Level: level.Likely, Panics: panics}
	// A deferred call is made only if the function ends.
	if _, deferred := a.parent(1).(*ast.DeferStmt); panics && !(r == called && deferred) {
		found.Level = level.Certain
	}
	found.Cause = lint.Because(h.decl.Pos(), "line %d declares %s without a value", c.Line(h.decl.Pos()), h.Name())
	if r != mapWrite {
		r = "it " + r
	}
	found.Message = fmt.Sprintf("%s, and %s before anything sets it", found.Cause.Message, r)
	return found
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

// isCarried reports whether the read a is part of an assignment back to the same variable.
func (c *checker) isCarried(h *history, a *access) bool {
	return slices.ContainsFunc(h.accesses, func(other access) bool {
		return other.kind == carry && other.path == a.path && slices.Contains(a.parents, other.parent(0))
	})
}

func (h *history) isZeroOnPurpose() bool {
	name := strings.ToLower(h.Name())
	return slices.ContainsFunc([]string{"zero", "empty", "blank", "nil", "none", "null"}, func(word string) bool { return strings.Contains(name, word) })
}

// shadowed reports a := that comes before the read and was meant to set its variable.
func (c *checker) shadowed(h *history, a *access, at place) *lint.Finding {
	_, returned := a.parent(0).(*ast.ReturnStmt)
	if a.kind > taint || returned && len(h.writes) > 0 || h.accumulates() {
		return nil
	}
	return c.blameShadow(h, a.expr.Pos(), at)
}

func (c *checker) blameShadow(h *history, pos token.Pos, at place) *lint.Finding {
	for _, s := range h.shadows {
		comesBefore := s.closure != nil && s.closure.End() <= pos || s.closure == nil && c.flow().follows(at, h.declared, []place{c.flow().at(s.id)}, false)
		ownOperand := s.stmt.Pos() <= pos && pos < s.stmt.End()
		if comesBefore && !ownOperand && !c.isHandled(s) {
			found := &lint.Finding{Level: level.Likely, Fix: func() *lint.Fix { return c.assignInstead(h, s) }}
			found.Cause = lint.Because(s.id.Pos(), "the := at line %d declares another %s", c.Line(s.id.Pos()), h.Name())
			found.Message = found.Cause.Message
			return found
		}
	}
	return nil
}

// isHandled reports whether the function returns the inner variable, or leaves when it is set, so that the outer zero is right.
func (c *checker) isHandled(s shadow) bool {
	_, body := parts(c.f.SSA.Syntax())
	uses := func(n ast.Node) bool {
		for n := range ast.Preorder(n) {
			if id, ok := n.(*ast.Ident); ok && c.Info.Uses[id] == s.object {
				return true
			}
		}
		return false
	}
	_, inLiteral := s.closure.(*ast.FuncLit)
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.ReturnStmt:
			if (!inLiteral || isError(s.object.Type())) && uses(n) {
				return true
			}
		case *ast.IfStmt:
			if n.Init == s.stmt && typeset.Is(s.object.Type().Underlying(), types.IsBoolean) {
				return true
			}
			test, ok := n.Cond.(*ast.BinaryExpr)
			if ok && test.Op == token.NEQ && isError(s.object.Type()) && uses(test.X) && !endsInBreak(n.Body) {
				return true
			}
		}
	}
	return false
}

func isError(t types.Type) bool { return t == types.Universe.Lookup("error").Type() }

func endsInBreak(body *ast.BlockStmt) bool {
	if len(body.List) == 0 {
		return false
	}
	branch, ok := body.List[len(body.List)-1].(*ast.BranchStmt)
	return ok && branch.Tok == token.BREAK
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

// setTooLate reports a computation from a number or string whose assignments all come after it.
func (c *checker) setTooLate(h *history, a *access, at place) *lint.Finding {
	if !isOperand(a) || h.accumulates() || h.isZeroOnPurpose() || c.InTest(a.expr.Pos()) || !typeset.Is(h.typ.Underlying(), types.IsNumeric|types.IsString) {
		return nil
	}
	i := slices.IndexFunc(h.places, func(p place) bool { return c.flow().follows(p, h.declared, []place{at}, false) })
	if i < 0 || h.writes[i].path != h.path {
		return nil
	}
	pos := h.writes[i].expr.Pos()
	found := &lint.Finding{Level: level.Likely, Cause: lint.Because(pos, "it is set only later, at line %d", c.Line(pos))}
	found.Message = found.Cause.Message
	if c.isFirstValue(a) {
		found.Level = level.Possible
	}
	return found
}

// isFirstValue reports whether zero is a natural value to start with where a
// reads it: as a plain argument, or as the offset in an index or a slice bound.
//
//	page, next := list(cursor)
//	header := packet[at : at+4]
func (c *checker) isFirstValue(a *access) bool {
	_, depth := converted(c.Info, a)
	switch parent := a.parent(depth).(type) {
	case *ast.CallExpr:
		return !c.isTest(parent, a, depth)
	case *ast.BinaryExpr:
		switch a.parent(depth + 1).(type) {
		case *ast.IndexExpr, *ast.SliceExpr:
			return parent.Op == token.ADD
		}
		return false
	}
	return true // It is only converted.
}

// isTest reports whether a call, which is depth nodes above a, asks a question about its argument for a condition.
//
//	if strings.HasPrefix(name, ".") {
//	if isValid(name) {
func (c *checker) isTest(call *ast.CallExpr, a *access, depth int) bool {
	asks := len(call.Args) == 1 && typeset.Is(typeset.Core(c.Info.TypeOf(call)), types.IsBoolean)
	switch callee := typeutil.Callee(c.Info, call).(type) {
	case *types.Builtin:
		asks = callee.Name() == "len"
	case *types.Func:
		asks = asks || callee.Pkg() != nil && callee.Signature().Recv() == nil && slices.Contains([]string{"strings", "slices"}, callee.Pkg().Path())
	}
	for ; asks; depth++ {
		switch a.parent(depth + 1).(type) {
		case *ast.UnaryExpr, *ast.BinaryExpr:
		case *ast.IfStmt, *ast.ForStmt, *ast.SwitchStmt, *ast.CaseClause:
			return true
		default:
			return false
		}
	}
	return false
}

// forgottenResult reports a named result that a function returns without ever setting it, though it computes such a value.
func (c *checker) forgottenResult(h *history) *lint.Finding {
	_, body := parts(c.f.SSA.Syntax())
	if len(body.List) == 0 {
		return nil
	}
	last, ok := body.List[len(body.List)-1].(*ast.ReturnStmt)
	if !ok || !c.returns(last, h) || c.flow().places[last.Pos()].block == nil || !c.flow().isReachable(c.flow().places[last.Pos()]) {
		return nil
	}
	found := c.blameShadow(h, last.Pos(), c.flow().places[last.Pos()])
	if found == nil {
		computed := c.computedInstead(h, body)
		if computed == nil || isError(h.typ) || typeset.Is(h.typ.Underlying(), types.IsBoolean) {
			return nil
		}
		found = &lint.Finding{Level: level.Likely}
		found.Cause = lint.Because(computed.Pos(), "nothing sets it, though line %d computes %s", c.Line(computed.Pos()), computed.Name)
		found.Message = found.Cause.Message
	}
	found.Pos, found.End = last.Pos(), last.End()
	found.Message = fmt.Sprintf("the result %s is always %s here: %s", h.Name(), zeroOf(h.typ), found.Message)
	return found
}

// returns reports whether stmt returns the named result itself.
func (c *checker) returns(stmt *ast.ReturnStmt, h *history) bool {
	return len(stmt.Results) == 0 || slices.ContainsFunc(stmt.Results, func(e ast.Expr) bool {
		id, ok := e.(*ast.Ident)
		return ok && c.Info.Uses[id] == h.Var
	})
}

// computedInstead returns an assignment that updates a local variable of the result's
// type, provided that no return statement gives the result a value of its own.
func (c *checker) computedInstead(h *history, body *ast.BlockStmt) (computed *ast.Ident) {
	index := slices.Index(slices.Collect(c.f.SSA.Signature.Results().Variables()), h.Var)
	given := false
	ast.PreorderStack(body, nil, func(n ast.Node, stack []ast.Node) bool {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt:
			given = given || !c.returns(n, h) && (len(n.Results) <= index || !c.isZero(n.Results[index]))
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		}
		if len(targets) != 1 || computed != nil {
			return true
		}
		_, counter := stack[len(stack)-1].(*ast.ForStmt)
		id, _ := targets[0].(*ast.Ident)
		if id == nil {
			return true
		}
		if v, ok := c.Info.ObjectOf(id).(*types.Var); ok && !counter && c.computes(n, id) && v.Kind() == types.LocalVar && types.Identical(v.Type(), h.typ) {
			computed = id
		}
		return true
	})
	if given {
		return nil
	}
	return computed
}

// computes reports whether stmt updates target, or declares it from a computation.
func (c *checker) computes(stmt ast.Node, target *ast.Ident) bool {
	if c.Info.Defs[target] == nil {
		return true
	}
	_, basic := c.Info.TypeOf(target).Underlying().(*types.Basic)
	switch value := stmt.(*ast.AssignStmt).Rhs[0].(type) {
	case *ast.BinaryExpr, *ast.CallExpr:
		return basic && c.Info.Types[value].Value == nil
	}
	return false
}

func (c *checker) isZero(e ast.Expr) bool {
	tv := c.Info.Types[e]
	return tv.IsNil() || tv.Value != nil && slices.Contains([]string{"0", `""`, "false"}, tv.Value.String())
}
