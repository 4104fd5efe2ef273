package state

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxDecays limits the decays of a state. The oldest gives way.
const maxDecays = 10

// A decay says that value * base^laps <= limit, with base >= 2 and a finite limit >= 0.
// It bounds the counter of a loop that takes a number apart digit by digit.
type decay struct {
	value, laps linear.Expr
	base        int64
	limit       num.Int
}

func (d decay) mentions(v linear.Var) bool { return d.value.Coef(v) != 0 || d.laps.Coef(v) != 0 }

// mostLaps returns how many laps leave room for a positive value. It is -1 if none do.
func (d decay) mostLaps(value num.Int) int64 {
	laps := int64(-1)
	for room := d.limit; !room.Less(value); room = room.FloorDiv(num.Of(d.base)) {
		laps++
	}
	return laps
}

func (s *State) keepDecay(d decay) {
	if d.value.Len() > 0 && d.laps.Valid() && !slices.Contains(s.decays, d) {
		s.decays = append(slices.Clip(s.decays[max(0, len(s.decays)+1-maxDecays):]), d)
	}
}

// extractDecays removes the decays that match, and returns them.
func (s *State) extractDecays(match func(decay) bool) (removed []decay) {
	s.decays, removed = partition(s.decays, match)
	return removed
}

// mayBreak reports whether d is not known to hold throughout s.
func (s *State) mayBreak(d decay) bool {
	for _, known := range s.decays {
		sameScale := known.base == d.base && known.limit == d.limit
		if sameScale && s.atMost(d.value, known.value) && s.atMost(d.laps, known.laps) {
			return false
		}
	}
	most := s.Bounds(d.value).Hi()
	return most.Sign() > 0 && (d.limit.Less(most) || !s.atMost(d.laps, linear.Int(d.mostLaps(most))))
}

// atMost reports whether x <= y is plain from the intervals and the zone.
func (s *State) atMost(x, y linear.Expr) bool { return s.entails(linear.Le(x, y), quick) }

// forgetInDecays restates the decays about v with a variable that equals it, or drops them.
func (s *State) forgetInDecays(v linear.Var) {
	for _, d := range s.extractDecays(func(d decay) bool { return d.mentions(v) }) {
		if same, ok := s.synonym(v); ok {
			d.value, d.laps = d.value.Replace(v, same), d.laps.Replace(v, same)
			s.keepDecay(d)
		}
	}
}

// limitLaps bounds the laps of each decay whose value has been touched, and is positive.
func (s *State) limitLaps(touched uint64) {
	for _, d := range s.decays {
		if d.value.Mask()&touched == 0 || s.IsBottom() {
			continue
		}
		if least := s.Bounds(d.value).Lo(); least.Sign() > 0 {
			s.assume(linear.Le(d.laps, linear.Int(d.mostLaps(least))), true)
		}
	}
}

// countLap counts one more lap for dst, the quotient of x by at least divisor.
func (s *State) countLap(dst linear.Var, x linear.Expr, divisor int64) {
	for _, d := range s.decays {
		if d.base <= divisor && s.atMost(x, d.value) {
			d.value, d.laps = linear.Of(dst), d.laps.Plus(1)
			s.keepDecay(d)
		}
	}
}

// relateToShrinking adds to s, the join of a and b, the decays of a shrinking variable that both imply.
func (s *State) relateToShrinking(a, b *State, shrinking Counter, counters []Counter) {
	d := decay{value: linear.Of(shrinking.Var), base: shrinking.Divisor, limit: a.Range(shrinking.Var).Hi()}
	if d.limit.IsInf() || d.limit.Sign() < 0 {
		return
	}
	for _, c := range counters {
		switch {
		case c.Step.Hi() == num.Of(1):
			d.laps = c.progress()
		case c.Step.Lo() == num.Of(-1):
			d.laps = c.progress().Neg()
		default:
			continue
		}
		if !a.mayBreak(d) && !b.mayBreak(d) {
			s.keepDecay(d)
		}
	}
}
