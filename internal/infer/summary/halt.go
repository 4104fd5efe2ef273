package summary

import (
	"slices"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// halts returns the ways in which fn may fail to come back, other than a failing range check.
func halts(fn *lower.Function, inv *invariant.Result) (ways cfa.Halt) {
	for _, e := range fn.Edges {
		if !inv.Entered(e) {
			continue
		}
		for _, op := range e.Ops {
			ways |= cfa.HaltOf(op)
		}
	}
	for loc := range fn.Locs {
		if isEndless(inv, cfa.Loc(loc)) {
			ways |= cfa.Waits
		}
	}
	for _, deferred := range ssaquery.Defers(fn.SSA) {
		ways |= fn.Package().Halts(deferred.Common())
	}
	return ways
}

// isEndless reports whether a run may get to a loop at loc that it cannot leave, because nothing in it changes what its exits test.
func isEndless(inv *invariant.Result, loc cfa.Loc) bool {
	head := int(loc)
	if st := inv.At(loc); st.IsBottom() || !inv.Order.IsHead(head) {
		return false
	}
	changes := func(t linear.Term) bool { return inv.Changes(loc, t.Var) }
	mayOpen := func(e *cfa.Edge) bool {
		guard := e.Guard()
		return !inv.Order.InLoop(int(e.To), head) && inv.Feasible(e) && (guard == nil || slices.ContainsFunc(guard.Cond.Expr.Terms(), changes))
	}
	goesRound := func(e *cfa.Edge) bool { return inv.Order.InLoop(int(e.From), head) && inv.Feasible(e) }
	return slices.ContainsFunc(inv.Automaton.Locs[loc].In, goesRound) &&
		!slices.ContainsFunc(inv.Order.Loop(head), func(member int) bool { return slices.ContainsFunc(inv.Automaton.Locs[member].Out, mayOpen) })
}

// mayEndAt reports whether a run may return at loc, or never get past what follows it.
func mayEndAt(inv *invariant.Result, loc cfa.Loc) bool {
	return loc == cfa.Exit || isEndless(inv, loc) || slices.ContainsFunc(inv.Automaton.Locs[loc].Out, func(e *cfa.Edge) bool {
		deadEnd := e.To != cfa.Exit && len(inv.Automaton.Locs[e.To].Out) == 0
		return inv.Entered(e) && (deadEnd || !inv.Feasible(e))
	})
}
