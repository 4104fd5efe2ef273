package verify

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// The limits of inlining. Sizes count SSA instructions.
const (
	smallCallee = 150
	maxInlined  = 1000
	maxDepth    = 4
	// maxChain limits what is inlined to bring a private function's checks into its callers.
	maxChain = 4000
)

// A setting is a function, with a chain of calls inlined that leads to the function whose checks are in question.
type setting struct {
	*flat
	root    *engine.Function
	chain   []*ssa.Function
	purpose purpose
	// complete says that the automaton has every run that comes down the chain.
	complete   bool
	invariants *invariant.Result // nil past the budget
	arguments  *arguments
}

// A purpose decides which runs a setting must have.
type purpose uint8

const (
	// A proof must cover every order of evaluation, and may assume nothing from a panic of another kind.
	proving purpose = iota
	// An input must get past every nil, type assertion and call on its way.
	refuting
)

// newSetting inlines the chain, which starts with root, and the small callees. The package must be locked.
func newSetting(p *engine.Package, chain []*ssa.Function, purpose purpose) *setting {
	s := &setting{root: p.Function(chain[0]), chain: chain, purpose: purpose}
	spent, spentOnChain := 0, 0
	linked := p.LowerLinked(chain[0], lower.Options{Obstacles: purpose == refuting, Invariants: p.Proved}, func(calls []*ssa.Call) bool {
		stack := []*ssa.Function{chain[0]}
		for _, call := range calls {
			stack = append(stack, ssaquery.Callee(call.Common()))
		}
		callee := stack[len(calls)]
		f, size := p.Function(callee), sizeOf(callee)
		possible := f != nil && f.Err == nil && !recovers(f) && !slices.Contains(stack[:len(calls)], callee)
		if len(stack) <= len(chain) && slices.Equal(stack, chain[:len(stack)]) {
			spentOnChain += size
			return possible && spentOnChain <= maxChain
		}
		if !possible || size > smallCallee || spent+size > maxInlined || len(calls) > maxDepth {
			return false
		}
		spent += size
		return true
	})
	alone := s.root.Options(linked.Function)
	s.flat = flatten(linked, alone.Given, purpose, func(fn *lower.Function, op *cfa.Call, inlined bool) bool {
		return purpose == refuting && mayNotReturn(p, fn, op, inlined)
	})
	options := invariant.Defaults(s.Automaton)
	options.Domain = alone.Domain
	s.invariants, _ = invariant.Solve(s.Automaton, options)
	s.arguments, s.complete = newArguments(linked), follows(p, linked, chain[1:])
	return s
}

// follows reports whether fn has every call inlined that starts a chain, and so on down the chain.
func follows(p *engine.Package, fn *lower.Linked, chain []*ssa.Function) bool {
	for op, call := range fn.Calls {
		if len(chain) > 0 && ssaquery.Callee(call.Common()) == chain[0] {
			if link := fn.Links[op]; link == nil || overtakes(p, call) || !follows(p, link.Callee, chain[1:]) {
				return false
			}
		}
	}
	return true
}

// overtakes reports whether Go may make a call before an open check that the automaton puts first, and so assumes.
func overtakes(p *engine.Package, call *ssa.Call) bool {
	f, around := p.Function(call.Parent()), p.Order.At(call.Pos())
	return around != nil && slices.ContainsFunc(f.Lowered.Checks, func(c *cfa.Check) bool {
		instr, body := f.Lowered.Sites[c.ID].Instr, call.Block().Instrs
		return c.Kind.IsRange() && f.Invariants.Checks[c.ID].Verdict > invariant.Safe && around.Has(c.Pos) &&
			!slices.Contains(body[slices.Index(body, ssa.Instruction(call)):], instr)
	})
}

func sizeOf(fn *ssa.Function) (size int) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if _, debug := instr.(*ssa.DebugRef); !debug {
				size++
			}
		}
	}
	return size
}

// recovers reports whether a deferred call of f may stop a panic.
func recovers(f *engine.Function) bool {
	return f.SSA.Recover != nil && f.Lowered.Heads[f.SSA.Recover.Index] != cfa.Entry
}

// hasOpenCheck reports whether the invariants leave a range check of f open or, with panics, an explicit panic.
func hasOpenCheck(f *engine.Function, panics bool) bool {
	return f.Err != nil || slices.ContainsFunc(f.Lowered.Checks, func(c *cfa.Check) bool {
		return (c.Kind.IsRange() || panics && c.Kind == cfa.Panic) && f.Invariants.Checks[c.ID].Verdict > invariant.Safe
	})
}

// reaches returns the nearest function that satisfies a test, among f and what it calls in its package, or nil.
func reaches(f *engine.Function, test func(*engine.Function) bool) *engine.Function {
	seen := map[*engine.Function]bool{f: true}
	for queue := []*engine.Function{f}; len(queue) > 0; queue = queue[1:] {
		if test(queue[0]) {
			return queue[0]
		}
		for _, callee := range queue[0].Callees() {
			if !seen[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	return nil
}

// copiesOf returns the checks that stand for c at the end of the chain.
func (s *setting) copiesOf(c *Check) []*cfa.Check {
	return slices.DeleteFunc(slices.Clone(s.Checks), func(other *cfa.Check) bool {
		return s.overtaken[other] || other.Pos != c.pos || other.Kind.String() != c.Kind || !slices.Equal(s.owners[other.ID].stack, s.chain)
	})
}
