package refine

import (
	"slices"

	"golang.org/x/tools/container/intsets"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// bad is the location of a task that the failing runs reach.
const bad = cfa.Exit

// A task is a problem cut down to what can affect its checks.
type task struct {
	Problem
	solver *smt.Solver
	// a has the problem's variables and locations. An edge into bad is a check of one condition, which fails.
	a     *cfa.Automaton
	order *fixpoint.Order
	live  []intsets.Sparse // by location
	// branches holds the assumptions that choose an edge. The others state facts.
	branches map[*cfa.Assume]bool
	// originals gives the problem's call for each of the task's.
	originals map[*cfa.Call]*cfa.Call
	// lowZeros holds, for some variables, how many low bits are always zero.
	lowZeros map[linear.Var]uint
}

func newTask(solver *smt.Solver, p Problem) *task {
	t := &task{Problem: p, solver: solver, branches: map[*cfa.Assume]bool{}, originals: map[*cfa.Call]*cfa.Call{}}
	whole := t.withFailingEdges()
	leadsToBad := fixpoint.NewOrder(invariant.Graph(whole).Reverse(), int(bad))
	t.a = &cfa.Automaton{Vars: whole.Vars, Locs: make([]cfa.Location, len(whole.Locs))}
	for _, e := range whole.Edges {
		if leadsToBad.Index(int(e.To)) >= 0 {
			t.a.AddEdge(e.From, e.To, e.Ops...)
		}
	}
	t.order = fixpoint.NewOrder(invariant.Graph(t.a), int(cfa.Entry))
	t.slice()
	t.findLowZeros()
	return t
}

func (t *task) isCut(loc cfa.Loc) bool {
	return loc == bad || t.order.IsHead(int(loc)) || slices.Contains(t.Cuts, loc)
}

// isOpen reports whether the invariants leave room for condition i of c to fail.
func (t *task) isOpen(c *cfa.Check, i int) bool {
	if t.Invariants == nil {
		return true
	}
	j := t.Invariants.Checks[c.ID]
	return j.Verdict == invariant.Fails || j.Open&(1<<i) != 0
}

// withFailingEdges copies the automaton, with edges into bad in place of those that return.
func (t *task) withFailingEdges() *cfa.Automaton {
	a := &cfa.Automaton{Vars: t.Automaton.Vars, Locs: make([]cfa.Location, len(t.Automaton.Locs))}
	for _, e := range t.Automaton.Edges {
		if len(e.Ops) > 0 && len(t.Automaton.Locs[e.From].Out) > 1 {
			if assume, ok := e.Ops[0].(*cfa.Assume); ok {
				t.branches[assume] = true
			}
		}
		from, rest := e.From, 0
		for i, op := range e.Ops {
			check, ok := op.(*cfa.Check)
			if !ok || !slices.Contains(t.Checks, check) {
				continue
			}
			before := a.AddLoc()
			a.AddEdge(from, before, e.Ops[rest:i]...)
			from, rest = before, i
			for j := range check.Conds {
				if t.isOpen(check, j) {
					a.AddEdge(before, bad, &cfa.Check{ID: check.ID, Kind: check.Kind, Conds: check.Conds[j : j+1]})
				}
			}
		}
		if e.To != cfa.Exit && (t.Invariants == nil || t.Invariants.Feasible(e)) {
			a.AddEdge(from, e.To, e.Ops[rest:]...)
		}
	}
	return a
}

// slice finds the live variables, and drops the operations that set none.
func (t *task) slice() {
	t.live = make([]intsets.Sparse, len(t.a.Locs))
	kept := make([][]cfa.Op, len(t.a.Edges))
	for changed := true; changed; {
		changed = false
		for _, loc := range slices.Backward(t.order.Nodes) {
			for _, e := range t.a.Locs[loc].Out {
				var live intsets.Sparse
				live.Copy(&t.live[e.To])
				kept[e.ID] = t.sliceEdge(e, &live)
				if !live.SubsetOf(&t.live[loc]) {
					t.live[loc].UnionWith(&live)
					changed = true
				}
			}
		}
	}
	for _, e := range t.a.Edges {
		e.Ops = kept[e.ID]
	}
}

// sliceEdge returns the operations of e that matter, and takes live from its end to its start.
func (t *task) sliceEdge(e *cfa.Edge, live *intsets.Sparse) (kept []cfa.Op) {
	kill := func(v linear.Var) { live.Remove(int(v)) }
	for _, op := range slices.Backward(e.Ops) {
		// An input stays whole, since its length says which cells belong to it.
		if _, chosen := op.(*cfa.Havoc); !chosen || e.From != cfa.Entry {
			op = t.livePart(op, live)
		}
		if op == nil {
			continue
		}
		kept = append(kept, op)
		op.Defs(kill)
		eachUse(op, func(v linear.Var) { live.Insert(int(v)) })
		if _, isCall := op.(*cfa.Call); isCall {
			op.Defs(kill)
		}
	}
	slices.Reverse(kept)
	return kept
}

// livePart returns the part of op that matters to the variables live after it, or nil.
func (t *task) livePart(op cfa.Op, live *intsets.Sparse) cfa.Op {
	wanted := false
	op.Defs(func(v linear.Var) { wanted = wanted || live.Has(int(v)) })
	switch op := op.(type) {
	case *cfa.Assume, *cfa.Check:
		return op
	case *cfa.Move:
		if wanted {
			return &cfa.Move{Pairs: slices.DeleteFunc(slices.Clone(op.Pairs), func(p cfa.Pair) bool { return !live.Has(int(p.Dst)) })}
		}
	case *cfa.Call:
		call := *op
		if call.Args = nil; !wanted {
			call.Results = nil
			call.Ensures = slices.DeleteFunc(slices.Clone(op.Ensures), func(c linear.Clause) bool {
				return slices.ContainsFunc(op.Results, func(v linear.Var) bool { return c.When.Expr.Coef(v) != 0 || c.Then.Expr.Coef(v) != 0 })
			})
		}
		t.originals[&call] = op
		return &call
	}
	if !wanted {
		return nil
	}
	return op
}

func eachUse(op cfa.Op, visit func(linear.Var)) {
	op.Uses(func(e *linear.Expr) {
		for _, term := range e.Terms() {
			visit(term.Var)
		}
	})
}
