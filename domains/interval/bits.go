package interval

import "github.com/rangevet/rangevet/domains/num"

// Not returns ^a.
func (a Interval) Not() Interval { return Of(-1, -1).Sub(a) }

// And returns a&b.
func (a Interval) And(b Interval) Interval {
	return bySign(a, b, func(x, y Interval) Interval {
		if x.lo.Sign() < 0 {
			x, y = y, x
		}
		hi := num.Min(x.hi, y.hi)
		if x.lo.Sign() >= 0 && y.lo.Sign() < 0 {
			hi = x.hi
		}
		xOnes, xMaybe := x.knownBits()
		yOnes, yMaybe := y.knownBits()
		return New(xOnes.And(yOnes), num.Min(hi, xMaybe.And(yMaybe)))
	})
}

// Or returns a|b.
func (a Interval) Or(b Interval) Interval { return a.Not().And(b.Not()).Not() }

// AndNot returns a&^b.
func (a Interval) AndNot(b Interval) Interval { return a.And(b.Not()) }

// Xor returns a^b.
func (a Interval) Xor(b Interval) Interval {
	return bySign(a, b, func(x, y Interval) Interval {
		xOnes, xMaybe := x.knownBits()
		yOnes, yMaybe := y.knownBits()
		open := xOnes.Xor(xMaybe).Or(yOnes.Xor(yMaybe))
		ones := xOnes.Xor(yOnes).And(open.Not())
		return New(ones, ones.Or(open))
	})
}

// bySign joins f over the parts of a and b that are finite and of one sign.
func bySign(a, b Interval, f func(x, y Interval) Interval) Interval {
	result := Bottom()
	for _, x := range [...]Interval{a.negative(), a.nonNegative()} {
		for _, y := range [...]Interval{b.negative(), b.nonNegative()} {
			switch {
			case x.IsBottom() || y.IsBottom():
			case !x.fitsBits() || !y.fitsBits():
				return Top()
			default:
				result = result.Join(f(x, y))
			}
		}
	}
	return result
}

func (a Interval) fitsBits() bool { return a.lo.Abs().BitLen() < 125 && a.hi.Abs().BitLen() < 125 }

// knownBits returns the bits set in every member of a, and those set in some.
// The members have one sign, so they share the bits above the first where the bounds differ.
func (a Interval) knownBits() (ones, maybe num.Int) {
	open := num.Pow2(a.lo.Xor(a.hi).BitLen()).Plus(-1)
	return a.lo.And(open.Not()), a.lo.Or(open)
}
