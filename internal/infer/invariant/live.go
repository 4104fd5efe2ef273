package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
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
	a        *cfa.Automaton
	atExit   varSet
	counters map[int][]state.Counter // by loop head

	// uses and defs hold the variables of the latest operation that was scanned.
	uses, defs []linear.Var
	addUses    func(*linear.Expr)
	addDef     func(linear.Var)
}

func newLiveness(a *cfa.Automaton) *liveness {
	l := &liveness{a: a}
	l.addDef = func(v linear.Var) { l.defs = append(l.defs, v) }
	l.addUses = func(e *linear.Expr) {
		for _, t := range e.Terms() {
			l.uses = append(l.uses, t.Var)
		}
	}
	return l
}

func (*liveness) Bottom() varSet                     { return varSet{} }
func (*liveness) Leq(a, b varSet) bool               { return a.SubsetOf(b) }
func (*liveness) Join(_ int, a, b varSet) varSet     { return a.Union(b) }
func (*liveness) Widen(_, _ int, a, b varSet) varSet { return a.Union(b) }
func (*liveness) Narrow(_ int, old, _ varSet) varSet { return old }
func (*liveness) Cost(int) int                       { return 1 }

func (l *liveness) Initial(node int) varSet {
	if cfa.Loc(node) == cfa.Exit {
		return l.atExit
	}
	return varSet{}
}

func (l *liveness) Transfer(edge int, live varSet) varSet {
	// Counters are related by how far they have come, so their starts live as long as the loop.
	for _, c := range related(l.counters[int(l.a.Edges[edge].To)], live) {
		for _, t := range c.Start.Terms() {
			live = live.With(t.Var)
		}
	}
	for _, op := range slices.Backward(l.a.Edges[edge].Ops) {
		if l.scan(op, live) {
			live = l.before(op, live)
		}
	}
	return live
}

// scan reports whether op matters when live is live after it, and finds the variables
// that the abstract state needs for it. The contents of tables are not among them.
func (l *liveness) scan(op cfa.Op, live varSet) bool {
	l.uses, l.defs = l.uses[:0], l.defs[:0]
	if move, ok := op.(*cfa.Move); ok {
		for i := range move.Pairs {
			if p := &move.Pairs[i]; live.Has(p.Dst) {
				l.addDef(p.Dst)
				l.addUses(&p.Src)
			}
		}
		return len(l.defs) > 0
	}
	op.Defs(l.addDef)
	if _, isCall := op.(*cfa.Call); !isCall && len(l.defs) > 0 && cfa.CheckOf(op) == nil && !live.Has(l.defs[0]) {
		return false
	}
	switch op := op.(type) {
	case *cfa.Read:
	case *cfa.Match:
		l.addUses(&op.Len)
	default:
		op.Uses(l.addUses)
	}
	return true
}

// before returns what is live before the operation that was just scanned.
func (l *liveness) before(op cfa.Op, live varSet) varSet {
	for _, v := range l.defs {
		live = live.Without(v)
	}
	_, isCall := op.(*cfa.Call)
	for _, v := range l.uses {
		// The clauses of a call mention its own results.
		if !isCall || !slices.Contains(l.defs, v) {
			live = live.With(v)
		}
	}
	return live
}

// needed returns op, which was just scanned, without the assignments of a Move that do not matter.
func (l *liveness) needed(op cfa.Op, live varSet) cfa.Op {
	if move, ok := op.(*cfa.Move); ok && len(l.defs) < len(move.Pairs) {
		return &cfa.Move{Pairs: slices.DeleteFunc(slices.Clone(move.Pairs), func(p cfa.Pair) bool { return !live.Has(p.Dst) })}
	}
	return op
}

// plan returns the steps of each edge, and what is live at each location.
func plan(a *cfa.Automaton, graph fixpoint.Graph, counters map[int][]state.Counter) ([][]step, []varSet) {
	l := newLiveness(a)
	l.counters = counters
	for _, v := range a.Interface {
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
			if !l.scan(op, live) {
				continue
			}
			start := len(dead)
			for _, list := range [...][]linear.Var{l.uses, l.defs} {
				for _, v := range list {
					if !live.Has(v) {
						dead = append(dead, v)
					}
				}
			}
			// Newer variables go first, so that what is known of them passes to their operands.
			slices.SortFunc(dead[start:], func(v, w linear.Var) int { return int(w - v) })
			dead = dead[:start+len(slices.Compact(dead[start:]))]
			all = append(all, step{l.needed(op, live), i, dead[start:]})
			live = l.before(op, live)
		}
		start := len(dead)
		if dead = solution.Nodes[e.From].AppendMinus(dead, live); len(dead) > start {
			all = append(all, step{dead: dead[start:]})
		}
		steps[e.ID] = all[first:]
		slices.Reverse(steps[e.ID])
		// Guards come first, since they may relate a dying variable to live ones.
		for s := steps[e.ID]; len(s) > 1 && s[0].op == nil && isAssume(s[1].op); s = s[1:] {
			s[0], s[1] = s[1], s[0]
		}
		skipWraps(a, steps[e.ID])
	}
	return steps, solution.Nodes
}

func isAssume(op cfa.Op) bool {
	_, ok := op.(*cfa.Assume)
	return ok
}
