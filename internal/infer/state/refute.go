package state

import (
	"math"
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/domains/zone"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// These limit the system of inequalities that one question is put to.
const (
	maxUnknowns     = 12
	maxInequalities = 96
)

// FollowsByElimination reports whether c holds throughout s, by deriving a contradiction from its negation.
// That combines any number of facts, so it costs more than Entails. It takes the inequalities that it derives from fuel.
func (s *State) FollowsByElimination(c linear.Cond, fuel *int) bool {
	if len(s.facts) == 0 || *fuel <= 0 || !c.Expr.Valid() {
		return false
	}
	failing := *s
	if failing.Assume(c.Not()); failing.IsBottom() {
		return true
	}
	unknowns := failing.connected(c.Expr)
	if unknowns == nil {
		return false
	}
	return failing.system(unknowns).refute(fuel)
}

// connected returns the variables of e and of the linear facts that bear on them, or nil if no fact does.
func (s *State) connected(e linear.Expr) (unknowns []linear.Var) {
	add := func(e *linear.Expr) {
		for _, t := range e.Terms() {
			if len(unknowns) < maxUnknowns && !slices.Contains(unknowns, t.Var) {
				unknowns = append(unknowns, t.Var)
			}
		}
	}
	add(&e)
	found := false
	for i := 0; i < len(unknowns); i++ {
		v := unknowns[i]
		linked := func(t linear.Term) bool {
			return s.zone.Bound(v, t.Var) != zone.None || s.zone.Bound(t.Var, v) != zone.None
		}
		for _, f := range slices.Backward(s.facts) {
			if f.isLinear() && slices.ContainsFunc(f.Then.Expr.Terms(), linked) {
				add(&f.Then.Expr)
				found = true
			}
		}
	}
	if !found {
		return nil
	}
	return unknowns
}

// An inequality says that a linear combination of the unknowns is at most limit.
type inequality struct {
	coefs [maxUnknowns]int32
	limit num.Int
}

// A system is a conjunction of inequalities, no two with the same coefficients.
type system []inequality

// system returns what s says of the unknowns.
func (s *State) system(unknowns []linear.Var) system {
	var rows system
	add := func(e linear.Expr) {
		row := inequality{limit: e.Const.Neg()}
		for _, t := range e.Terms() {
			i := slices.Index(unknowns, t.Var)
			if i < 0 {
				return
			}
			row.coefs[i] = t.Coef
		}
		if e.Valid() {
			rows = rows.with(row)
		}
	}
	for _, f := range s.facts {
		if f.isLinear() {
			add(f.Then.Expr)
		}
		if f.isEquation() {
			add(f.Then.Expr.Neg())
		}
	}
	for _, v := range unknowns {
		x, r := linear.Of(v), s.Range(v)
		add(x.Sub(linear.Const(r.Hi())))
		add(linear.Const(r.Lo()).Sub(x))
		for _, w := range unknowns {
			if c := s.zone.Bound(v, w); c != zone.None && v != w {
				difference := x.Sub(linear.Of(w))
				add(difference.Plus(-c))
			}
		}
	}
	return rows
}

// with adds row, unless the system is full.
func (rows system) with(row inequality) system {
	for i := range rows {
		if rows[i].coefs == row.coefs {
			rows[i].limit = num.Min(rows[i].limit, row.limit)
			return rows
		}
	}
	if len(rows) == maxInequalities {
		return rows
	}
	return append(rows, row)
}

// refute reports whether Fourier-Motzkin elimination shows that no integers satisfy the system.
func (rows system) refute(fuel *int) bool {
	for *fuel > 0 {
		column := rows.cheapest()
		if column < 0 {
			break
		}
		var next, above, below system
		for _, row := range rows {
			switch k := row.coefs[column]; {
			case k > 0:
				above = append(above, row)
			case k < 0:
				below = append(below, row)
			default:
				next = append(next, row)
			}
		}
		*fuel -= len(above) * len(below)
		for i := range above {
			for j := range below {
				switch sum, ok := cancel(column, &above[i], &below[j]); {
				case !ok:
				case sum.coefs != [maxUnknowns]int32{}:
					next = next.with(sum)
				case sum.limit.Sign() < 0:
					return true
				}
			}
		}
		rows = next
	}
	return false
}

// cheapest returns the column whose elimination derives the fewest inequalities, or -1 if all are gone.
func (rows system) cheapest() int {
	var above, below [maxUnknowns]int
	for i := range rows {
		for column, k := range rows[i].coefs {
			if k > 0 {
				above[column]++
			} else if k < 0 {
				below[column]++
			}
		}
	}
	best := -1
	for column := range maxUnknowns {
		if above[column]+below[column] > 0 && (best < 0 || above[column]*below[column] < above[best]*below[best]) {
			best = column
		}
	}
	return best
}

// cancel adds multiples of two inequalities with opposite signs in a column, so that it is gone.
// It reports false if the numbers grow too large.
func cancel(column int, above, below *inequality) (sum inequality, ok bool) {
	p, q := -int64(below.coefs[column]), int64(above.coefs[column])
	var divisor int32
	for i := range sum.coefs {
		k := p*int64(above.coefs[i]) + q*int64(below.coefs[i])
		if max(k, -k) > math.MaxInt32 {
			return sum, false
		}
		sum.coefs[i] = int32(k)
		for rest := int32(max(k, -k)); rest != 0 && divisor != 1; {
			divisor, rest = rest, divisor%rest
		}
	}
	// Two such limits, each times a coefficient, add up within 128 bits.
	const maxLimitBits = 90
	if above.limit.Abs().BitLen() > maxLimitBits || below.limit.Abs().BitLen() > maxLimitBits {
		return sum, false
	}
	sum.limit = above.limit.Mul(num.Of(p)).Add(below.limit.Mul(num.Of(q)))
	if divisor > 1 {
		for i := range sum.coefs {
			sum.coefs[i] /= divisor
		}
		// The left side is an integer, so the limit is rounded down.
		sum.limit = sum.limit.FloorDiv(num.Of(int64(divisor)))
	}
	return sum, true
}
