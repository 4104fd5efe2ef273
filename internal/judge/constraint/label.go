package constraint

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// These limit the search for values.
const (
	maxFailures = 200
	nearbyTries = 4
)

// Simplest returns the member of a non-empty r that is nearest to zero.
func Simplest(r interval.Interval) num.Int { return num.Max(r.Lo(), num.Min(r.Hi(), num.Int{})) }

// Label narrows every unknown to one value, starting with those in first and preferring small ones.
// Before it chooses for an unknown it calls prepare, which may add constraints and reports whether to go on.
func (s *Solver) Label(first []linear.Var, prepare func(linear.Var) bool) bool {
	order := slices.Clone(first)
	// Later unknowns stand earlier in the program, so the others follow from them.
	for v := len(s.unknowns) - 1; v >= 0; v-- {
		order = append(order, linear.Var(v))
	}
	failures := 0
	var from func(i int) bool
	from = func(i int) bool {
		for ; i < len(order); i++ {
			if i < len(first) && !prepare(order[i]) {
				return false
			}
			if !s.Domain(order[i]).IsPoint() {
				break
			}
		}
		if i == len(order) {
			return true
		}
		for _, value := range s.candidates(order[i]) {
			mark := s.Mark()
			if s.Restrict(order[i], interval.Point(value)) && from(i+1) {
				return true
			}
			s.Undo(mark)
			if failures++; failures > maxFailures {
				break
			}
		}
		return false
	}
	return from(0)
}

// candidates returns the values to try for v: small ones, then those that the operations on it suggest.
func (s *Solver) candidates(v linear.Var) []num.Int {
	domain := s.Domain(v)
	simplest := Simplest(domain)
	values := []num.Int{simplest}
	add := func(n num.Int) {
		if !n.IsInf() && domain.Contains(n) && !slices.Contains(values, n) {
			values = append(values, n)
		}
	}
	add(simplest.Plus(1))
	add(simplest.Plus(-1))
	for _, index := range s.unknowns[v].watchers {
		if op := s.constraints[index].op; op != nil && op.Dst != v {
			add(Simplest(s.Domain(op.Dst)))
			add(s.Range(op.Y).Hi())
			add(domain.Hi())
		}
	}
	for i := int64(2); i < nearbyTries; i++ {
		add(simplest.Plus(i))
	}
	return values
}
