package interval

import "github.com/rangevet/rangevet/domains/num"

// Neg returns -a.
func (a Interval) Neg() Interval { return New(a.hi.Neg(), a.lo.Neg()) }

// Add returns a+b.
func (a Interval) Add(b Interval) Interval {
	if a.IsBottom() || b.IsBottom() {
		return Bottom()
	}
	return New(a.lo.Add(b.lo), a.hi.Add(b.hi))
}

// Sub returns a-b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// corners applies f, which is monotone in each argument while the other is fixed.
func corners(a, b Interval, f func(x, y num.Int) num.Int) Interval {
	if a.IsBottom() || b.IsBottom() {
		return Bottom()
	}
	p, q := f(a.lo, b.lo), f(a.hi, b.hi)
	lo, hi := num.Min(p, q), num.Max(p, q)
	if !a.IsPoint() && !b.IsPoint() {
		p, q = f(a.lo, b.hi), f(a.hi, b.lo)
		lo, hi = num.Min(lo, num.Min(p, q)), num.Max(hi, num.Max(p, q))
	}
	return New(lo, hi)
}

func (a Interval) positive() Interval    { return a.Meet(AtLeast(num.Of(1))) }
func (a Interval) nonNegative() Interval { return a.Meet(AtLeast(num.Int{})) }
func (a Interval) negative() Interval    { return a.Meet(AtMost(num.Of(-1))) }

// Mul returns a*b.
func (a Interval) Mul(b Interval) Interval { return corners(a, b, num.Int.Mul) }

// Quo returns the truncated quotients a/b for the divisors other than zero.
func (a Interval) Quo(b Interval) Interval {
	quo := func(x, y num.Int) num.Int {
		q, _ := x.QuoRem(y)
		return q
	}
	return corners(a, b.positive(), quo).Join(corners(a, b.negative(), quo))
}

// Rem returns the remainders a%b, which have the sign of a, for the divisors other than zero.
func (a Interval) Rem(b Interval) Interval {
	size := b.positive().Join(b.negative().Neg())
	rem := func(x Interval) Interval {
		switch {
		case x.IsBottom() || size.IsBottom():
			return Bottom()
		case x.hi.Less(size.lo):
			return x
		}
		if q := x.Quo(size); size.IsPoint() && q.IsPoint() {
			return x.Sub(q.Mul(size))
		}
		return New(num.Int{}, num.Min(x.hi, size.hi.Plus(-1)))
	}
	return rem(a.nonNegative()).Join(rem(a.negative().Neg()).Neg())
}

// powers returns the hull of 2^n for the members n of a that are not negative.
func (a Interval) powers() Interval {
	if a = a.nonNegative(); a.IsBottom() {
		return a
	}
	pow := func(n num.Int) num.Int { return num.Pow2(uint(num.Min(n, num.Of(127)).Low())) }
	return New(pow(a.lo), pow(a.hi))
}

// Shl returns a*2^b for the counts that are not negative.
func (a Interval) Shl(b Interval) Interval { return a.Mul(b.powers()) }

// Shr returns a/2^b, rounded down, for the counts that are not negative.
func (a Interval) Shr(b Interval) Interval { return corners(a, b.powers(), num.Int.FloorDiv) }

// Min returns min(a, b).
func (a Interval) Min(b Interval) Interval { return corners(a, b, num.Min) }

// Max returns max(a, b).
func (a Interval) Max(b Interval) Interval { return corners(a, b, num.Max) }

// Wrap returns the values of t that the members of a wrap to.
func (a Interval) Wrap(t num.Type) Interval {
	if all := OfType(t); !a.Leq(all) {
		shift, ok := a.WrapShift(t)
		if !ok {
			return all
		}
		return a.Add(Point(shift))
	}
	return a
}

// WrapShift returns what wrapping to t adds to the members of a non-empty a,
// if that is the same for all of them.
func (a Interval) WrapShift(t num.Type) (shift num.Int, ok bool) {
	if a.Leq(OfType(t)) {
		return num.Int{}, true
	}
	if a.lo.IsInf() || a.hi.IsInf() {
		return num.Int{}, false
	}
	shift = t.Wrap(a.lo).Sub(a.lo)
	return shift, !shift.IsInf() && !t.Max().Less(a.hi.Add(shift))
}
