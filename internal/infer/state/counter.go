package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Counter is a variable that each lap of a loop moves on.
// It is only a hint: what it suggests is kept if the states imply it.
type Counter struct {
	Var linear.Var
	// Start is its value as the loop is entered.
	Start linear.Expr
	// Step holds what one lap adds.
	Step interval.Interval
	// Divisor, if it is not 0, is what each lap divides the variable by instead, at least.
	Divisor int64
}

// progress returns how far c has come.
func (c *Counter) progress() linear.Expr { return linear.Of(c.Var).Sub(c.Start) }

// paces returns the ends of c's step that can serve as coefficients.
func (c *Counter) paces() (paces []int64) {
	for _, end := range [...]num.Int{c.Step.Lo(), c.Step.Hi()} {
		if k, ok := smallConstant(interval.Point(end)); ok && k != 0 && !slices.Contains(paces, k) {
			paces = append(paces, k)
		}
	}
	return paces
}

func (c *Counter) isErratic() bool { return c.Step.Lo().IsInf() || c.Step.Hi().IsInf() }

// balances returns sums of the counters' progress that are zero on entry, and may keep their sign on every lap.
func balances(counters []Counter) (sums []linear.Expr) {
	add := func(e linear.Expr) {
		if e = (linear.Cond{Expr: e, Rel: linear.EQ}).Normal().Expr; e.Len() > 1 && !slices.Contains(sums, e) {
			sums = append(sums, e)
		}
	}
	for i, x := range counters {
		for _, y := range counters[:i] {
			for _, p := range x.paces() {
				for _, q := range y.paces() {
					add(x.progress().Scale(q).AddScaled(-p, y.progress()))
				}
			}
			if x.isErratic() || y.isErratic() {
				add(x.progress().Add(y.progress()))
				add(x.progress().Sub(y.progress()))
			}
		}
	}
	return sums
}

// relateCounters adds to s, the join of a and b, the relations between counters that both imply.
func (s *State) relateCounters(a, b *State, counters []Counter) {
	if len(counters) < 2 {
		return
	}
	var adding []Counter
	for _, c := range counters {
		if c.Divisor != 0 {
			continue
		}
		// The first lap shows a step that comes from a variable or an inner loop.
		if c.isErratic() {
			if seen := b.Bounds(c.progress()); seen.IsPoint() {
				c.Step = seen
			}
		}
		adding = append(adding, c)
	}
	for _, e := range balances(adding) {
		s.addShared(e, a, b)
	}
	for _, c := range counters {
		if c.Divisor > 1 {
			s.relateToShrinking(a, b, c, adding)
		}
	}
}

// addShared adds to s, the join of a and b, whichever of e <= 0 and e >= 0 both imply.
func (s *State) addShared(e linear.Expr, a, b *State) {
	equation := newFact(linear.Clause{Then: linear.Cond{Expr: e, Rel: linear.EQ}}, 0)
	if s.IsBottom() || s.holds(equation) {
		return
	}
	var shared []*fact
	for _, half := range equation.halves() {
		if b.implies(half) && a.implies(half) {
			shared = append(shared, half)
		}
	}
	if len(shared) == 2 && !inZone(&e) {
		s.extract(func(f *fact) bool { return *f == *shared[0] || *f == *shared[1] })
		s.keep(equation)
		return
	}
	for _, half := range shared {
		s.record(half.Then.Expr)
	}
}

// record adds e <= 0 to the zone or the facts. Unlike assume, it does so even if the intervals imply it,
// since widening may yet loosen them.
func (s *State) record(e linear.Expr) {
	x, y, ok := e.Difference()
	if !ok {
		s.remember(linear.Clause{Then: linear.Cond{Expr: e}}, 0)
	} else if z, feasible := s.zone.Add(x, y, zoneBound(e.Const.Neg()), s.implied); feasible {
		s.zone = z
	}
}
