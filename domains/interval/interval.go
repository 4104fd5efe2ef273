// Package interval is the abstract domain of integer intervals.
//
// Arithmetic is over the mathematical integers; [Interval.Wrap] brings a result
// into a machine type. A bound that does not fit in a [num.Int] is rounded outward.
package interval

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
)

// An Interval is the set of integers between two bounds, both included.
// The zero value is [0,0], and Intervals can be compared with ==.
type Interval struct{ lo, hi num.Int }

// New returns [lo,hi], which is empty when hi < lo.
func New(lo, hi num.Int) Interval {
	if hi.Less(lo) {
		return Bottom()
	}
	// An infinity on the wrong side is a finite bound that overflowed.
	if lo == num.Inf() {
		lo = num.Pow2(125)
	}
	if hi == num.NegInf() {
		hi = num.Pow2(125).Neg()
	}
	return Interval{lo, hi}
}

// Of returns [lo,hi].
func Of(lo, hi int64) Interval { return New(num.Of(lo), num.Of(hi)) }

// Point returns [n,n].
func Point(n num.Int) Interval { return New(n, n) }

// AtLeast returns [lo,+∞].
func AtLeast(lo num.Int) Interval { return New(lo, num.Inf()) }

// AtMost returns [-∞,hi].
func AtMost(hi num.Int) Interval { return New(num.NegInf(), hi) }

// OfType returns the values of t.
func OfType(t num.Type) Interval { return Interval{t.Min(), t.Max()} }

// Top returns the interval of all integers.
func Top() Interval { return Interval{num.NegInf(), num.Inf()} }

// Bottom returns the empty interval.
func Bottom() Interval { return Interval{num.Inf(), num.NegInf()} }

// Lo returns the lower bound, which is +∞ for the empty interval.
func (a Interval) Lo() num.Int { return a.lo }

// Hi returns the upper bound, which is -∞ for the empty interval.
func (a Interval) Hi() num.Int { return a.hi }

// IsBottom reports whether a is empty.
func (a Interval) IsBottom() bool { return a.hi.Less(a.lo) }

// IsPoint reports whether a holds exactly one integer.
func (a Interval) IsPoint() bool { return a.lo == a.hi }

// Contains reports whether n lies in a.
func (a Interval) Contains(n num.Int) bool { return !n.Less(a.lo) && !a.hi.Less(n) }

// Leq reports whether a is a subset of b.
func (a Interval) Leq(b Interval) bool { return !a.lo.Less(b.lo) && !b.hi.Less(a.hi) }

// Join returns the smallest interval that holds a and b.
func (a Interval) Join(b Interval) Interval {
	return Interval{num.Min(a.lo, b.lo), num.Max(a.hi, b.hi)}
}

// Meet returns the intersection of a and b.
func (a Interval) Meet(b Interval) Interval {
	return New(num.Max(a.lo, b.lo), num.Min(a.hi, b.hi))
}

// Widen returns a∇b: a bound that b pushes outward moves to the nearest of
// the sorted thresholds beyond it, or else to infinity.
func (a Interval) Widen(b Interval, thresholds []num.Int) Interval {
	if a.IsBottom() {
		return b
	}
	if b.lo.Less(a.lo) {
		a.lo = num.NegInf()
		if i, exact := slices.BinarySearchFunc(thresholds, b.lo, num.Int.Cmp); exact {
			a.lo = b.lo
		} else if i > 0 {
			a.lo = thresholds[i-1]
		}
	}
	if a.hi.Less(b.hi) {
		a.hi = num.Inf()
		if i, _ := slices.BinarySearchFunc(thresholds, b.hi, num.Int.Cmp); i < len(thresholds) {
			a.hi = thresholds[i]
		}
	}
	return a
}

// Narrow returns aΔb: b refines the bounds that widening may have put there,
// which are the infinities and the sorted thresholds.
func (a Interval) Narrow(b Interval, thresholds []num.Int) Interval {
	if a.IsBottom() || b.IsBottom() {
		return Bottom()
	}
	widened := func(bound num.Int) bool { return bound.IsInf() || slices.Contains(thresholds, bound) }
	if widened(a.lo) {
		a.lo = num.Max(a.lo, b.lo)
	}
	if widened(a.hi) {
		a.hi = num.Min(a.hi, b.hi)
	}
	return New(a.lo, a.hi)
}

// Without returns the smallest interval that holds every member of a but n.
func (a Interval) Without(n num.Int) Interval {
	switch n {
	case a.lo:
		return New(n.Plus(1), a.hi)
	case a.hi:
		return New(a.lo, n.Plus(-1))
	}
	return a
}

func (a Interval) String() string {
	switch {
	case a.IsBottom():
		return "⊥"
	case a == Top():
		return "⊤"
	}
	return "[" + a.lo.String() + "," + a.hi.String() + "]"
}
