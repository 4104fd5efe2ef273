package deadbranch

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A verdict is a settled condition, with why it is settled and what is lost by that.
type verdict struct {
	*lint.Context
	candidate
	view   *view
	branch lower.Branch
	test   comparison
	// earlier is the condition that has taken the missing outcome away, or nil.
	earlier ast.Expr
	// unchanged is the variable whose first value alone settles it, or nil.
	unchanged *local
	// live is the code that always follows, and dead the code that never does.
	live, dead []ast.Stmt
}

// A comparison is what a branch tests. A flag is compared with false.
type comparison struct {
	X, Y ssa.Value
	Op   token.Token
}

func comparisonOf(b lower.Branch) comparison {
	if test, ok := b.If.Cond.(*ssa.BinOp); ok {
		return comparison{test.X, test.Y, test.Op}
	}
	return comparison{b.If.Cond, ssa.NewConst(constant.MakeBool(false), types.Typ[types.Bool]), token.NEQ}
}

func newVerdict(ctx *lint.Context, v *view, c candidate) *verdict {
	b := v.branches[c.leaf]
	d := &verdict{Context: ctx, candidate: c, view: v, branch: b, test: comparisonOf(b)}
	d.live, d.dead = sides(c)
	if d.unchanged = d.findUnchanged(); d.unchanged != nil || settledByType(v, b) {
		return d
	}
	if earlier, _, ok := v.decidedBy(b); ok {
		d.earlier = earlier.Expr
		return d
	}
	earlier, outcome, repeated := settledBy(v, b)
	if twin, ok := testedBefore(v, b); ok && !(repeated && v.decides(earlier, outcome, b)) {
		d.earlier = twin.Expr
	} else if repeated {
		d.earlier = earlier.Expr
	}
	return d
}

// againstConstant returns the two sides of a comparison with a constant other than nil, or nils.
func (d *verdict) againstConstant() (operand ssa.Value, limit constant.Value) {
	if c, ok := d.test.Y.(*ssa.Const); ok {
		return d.test.X, c.Value
	}
	if c, ok := d.test.X.(*ssa.Const); ok {
		return d.test.Y, c.Value
	}
	return nil, nil
}

// leafHolds returns the one outcome of the last comparison that is settled.
func (d *verdict) leafHolds() bool { return d.view.outcomes(d.leaf).canHold }

func (d *verdict) testsFlag() bool { return typeset.Is(d.test.X.Type().Underlying(), types.IsBoolean) }

// earlierArm returns the if or the case that the earlier test belongs to.
func (d *verdict) earlierArm() (a arm, ok bool) {
	if d.earlier != nil {
		for _, n := range d.Enclosing(d.earlier.Pos(), d.earlier.End()) {
			if a, ok := armOf(n); ok {
				return a, a.tests(d.earlier)
			}
		}
	}
	return a, false
}

// decidedBy returns the earlier test that settles b by the identity of a text or an error, and its outcome.
func (v *view) decidedBy(b lower.Branch) (earlier lower.Branch, outcome, ok bool) {
	if b.Decided == nil || b.Decided.By == nil {
		return earlier, false, false
	}
	earlier = v.Branches[slices.IndexFunc(v.Branches, func(other lower.Branch) bool { return other.If == b.Decided.By })]
	taken := earlier.If.Block().Succs[0]
	return earlier, len(taken.Preds) == 1 && taken.Dominates(b.If.Block()), earlier.Expr != nil
}

// settledBy returns the nearest test of the same variables that every path to b passes, and its outcome.
func settledBy(v *view, b lower.Branch) (earlier lower.Branch, outcome, ok bool) {
	cond := guard(b.True)
	tests := map[*ssa.BasicBlock]lower.Branch{}
	for _, other := range v.Branches {
		tests[other.If.Block()] = other
	}
	for block := b.If.Block(); block.Idom() != nil; block = block.Idom() {
		test, found := tests[block.Idom()]
		if !found || test.Expr == nil || len(block.Preds) != 1 {
			continue
		}
		edge := test.False
		if block == block.Idom().Succs[0] {
			edge = test.True
		}
		// The test is to blame if the condition was open before it, or could not be looked at yet.
		before := v.inv.At(edge.From)
		known := guard(edge)
		if slices.ContainsFunc(known.Expr.Terms(), func(t linear.Term) bool { return cond.Expr.Coef(t.Var) != 0 }) && before.Decide(cond) == linear.Maybe {
			return test, edge == test.True, true
		}
	}
	return earlier, false, false
}

// decides reports whether an outcome of an earlier test is enough to settle b.
func (v *view) decides(earlier lower.Branch, outcome bool, b lower.Branch) bool {
	edge := earlier.False
	if outcome {
		edge = earlier.True
	}
	st := v.inv.After(edge)
	for _, op := range v.computationsBetween(edge.To, b.True.From) {
		st.Apply(op)
	}
	return st.Decide(guard(b.True)) != linear.Maybe
}

// computationsBetween returns the operations other than guards on the one way from a location to another, or nil.
func (v *view) computationsBetween(from, to cfa.Loc) (ops []cfa.Op) {
	for loc := to; loc != from; loc = v.Locs[loc].In[0].From {
		if len(v.Locs[loc].In) != 1 {
			return nil
		}
		if e := v.Locs[loc].In[0]; e.Guard() == nil {
			ops = slices.Concat(e.Ops, ops)
		}
	}
	return ops
}

// testedBefore returns the nearest test that every path to b passes, of the very same comparison while it was still open.
func testedBefore(v *view, b lower.Branch) (twin lower.Branch, ok bool) {
	cond := guard(b.True)
	for _, other := range v.Branches {
		same := guard(other.True) == cond || guard(other.False) == cond
		if same && other.Expr != nil && other.If != b.If && other.If.Block().Dominates(b.If.Block()) && v.inv.Feasible(other.True) && v.inv.Feasible(other.False) {
			twin, ok = other, true
		}
	}
	return twin, ok
}
