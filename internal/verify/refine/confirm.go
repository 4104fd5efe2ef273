package refine

import (
	"context"
	"slices"
	"sync"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A rejection says why a feasible path is no counterexample.
type rejection struct {
	error
	// at is an edge that the next path should avoid, or nil.
	at *cfa.Edge
}

// A candidate is a failing path on its way to becoming a counterexample.
type candidate struct {
	*encoder
	steps []step
	// inputs holds the terms of the inputs' variables.
	inputs env
	model  map[smt.Term]num.Int
	chosen choice
}

// confirm chooses inputs for a failing path, replays them, and proves that no made-up
// value can lead a run with those inputs elsewhere. With tidy, it takes the time to make
// them simple. If element is set, all their integer elements have that value.
func (t *task) confirm(ctx context.Context, path []*cfa.Edge, element smt.Term, tidy bool) (*Counterexample, error) {
	enc, leave := t.encode()
	leave = sync.OnceFunc(leave)
	defer leave()
	enc.element = element
	c := &candidate{encoder: enc, steps: enc.path(env{}, path), inputs: env{}}
	last := path[len(path)-1]
	found := &Counterexample{Check: t.Automaton.Checks[last.Ops[0].(*cfa.Check).ID]}
	for _, s := range c.steps {
		if call, ok := s.op.(*cfa.Call); ok {
			if t.Doubtful[t.originals[call]] {
				return nil, &rejection{&MadeUp{call, -1}, s.edge}
			}
			found.Calls = append(found.Calls, t.originals[call])
		}
		if _, chosen := s.op.(*cfa.Havoc); chosen && s.edge.From == cfa.Entry && t.isInput(s.results[0].v) {
			c.inputs[s.results[0].v] = s.results[0].term
		}
	}
	if err := c.solve(ctx, tidy); err != nil {
		return nil, err
	}
	if !c.replays() {
		return nil, &rejection{ErrReplay, last}
	}
	found.Values = c.decode()
	leave()
	if err := c.independent(ctx, path); err != nil {
		return nil, err
	}
	return found, nil
}

func (t *task) isInput(v linear.Var) bool {
	return slices.ContainsFunc(t.Inputs, func(in Input) bool {
		part, ok := in.Parts[t.a.Vars[v].Part]
		return ok && part == v
	})
}

// solve sets the model.
func (c *candidate) solve(ctx context.Context, tidy bool) (err error) {
	for _, s := range c.steps {
		c.solver.Assert(s.passed)
	}
	c.solver.Assert(c.wellFormed())
	last := c.steps[len(c.steps)-1].edge
	for _, need := range [...]struct {
		formula smt.Term
		rejection
	}{{c.modest(), rejection{error: ErrHuge}}, {c.apart(), rejection{ErrOverlap, last}}} {
		c.solver.Assert(need.formula)
		if ok, err := c.solver.Satisfiable(ctx); err != nil {
			return err
		} else if !ok {
			return &need.rejection
		}
	}
	if tidy {
		if err := c.grant(ctx, c.wishes()); err != nil {
			return err
		}
	}
	c.model, err = c.solver.Ints(ctx, c.terms(c.steps))
	return err
}

// terms lists what a model must give values to.
func (c *encoder) terms(steps []step) (terms []smt.Term) {
	for _, s := range steps {
		for _, r := range s.results {
			terms = append(terms, r.term)
		}
	}
	for _, cell := range c.cells {
		terms = append(terms, cell.table, cell.address, cell.value)
	}
	return terms
}

// isChoice reports whether op leaves its results open.
func isChoice(op cfa.Op) bool {
	switch op.(type) {
	case *cfa.Havoc, *cfa.Call:
		return true
	}
	return false
}

// replays runs the path on the interpreter, which shares no arithmetic with the formula.
func (c *candidate) replays() bool {
	oracle := &script{entries: map[cfa.Cell]num.Int{}}
	var ops []cfa.Op
	for _, s := range c.steps {
		ops = append(ops, s.op)
		for _, r := range s.results {
			if isChoice(s.op) {
				oracle.values = append(oracle.values, c.model[r.term])
			}
		}
	}
	for _, cell := range c.cells {
		oracle.entries[cfa.Cell{Table: c.model[cell.table], Address: c.model[cell.address], Column: cell.column}] = c.model[cell.value]
	}
	line := cfa.New()
	line.Vars = c.a.Vars
	line.AddEdge(cfa.Entry, cfa.Exit, ops...)
	trace := cfa.Run(line, oracle, 1, nil)
	return trace.Ending == cfa.Failed && trace.Check == ops[len(ops)-1]
}

// A script is the oracle of a path that has no branch.
type script struct {
	values  []num.Int
	entries map[cfa.Cell]num.Int
}

func (s *script) Entry(at cfa.Cell) num.Int          { return s.entries[at] }
func (s *script) Edge(enabled []*cfa.Edge) *cfa.Edge { return enabled[0] }

func (s *script) Value(linear.Var) num.Int {
	next := s.values[0]
	s.values = s.values[1:]
	return next
}
