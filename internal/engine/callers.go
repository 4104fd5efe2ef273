package engine

import (
	"maps"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An entry gathers what the callers of a private function pass.
type entry struct {
	// bounds[i][j] holds slot i minus slot j for j < i, and slot i itself for j == i.
	bounds [][]interval.Interval
	// unknown says that some caller could not be analysed.
	unknown bool
}

func (e *entry) add(args []linear.Expr, st *state.State) {
	first := e.bounds == nil
	if first {
		e.bounds = make([][]interval.Interval, len(args))
	}
	for i, x := range args {
		if first {
			e.bounds[i] = slices.Repeat([]interval.Interval{interval.Bottom()}, i+1)
		}
		for j, y := range args[:i+1] {
			if j == i {
				y = linear.Expr{}
			}
			if e.bounds[i][j] != interval.Top() {
				e.bounds[i][j] = e.bounds[i][j].Join(st.Bounds(x.Sub(y)))
			}
		}
	}
}

// conds returns the bounds that say more than the declared ranges do.
func (e *entry) conds(fn *lower.Function) (conds []linear.Cond) {
	// A single variable's bounds come first, so that the zone can leave out what they imply.
	for _, single := range [...]bool{true, false} {
		for i, row := range e.bounds {
			for j, r := range row {
				x := linear.Of(fn.Interface[i])
				if j != i {
					x = x.Sub(linear.Of(fn.Interface[j]))
				}
				if single != (i == j) || r.IsBottom() {
					continue
				}
				declared := x.Range(fn.RangeOf)
				if declared.Lo().Less(r.Lo()) && (single || r.Lo().Abs().Less(num.Pow2(32))) {
					conds = append(conds, linear.Le(linear.Const(r.Lo()), x))
				}
				if r.Hi().Less(declared.Hi()) && (single || r.Hi().Abs().Less(num.Pow2(32))) {
					conds = append(conds, linear.Le(x, linear.Const(r.Hi())))
				}
			}
		}
	}
	return conds
}

// specialize solves f again with what its callers pass, and tells its own callees what it passes.
func (f *Function) specialize() {
	if f.Summary.WantsArgs && !f.entry.unknown {
		if f.Given = f.entry.conds(f.Lowered); len(f.Given) > 0 {
			f.resolve()
		}
	}
	f.entry = entry{}
	wanted := func(op cfa.Op) bool {
		call, ok := op.(*cfa.Call)
		return ok && call.Args != nil
	}
	// The callee must also see the calls that break its preconditions, and those that overtake a failing check.
	early := map[cfa.Op]state.State{}
	maps.Insert(early, f.Invariants.Shortcuts(wanted))
	for _, e := range f.Lowered.Edges {
		if !slices.ContainsFunc(e.Ops, wanted) {
			continue
		}
		f.Invariants.Walk(e, func(at cfa.Point, before state.State) {
			if st, ok := early[at.Op()]; ok {
				before = st
			}
			if call, ok := at.Op().(*cfa.Call); ok && wanted(call) && !before.IsBottom() {
				f.pkg.byFunc[ssaquery.Callee(f.Lowered.Calls[call].Common())].entry.add(call.Args, &before)
			}
		})
	}
}

// resolve keeps the general invariants if the special ones are past the budget.
func (f *Function) resolve() {
	special, err := invariant.Solve(f.Lowered.Automaton, f.Options(f.Lowered))
	if err != nil {
		f.Given = nil
		return
	}
	// Widening is not monotone, so knowing more can prove less.
	for id, general := range f.Invariants.Checks {
		if general.Verdict < special.Checks[id].Verdict && general.Verdict <= invariant.Safe {
			special.Checks[id] = general
		}
		// The callers' other arguments may be just what keeps the run from getting this far.
		if general.Verdict == invariant.Unknown && special.Checks[id].Verdict == invariant.Fails && mayHaltBefore(special, f.Point(id)) {
			special.Checks[id].Verdict = invariant.Unknown
		}
	}
	f.Invariants = special
}

// mayHaltBefore reports whether some way to a point passes a call that may not come back.
func mayHaltBefore(inv *invariant.Result, at cfa.Point) bool {
	seen := map[cfa.Loc]bool{}
	for queue := []cfa.Point{at}; len(queue) > 0; queue = queue[1:] {
		e := queue[0].Edge
		if slices.ContainsFunc(e.Ops[:queue[0].Index], func(op cfa.Op) bool { return cfa.HaltOf(op) != 0 }) {
			return true
		}
		for _, in := range inv.Automaton.Locs[e.From].In {
			if !seen[e.From] && inv.Feasible(in) {
				queue = append(queue, cfa.Point{Edge: in, Index: len(in.Ops)})
			}
		}
		seen[e.From] = true
	}
	return false
}
