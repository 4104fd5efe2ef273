package witness

import (
	"slices"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Unavoidable reports whether the check at a point fails on an iteration
// that its loop cannot avoid: the first, or the last of a loop that counts by one.
func Unavoidable(inv *invariant.Result, at cfa.Point) bool {
	check, ok := at.Op().(*cfa.Check)
	head := inv.Order.Innermost(int(at.Edge.From))
	if !ok || head < 0 || hasSideEntry(inv, head) {
		return false
	}
	run, guard := straightRun(inv, cfa.Loc(head), at.Edge)
	if run == nil {
		return false
	}
	failsFrom := func(s state.State, last bool) bool {
		for _, e := range run {
			for i, op := range e.Ops {
				if (cfa.Point{Edge: e, Index: i}) == at {
					return !s.IsBottom() && slices.ContainsFunc(check.Conds, func(c linear.Cond) bool { return s.Decide(c) == linear.Never })
				}
				if s.Apply(op); last && op == cfa.Op(guard) {
					s.Assume(linear.Cond{Expr: guard.Cond.Expr, Rel: linear.EQ})
				}
			}
		}
		return false
	}
	var entering state.State
	for _, e := range inv.Automaton.Locs[head].In {
		if !inv.Order.InLoop(int(e.From), head) {
			entering = state.Join(entering, inv.After(e))
		}
	}
	return failsFrom(entering, false) || guard != nil && runsToBound(inv, cfa.Loc(head), guard) && failsFrom(inv.At(cfa.Loc(head)), true)
}

// hasSideEntry reports whether a goto can enter a loop past its head.
func hasSideEntry(inv *invariant.Result, head int) bool {
	return slices.ContainsFunc(inv.Order.Loop(head)[1:], func(loc int) bool {
		return slices.ContainsFunc(inv.Automaton.Locs[loc].In, func(e *cfa.Edge) bool { return !inv.Order.InLoop(int(e.From), head) })
	})
}

// straightRun returns the edges from a loop's head to target, and the loop's guard, if there is no other branch between them.
func straightRun(inv *invariant.Result, head cfa.Loc, target *cfa.Edge) (run []*cfa.Edge, guard *cfa.Assume) {
	a := inv.Automaton
	for e := target; ; e = a.Locs[e.From].In[0] {
		run = append(run, e)
		if out := a.Locs[e.From].Out; len(out) > 1 {
			leaves := slices.ContainsFunc(out, func(other *cfa.Edge) bool { return !inv.Order.InLoop(int(other.To), int(head)) })
			if guard != nil || !leaves || len(e.Ops) == 0 {
				return nil, nil
			}
			guard, _ = e.Ops[0].(*cfa.Assume)
		}
		if e.From == head {
			slices.Reverse(run)
			return run, guard
		}
		if len(a.Locs[e.From].In) != 1 {
			return nil, nil
		}
	}
}

// runsToBound reports whether the guard is the loop's only way out, and each iteration brings it one step nearer.
func runsToBound(inv *invariant.Result, head cfa.Loc, guard *cfa.Assume) bool {
	copies := map[linear.Var]linear.Expr{}
	exits := 0
	for _, loc := range inv.Order.Loop(int(head)) {
		for _, e := range inv.Automaton.Locs[loc].Out {
			if !inv.Order.InLoop(int(e.To), int(head)) {
				exits++
			}
			for _, op := range e.Ops {
				if cfa.HaltOf(op) != 0 && inv.Entered(e) {
					exits++
				}
				if assign, ok := op.(*cfa.Assign); ok && assign.Op == cfa.Copy {
					copies[assign.Dst] = assign.X
				}
			}
		}
	}
	unfold := func(v linear.Var) linear.Expr {
		if e, ok := copies[v]; ok {
			return e
		}
		return linear.Of(v)
	}
	distance := guard.Cond.Expr.Map(unfold)
	return exits == 1 && guard.Cond.Rel == linear.LE && !slices.ContainsFunc(inv.Automaton.Locs[head].In, func(e *cfa.Edge) bool {
		if !inv.Order.InLoop(int(e.From), int(head)) {
			return false
		}
		return distance.Plus(1) != distance.Map(func(v linear.Var) linear.Expr {
			if move, ok := lastOp(e).(*cfa.Move); ok {
				if i := slices.IndexFunc(move.Pairs, func(p cfa.Pair) bool { return p.Dst == v }); i >= 0 {
					return move.Pairs[i].Src.Map(unfold)
				}
			}
			if inv.Changes(head, v) {
				return linear.Invalid()
			}
			return linear.Of(v)
		})
	})
}

func lastOp(e *cfa.Edge) cfa.Op {
	if len(e.Ops) == 0 {
		return nil
	}
	return e.Ops[len(e.Ops)-1]
}
