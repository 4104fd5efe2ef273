package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/pmap"
)

type varSet = pmap.Set[linear.Var]

// A step is an operation that matters, with the variables that are dead after it.
type step struct {
	op    cfa.Op // nil for the variables that die as the edge is chosen
	index int    // of the operation in its edge
	dead  []linear.Var
}

// liveness is the backward analysis of which variables can still affect a
// check, a branch or a result. An operation that sets no such variable is sliced away.
type liveness struct {
	fixpoint.Untraced[varSet]
	a      *cfa.Automaton
	atExit varSet
}

func (liveness) Bottom() varSet                     { return varSet{} }
func (liveness) Leq(a, b varSet) bool               { return a.SubsetOf(b) }
func (liveness) Join(_ int, a, b varSet) varSet     { return a.Union(b) }
func (liveness) Widen(_, _ int, a, b varSet) varSet { return a.Union(b) }
func (liveness) Narrow(_ int, old, _ varSet) varSet { return old }
func (liveness) Cost(int) int                       { return 1 }

func (l liveness) Initial(node int) varSet {
	if cfa.Loc(node) == cfa.Exit {
		return l.atExit
	}
	return varSet{}
}

func (l liveness) Transfer(edge int, live varSet) varSet {
	for _, op := range slices.Backward(l.a.Edges[edge].Ops) {
		if op = needed(op, live); op != nil {
			live = before(op, live)
		}
	}
	return live
}

// needed returns the part of op that matters when live is live after it, or nil.
func needed(op cfa.Op, live varSet) cfa.Op {
	var wanted bool
	switch op := op.(type) {
	case *cfa.Assign:
		wanted = op.Watch != nil || live.Has(op.Dst)
	case *cfa.Test:
		wanted = live.Has(op.Dst)
	case *cfa.Match:
		wanted = live.Has(op.Dst)
	case *cfa.Havoc, *cfa.Read:
		// The variable was dead before, so it is forgotten already.
		op.Defs(func(v linear.Var) { wanted = live.Has(v) })
	case *cfa.Move:
		dead := func(p cfa.Pair) bool { return !live.Has(p.Dst) }
		if wanted = !slices.ContainsFunc(op.Pairs, dead); !wanted {
			if pairs := slices.DeleteFunc(slices.Clone(op.Pairs), dead); len(pairs) > 0 {
				return &cfa.Move{Pairs: pairs}
			}
		}
	default:
		wanted = true
	}
	if !wanted {
		return nil
	}
	return op
}

// operands visits the variables whose values the abstract state needs for op. It ignores the contents of tables.
func operands(op cfa.Op, visit func(linear.Var)) {
	each := func(e *linear.Expr) {
		for _, t := range e.Terms() {
			visit(t.Var)
		}
	}
	switch op := op.(type) {
	case *cfa.Read:
	case *cfa.Match:
		each(&op.Len)
	default:
		op.Uses(each)
	}
}

func before(op cfa.Op, live varSet) varSet {
	kill := func(v linear.Var) { live = live.Without(v) }
	op.Defs(kill)
	operands(op, func(v linear.Var) { live = live.With(v) })
	if _, isCall := op.(*cfa.Call); isCall {
		op.Defs(kill)
	}
	return live
}

// plan returns the steps of each edge.
func plan(a *cfa.Automaton, graph fixpoint.Graph, keep []linear.Var) [][]step {
	l := liveness{a: a}
	for _, v := range slices.Concat(a.Interface, keep) {
		l.atExit = l.atExit.With(v)
	}
	// With no budget there is no error.
	solution, _ := fixpoint.Solve(fixpoint.NewOrder(graph.Reverse(), graph.AllNodes()...), l, fixpoint.Strategy{})

	steps := make([][]step, len(a.Edges))
	all := make([]step, 0, a.Size())
	var dead []linear.Var
	for _, e := range a.Edges {
		live, first := solution.Nodes[e.To], len(all)
		for i, op := range slices.Backward(e.Ops) {
			if op = needed(op, live); op == nil {
				continue
			}
			start := len(dead)
			note := func(v linear.Var) {
				if !live.Has(v) {
					dead = append(dead, v)
				}
			}
			operands(op, note)
			op.Defs(note)
			// Newer variables go first, so that what is known of them passes to their operands.
			slices.SortFunc(dead[start:], func(v, w linear.Var) int { return int(w - v) })
			dead = dead[:start+len(slices.Compact(dead[start:]))]
			all = append(all, step{op, i, dead[start:]})
			live = before(op, live)
		}
		if unused := slices.Collect(solution.Nodes[e.From].Minus(live)); len(unused) > 0 {
			all = append(all, step{dead: unused})
		}
		steps[e.ID] = all[first:]
		slices.Reverse(steps[e.ID])
		// Guards come first, since they may relate a dying variable to live ones.
		for s := steps[e.ID]; len(s) > 1 && s[0].op == nil && isAssume(s[1].op); s = s[1:] {
			s[0], s[1] = s[1], s[0]
		}
	}
	return steps
}

func isAssume(op cfa.Op) bool {
	_, ok := op.(*cfa.Assume)
	return ok
}
