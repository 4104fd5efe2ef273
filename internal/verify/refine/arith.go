package refine

import (
	"math/bits"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// wordBits is the width of the widest machine type.
const wordBits = 64

// An operand is a term with what is known of it beforehand.
type operand struct {
	term     smt.Term
	bounds   interval.Interval
	lowZeros uint
}

func (c *encoder) operand(values env, e linear.Expr) operand {
	x := operand{c.expr(values, e), e.Range(c.a.RangeOf), c.zerosOf(e)}
	if n, ok := x.term.Constant(); ok {
		x.bounds = interval.Point(n)
	}
	return x
}

func (x operand) isConstant() bool { return x.bounds.IsPoint() }

// An arithmetic encodes one assignment over the integers, on which solvers
// decide indexing much faster than on 64-bit vectors.
type arithmetic struct {
	solver *smt.Solver
	// facts define the helper variables.
	facts []smt.Term
}

func (c *encoder) assign(values env, op *cfa.Assign) smt.Term {
	x, y, machine := c.operand(values, op.X), c.operand(values, op.Y), c.a.Vars[op.Dst].Type
	wraps := op.Wrap && machine.Bits != 0
	if !wraps {
		machine = num.Type{}
	}
	if x.isConstant() && y.isConstant() {
		if n, ok := op.Op.Wrapped(x.bounds.Lo(), y.bounds.Lo(), machine); ok && !n.IsInf() {
			return c.set(values, op.Dst, smt.Num(n))
		}
	}
	m := arithmetic{solver: c.solver}
	result := m.exact(op.Op, x, y, wraps)
	if wraps {
		result = m.wrap(result, op.Op.Range(x.bounds, y.bounds), machine)
	}
	return smt.And(append(m.facts, c.set(values, op.Dst, result))...)
}

func (m *arithmetic) name(t smt.Term) smt.Term {
	name := m.solver.Int()
	m.facts = append(m.facts, smt.Eq(name, t))
	return name
}

func power(n uint) smt.Term { return smt.Num(num.Pow2(n)) }

func (m *arithmetic) wrap(x smt.Term, bounds interval.Interval, t num.Type) smt.Term {
	lo, hi, size := t.Min(), t.Max(), num.Pow2(uint(t.Bits))
	if bounds.Leq(interval.New(lo.Sub(size), hi.Add(size))) {
		x = m.name(x)
		return smt.If(smt.Le(x, smt.Num(hi)), smt.If(smt.Le(smt.Num(lo), x), x, smt.Sum(x, smt.Num(size))), smt.Sub(x, smt.Num(size)))
	}
	return smt.Sum(smt.Mod(smt.Sum(x, smt.Num(lo.Neg())), smt.Num(size)), smt.Num(lo))
}

// exact returns x op y. If the result wraps, only its low word need be right.
func (m *arithmetic) exact(op cfa.Operator, x, y operand, wraps bool) smt.Term {
	switch op {
	case cfa.Mul:
		return smt.Mul(x.term, y.term)
	case cfa.Quo, cfa.Rem:
		return m.divide(op, x, y)
	case cfa.And:
		return m.and(x, y)
	case cfa.Or:
		return smt.Sub(smt.Sum(x.term, y.term), m.and(x, y))
	case cfa.Xor:
		return smt.Sub(smt.Sum(x.term, y.term), smt.Mul(smt.Int(2), m.and(x, y)))
	case cfa.AndNot:
		return smt.Sub(x.term, m.and(x, y))
	case cfa.Shl, cfa.Shr:
		return m.shift(op, x, y, wraps)
	case cfa.Min:
		return smt.If(smt.Le(x.term, y.term), x.term, y.term)
	case cfa.Max:
		return smt.If(smt.Le(x.term, y.term), y.term, x.term)
	}
	return x.term
}

// divide truncates toward zero, as Go does.
func (m *arithmetic) divide(op cfa.Operator, x, y operand) smt.Term {
	m.facts = append(m.facts, smt.Not(smt.Eq(y.term, zero)))
	euclidean := smt.Div
	if op == cfa.Rem {
		euclidean = smt.Mod
	}
	if x.bounds.Lo().Sign() >= 0 {
		return euclidean(x.term, y.term)
	}
	return smt.If(smt.Le(zero, x.term), euclidean(x.term, y.term), smt.Neg(euclidean(smt.Neg(x.term), y.term)))
}

// shift has a case for each count, which keeps the formula linear.
func (m *arithmetic) shift(op cfa.Operator, x, count operand, wraps bool) smt.Term {
	m.facts = append(m.facts, smt.Le(zero, count.term))
	by := func(n uint) smt.Term {
		if op == cfa.Shl {
			return smt.Mul(x.term, power(n))
		}
		return smt.Div(x.term, power(n))
	}
	clamp := func(n num.Int) uint { return uint(num.Min(num.Max(n, num.Int{}), num.Of(wordBits)).Low()) }
	first, last := clamp(count.bounds.Lo()), clamp(count.bounds.Hi())
	result := by(last)
	// Counts beyond a word all give the same, but only for a machine's values.
	if w, ok := width(x.bounds); last == wordBits && (op == cfa.Shl && !wraps || !ok || w > wordBits) {
		result = smt.If(smt.Or(smt.Eq(count.term, smt.Int(wordBits)), smt.Eq(x.term, zero)), result, m.solver.Int())
	}
	for n := last; n > first; n-- {
		result = smt.If(smt.Eq(count.term, smt.Int(int64(n-1))), by(n-1), result)
	}
	return result
}

// width returns the number of bits below the sign that the members of r need.
func width(r interval.Interval) (uint, bool) {
	if r.IsBottom() || r.Lo().IsInf() || r.Hi().IsInf() {
		return 0, false
	}
	return num.Max(r.Hi(), r.Lo().Not()).BitLen(), true
}

// and returns x & y. It spells out only the bits that can be set in both.
func (m *arithmetic) and(x, y operand) smt.Term {
	if x.isConstant() {
		x, y = y, x
	}
	if y.isConstant() {
		return mask(x.term, y.bounds.Lo())
	}
	xWidth, xFinite := width(x.bounds)
	yWidth, yFinite := width(y.bounds)
	if !xFinite || !yFinite {
		return m.solver.Int() // Any value: no proof suffers, and replay rejects a wrong one.
	}
	low, high := max(x.lowZeros, y.lowZeros), max(xWidth, yWidth)
	xSigned, ySigned := x.bounds.Lo().Sign() < 0, y.bounds.Lo().Sign() < 0
	if !xSigned {
		high = min(high, xWidth)
	}
	if !ySigned {
		high = min(high, yWidth)
	}
	var sum []smt.Term
	if xSigned && ySigned {
		sum = append(sum, smt.If(smt.Or(smt.Le(zero, x.term), smt.Le(zero, y.term)), zero, smt.Neg(power(high))))
	}
	if low >= high {
		return smt.Sum(sum...)
	}
	xBits, yBits := m.bits(x.term, low, high), m.bits(y.term, low, high)
	for i := range xBits {
		sum = append(sum, smt.If(smt.And(xBits[i], yBits[i]), power(low+uint(i)), zero))
	}
	result := m.name(smt.Sum(sum...))
	// These bounds follow, but a solver would find them only by trying every bit.
	for _, t := range [...]smt.Term{x.term, y.term} {
		m.facts = append(m.facts, smt.Implies(smt.Le(zero, t), smt.Le(zero, result, t)))
	}
	return result
}

// bits returns the bits of x from low up to high.
func (m *arithmetic) bits(x smt.Term, low, high uint) []smt.Term {
	var flags, sum []smt.Term
	for i := range high - low {
		flags = append(flags, m.solver.Bool())
		sum = append(sum, smt.If(flags[i], power(i), zero))
	}
	m.facts = append(m.facts, smt.Eq(field(x, low, high), smt.Sum(sum...)))
	return flags
}

// field returns the number that the bits of x from low up to high spell.
func field(x smt.Term, low, high uint) smt.Term {
	if low > 0 {
		x = smt.Div(x, power(low))
	}
	return smt.Mod(x, power(high-low))
}

// mask returns x & k as a sum with a term for each run of ones in k.
func mask(x smt.Term, k num.Int) smt.Term {
	if k.Sign() < 0 {
		return smt.Sub(x, mask(x, k.Not()))
	}
	var sum []smt.Term
	for low := uint(0); low < k.BitLen(); low++ {
		high := low
		for k.And(num.Pow2(high)).Sign() != 0 {
			high++
		}
		if high > low {
			sum = append(sum, smt.Mul(power(low), field(x, low, high)))
		}
		low = high
	}
	return smt.Sum(sum...)
}

// findLowZeros looks at the variables that are set in one place, so that a<<8 | b becomes a sum.
func (t *task) findLowZeros() {
	t.lowZeros = map[linear.Var]uint{}
	definitions := make([]int, len(t.a.Vars))
	var assigns []*cfa.Assign
	for _, loc := range t.order.Nodes {
		for _, e := range t.a.Locs[loc].Out {
			for _, op := range e.Ops {
				op.Defs(func(v linear.Var) { definitions[v]++ })
				if assign, ok := op.(*cfa.Assign); ok {
					assigns = append(assigns, assign)
				}
			}
		}
	}
	for _, op := range assigns {
		if definitions[op.Dst] > 1 || t.live[cfa.Entry].Has(int(op.Dst)) {
			continue
		}
		switch x := t.zerosOf(op.X); {
		case op.Op == cfa.Shl && op.Y.IsConst():
			t.lowZeros[op.Dst] = min(x+uint(min(op.Y.Const.Low(), wordBits)), wordBits)
		case op.Op == cfa.Copy || op.Op == cfa.Shl:
			t.lowZeros[op.Dst] = x
		case op.Op == cfa.Or || op.Op == cfa.Xor:
			t.lowZeros[op.Dst] = min(x, t.zerosOf(op.Y))
		}
	}
}

func (t *task) zerosOf(e linear.Expr) uint {
	if !e.Valid() {
		return 0
	}
	zeros := uint(bits.TrailingZeros64(e.Const.Low()))
	for _, term := range e.Terms() {
		zeros = min(zeros, uint(bits.TrailingZeros32(uint32(term.Coef)))+t.lowZeros[term.Var])
	}
	return zeros
}
