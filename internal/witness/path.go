package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/invariant"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/solver"
)

// A path holds the constraints of a run, which is built backward from its end.
type path struct {
	solver.Solver
	a *cfa.Automaton
	// current holds the unknown for each variable's value at the front of the path, or none.
	current []linear.Var
	renamed []renaming
	// edges and inputs are in reverse order.
	edges  []*cfa.Edge
	inputs []input
}

const none linear.Var = -1

type renaming struct{ variable, old linear.Var }

// An input is a value that the run takes from outside.
type input struct {
	variable linear.Var
	unknown  linear.Var // none if nothing depends on it
	// A Read or Match comes with its operands, over the unknowns.
	read  *cfa.Read
	match *cfa.Match
}

type pathMark struct {
	solver.Mark
	renamed, edges, inputs int
}

func newPath(a *cfa.Automaton) *path {
	return &path{a: a, current: slices.Repeat([]linear.Var{none}, len(a.Vars))}
}

func (p *path) mark() pathMark {
	return pathMark{p.Mark(), len(p.renamed), len(p.edges), len(p.inputs)}
}

func (p *path) undo(m pathMark) {
	p.Undo(m.Mark)
	for _, r := range slices.Backward(p.renamed[m.renamed:]) {
		p.current[r.variable] = r.old
	}
	p.renamed, p.edges, p.inputs = p.renamed[:m.renamed], p.edges[:m.edges], p.inputs[:m.inputs]
}

func (p *path) rename(v, unknown linear.Var) {
	p.renamed, p.current[v] = append(p.renamed, renaming{v, p.current[v]}), unknown
}

// use returns the unknown for the present value of v.
func (p *path) use(v linear.Var) linear.Expr {
	if p.current[v] == none {
		p.rename(v, p.New(p.a.Vars[v].Range))
	}
	return linear.Of(p.current[v])
}

// define passes the operation that sets v, and returns the unknown for the value that it sets.
func (p *path) define(v linear.Var) linear.Var {
	unknown := p.current[v]
	if unknown != none {
		p.rename(v, none)
	}
	return unknown
}

func (p *path) assume(conds ...linear.Cond) bool {
	return !slices.ContainsFunc(conds, func(c linear.Cond) bool { return !p.Assume(c.Map(p.use)) })
}

// prepend puts op in front of the path, and reports whether a run may still exist.
func (p *path) prepend(op cfa.Op) bool {
	switch op := op.(type) {
	case *cfa.Assume:
		return p.assume(op.Cond)
	case *cfa.Check:
		return p.assume(op.Conds...)
	case *cfa.Havoc:
		p.inputs = append(p.inputs, input{variable: op.Dst, unknown: p.define(op.Dst)})
	case *cfa.Call:
		if op.Fatal || slices.ContainsFunc(op.Ensures, func(c linear.Clause) bool { return !p.AssumeClause(c.Map(p.use)) }) {
			return false
		}
		for _, v := range slices.Backward(op.Results) {
			p.inputs = append(p.inputs, input{variable: v, unknown: p.define(v)})
		}
	case *cfa.Move:
		return p.move(op)
	case *cfa.Assign:
		dst := p.define(op.Dst)
		return dst == none || p.assign(dst, op)
	case *cfa.Test:
		if dst := p.define(op.Dst); dst != none {
			c := op.Cond.Map(p.use)
			return p.AssumeClause(linear.Clause{When: isSet(dst), Then: c}) && p.AssumeClause(linear.Clause{When: isSet(dst).Not(), Then: c.Not()})
		}
	case *cfa.Read:
		if dst := p.define(op.Dst); dst != none {
			read := &cfa.Read{Dst: dst, Table: op.Table.Map(p.use), Address: op.Address.Map(p.use), Column: op.Column}
			p.inputs = append(p.inputs, input{variable: op.Dst, unknown: dst, read: read})
		}
	case *cfa.Match:
		if dst := p.define(op.Dst); dst != none {
			match := *op
			match.Dst, match.Table, match.Address, match.Len = dst, op.Table.Map(p.use), op.Address.Map(p.use), op.Len.Map(p.use)
			p.inputs = append(p.inputs, input{variable: op.Dst, unknown: dst, match: &match})
			return p.AssumeClause(linear.Clause{When: isSet(dst), Then: match.Fits()})
		}
	}
	return true
}

func isSet(flag linear.Var) linear.Cond { return linear.Le(linear.Int(1), linear.Of(flag)) }

func (p *path) move(op *cfa.Move) bool {
	dsts := make([]linear.Var, len(op.Pairs))
	for i, pair := range op.Pairs {
		dsts[i] = p.define(pair.Dst)
	}
	for i, pair := range op.Pairs {
		if dsts[i] != none && !p.equate(dsts[i], pair.Src) {
			return false
		}
	}
	return true
}

// equate makes an unknown equal to e. A plain copy needs no second unknown.
func (p *path) equate(unknown linear.Var, e linear.Expr) bool {
	if v, ok := e.Shifted(); ok && e.Const.Sign() == 0 && p.current[v] == none {
		p.rename(v, unknown)
		return p.Restrict(unknown, p.a.Vars[v].Range)
	}
	return p.Assume(linear.Eq(linear.Of(unknown), e.Map(p.use)))
}

// assign prefers a run in which nothing wraps, and never lets a signed word do so: no one would believe it.
func (p *path) assign(dst linear.Var, op *cfa.Assign) bool {
	mark := p.mark()
	if p.assignExactly(dst, op) {
		return true
	}
	p.undo(mark)
	t := p.a.Vars[op.Dst].Type
	if !op.Wrap || t.Signed && t.Bits == 64 && op.Watch == nil && !isReinterpretation(op) {
		return false
	}
	return p.Define(cfa.Assign{Dst: dst, Op: op.Op, X: op.X.Map(p.use), Y: op.Y.Map(p.use)}, t)
}

func isReinterpretation(op *cfa.Assign) bool {
	_, shifted := op.X.Shifted()
	return op.Op == cfa.Copy && shifted && op.X.Const.Sign() == 0
}

func (p *path) assignExactly(dst linear.Var, op *cfa.Assign) bool {
	if op.Op == cfa.Copy {
		return p.equate(dst, op.X)
	}
	r, x, y := linear.Of(dst), op.X.Map(p.use), op.Y.Map(p.use)
	if !p.Define(cfa.Assign{Dst: dst, Op: op.Op, X: x, Y: y}, num.Type{}) {
		return false
	}
	switch op.Op {
	case cfa.Min:
		return p.Assume(linear.Le(r, x)) && p.Assume(linear.Le(r, y))
	case cfa.Max:
		return p.Assume(linear.Le(x, r)) && p.Assume(linear.Le(y, r))
	}
	// Dividing by a constant is linear, once the sign of the dividend is chosen.
	k, quotient, ok := divisor(op)
	if !ok {
		return true
	}
	sign := interval.AtLeast(num.Int{})
	if p.Domain(dst).Hi().Sign() < 0 || p.Range(x).Hi().Sign() < 0 {
		if sign = sign.Neg(); op.Op == cfa.Shr || op.Op == cfa.And {
			return true
		}
	}
	rest, q := p.New(interval.Of(1-k, k-1).Meet(sign)), p.New(sign)
	same := rest
	if quotient {
		same = q
	}
	return p.Assume(linear.Eq(x, linear.Of(rest).AddScaled(k, linear.Of(q)))) && p.Assume(linear.Eq(r, linear.Of(same)))
}

// divisor returns k if op takes the quotient, or else the remainder, of a division by the positive constant k.
func divisor(op *cfa.Assign) (k int64, quotient, ok bool) {
	k, fits := op.Y.Const.Int64()
	if !op.Y.IsConst() || !fits || k < 0 || k >= 1<<30 {
		return 0, false, false
	}
	switch op.Op {
	case cfa.Quo, cfa.Rem:
		return k, op.Op == cfa.Quo, k > 0
	case cfa.Shr:
		return 1 << k, true, k < 30
	case cfa.And:
		return k + 1, false, k&(k+1) == 0
	}
	return 0, false, false
}

// arrive prunes by the invariant of the location at the front of the path.
func (p *path) arrive(inv *invariant.Result, loc cfa.Loc) bool {
	if len(p.a.Locs[loc].In) == 1 && p.a.Locs[loc].In[0].From != cfa.Entry {
		return true
	}
	st := inv.At(loc)
	for _, c := range st.Clauses() {
		unused := func(t linear.Term) bool { return p.current[t.Var] == none }
		if !c.Conditional() && !slices.ContainsFunc(c.Then.Expr.Terms(), unused) && !p.assume(c.Then) {
			return false
		}
	}
	return true
}
