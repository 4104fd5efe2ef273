package cfa

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An Oracle settles what an automaton leaves open.
type Oracle interface {
	// Value returns the next value of a variable that a Havoc or Call sets.
	Value(v linear.Var) num.Int
	// Entry returns the contents of a table, the same each time.
	Entry(at Cell) num.Int
	// Edge picks one of several edges whose leading assumptions hold.
	Edge(enabled []*Edge) *Edge
}

// A Cell is one entry of a table.
type Cell struct {
	Table, Address num.Int
	Column         Part
}

// An Ending says why a run stopped.
type Ending uint8

// The endings.
const (
	Returned  Ending = iota // it reached Exit
	Failed                  // a check failed
	Blocked                 // an assumption did not hold, so no such run exists
	Exhausted               // it ran out of steps
)

// A Trace is the result of a run.
type Trace struct {
	Ending Ending
	Check  *Check    // the one that failed
	Values []num.Int // of each variable, at the end
	Edges  []*Edge   // taken, in order
	// History holds every value that the operations of Edges set, in the order of their Defs.
	History []num.Int
}

// Value returns the last value of v.
func (t *Trace) Value(v linear.Var) num.Int { return t.Values[v] }

// Run executes a from its entry for at most the given number of edges.
// If stopAt is an Overflow check, the run fails when that check does.
// On its last edge, the run leaves out the checks that stopAt may overtake.
func Run(a *Automaton, oracle Oracle, steps int, stopAt *Check) *Trace {
	var waived []*Check
	if stopAt != nil {
		waived = a.Overtaken(stopAt)
	}
	return (&machine{a: a, oracle: oracle, stopAt: stopAt}).run(steps, Point{}, waived)
}

// RunTo is like Run, but stops at a point if that is on its last edge, on which it leaves out the given checks.
func RunTo(a *Automaton, oracle Oracle, steps int, end Point, waived []*Check) *Trace {
	return (&machine{a: a, oracle: oracle}).run(steps, end, waived)
}

func (m *machine) run(steps int, end Point, waived []*Check) *Trace {
	m.Trace = &Trace{Values: make([]num.Int, len(m.a.Vars))}
	for at := Entry; at != Exit; steps-- {
		if steps == 0 {
			m.Ending = Exhausted
			break
		}
		e := m.choose(m.a.Locs[at].Out)
		if e == nil {
			m.Ending = Blocked
			break
		}
		m.Edges = append(m.Edges, e)
		ops := e.Ops
		if steps == 1 {
			if m.overtaken = waived; e == end.Edge {
				ops = ops[:end.Index]
			}
		}
		if slices.ContainsFunc(ops, func(op Op) bool { return !m.step(op) }) {
			if m.Ending = Blocked; m.Check != nil {
				m.Ending = Failed
			}
			break
		}
		at = e.To
	}
	return m.Trace
}

type machine struct {
	*Trace
	a         *Automaton
	oracle    Oracle
	stopAt    *Check
	overtaken []*Check
}

func (m *machine) choose(edges []*Edge) *Edge {
	var enabled []*Edge
	for _, e := range edges {
		if m.enabled(e) {
			enabled = append(enabled, e)
		}
	}
	switch len(enabled) {
	case 0:
		return nil
	case 1:
		return enabled[0]
	}
	return m.oracle.Edge(enabled)
}

func (m *machine) enabled(e *Edge) bool {
	for _, op := range e.Ops {
		assume, ok := op.(*Assume)
		if !ok {
			break
		}
		if !assume.Cond.Holds(m.Value) {
			return false
		}
	}
	return true
}

// step performs op, and reports whether the run goes on.
func (m *machine) step(op Op) bool {
	switch op := op.(type) {
	case *Assign:
		return m.assign(op)
	case *Test:
		return m.set(op.Dst, truth(op.Cond.Holds(m.Value)))
	case *Move:
		values := make([]num.Int, len(op.Pairs))
		for i, p := range op.Pairs {
			values[i] = p.Src.Eval(m.Value)
		}
		for i, p := range op.Pairs {
			if !m.set(p.Dst, values[i]) {
				return false
			}
		}
	case *Havoc:
		return m.set(op.Dst, m.oracle.Value(op.Dst))
	case *Read:
		return m.set(op.Dst, m.oracle.Entry(Cell{op.Table.Eval(m.Value), op.Address.Eval(m.Value), op.Column}))
	case *Match:
		return m.set(op.Dst, truth(m.matches(op)))
	case *Call:
		for _, v := range op.Results {
			if !m.set(v, m.oracle.Value(v)) {
				return false
			}
		}
		return !slices.ContainsFunc(op.Ensures, func(c linear.Clause) bool { return !c.Holds(m.Value) })
	case *Assume:
		return op.Cond.Holds(m.Value)
	case *Check:
		if !slices.Contains(m.overtaken, op) && slices.ContainsFunc(op.Conds, func(c linear.Cond) bool { return !c.Holds(m.Value) }) {
			m.Check = op
			return false
		}
	}
	return true
}

func (m *machine) assign(op *Assign) bool {
	x, y := op.X.Eval(m.Value), op.Y.Eval(m.Value)
	exact, ok := op.Op.Exact(x, y)
	value := exact
	if op.Wrap {
		value, _ = op.Op.Wrapped(x, y, m.a.Vars[op.Dst].Type)
	}
	if !ok || !m.set(op.Dst, value) {
		return false
	}
	if value != exact && op.Watch != nil && op.Watch == m.stopAt {
		m.Check = op.Watch
		return false
	}
	return true
}

func (m *machine) matches(op *Match) bool {
	if !op.Fits().Holds(m.Value) {
		return false
	}
	table, start := op.Table.Eval(m.Value), op.Start().Eval(m.Value)
	for i := range len(op.Text) {
		if m.oracle.Entry(Cell{table, start.Plus(int64(i)), Value}) != num.Of(int64(op.Text[i])) {
			return false
		}
	}
	return true
}

func (m *machine) set(v linear.Var, value num.Int) bool {
	m.Values[v], m.History = value, append(m.History, value)
	return !value.IsInf() && m.a.Vars[v].Range.Contains(value)
}

func truth(b bool) num.Int {
	if b {
		return num.Of(1)
	}
	return num.Int{}
}
