package engine

import (
	"slices"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/passed"
	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An entry gathers what a function starts with.
type entry struct {
	// called is nil unless all its callers are known, and created unless it is a closure.
	called, created *passed.Bounds
	// told says that its callees have heard what it passes them, given Given.
	told bool
	// changes counts how often that had to be done.
	changes int
}

// maxChanges limits how often a recursive function is solved for ever wider arguments.
const maxChanges = 3

// specialize solves each function again with what its callers pass, callers first.
func (p *Package) specialize() {
	for _, f := range p.functions {
		if f.Err != nil || f.wanted == nil {
			continue
		}
		if p.Targets.CallersInView(f.SSA) {
			f.called = passed.NewBounds(f.Lowered, f.general)
		}
		if f.SSA.Parent() != nil {
			f.created = passed.NewBounds(f.Lowered, f.general)
		}
	}
	for _, group := range slices.Backward(p.groups) {
		// A member that nothing has called yet waits, since the others may yet call it.
		for _, waits := range [...]bool{true, false} {
			for progress := true; progress; {
				progress = false
				for _, f := range slices.Backward(group) {
					if !waits || f.called == nil || f.called.Entered() {
						progress = f.specialize() || progress
					}
				}
			}
		}
	}
	for _, f := range p.functions {
		f.entry = entry{}
	}
}

// specialize brings f up to date with its callers, and its callees with f. It reports whether there was any need.
func (f *Function) specialize() bool {
	given := f.gathered()
	if f.told && slices.Equal(given, f.asked) {
		return false
	}
	if f.told, f.changes = true, f.changes+1; f.changes > maxChanges {
		f.forgetCallers()
		given = nil
	}
	f.guard(func() {
		if !slices.Equal(given, f.asked) {
			f.resolve(given)
		}
		f.tellCallees()
	})
	if f.asked = given; f.Err != nil || f.doomed {
		for _, callee := range f.needs() {
			callee.forgetCallers()
		}
	}
	return true
}

func (f *Function) gathered() (given []linear.Cond) {
	for _, bounds := range [...]*passed.Bounds{f.created, f.called} {
		if bounds != nil {
			given = append(given, bounds.Conds()...)
			bounds.Widens = true
		}
	}
	return given
}

func (f *Function) forgetCallers() { f.called, f.created = nil, nil }

func (f *Function) tellCallees() {
	if !slices.ContainsFunc(f.needs(), func(g *Function) bool { return g.called != nil || g.created != nil }) {
		return
	}
	for e, st := range passed.Entries(f.Lowered, f.Invariants) {
		callee := f.pkg.byFunc[e.Callee]
		if callee == nil {
			continue
		}
		bounds := callee.called
		if e.Creation {
			bounds = callee.created
		}
		if bounds != nil {
			bounds.Add(e, st)
		}
	}
}

// resolve keeps the general invariants if the special ones are past the budget.
func (f *Function) resolve(given []linear.Cond) {
	if f.Given, f.Invariants = given, f.general; given == nil {
		return
	}
	special, err := invariant.Solve(f.Lowered.Automaton, f.Options(f.Lowered))
	if err != nil {
		f.Given = nil
		return
	}
	// Widening is not monotone, so knowing more can prove less.
	for id, general := range f.general.Checks {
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

// sharpen has the summary ensure what follows from given, which every call satisfies and which is in the terms of an earlier lowering.
func (f *Function) sharpen(given []linear.Cond, earlier *lower.Function) (changed bool) {
	if given == nil || f.doomed || isCgoStub(f.SSA) || len(f.Lowered.Inputs()) == len(f.Lowered.Slots) {
		return false
	}
	if earlier != f.Lowered {
		f.asked = passed.Translate(given, earlier, f.Lowered)
		f.resolve(f.asked)
	}
	special := summary.Of(f.Lowered, f.Invariants)
	// What one bug cuts off should not look unreachable to the callers.
	if special.NoReturn || f.pastFailures() != nil {
		return false
	}
	c := new(*f.Summary)
	c.Slots, c.Ensures, c.Leaves = special.Slots, special.Ensures, special.Leaves
	if changed = !summary.Same(c, f.Summary); changed {
		f.Summary = c
	}
	return changed
}
