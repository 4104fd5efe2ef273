package instrument

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// assertInvariant reads all the members of an invariant where the program reads one of them.
func (r *rewriter) assertInvariant(at place, id int) bool {
	e := at.Node.(ast.Expr)
	members := make([]string, len(at.Invariant.Members))
	for i, m := range at.Invariant.Members {
		operand, typ := r.sibling(e, m)
		if typ == nil || m.Measure.Kind != 0 || typeset.Core(typ) == nil {
			return false
		}
		function := map[cfa.Part]string{cfa.Value: "Number", cfa.Len: "Length", cfa.Cap: "Capacity"}[m.Part]
		if typeset.Is(typeset.Core(typ), types.IsString) {
			function = "TextLength"
		}
		members[i] = fmt.Sprintf("%s.%s(%s)", alias, function, operand)
	}
	if !at.wrappable || !r.isRead(e, at.parent) {
		return false
	}
	r.wrap(e, at.depth+1, call("Holds", id)+at.Invariant.Cond.Format(func(v linear.Var) string { return members[v] })+", ", ")")
	return true
}

// sibling returns the source and the type of a member of the struct or package that e is one of. The type is nil if that takes more than names.
func (r *rewriter) sibling(e ast.Expr, m record.Member) (source string, typ types.Type) {
	switch e := e.(type) {
	case *ast.Ident:
		if v, ok := r.Info.Uses[e].(*types.Var); ok && e.Name == m.Name && v.Kind() == types.PackageVar {
			return e.Name, v.Type()
		}
	case *ast.SelectorExpr:
		selection := r.Info.Selections[e]
		if selection == nil || len(selection.Index()) > 1 || !isChainOfNames(e.X) {
			break
		}
		if field, _, _ := types.LookupFieldOrMethod(selection.Recv(), true, selection.Obj().Pkg(), m.Name); field != nil {
			return types.ExprString(e.X) + "." + m.Name, field.Type()
		}
	}
	return "", nil
}

func isChainOfNames(e ast.Expr) bool {
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return isChainOfNames(selector.X)
	}
	_, ok := e.(*ast.Ident)
	return ok
}
