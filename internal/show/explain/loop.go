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
	"github.com/rangevet/rangevet/internal/infer/loopbound"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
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

// bound says how often l can run, from each time that it is entered.
func (s source) bound(f *engine.Function, l *loop) string {
	const unbounded = "has no known bound"
	r, isRange := l.Stmt.(*ast.RangeStmt)
	switch {
	case l.head == nil && neverRepeats(f, l):
		return "runs at most once"
	case isRange && typeset.Is(s.Info.TypeOf(r.X), types.IsString):
		// The automaton does not say that such a loop advances, but the language does.
		return "runs at most len(" + text(r.X) + ") times"
	case l.head == nil && isRange && s.Info.Types[r.X].Value != nil:
		return "runs at most " + text(r.X) + " times"
	case l.head == nil:
		return unbounded
	}
	cycle := loopbound.Loop{Head: f.Lowered.Heads[l.head.Index], Starts: starts(f, l)}
	b, err := loopbound.Find(f.Lowered.Automaton, cycle, f.Options(f.Lowered))
	switch most, _ := b.Max.Int64(); {
	case err != nil:
		return unbounded + ": " + err.Error()
	case b.Formula == nil && b.Max.IsInf():
		return unbounded
	case b.Formula == nil && !b.Modest():
		return unbounded + " below " + b.Max.String()
	case b.Modest() && most == 0:
		return "never runs"
	case b.Modest() && most == 1 && !b.UnlessOverflow:
		return "runs at most once"
	case b.UnlessOverflow:
		return "runs at most " + formatBound(f.Lowered.Automaton, b) + " times, unless its arithmetic overflows"
	}
	return "runs at most " + formatBound(f.Lowered.Automaton, b) + " times"
}

// neverRepeats reports whether the body of l has code in f, and none of it in a cycle.
func neverRepeats(f *engine.Function, l *loop) (found bool) {
	for _, b := range f.SSA.Blocks {
		if slices.ContainsFunc(mentions(b), l.repeats) {
			if found = true; f.Invariants.Order.Innermost(int(f.Lowered.Heads[b.Index])) >= 0 {
				return false
			}
		}
	}
	return found
}

// starts returns the edges on which the condition of l lets an iteration begin. A loop that tests last, or not at all, has none.
func starts(f *engine.Function, l *loop) (edges []*cfa.Edge) {
	plain, isPlain := l.Stmt.(*ast.ForStmt)
	if !strings.HasSuffix(l.head.Comment, ".loop") || isPlain && (plain.Cond == nil || l.head.Comment != "for.loop") {
		return nil
	}
	head := int(f.Lowered.Heads[l.head.Index])
	// The operands of && and || have blocks of their own.
	for tests := []*ssa.BasicBlock{l.head}; len(tests) > 0; tests = tests[1:] {
		out := f.Lowered.Locs[f.Lowered.Heads[tests[0].Index]].Out
		for _, b := range f.Lowered.Branches {
			if b.If.Block() == tests[0] {
				out = []*cfa.Edge{b.True, b.False}
			}
		}
		for i, next := range tests[0].Succs {
			switch {
			case !f.Invariants.Order.InLoop(int(f.Lowered.Heads[next.Index]), head):
			case !strings.HasPrefix(next.Comment, "cond.") && !strings.HasPrefix(next.Comment, "binop."):
				edges = append(edges, out[i])
			case !slices.Contains(tests, next):
				tests = append(tests, next)
			}
		}
	}
	return edges
}

// formatBound prefers a number to a formula in values that the function itself computes.
func formatBound(a *cfa.Automaton, b loopbound.Bound) string {
	f := b.Formula
	if f == nil || b.Modest() && slices.ContainsFunc(f.Room.Terms(), func(t linear.Term) bool {
		return a.Vars[t.Var].Source == cfa.Computed && a.Vars[t.Var].Part != cfa.Len
	}) {
		return b.Max.String()
	}
	formula := f.Room.Format(func(v linear.Var) string { return operand(a.Name(v)) })
	v, _ := f.Room.Shifted()
	switch alone := f.Room == linear.Of(v); {
	case f.Stride > 1 && alone:
		formula = fmt.Sprintf("%s/%d", formula, f.Stride)
	case f.Stride > 1:
		formula = fmt.Sprintf("(%s)/%d", formula, f.Stride)
	case alone:
		formula = a.Name(v)
	}
	if f.Least > 0 {
		formula = fmt.Sprintf("max(%s, %d)", formula, f.Least)
	}
	if b.Modest() {
		formula = fmt.Sprintf("min(%s, %v)", formula, b.Max)
	}
	return formula
}
