package uninit

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A variable is a local variable or named result that was declared without a value.
type variable struct {
	*types.Var
	decl *ast.Ident
	// escapes says that something other than the function's own assignments may set it.
	escapes bool
	// accesses lists those of the function itself, and captured the reads of its closures.
	accesses, captured []access
	// shadows lists the := declarations of the same name and type within its scope.
	shadows []shadow
}

// An access is a read or write of a variable or of a field in it.
type access struct {
	// expr is the variable or field, and path its fields after the variable's name, as in ".a.b".
	expr ast.Expr
	path string
	// parents lists the nodes around expr, innermost last, without parentheses.
	parents []ast.Node
	kind    accessKind
}

type accessKind uint8

const (
	read       accessKind = iota
	carry                 // an assignment such as p *= x, which leaves a zero as it is
	taint                 // the same on a float, where it may also give NaN
	accumulate            // an assignment such as n += x, which builds on the old value
	write
)

func (a *access) parent(depth int) ast.Node {
	if depth >= len(a.parents) {
		return nil
	}
	return a.parents[len(a.parents)-1-depth]
}

// sets reports whether a may give a new value to the field with the given path.
func (a *access) sets(path string) bool {
	return a.kind >= taint && (strings.HasPrefix(path+".", a.path+".") || strings.HasPrefix(a.path+".", path+"."))
}

type shadow struct {
	id     *ast.Ident
	stmt   *ast.AssignStmt
	object types.Object
	// closure is the function literal that it is in, if any.
	closure ast.Node
}

// variables returns the variables that a function declares without a value, in source order.
// isBody tells the ranges over functions, whose bodies run as closures.
func variables(ctx *lint.Context, syntax ast.Node, isBody func(*ast.RangeStmt) bool) []*variable {
	var all []*variable
	byObject, byName := map[types.Object]*variable{}, map[string][]*variable{}
	declare := func(names []*ast.Ident) {
		for _, id := range names {
			if obj, ok := ctx.Info.Defs[id].(*types.Var); ok && id.Name != "_" {
				v := &variable{Var: obj, decl: id}
				all, byObject[obj], byName[id.Name] = append(all, v), v, append(byName[id.Name], v)
			}
		}
	}
	signature, body := parts(syntax)
	if signature != nil && signature.Results != nil {
		for _, field := range signature.Results.List {
			declare(field.Names)
		}
	}
	closureOf := func(stack []ast.Node) ast.Node {
		for i, n := range stack {
			loop, isLoop := n.(*ast.RangeStmt)
			if _, literal := n.(*ast.FuncLit); literal || isLoop && i+1 < len(stack) && stack[i+1] == loop.Body && isBody(loop) {
				return n
			}
		}
		return nil
	}
	ast.PreorderStack(body, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.ValueSpec:
			if len(n.Values) == 0 && closureOf(stack) == nil {
				declare(n.Names)
			}
		case *ast.Ident:
			if len(byName[n.Name]) == 0 {
				break
			}
			if v := byObject[ctx.Info.Uses[n]]; v != nil {
				v.add(ctx.Info, n, stack, closureOf(stack) != nil)
			}
			stmt, isAssignment := stack[len(stack)-1].(*ast.AssignStmt)
			for _, v := range byName[n.Name] {
				if inner := ctx.Info.Defs[n]; isAssignment && inner != nil && v.Parent().Contains(n.Pos()) && types.Identical(inner.Type(), v.Type()) {
					v.shadows = append(v.shadows, shadow{n, stmt, inner, closureOf(stack)})
				}
			}
		}
		return true
	})
	return slices.DeleteFunc(all, func(v *variable) bool { return v.escapes })
}

// parts returns the signature, if it has one of its own, and the body of a function's syntax.
func parts(syntax ast.Node) (*ast.FuncType, *ast.BlockStmt) {
	switch syntax := syntax.(type) {
	case *ast.FuncDecl:
		return syntax.Type, syntax.Body
	case *ast.FuncLit:
		return syntax.Type, syntax.Body
	}
	return nil, syntax.(*ast.RangeStmt).Body
}

func (v *variable) add(info *types.Info, id *ast.Ident, stack []ast.Node, inClosure bool) {
	a := access{expr: id}
	a.parents = slices.DeleteFunc(slices.Clone(stack), func(n ast.Node) bool {
		_, paren := n.(*ast.ParenExpr)
		return paren
	})
	for {
		selector, ok := a.parent(0).(*ast.SelectorExpr)
		if !ok || info.Selections[selector] == nil {
			break
		}
		selection := info.Selections[selector]
		_, isStruct := info.TypeOf(a.expr).Underlying().(*types.Struct)
		if selection.Kind() != types.FieldVal {
			_, byPointer := selection.Obj().Type().(*types.Signature).Recv().Type().Underlying().(*types.Pointer)
			_, isPointer := info.TypeOf(a.expr).Underlying().(*types.Pointer)
			v.escapes = v.escapes || byPointer && !isPointer
			break
		}
		if !isStruct {
			break
		}
		// A promoted field has two spellings, which paths cannot tell apart.
		v.escapes = v.escapes || len(selection.Index()) > 1
		a.expr, a.path, a.parents = selector, a.path+"."+selector.Sel.Name, a.parents[:len(a.parents)-1]
	}
	a.kind = a.classify()
	isNotInteger := func(t types.Type) bool { return !typeset.Is(t, types.IsInteger) }
	if a.kind == carry && slices.ContainsFunc(typeset.Of(info.TypeOf(a.expr)), isNotInteger) {
		a.kind = taint
	}
	_, isArray := info.TypeOf(a.expr).Underlying().(*types.Array)
	_, isGeneric := types.Unalias(info.TypeOf(a.expr)).(*types.TypeParam)
	switch parent := a.parent(0).(type) {
	case *ast.UnaryExpr:
		v.escapes = v.escapes || parent.Op == token.AND
	case *ast.IndexExpr, *ast.SliceExpr:
		// The elements of an array are not followed.
		v.escapes = v.escapes || isArray || isGeneric
	}
	if v.escapes = v.escapes || inClosure && a.kind != read; !inClosure {
		v.accesses = append(v.accesses, a)
	} else {
		v.captured = append(v.captured, a)
	}
}

func (a *access) is(e ast.Expr) bool { return e != nil && ast.Unparen(e) == a.expr }

func (a *access) classify() accessKind {
	switch stmt := a.parent(0).(type) {
	case *ast.IncDecStmt:
		return accumulate
	case *ast.RangeStmt:
		if a.is(stmt.Key) || a.is(stmt.Value) {
			return write
		}
	case *ast.AssignStmt:
		i := slices.IndexFunc(stmt.Lhs, a.is)
		switch {
		case i < 0:
		case stmt.Tok != token.ASSIGN && stmt.Tok != token.DEFINE:
			if keepsZero(stmt.Tok - token.ADD_ASSIGN + token.ADD) {
				return carry
			}
			return accumulate
		case len(stmt.Lhs) != len(stmt.Rhs) && mentions(stmt.Rhs[0], a.expr):
			return accumulate
		case len(stmt.Lhs) != len(stmt.Rhs) || !mentions(stmt.Rhs[i], a.expr):
			return write
		case carriesZero(stmt.Rhs[i], a.expr):
			return carry
		default:
			return accumulate
		}
	}
	return read
}

// keepsZero reports whether 0 op x is always 0.
func keepsZero(op token.Token) bool {
	return slices.Contains([]token.Token{token.MUL, token.QUO, token.REM, token.AND, token.AND_NOT, token.SHL, token.SHR}, op)
}

func same(a, b ast.Expr) bool { return types.ExprString(ast.Unparen(a)) == types.ExprString(b) }

func carriesZero(e, zero ast.Expr) bool {
	op, ok := ast.Unparen(e).(*ast.BinaryExpr)
	if !ok {
		return same(e, zero)
	}
	return keepsZero(op.Op) && carriesZero(op.X, zero) || (op.Op == token.MUL || op.Op == token.AND) && carriesZero(op.Y, zero)
}

func mentions(e, part ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n.(type) {
		case *ast.Ident, *ast.SelectorExpr:
			if same(n.(ast.Expr), part) {
				return true
			}
		}
	}
	return false
}
