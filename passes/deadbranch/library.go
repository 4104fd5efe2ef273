package deadbranch

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// misreadsLibrary reports whether the condition looks for "nothing there" where the library does not put it.
func (d *verdict) misreadsLibrary() bool {
	operand, limit := d.againstConstant()
	return limit != nil && d.earlier == nil && (d.misreadsSearch(operand, limit) || d.misreadsSplit(measured(operand), limit))
}

// misreadsSearch: a search's -1 is its least result, and does not survive an addition.
//
//	if strings.Index(s, "@") < -1 { return nil }
//	if strings.Index(s, "@")+1 < 0 { return nil }
func (d *verdict) misreadsSearch(operand ssa.Value, limit constant.Value) bool {
	isSearch := func(v ssa.Value) bool { return strings.Contains(textFunction(v), "Index") }
	if sum, ok := operand.(*ssa.BinOp); ok && sum.Op == token.ADD {
		return meansNone(limit) && (isSearch(sum.X) || isSearch(sum.Y))
	}
	return isSearch(operand) && limit.ExactString() == "-1" && d.test.Op != token.EQL && d.test.Op != token.NEQ
}

// misreadsSplit: Split makes one part of an empty text.
//
//	if len(strings.Split(s, ",")) == 0 { return nil }
func (d *verdict) misreadsSplit(parts ssa.Value, limit constant.Value) bool {
	if !strings.HasPrefix(textFunction(parts), "Split") || constant.Compare(limit, token.GTR, constant.MakeInt64(1)) {
		return false
	}
	switch {
	case d.holds && d.onlyProtects():
		return false // It only guards the use of the first part.
	case d.refuses(d.dead), len(d.dead) == 1 && d.complains(d.dead[0]):
		return false // The code that reads the empty part refuses it as well.
	case d.hasCaseForOne(), d.partial && (d.onlyProtects() || !d.letsEmptyPartThrough()):
		return false
	}
	length, known := d.view.Part(parts.(*ssa.Call).Call.Args[0], cfa.Len)
	st := d.view.inv.At(d.branch.True.From)
	return !known || !st.Entails(linear.Lt(linear.Int(0), length))
}

// hasCaseForOne reports whether the condition is a case of a switch that deals with a single part too.
func (d *verdict) hasCaseForOne() bool {
	return d.SwitchTag(d.expr) != nil && slices.ContainsFunc(d.parents[1].(*ast.BlockStmt).List, func(clause ast.Stmt) bool {
		return slices.ContainsFunc(clause.(*ast.CaseClause).List, func(e ast.Expr) bool { return d.isConstant(e, "1") })
	})
}

// letsEmptyPartThrough reports whether the whole condition is known to be false for one empty part.
//
//	if len(parts) == 0 || parts[0] == "none" {
func (d *verdict) letsEmptyPartThrough() bool {
	test, ok := d.leaf.(*ast.BinaryExpr)
	if !ok {
		return false
	}
	length, ok := ast.Unparen(test.X).(*ast.CallExpr)
	if !ok || len(length.Args) != 1 {
		return false
	}
	valueOf := func(e ast.Expr) constant.Value {
		if index, ok := e.(*ast.IndexExpr); ok && sameCode(index.X, length.Args[0]) && d.isConstant(index.Index, "0") {
			return constant.MakeString("")
		} else if sameCode[ast.Expr](e, length) {
			return constant.MakeInt64(1)
		}
		return d.Info.Types[e].Value
	}
	isFalse := func(e ast.Expr) bool {
		test, ok := e.(*ast.BinaryExpr)
		if !ok || isConnective(test) {
			return false
		}
		x, y := valueOf(test.X), valueOf(test.Y)
		return x != nil && y != nil && !constant.Compare(x, test.Op, y)
	}
	return !slices.ContainsFunc(operandsOf(d.whole, token.LOR), func(part ast.Expr) bool {
		return !slices.ContainsFunc(operandsOf(part, token.LAND), isFalse)
	})
}

func (d *verdict) isConstant(e ast.Expr, text string) bool {
	value := d.Info.Types[e].Value
	return value != nil && value.ExactString() == text
}
