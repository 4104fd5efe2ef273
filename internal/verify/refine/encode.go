package refine

import (
	"fmt"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// An env gives the term that holds each variable's current value.
type env map[linear.Var]smt.Term

// An encoder turns operations into formulas, within one scope of the solver.
type encoder struct {
	*task
	// columns holds the function from a table and an address to each part of the entry.
	columns map[cfa.Part]string
	// cells lists the entries that were read.
	cells []cell
	// sizes lists the lengths, capacities and allocations that no operation computes or bounds.
	sizes []smt.Term
	// element, if set, stands for every integer element. That leaves out runs, so it is no ground for a proof.
	element smt.Term
	// fixed holds the inputs, if they are chosen.
	fixed choice
}

// A choice gives values to the inputs.
type choice struct {
	variables map[linear.Var]num.Int
	cells     map[cfa.Cell]num.Int
}

type cell struct {
	table, address, value smt.Term
	column                cfa.Part
	isByte                bool
}

// encode opens a scope, which the caller must leave.
func (t *task) encode() (c *encoder, leave func()) {
	return &encoder{task: t, columns: map[cfa.Part]string{}}, t.solver.Scope()
}

func within(x smt.Term, r interval.Interval) smt.Term {
	if r.IsBottom() {
		return smt.False
	}
	var bounds []smt.Term
	if !r.Lo().IsInf() {
		bounds = append(bounds, smt.Le(smt.Num(r.Lo()), x))
	}
	if !r.Hi().IsInf() {
		bounds = append(bounds, smt.Le(x, smt.Num(r.Hi())))
	}
	return smt.And(bounds...)
}

// value returns the term of v. A variable that was never set may have any value of its range.
func (c *encoder) value(values env, v linear.Var) smt.Term {
	if values[v] == "" {
		values[v] = c.solver.Int()
		if r := c.a.RangeOf(v); !r.IsBottom() {
			c.solver.Assert(within(values[v], r))
		}
	}
	return values[v]
}

func (c *encoder) expr(values env, e linear.Expr) smt.Term {
	if !e.Valid() {
		return c.solver.Int()
	}
	sum := make([]smt.Term, 0, linear.MaxTerms+1)
	constant := linear.Const(e.Const)
	for _, term := range e.Terms() {
		x := c.value(values, term.Var)
		// Folding lets an unrolled loop count, and hash constants, without the solver.
		if n, ok := x.Constant(); ok {
			if folded := constant.AddScaled(int64(term.Coef), linear.Const(n)); folded.Valid() {
				constant = folded
				continue
			}
		}
		if term.Coef != 1 {
			x = smt.Mul(smt.Int(int64(term.Coef)), x)
		}
		sum = append(sum, x)
	}
	return smt.Sum(append(sum, smt.Num(constant.Const))...)
}

func (c *encoder) cond(values env, cond linear.Cond) smt.Term {
	x := c.expr(values, cond.Expr)
	if n, ok := x.Constant(); ok && cond.Rel.Decide(interval.Point(n)) == linear.Always {
		return smt.True
	} else if ok {
		return smt.False
	}
	switch cond.Rel {
	case linear.EQ:
		return smt.Eq(x, zero)
	case linear.NE:
		return smt.Not(smt.Eq(x, zero))
	}
	return smt.Le(x, zero)
}

func (c *encoder) conds(values env, conds []linear.Cond) smt.Term {
	all := make([]smt.Term, len(conds))
	for i, cond := range conds {
		all[i] = c.cond(values, cond)
	}
	return smt.And(all...)
}

func (c *encoder) clauses(values env, clauses []linear.Clause) smt.Term {
	all := make([]smt.Term, len(clauses))
	for i, clause := range clauses {
		if all[i] = c.cond(values, clause.Then); clause.Conditional() {
			all[i] = smt.Implies(c.cond(values, clause.When), all[i])
		}
	}
	return smt.And(all...)
}

const zero, one smt.Term = "0", "1"

// choose gives v a new value, and returns the condition that it is in range.
func (c *encoder) choose(values env, v linear.Var) smt.Term {
	values[v] = c.solver.Int()
	return within(values[v], c.a.RangeOf(v))
}

func (c *encoder) set(values env, v linear.Var, to smt.Term) smt.Term {
	if n, ok := to.Constant(); ok && c.a.RangeOf(v).Contains(n) {
		values[v] = to
		return smt.True
	}
	inRange := c.choose(values, v)
	return smt.And(smt.Eq(values[v], to), inRange)
}

func (c *encoder) noteSize(values env, v linear.Var) {
	if part := c.a.Vars[v].Part; part == cfa.Len || part == cfa.Cap {
		c.sizes = append(c.sizes, values[v])
	}
}

func (c *encoder) entry(table, address smt.Term, column cfa.Part) smt.Term {
	if c.columns[column] == "" {
		c.columns[column] = c.solver.Function(2)
	}
	return smt.Apply(c.columns[column], table, address)
}

func (c *encoder) read(table, address smt.Term, column cfa.Part, isByte bool) smt.Term {
	value := c.entry(table, address, column)
	if c.element != "" && column == cfa.Value {
		value = c.element
	}
	t, tableKnown := table.Constant()
	if a, known := address.Constant(); known && tableKnown {
		if n, ok := c.fixed.cells[cfa.Cell{Table: t, Address: a, Column: column}]; ok {
			value = smt.Num(n)
		}
	}
	c.cells = append(c.cells, cell{table, address, value, column, isByte})
	return value
}

var byteRange = interval.OfType(num.Type{Bits: 8})

// op updates values for an operation of e, and returns the condition under which a run gets past it.
func (c *encoder) op(values env, e *cfa.Edge, op cfa.Op) smt.Term {
	switch op := op.(type) {
	case *cfa.Assign:
		return c.assign(values, op)
	case *cfa.Test:
		return c.set(values, op.Dst, smt.If(c.cond(values, op.Cond), one, zero))
	case *cfa.Move:
		return c.move(values, op)
	case *cfa.Havoc:
		if n, ok := c.fixed.variables[op.Dst]; ok && e.From == cfa.Entry {
			return c.set(values, op.Dst, smt.Num(n))
		}
		defer c.noteSize(values, op.Dst)
		return c.choose(values, op.Dst)
	case *cfa.Read:
		defer c.noteSize(values, op.Dst)
		isByte := c.a.RangeOf(op.Dst) == byteRange
		return c.set(values, op.Dst, c.read(c.expr(values, op.Table), c.expr(values, op.Address), op.Column, isByte))
	case *cfa.Match:
		return c.match(values, op)
	case *cfa.Call:
		var all []smt.Term
		for _, v := range op.Results {
			all = append(all, c.choose(values, v))
			c.noteSize(values, v)
		}
		defer c.propagate(values, op.Ensures)
		return smt.And(append(all, c.clauses(values, op.Ensures))...)
	case *cfa.Assume:
		return c.cond(values, op.Cond)
	case *cfa.Check:
		if e.To == bad {
			return smt.Not(c.conds(values, op.Conds))
		}
		if isAllocation(op) {
			c.sizes = append(c.sizes, c.expr(values, op.Conds[0].Expr.Add(op.Conds[1].Expr).Neg()))
		}
		return c.conds(values, op.Conds)
	}
	panic(fmt.Sprintf("unknown operation %T", op))
}

// propagate makes a constant of each variable that clauses, which now hold, plainly equate with one.
func (c *encoder) propagate(values env, clauses []linear.Clause) {
	for _, clause := range clauses {
		if clause.Then.Rel != linear.EQ || c.cond(values, clause.When) != smt.True {
			continue
		}
		rest := clause.Then.Expr.Map(func(v linear.Var) linear.Expr {
			if n, ok := values[v].Constant(); ok {
				return linear.Const(n)
			}
			return linear.Of(v)
		})
		if v, ok := rest.Shifted(); ok {
			values[v] = smt.Num(rest.Const.Neg())
		}
	}
}

// isAllocation reports whether c checks that 0 <= length <= capacity <= limit.
func isAllocation(c *cfa.Check) bool { return c.Kind == cfa.Make && len(c.Conds) == 3 }

func (c *encoder) move(values env, op *cfa.Move) smt.Term {
	sources := make([]smt.Term, len(op.Pairs))
	for i, p := range op.Pairs {
		sources[i] = c.expr(values, p.Src)
	}
	var all []smt.Term
	for i, p := range op.Pairs {
		_, shifted := p.Src.Shifted()
		if shifted && p.Src.Const.Sign() == 0 && p.Src.Range(c.a.RangeOf).Leq(c.a.RangeOf(p.Dst)) {
			values[p.Dst] = sources[i]
		} else {
			all = append(all, c.set(values, p.Dst, sources[i]))
		}
	}
	return smt.And(all...)
}

func (c *encoder) match(values env, op *cfa.Match) smt.Term {
	table := c.expr(values, op.Table)
	all := []smt.Term{c.cond(values, op.Fits())}
	for i, b := range []byte(op.Text) {
		all = append(all, smt.Eq(c.read(table, c.expr(values, op.Start().Plus(int64(i))), cfa.Value, true), smt.Int(int64(b))))
	}
	return c.set(values, op.Dst, smt.If(smt.And(all...), one, zero))
}

// maxSize is the most elements that a counterexample may have or allocate.
const maxSize = 1 << 20

// modest returns the condition that the sizes noted since the last call are at most maxSize.
func (c *encoder) modest() smt.Term {
	all := make([]smt.Term, len(c.sizes))
	for i, size := range c.sizes {
		all[i] = smt.Le(size, smt.Int(maxSize))
	}
	c.sizes = nil
	return smt.And(all...)
}

// A step is one operation of a path.
type step struct {
	edge *cfa.Edge
	op   cfa.Op
	// passed holds if the run gets past the operation.
	passed smt.Term
	// guard is the part of passed that a real run may break, or "".
	guard smt.Term
	// results holds the values that the operation sets.
	results []binding
}

type binding struct {
	v    linear.Var
	term smt.Term
}

// path encodes a sequence of edges, and asserts nothing of it.
func (c *encoder) path(values env, edges []*cfa.Edge) (steps []step) {
	for _, e := range edges {
		for _, op := range e.Ops {
			s := step{edge: e, op: op, passed: c.op(values, e, op)}
			op.Defs(func(v linear.Var) { s.results = append(s.results, binding{v, values[v]}) })
			switch op := op.(type) {
			case *cfa.Assume:
				if c.branches[op] {
					s.guard = s.passed
				}
			case *cfa.Check:
				if s.guard = s.passed; e.To != bad {
					s.guard = c.conds(values, c.doubtful(op))
				}
			}
			steps = append(steps, s)
		}
	}
	return steps
}

// doubtful returns the conditions of a check on the way that a made-up value could break.
// The limit of an allocation is not one: no value that fits in memory comes near it.
func (t *task) doubtful(check *cfa.Check) (conds []linear.Cond) {
	for i, cond := range check.Conds {
		if t.isOpen(check, i) && !(isAllocation(check) && i == 2) {
			conds = append(conds, cond)
		}
	}
	return conds
}
