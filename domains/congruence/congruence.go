// Package congruence is the abstract domain of residue classes, x ≡ r (mod m).
// A modulus that is a power of two says which low bits are known.
package congruence

import (
	"fmt"
	"math/bits"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
)

// maxModulus keeps products of residues within 64 bits.
// It also stands in for the modulus of a constant, which the intervals know exactly.
const maxModulus = 1 << 31

// A Congruence is a residue class, a small constant, or empty.
// The zero value is the constant 0, and Congruences can be compared with ==.
type Congruence struct {
	mod int64 // 0 for a constant, -1 when empty
	rem int64 // in [0, mod), or the constant
}

// Top returns the class of all integers.
func Top() Congruence { return Congruence{mod: 1} }

// Bottom returns the empty class.
func Bottom() Congruence { return Congruence{mod: -1} }

// Point returns a class that holds the finite n, and little or nothing else.
func Point(n num.Int) Congruence { return New(0, n) }

// New returns a class that holds the integers congruent to the finite rem modulo mod.
// A modulus of 0 means rem alone. One above 2^31 is weakened to a power of two.
func New(mod uint64, rem num.Int) Congruence {
	if n, fits := rem.Int64(); mod == 0 && fits && -maxModulus < n && n < maxModulus {
		return Congruence{0, n}
	}
	if mod == 0 || mod > maxModulus {
		mod = gcd(mod, maxModulus)
	}
	return Congruence{int64(mod), int64(rem.Mod(mod))}
}

// Class returns the modulus, 0 for a constant, and the remainder of a non-empty a.
func (a Congruence) Class() (mod uint64, rem int64) { return uint64(a.mod), a.rem }

// IsBottom reports whether a is empty.
func (a Congruence) IsBottom() bool { return a.mod < 0 }

// Contains reports whether the finite n lies in a.
func (a Congruence) Contains(n num.Int) bool {
	if a.mod <= 0 {
		return a.mod == 0 && n == num.Of(a.rem)
	}
	return n.Mod(uint64(a.mod)) == uint64(a.rem)
}

// Leq reports whether a is a subset of b.
func (a Congruence) Leq(b Congruence) bool { return a.Join(b) == b }

// Join returns a class that holds a and b. Ascending chains are finite, so it is also the widening.
func (a Congruence) Join(b Congruence) Congruence {
	switch {
	case a.IsBottom():
		return b
	case b.IsBottom() || a == b:
		return a
	}
	return New(gcd(gcd(uint64(a.mod), uint64(b.mod)), abs(a.rem-b.rem)), num.Of(a.rem))
}

// Meet returns the intersection of a and b, or a itself where that is not one of the two.
func (a Congruence) Meet(b Congruence) Congruence {
	switch {
	case a.Leq(b):
		return a
	case b.Leq(a):
		return b
	case a.mod == 0 || b.mod == 0 || abs(a.rem-b.rem)%gcd(uint64(a.mod), uint64(b.mod)) != 0:
		return Bottom()
	}
	return a
}

// Add returns a+b.
func (a Congruence) Add(b Congruence) Congruence {
	if a.IsBottom() || b.IsBottom() {
		return Bottom()
	}
	return New(gcd(uint64(a.mod), uint64(b.mod)), num.Of(a.rem+b.rem))
}

// Mul returns a*b.
func (a Congruence) Mul(b Congruence) Congruence {
	if a.IsBottom() || b.IsBottom() {
		return Bottom()
	}
	return New(gcd(uint64(a.mod*b.mod), gcd(abs(a.mod*b.rem), abs(b.mod*a.rem))), num.Of(a.rem*b.rem))
}

// Modulo returns a class of the integers that differ from a member of a by a multiple of m.
func (a Congruence) Modulo(m uint64) Congruence { return a.Add(New(m, num.Int{})) }

// Wrap returns a class of the values of t that the members of a wrap to.
func (a Congruence) Wrap(t num.Type) Congruence {
	if t.Bits == 0 {
		return a
	}
	return a.Modulo(1 << min(t.Bits, 31))
}

// And returns a&b.
func (a Congruence) And(b Congruence) Congruence {
	return bitwise(a, b, func(x, y lowBits) lowBits { return lowBits{x.zeros | y.zeros, x.ones & y.ones} })
}

// Or returns a|b.
func (a Congruence) Or(b Congruence) Congruence {
	return bitwise(a, b, func(x, y lowBits) lowBits { return lowBits{x.zeros & y.zeros, x.ones | y.ones} })
}

// AndNot returns a&^b.
func (a Congruence) AndNot(b Congruence) Congruence {
	return bitwise(a, b, func(x, y lowBits) lowBits { return lowBits{x.zeros | y.ones, x.ones & y.zeros} })
}

// lowBits holds the bits known to be clear and those known to be set.
type lowBits struct{ zeros, ones uint64 }

func bitwise(a, b Congruence, f func(x, y lowBits) lowBits) Congruence {
	if a.IsBottom() || b.IsBottom() {
		return Bottom()
	}
	known := func(c Congruence) lowBits {
		mask := gcd(uint64(c.mod), maxModulus) - 1
		return lowBits{^uint64(c.rem) & mask, uint64(c.rem) & mask}
	}
	r := f(known(a), known(b))
	return New(1<<bits.TrailingZeros64(^(r.zeros|r.ones)), num.OfUint(r.ones))
}

// Tighten moves the bounds of r inward to the nearest members of a.
func (a Congruence) Tighten(r interval.Interval) interval.Interval {
	switch {
	case a.mod == 1 || r.IsBottom():
		return r
	case a.IsBottom():
		return interval.Bottom()
	case a.mod == 0:
		return r.Meet(interval.Of(a.rem, a.rem))
	}
	lo, hi, mod := r.Lo(), r.Hi(), uint64(a.mod)
	if !lo.IsInf() {
		lo = lo.Plus((a.rem - int64(lo.Mod(mod)) + a.mod) % a.mod)
	}
	if !hi.IsInf() {
		hi = hi.Plus(-((int64(hi.Mod(mod)) - a.rem + a.mod) % a.mod))
	}
	return interval.New(lo, hi)
}

func (a Congruence) String() string {
	switch a.mod {
	case -1:
		return "⊥"
	case 0:
		return fmt.Sprint(a.rem)
	case 1:
		return "⊤"
	}
	return fmt.Sprintf("%d mod %d", a.rem, a.mod)
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func abs(n int64) uint64 { return uint64(max(n, -n)) }
