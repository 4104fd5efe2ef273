package state

import (
	"github.com/rangevet/rangevet/internal/model/linear"
)

// These limit the conditional facts that one join adds.
const (
	maxSelectors   = 2
	maxConclusions = 5
)

// JoinCases is like Join, but if the value of a selector tells a from b,
// it also remembers under that value what only one side knows.
func JoinCases(a, b State) State {
	joined := Join(a, b)
	if !a.relational() || !b.relational() || joined.IsBottom() || a.env.Selectors == nil {
		return joined
	}
	plain := joined
	for _, side := range [...][2]*State{{&a, &b}, {&b, &a}} {
		premises := side[0].premises(side[1])
		if len(premises) == 0 {
			continue
		}
		conclusions := side[0].tighter(&plain, 2*maxConclusions)
		for _, when := range premises {
			added := 0
			for _, then := range conclusions {
				if then.Expr.Mask() != when.Expr.Mask() && added < maxConclusions {
					joined.remember(linear.Clause{When: when, Then: then}, 0)
					added++
				}
			}
			for _, f := range side[0].facts {
				if f.plain && !plain.holds(f) && f.mask != when.Expr.Mask() {
					joined.remember(linear.Clause{When: when, Then: f.Then}, 0)
				}
			}
		}
	}
	return joined
}

// premises returns conditions on selectors that can hold in s and cannot in other.
func (s *State) premises(other *State) []linear.Cond {
	var found []linear.Cond
	changes(s, other, func(c change) bool {
		if int(c.v) >= len(s.env.Selectors) || !s.env.Selectors[c.v] {
			return true
		}
		x, ours, theirs := linear.Of(c.v), c.inA.bounds, c.inB.bounds
		below, above := ours.Lo().Less(theirs.Lo()), theirs.Hi().Less(ours.Hi())
		switch {
		case below && above && theirs.IsPoint():
			found = append(found, linear.Ne(x, linear.Const(theirs.Lo())))
		case above:
			found = append(found, linear.Lt(linear.Const(theirs.Hi()), x))
		case below:
			found = append(found, linear.Lt(x, linear.Const(theirs.Lo())))
		case ours.IsPoint() && other.entails(linear.Ne(x, linear.Const(ours.Lo())), quick):
			found = append(found, linear.Eq(x, linear.Const(ours.Lo())))
		}
		return len(found) < maxSelectors
	})
	return found
}

// tighter returns at most limit of the intervals' and the zone's bounds in s that other does not have.
func (s *State) tighter(other *State, limit int) []linear.Cond {
	var conds []linear.Cond
	changes(s, other, func(c change) bool {
		x, ours, theirs := linear.Of(c.v), c.inA.bounds, c.inB.bounds
		if ours.IsPoint() {
			conds = append(conds, linear.Eq(x, linear.Const(ours.Lo())))
			return len(conds) < limit
		}
		if theirs.Lo().Less(ours.Lo()) {
			conds = append(conds, linear.Le(linear.Const(ours.Lo()), x))
		}
		if ours.Hi().Less(theirs.Hi()) {
			conds = append(conds, linear.Le(x, linear.Const(ours.Hi())))
		}
		return len(conds) < limit
	})
	var relations []linear.Cond
	for _, d := range s.zone.Tighter(other.zone, max(limit-len(conds), limit/4)) {
		relations = append(relations, linear.Le(linear.Of(d.X), linear.Of(d.Y).Plus(d.Bound)))
	}
	return append(relations, conds...)
}
