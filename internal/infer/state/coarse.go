package state

import (
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
)

// Coarsen forgets what the domain of s cannot express. The constant and sign domains
// compute as intervals do, and round outward after each step.
func (s *State) Coarsen() {
	if s.IsBottom() || s.env.Domain != Constants && s.env.Domain != Signs {
		return
	}
	for v, x := range s.values.All() {
		coarse := s.env.declared(v)
		if s.env.Domain == Signs {
			coarse.bounds = coarse.bounds.Meet(interval.New(signFloor(x.bounds.Lo()), signFloor(x.bounds.Hi().Neg()).Neg()))
		} else if x.bounds.IsPoint() {
			continue
		}
		s.store(v, coarse)
	}
}

// signFloor returns the least number that is positive, or not negative, if n is.
func signFloor(n num.Int) num.Int {
	if n.Sign() < 0 {
		return num.NegInf()
	}
	return num.Of(int64(n.Sign()))
}
