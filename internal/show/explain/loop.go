package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A loop is a for statement, with or without a range clause.
type loop struct {
	ast.Stmt
	// repeated is where the part that runs on each iteration starts. A range clause's operand is not in it.
	repeated token.Pos
	// head is nil if no cycle of the automaton is known to be this loop.
	head *ssa.BasicBlock
}

func (l *loop) repeats(pos token.Pos) bool {
	if r, ok := l.Stmt.(*ast.RangeStmt); ok && r.X.Pos() <= pos && pos < r.X.End() {
		return false
	}
	return l.repeated <= pos && pos < l.End()
}

// tests reports whether pos is in the condition of l, or in what it ranges over.
func (l *loop) tests(pos token.Pos) bool {
	var test ast.Expr
	switch stmt := l.Stmt.(type) {
	case *ast.ForStmt:
		test = stmt.Cond
	case *ast.RangeStmt:
		test = stmt.X
	}
	return test != nil && test.Pos() <= pos && pos < test.End()
}

// loopsOf returns the loops of f, outer ones first.
func (s source) loopsOf(f *engine.Function) (loops []*loop) {
	root := f.SSA.Syntax()
	if root == nil {
		return nil
	}
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return n == root
		case *ast.ForStmt:
			l := &loop{Stmt: n, repeated: n.Pos()}
			if n.Init != nil {
				l.repeated = n.Init.End()
			}
			loops = append(loops, l)
		case *ast.RangeStmt:
			if n != root {
				loops = append(loops, &loop{Stmt: n, repeated: n.Pos()})
				// The body of a range over a function is a function of its own.
				_, overFunc := typeset.Core(s.Info.TypeOf(n.X)).(*types.Signature)
				return !overFunc
			}
		}
		return true
	})
	findHeads(f, loops)
	return loops
}

// findHeads gives each cycle to the innermost loop that repeats all its expressions and holds the
// loops of its inner cycles. SSA keeps no link from a block to its statement.
func findHeads(f *engine.Function, loops []*loop) {
	order := f.Invariants.Order
	inCycle := func(b, head *ssa.BasicBlock) bool {
		return order.InLoop(int(f.Lowered.Heads[b.Index]), int(f.Lowered.Heads[head.Index]))
	}
	for _, head := range f.SSA.DomPostorder() {
		isRange := strings.HasPrefix(head.Comment, "range")
		if !order.IsHead(int(f.Lowered.Heads[head.Index])) || !isRange && !strings.HasPrefix(head.Comment, "for.") {
			continue
		}
		var positions []token.Pos
		for _, b := range f.SSA.Blocks {
			if inCycle(b, head) {
				positions = append(positions, mentions(b)...)
			}
		}
		for _, inner := range loops {
			if inner.head != nil && inCycle(inner.head, head) {
				positions = append(positions, inner.Pos()-1)
			}
		}
		for _, l := range slices.Backward(loops) {
			if len(positions) > 0 && !slices.ContainsFunc(positions, func(pos token.Pos) bool { return !l.repeats(pos) }) {
				l.head = head
				break
			}
		}
	}
}

// mentions returns the positions of the expressions, other than constants, that b evaluates.
func mentions(b *ssa.BasicBlock) (positions []token.Pos) {
	for _, instr := range b.Instrs {
		if _, ok := instr.(*ssa.DebugRef); ok && instr.Pos().IsValid() {
			positions = append(positions, instr.Pos())
		}
	}
	return positions
}

// loopsAround returns the bounds of the loops around a line, outer ones first.
func (s source) loopsAround(f *engine.Function, line int) (lines []string) {
	if _, isRangeBody := f.SSA.Syntax().(*ast.RangeStmt); isRangeBody {
		if parent := s.Function(f.SSA.Parent()); parent.Err == nil {
			lines = s.loopsAround(parent, line)
		}
	}
	for _, l := range s.loopsOf(f) {
		if s.spans(l, line) {
			lines = append(lines, fmt.Sprintf("the loop at line %d %s", s.line(l.Pos()), s.bound(f, l)))
		}
	}
	return lines
}
