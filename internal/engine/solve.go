package engine

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/passed"
	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/record"
)

// summarize analyses a group. Until its own turn, a member's summary says only what the whole group writes.
func (p *Package) summarize(group []*Function) {
	for _, f := range group {
		f.Summary = &contract.Contract{}
	}
	var writes effect.Set
	for _, f := range group {
		f.guard(func() { writes = writes.Union(p.Writes(f.SSA)) })
		if f.Err != nil {
			writes = effect.Everything()
		}
	}
	for _, f := range group {
		f.Summary = &contract.Contract{Writes: writes, Recovers: ssaquery.CallsRecover(f.SSA), Halts: cfa.Unseen}
	}
	for _, f := range group {
		f.guard(f.solve)
	}
}

// A callee is what a lowering takes from the analysis of another function.
type callee struct {
	summary *contract.Contract
	wanted  []contract.Slot
}

// Lower translates f again, with the same checks. The variables may be numbered differently.
func (f *Function) Lower(options lower.Options) *lower.Function {
	options.Watch = evidence.SuspiciousWrap(f.pkg.Sizes)
	if options.Invariants == nil {
		options.Invariants = f.pkg.Proved
	}
	if options.Wanted == nil {
		options.Wanted = func(fn *ssa.Function) []contract.Slot { return f.seen[fn].wanted }
	}
	f.pkg.lowering = f
	defer func() { f.pkg.lowering = nil }()
	return f.pkg.Lower(f.SSA, options)
}

// Options returns how to solve a lowering of f, given what is known of its callers.
func (f *Function) Options(lowered *lower.Function) invariant.Options {
	options := invariant.Defaults(lowered.Automaton)
	if f.pkg.config.Tune != nil {
		f.pkg.config.Tune(&options)
	}
	options.Given = passed.Translate(f.Given, f.Lowered, lowered)
	return options
}

func (f *Function) solve() {
	f.Given, f.asked, f.doomed, f.seen = nil, nil, false, map[*ssa.Function]callee{}
	for _, g := range f.needs() {
		f.seen[g.SSA] = callee{g.Summary, g.wanted}
	}
	f.Lowered, f.points = f.Lower(lower.Options{}), nil
	if f.Invariants, f.Err = invariant.Solve(f.Lowered.Automaton, f.Options(f.Lowered)); f.Err != nil {
		return
	}
	f.general = f.Invariants
	f.OneSided = slices.ContainsFunc(f.Lowered.Branches, func(b lower.Branch) bool {
		return b.Expr != nil && (b.Decided != nil || f.Invariants.Feasible(b.True) != f.Invariants.Feasible(b.False))
	})
	if isCgoStub(f.SSA) {
		f.Summary = contract.Unknown()
		return
	}
	basis := f.Invariants
	if lenient := f.pastFailures(); lenient != nil {
		basis, f.doomed = lenient, true
	}
	c := summary.Of(f.Lowered, basis)
	c.Writes, c.Recovers = f.Summary.Writes, f.Summary.Recovers
	if !summary.Same(c, f.Summary) {
		f.Summary = c
	}
	if f.wanted = nil; f.canUseArgs() {
		f.wanted = f.Lowered.Inputs()
	}
}

// isStale reports whether more is known now than when f was lowered, and it could gain from that.
func (f *Function) isStale() bool {
	hasNews := func(g *Function) bool {
		return f.seen[g.SSA].summary != g.Summary || g.wanted != nil && !slices.Equal(f.seen[g.SSA].wanted, g.wanted)
	}
	hasInvariant := func(use lower.Use) bool {
		return slices.ContainsFunc(f.pkg.Proved(use.Layout, f.pkg.Types), func(inv *record.Invariant) bool { return inv.Mentions(use.Name) })
	}
	return slices.ContainsFunc(f.needs(), hasNews) || len(f.pkg.invariants) > 0 && slices.ContainsFunc(f.Lowered.Uses(), hasInvariant)
}

// pastFailures returns invariants that do not assume the checks, if some code is dead only because a check
// before it fails. One bug should not make the code of its callers and callees look unreachable or safe.
func (f *Function) pastFailures() *invariant.Result {
	dead := func(e *cfa.Edge) bool {
		return !f.Invariants.Feasible(e) && (e.To == cfa.Exit || len(f.Lowered.Locs[e.To].Out) > 0)
	}
	if !slices.ContainsFunc(f.Lowered.Edges, dead) || !f.Invariants.MayFail() {
		return nil
	}
	options := f.Options(f.Lowered)
	options.DistrustChecks = true
	lenient, err := invariant.Solve(f.Lowered.Automaton, options)
	if err != nil || !slices.ContainsFunc(f.Lowered.Edges, func(e *cfa.Edge) bool { return dead(e) && lenient.Feasible(e) }) {
		return nil
	}
	return lenient
}

// isCgoStub reports whether C code writes fn's results behind its back.
func isCgoStub(fn *ssa.Function) bool {
	return strings.HasPrefix(fn.Name(), "_C") || strings.HasPrefix(fn.Name(), "_cgo")
}

// canUseArgs reports whether the inputs can be known, and that could settle a check here or in a callee, or rule out an edge result.
func (f *Function) canUseArgs() bool {
	isKnowable := func(s contract.Slot) bool { return s.IsInput() && (s.Captured || f.pkg.Targets.CallersInView(f.SSA)) }
	isOpen := func(c *cfa.Check) bool {
		return c.Kind != cfa.Panic && f.Invariants.Checks[c.ID].Verdict == invariant.Unknown
	}
	wants := func(g *Function) bool { return g.wanted != nil }
	matters := slices.ContainsFunc(f.Lowered.Checks, isOpen) || slices.ContainsFunc(f.needs(), wants) || f.Summary.Outcomes != nil
	return matters && slices.ContainsFunc(f.Lowered.Slots, isKnowable)
}
