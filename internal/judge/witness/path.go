package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/constraint"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A path holds the constraints of a run, which is built backward from its end.
type path struct {
	*constraint.Solver
	// callee is the path that goes on from the end of this one, which is then at call. They share a solver.
	callee     *path
	call       *Call
	a          *cfa.Automaton
	neverWraps bool
	// stops tells the calls that no run passes.
	stops func(*cfa.Call) bool
	// current holds each variable's value at the front of the path, if something after it depends on that.
	current []binding
	renamed []renaming
	// These three are in reverse order. defined lists the unknowns by the operations that set them.
	edges   []*cfa.Edge
	inputs  []input
	defined []linear.Var
}

// A binding is an unknown plus a constant, so that a chain of copies and increments needs one unknown.
type binding struct {
	unknown linear.Var
	offset  num.Int
	bound   bool
}

func (b binding) expr() linear.Expr { return linear.Of(b.unknown).Offset(b.offset) }

type renaming struct {
	variable linear.Var
	old      binding
}

// An input is a value that the run takes from outside.
type input struct {
	variable linear.Var
	binding
	// A Read or Match comes with its operands, over the unknowns.
	read  *cfa.Read
	match *cfa.Match
}

type pathMark struct {
	constraint.Mark
	renamed, edges, inputs, defined int
}

func newPath(a *cfa.Automaton, policy Policy) *path {
	return &path{Solver: new(constraint.Solver), a: a, stops: policy.Stops, current: make([]binding, len(a.Vars))}
}

func (p *path) mark() pathMark {
	return pathMark{p.Mark(), len(p.renamed), len(p.edges), len(p.inputs), len(p.defined)}
}

func (p *path) undo(m pathMark) {
	p.Undo(m.Mark)
	for _, r := range slices.Backward(p.renamed[m.renamed:]) {
		p.current[r.variable] = r.old
	}
	p.renamed, p.edges, p.inputs, p.defined = p.renamed[:m.renamed], p.edges[:m.edges], p.inputs[:m.inputs], p.defined[:m.defined]
}

func (p *path) bind(v linear.Var, b binding) {
	p.renamed, p.current[v] = append(p.renamed, renaming{v, p.current[v]}), b
}

// use returns the present value of v.
func (p *path) use(v linear.Var) linear.Expr {
	if !p.current[v].bound {
		p.bind(v, binding{unknown: p.New(p.a.Vars[v].Range), bound: true})
	}
	return p.current[v].expr()
}

// define passes the operation that sets v, and returns the value that it sets.
func (p *path) define(v linear.Var) binding {
	b := p.current[v]
	if b.bound {
		p.bind(v, binding{})
		p.defined = append(p.defined, b.unknown)
	}
	return b
}

// plain returns an unknown that equals b.
func (p *path) plain(b binding) linear.Var {
	if b.offset.Sign() == 0 {
		return b.unknown
	}
	v := p.New(p.Range(b.expr()))
	p.Assume(linear.Eq(linear.Of(v), b.expr())) // cannot fail, since v is new
	p.defined = append(p.defined, v)
	return v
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
		p.inputs = append(p.inputs, input{variable: op.Dst, binding: p.define(op.Dst)})
	case *cfa.Call:
		if p.stops(op) || slices.ContainsFunc(op.Ensures, func(c linear.Clause) bool { return !p.AssumeClause(c.Map(p.use)) }) {
			return false
		}
		for _, v := range slices.Backward(op.Results) {
			p.inputs = append(p.inputs, input{variable: v, binding: p.define(v)})
		}
	case *cfa.Move:
		return p.move(op)
	case *cfa.Assign:
		dst := p.define(op.Dst)
		return !dst.bound || p.assign(dst, op)
	case *cfa.Test:
		if b := p.define(op.Dst); b.bound {
			dst := p.plain(b)
			c := op.Cond.Map(p.use)
			return p.AssumeClause(linear.Clause{When: isSet(dst), Then: c}) && p.AssumeClause(linear.Clause{When: isSet(dst).Not(), Then: c.Not()})
		}
	case *cfa.Read:
		if b := p.define(op.Dst); b.bound {
			dst := p.plain(b)
			read := &cfa.Read{Dst: dst, Table: op.Table.Map(p.use), Address: op.Address.Map(p.use), Column: op.Column}
			p.inputs = append(p.inputs, input{variable: op.Dst, binding: binding{unknown: dst, bound: true}, read: read})
		}
	case *cfa.Match:
		if b := p.define(op.Dst); b.bound {
			dst := p.plain(b)
			match := *op
			match.Dst, match.Table, match.Address, match.Len = dst, op.Table.Map(p.use), op.Address.Map(p.use), op.Len.Map(p.use)
			p.inputs = append(p.inputs, input{variable: op.Dst, binding: binding{unknown: dst, bound: true}, match: &match})
			return p.AssumeClause(linear.Clause{When: isSet(dst), Then: match.Fits()})
		}
	}
	return true
}

func isSet(flag linear.Var) linear.Cond { return linear.Le(linear.Int(1), linear.Of(flag)) }

func (p *path) move(op *cfa.Move) bool {
	dsts := make([]binding, len(op.Pairs))
	for i, pair := range op.Pairs {
		dsts[i] = p.define(pair.Dst)
	}
	for i, pair := range op.Pairs {
		if dsts[i].bound && !p.equate(dsts[i], pair.Src) {
			return false
		}
	}
	return true
}

func (p *path) equate(b binding, e linear.Expr) bool {
	if v, ok := e.Shifted(); ok && !p.current[v].bound {
		b.offset = b.offset.Sub(e.Const)
		p.bind(v, b)
		return p.Restrict(b.unknown, p.a.Vars[v].Range.Sub(interval.Point(b.offset)))
	}
	return p.Assume(linear.Eq(b.expr(), e.Map(p.use)))
}

// assign prefers a run in which nothing wraps, and never lets a signed word do so: no one would believe it.
func (p *path) assign(dst binding, op *cfa.Assign) bool {
	mark := p.mark()
	if p.assignExactly(dst, op) {
		return true
	}
	p.undo(mark)
	t := p.a.Vars[op.Dst].Type
	if !op.Wrap || p.neverWraps || t.Signed && t.Bits == 64 && op.Watch == nil && !isReinterpretation(op) {
		return false
	}
	return p.Define(cfa.Assign{Dst: p.plain(dst), Op: op.Op, X: op.X.Map(p.use), Y: op.Y.Map(p.use)}, t)
}

func isReinterpretation(op *cfa.Assign) bool {
	_, shifted := op.X.Shifted()
	return op.Op == cfa.Copy && shifted && op.X.Const.Sign() == 0
}

func (p *path) assignExactly(b binding, op *cfa.Assign) bool {
	if op.Op == cfa.Copy {
		return p.equate(b, op.X)
	}
	dst := p.plain(b)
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
	// The variables that the path has used most lately are the ones likely to decide.
	const recent = 12
	var used []linear.Var
	for _, r := range slices.Backward(p.renamed[max(0, len(p.renamed)-4*recent):]) {
		if v := r.variable; p.current[v].bound && len(used) < recent && !slices.Contains(used, v) {
			used = append(used, v)
		}
	}
	for i, v := range used {
		if b := p.current[v]; !p.Restrict(b.unknown, st.Range(v).Sub(interval.Point(b.offset))) {
			return false
		}
		for _, w := range used[:i] {
			if !p.mayDiffer(v, w, st.Difference(v, w)) {
				return false
			}
		}
	}
	return true
}

// mayDiffer keeps v - w within r.
func (p *path) mayDiffer(v, w linear.Var, r interval.Interval) bool {
	if r == interval.Top() {
		return true
	}
	d := p.use(v).Sub(p.use(w))
	now := p.Range(d)
	return (!r.Hi().Less(now.Hi()) || p.Assume(linear.Le(d, linear.Const(r.Hi())))) &&
		(!now.Lo().Less(r.Lo()) || p.Assume(linear.Le(linear.Const(r.Lo()), d)))
}
