package evalorder

import (
	"go/ast"
	"go/token"
	"slices"
)

// A Neighbourhood is the code that may run before or after one operation.
type Neighbourhood struct {
	statement span
	// ordered lists the parts that may not: the operands, and the other sides of && and ||.
	ordered []span
}

// Has reports whether the code at pos is part of n.
func (n *Neighbourhood) Has(pos token.Pos) bool {
	return n.statement.has(pos) && !slices.ContainsFunc(n.ordered, func(s span) bool { return s.has(pos) })
}

// Statement returns a position that all the neighbourhoods of one statement share.
func (n *Neighbourhood) Statement() token.Pos { return n.statement.pos }

// InStatement reports whether pos is in the same statement as the operation.
func (n *Neighbourhood) InStatement(pos token.Pos) bool { return n.statement.has(pos) }

// noteOrder records the neighbourhood of e, whose operator is at pos.
func (x *Index) noteOrder(e ast.Expr, pos token.Pos, stack []ast.Node) {
	statement, outermost := statementOf(e, stack)
	if statement == spanOf(e) {
		return
	}
	n := &Neighbourhood{statement, []span{spanOf(e)}}
	for _, parent := range stack[outermost:] {
		if logical, ok := parent.(*ast.BinaryExpr); ok && isConnective(logical) {
			other := logical.X
			if pos < logical.OpPos {
				other = logical.Y
			}
			n.ordered = append(n.ordered, spanOf(other))
		}
	}
	x.neighbours[pos] = n
}

// statementOf returns the code around e whose order Go leaves partly open, and the index in stack of its outermost node.
func statementOf(e ast.Expr, stack []ast.Node) (statement span, outermost int) {
	statement, outermost = spanOf(e), len(stack)
	for i, parent := range slices.Backward(stack) {
		whole := spanOf(parent)
		switch parent := parent.(type) {
		case ast.Expr:
			if !isConnective(parent) {
				statement, outermost = whole, i
			}
			continue
		case *ast.AssignStmt:
			// A variable that is only assigned is not loaded.
			if len(parent.Rhs) == 1 && isPlain(parent) && !slices.ContainsFunc(parent.Lhs, isCompound) {
				return statement, outermost
			}
		case *ast.ReturnStmt:
			if whole.pos = parent.Results[0].Pos(); len(parent.Results) == 1 {
				return statement, outermost
			}
		case *ast.RangeStmt:
			if parent.Value == nil || e.Pos() > parent.TokPos {
				return statement, outermost
			}
			whole = span{parent.Key.Pos(), parent.Value.End()}
		case *ast.ValueSpec, *ast.SendStmt:
		default:
			return statement, outermost
		}
		return whole, i
	}
	return statement, outermost
}

func isConnective(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.BinaryExpr:
		return e.Op == token.LAND || e.Op == token.LOR
	case *ast.UnaryExpr:
		return e.Op == token.NOT
	case *ast.ParenExpr:
		return true
	}
	return false
}

func isPlain(stmt *ast.AssignStmt) bool { return stmt.Tok == token.ASSIGN || stmt.Tok == token.DEFINE }

func isCompound(e ast.Expr) bool {
	_, plain := e.(*ast.Ident)
	return !plain
}

// isTarget reports whether e is assigned to with =. Go checks its index last, as it stores.
func isTarget(e ast.Expr, stack []ast.Node) bool {
	stmt, ok := stack[len(stack)-1].(*ast.AssignStmt)
	return ok && isPlain(stmt) && slices.Contains(stmt.Lhs, e)
}
