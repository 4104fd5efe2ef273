package witness

import (
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A goal is one way to fail a check.
type goal struct {
	cond int
	// fails is what the run must satisfy, and bad what the code must be seen to bring about.
	fails, bad linear.Cond
	// byLen says that bad compares a slice bound with the length, and not the capacity.
	byLen bool
}

func (g goal) require(p *path, at cfa.Point) bool {
	op, overflow := at.Op().(*cfa.Assign)
	if !overflow {
		return p.assume(g.fails)
	}
	exact := p.New(interval.Top())
	return p.assignExactly(binding{unknown: exact, bound: true}, op) && p.Assume(linear.Cond{Expr: g.fails.Expr.Replace(op.Dst, linear.Of(exact)), Rel: g.fails.Rel})
}

func goals(inv *invariant.Result, at cfa.Point) (found []goal) {
	check := cfa.CheckOf(at.Op())
	open := inv.Checks[check.ID].Open
	if op, ok := at.Op().(*cfa.Assign); ok {
		// Here Dst stands for the result before the wrap.
		t := inv.Automaton.Vars[op.Dst].Type
		for i, c := range [...]linear.Cond{linear.Lt(linear.Of(op.Dst), linear.Const(t.Min())), linear.Lt(linear.Const(t.Max()), linear.Of(op.Dst))} {
			if open&(1<<i) != 0 {
				found = append(found, goal{cond: i, fails: c, bad: linear.Cond{Expr: c.Expr.Replace(op.Dst, exactly(t, withLargestFactor(inv, at, op), i))}})
			}
		}
		return found
	}
	for i, c := range check.Conds {
		// Running out of memory is not the mistake of a guard.
		if open&(1<<i) == 0 || check.Kind == cfa.Make && i == len(check.Conds)-1 {
			continue
		}
		found = append(found, goal{cond: i, fails: c.Not(), bad: c.Not()})
		if check.ByLen != nil && i == len(check.Conds)-1 {
			found = append(found, goal{cond: i, fails: c.Not(), bad: check.ByLen.Not(), byLen: true})
		}
	}
	return found
}

// withLargestFactor returns a product of two variables with the second at its largest, if the code limits that.
func withLargestFactor(inv *invariant.Result, at cfa.Point, op *cfa.Assign) *cfa.Assign {
	if op.Op != cfa.Mul || op.Y.IsConst() {
		return op
	}
	st := inv.Before(at)
	if largest := st.Bounds(op.Y).Hi(); largest.Less(op.Y.Range(inv.Automaton.RangeOf).Hi()) && largest.BitLen() < 32 {
		return &cfa.Assign{Op: cfa.Mul, X: op.X, Y: linear.Const(largest)}
	}
	return op
}

// exactly returns the result of op as a linear expression. For a product with a constant
// too large for that, it returns one that leaves t, on the given side, for the same operands.
func exactly(t num.Type, op *cfa.Assign, side int) linear.Expr {
	switch {
	case op.Op == cfa.Copy:
		return op.X
	case op.Op != cfa.Mul || !op.Y.IsConst() || op.Y.Const.Sign() <= 0:
		return linear.Invalid()
	case side == 0:
		return op.X.Offset(t.Min().Sub(t.Min().CeilDiv(op.Y.Const)))
	default:
		return op.X.Offset(t.Max().Sub(t.Max().FloorDiv(op.Y.Const)))
	}
}
