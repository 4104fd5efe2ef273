// Package invariant computes the invariants of an automaton, and from them a verdict for each check.
package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Options choose the domain and the way to iterate.
type Options struct {
	Domain   state.Domain
	Strategy fixpoint.Strategy
	// FixedThresholds makes every loop widen to Thresholds, in place of the ones in its code.
	FixedThresholds bool
	Thresholds      []num.Int

	// DistrustChecks keeps the runs that fail a check, as though it were not there.
	DistrustChecks bool
	// Given holds at the end of the edge that leaves Entry, which sets the inputs.
	Given []linear.Cond
	// Trace, if set, is told of each new state at a loop head.
	Trace func(cfa.Loc, fixpoint.Step, state.State)
}

// The default budget is in proportion to the automaton's size, so results do not depend on the machine.
const (
	stepsPerOperation        = 100
	linksPerOperation        = 100
	inequalitiesPerOperation = 100
	minimumBudget            = 10_000
)

// More of either proves almost nothing more on the standard library.
const (
	DefaultDelay     = 1
	DefaultNarrowing = 1
)

// Defaults returns the options that the analyzers use on a.
func Defaults(a *cfa.Automaton) Options {
	return Options{Strategy: fixpoint.Strategy{Delay: DefaultDelay, Narrowing: DefaultNarrowing, Budget: minimumBudget + stepsPerOperation*a.Size()}}
}

// A Verdict is what the invariants say of a check.
type Verdict uint8

// The verdicts.
const (
	Unreachable Verdict = iota
	Safe
	Unknown
	Fails // on every run that reaches it
)

func (v Verdict) String() string { return [...]string{"unreachable", "safe", "unknown", "fails"}[v] }

// A Judgement is the verdict on one check.
type Judgement struct {
	Verdict Verdict
	// Open has bit i set if condition i is not proved. If the check Fails, it marks the ones that never hold.
	Open uint32
	// OnlyByOrder says that the check is Unknown, but cannot be the first to fail in the order of the edges.
	OnlyByOrder bool
}

// A Result holds the invariants of one automaton.
type Result struct {
	Automaton *cfa.Automaton
	Order     *fixpoint.Order
	Checks    []Judgement // indexed by ID
	Steps     int
	// Weakened says that the full domain was past the budget, so these are intervals only.
	Weakened bool

	problem  *problem
	solution *fixpoint.Solution[state.State]
}

// Graph returns the locations and edges of a as a graph.
func Graph(a *cfa.Automaton) fixpoint.Graph {
	g := fixpoint.Graph{Nodes: len(a.Locs), Arcs: make([]fixpoint.Arc, len(a.Edges))}
	for i, e := range a.Edges {
		g.Arcs[i] = fixpoint.Arc{From: int(e.From), To: int(e.To)}
	}
	return g
}

// Solve computes the invariants of a. Past the budget it falls back to
// intervals, and past it again it returns [fixpoint.ErrBudget].
func Solve(a *cfa.Automaton, options Options) (*Result, error) {
	graph := Graph(a)
	p := &problem{
		Options:         options,
		a:               a,
		order:           fixpoint.NewOrder(graph, int(cfa.Entry)),
		env:             &state.Env{Vars: a.Vars, Domain: options.Domain, Selectors: selectors(a)},
		chainFuel:       linksPerOperation * a.Size(),
		eliminationFuel: minimumBudget + inequalitiesPerOperation*a.Size(),
		before:          map[int]state.State{},
		checks:          make([]Judgement, len(a.Checks)),
	}
	p.flow = newFlow(a, p.order)
	p.counters = p.flow.counters()
	p.steps, p.live = plan(a, graph, p.counters)
	solution, err := fixpoint.Solve(p.order, p, options.Strategy)
	if err != nil && options.Domain == state.Full {
		p.env = &state.Env{Vars: a.Vars, Domain: state.Intervals}
		solution, err = fixpoint.Solve(p.order, p, options.Strategy)
	}
	if err != nil {
		return nil, err
	}
	for id, c := range a.Checks {
		before := p.before[id]
		p.checks[id] = p.reconsider(&before, c, p.checks[id])
	}
	p.before = nil
	r := &Result{a, p.order, p.checks, solution.Steps, p.env.Domain != options.Domain, p, solution}
	if !options.DistrustChecks {
		r.judgeShortcuts()
	}
	return r, nil
}

// At returns the invariant of a location, over the variables that are live there.
func (r *Result) At(loc cfa.Loc) state.State { return r.solution.Nodes[loc] }

// After returns the invariant at the end of an edge.
func (r *Result) After(e *cfa.Edge) state.State { return r.solution.Arcs[e.ID] }

// Feasible reports whether a run may get to the end of e.
func (r *Result) Feasible(e *cfa.Edge) bool { return !r.solution.Arcs[e.ID].IsBottom() }

// Entered reports whether a run may start along e, if not get to its end.
func (r *Result) Entered(e *cfa.Edge) bool {
	if len(e.Ops) > 0 && isAssume(e.Ops[0]) && len(r.Automaton.Locs[e.From].Out) > 1 {
		return r.Feasible(e)
	}
	return !r.solution.Nodes[e.From].IsBottom()
}

// MayFail reports whether some range check is not proved.
func (r *Result) MayFail() bool {
	return slices.ContainsFunc(r.Automaton.Checks, func(c *cfa.Check) bool { return c.Kind.IsRange() && r.Checks[c.ID].Verdict > Safe })
}

// Changes reports whether the loop with the given head assigns v.
func (r *Result) Changes(head cfa.Loc, v linear.Var) bool {
	return r.problem.loop(int(head)).Changes(v)
}

// Before returns the invariant at a point.
func (r *Result) Before(p cfa.Point) state.State {
	s := r.At(p.Edge.From)
	for _, st := range r.problem.steps[p.Edge.ID] {
		if st.op != nil && st.index >= p.Index {
			break
		}
		r.problem.apply(&s, st)
	}
	return s
}

// Walk calls visit with each operation of e that was not sliced away, and the invariant before it.
func (r *Result) Walk(e *cfa.Edge, visit func(at cfa.Point, before state.State)) {
	s := r.At(e.From)
	for _, st := range r.problem.steps[e.ID] {
		if st.op != nil {
			visit(cfa.Point{Edge: e, Index: st.index}, s)
		}
		r.problem.apply(&s, st)
	}
}

// selectors marks the flags, and the variables that more than one branch compares with a constant.
func selectors(a *cfa.Automaton) []bool {
	guards := make([]uint8, len(a.Vars))
	marked := make([]bool, len(a.Vars))
	for _, e := range a.Edges {
		for _, op := range e.Ops {
			if assume, ok := op.(*cfa.Assume); ok && assume.Cond.Expr.Len() == 1 {
				v := assume.Cond.Expr.Terms()[0].Var
				guards[v] = min(guards[v]+1, 4)
				marked[v] = guards[v] == 4
			}
		}
	}
	for v := range a.Vars {
		marked[v] = marked[v] || a.Vars[v].Range == interval.Of(0, 1)
	}
	return marked
}

// LoopLeftAt returns the head of the loop that an edge from loc may leave, or -1.
func (r *Result) LoopLeftAt(loc cfa.Loc) int {
	head := r.Order.Innermost(int(loc))
	if head >= 0 && slices.ContainsFunc(r.Automaton.Locs[loc].Out, func(e *cfa.Edge) bool { return !r.Order.InLoop(int(e.To), head) }) {
		return head
	}
	return -1
}
