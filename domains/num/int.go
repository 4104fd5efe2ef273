// Package num provides the numbers that the abstract domains compute with:
// 128-bit integers with infinities, and the machine integer types.
package num

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// An Int is an integer in [-2^126, 2^126), or an infinity.
// A result outside that range becomes the infinity of its sign.
// The zero value is 0, and Ints can be compared with ==.
type Int struct {
	hi int64
	lo uint64
}

const finiteLimit = 1 << 62 // of the high word

// Inf returns +∞.
func Inf() Int { return Int{hi: math.MaxInt64} }

// NegInf returns -∞.
func NegInf() Int { return Int{hi: math.MinInt64} }

// Of returns n as an Int.
func Of(n int64) Int { return Int{n >> 63, uint64(n)} }

// OfUint returns n as an Int.
func OfUint(n uint64) Int { return Int{0, n} }

// Pow2 returns 2^n.
func Pow2(n uint) Int {
	switch {
	case n < 64:
		return Int{0, 1 << n}
	case n < 126:
		return Int{1 << (n - 64), 0}
	}
	return Inf()
}

func saturate(hi int64, lo uint64) Int {
	switch {
	case hi >= finiteLimit:
		return Inf()
	case hi < -finiteLimit:
		return NegInf()
	}
	return Int{hi, lo}
}

// IsInf reports whether a is +∞ or -∞.
func (a Int) IsInf() bool { return a.hi == math.MaxInt64 || a.hi == math.MinInt64 }

// Int64 returns a as an int64, and whether it fits.
func (a Int) Int64() (int64, bool) { return int64(a.lo), a.hi == int64(a.lo)>>63 }

// Low returns the low 64 bits of a finite a in two's complement.
func (a Int) Low() uint64 { return a.lo }

// Sign returns -1, 0 or +1.
func (a Int) Sign() int {
	switch {
	case a.hi < 0:
		return -1
	case a == Int{}:
		return 0
	}
	return 1
}

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

// Cmp returns -1, 0 or +1 as a is less than, equal to or greater than b.
func (a Int) Cmp(b Int) int { return cmp.Or(cmp.Compare(a.hi, b.hi), cmp.Compare(a.lo, b.lo)) }

// Min returns the smaller of a and b.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the larger of a and b.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// Add returns a+b. If both are infinite it returns a.
func (a Int) Add(b Int) Int {
	switch {
	case a.IsInf():
		return a
	case b.IsInf():
		return b
	}
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return saturate(a.hi+b.hi+int64(carry), lo)
}

// Plus returns a+n.
func (a Int) Plus(n int64) Int { return a.Add(Of(n)) }

// Sub returns a-b. If both are infinite it returns a.
func (a Int) Sub(b Int) Int {
	switch {
	case a.IsInf():
		return a
	case b.IsInf():
		return b.Neg()
	}
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return saturate(a.hi-b.hi-int64(borrow), lo)
}

// Neg returns -a.
func (a Int) Neg() Int {
	switch a.hi {
	case math.MaxInt64:
		return NegInf()
	case math.MinInt64:
		return Inf()
	}
	lo, borrow := bits.Sub64(0, a.lo, 0)
	return saturate(-a.hi-int64(borrow), lo)
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.hi < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a*b. Zero times an infinity is zero.
func (a Int) Mul(b Int) Int {
	sign := a.Sign() * b.Sign()
	if sign == 0 {
		return Int{}
	}
	a, b = a.Abs(), b.Abs()
	if a.hi != 0 {
		a, b = b, a
	}
	product := Inf()
	if a.hi == 0 && !b.IsInf() {
		hi, lo := bits.Mul64(a.lo, b.lo)
		over, cross := bits.Mul64(a.lo, uint64(b.hi))
		hi, carry := bits.Add64(hi, cross, 0)
		if over == 0 && carry == 0 && hi < finiteLimit {
			product = Int{int64(hi), lo}
		}
	}
	if sign < 0 {
		return product.Neg()
	}
	return product
}

// QuoRem returns the quotient and remainder of Go's truncated division; b must not be 0.
// A finite number over an infinity is 0, and an infinity over anything is infinite.
func (a Int) QuoRem(b Int) (quo, rem Int) {
	x, xFits := a.Int64()
	y, yFits := b.Int64()
	switch {
	case xFits && yFits && y != -1:
		return Of(x / y), Of(x % y)
	case a.IsInf():
		return a.Mul(Of(int64(b.Sign()))), Int{}
	case b.IsInf():
		return Int{}, a
	}
	n, d := a.Abs(), b.Abs()
	if d.hi != 0 || n.IsInf() {
		q, r := new(big.Int).QuoRem(a.Big(), b.Big(), new(big.Int))
		return ofBig(q), ofBig(r)
	}
	lo, r := bits.Div64(uint64(n.hi)%d.lo, n.lo, d.lo)
	quo, rem = Int{int64(uint64(n.hi) / d.lo), lo}, OfUint(r)
	if a.Sign() != b.Sign() {
		quo = quo.Neg()
	}
	if a.hi < 0 {
		rem = rem.Neg()
	}
	return quo, rem
}

// FloorDiv returns a/b rounded toward -∞; b must not be 0.
func (a Int) FloorDiv(b Int) Int {
	quo, rem := a.QuoRem(b)
	if rem.Sign()*b.Sign() < 0 {
		return quo.Plus(-1)
	}
	return quo
}

// CeilDiv returns a/b rounded toward +∞; b must not be 0.
func (a Int) CeilDiv(b Int) Int {
	quo, rem := a.QuoRem(b)
	if rem.Sign()*b.Sign() > 0 {
		return quo.Plus(1)
	}
	return quo
}

// Mod returns the remainder of a finite a in [0, m); m must not be 0.
func (a Int) Mod(m uint64) uint64 {
	if m&(m-1) == 0 {
		return a.lo & (m - 1)
	}
	_, rem := a.QuoRem(OfUint(m))
	if rem.hi < 0 {
		return m + rem.lo
	}
	return rem.lo
}

// And returns a&b for finite operands.
func (a Int) And(b Int) Int { return Int{a.hi & b.hi, a.lo & b.lo} }

// Or returns a|b for finite operands.
func (a Int) Or(b Int) Int { return Int{a.hi | b.hi, a.lo | b.lo} }

// Xor returns a^b for finite operands.
func (a Int) Xor(b Int) Int { return Int{a.hi ^ b.hi, a.lo ^ b.lo} }

// Not returns ^a, which is -a-1.
func (a Int) Not() Int { return Of(-1).Sub(a) }

// BitLen returns the number of bits of a non-negative a.
func (a Int) BitLen() uint {
	if a.hi != 0 {
		return 64 + uint(bits.Len64(uint64(a.hi)))
	}
	return uint(bits.Len64(a.lo))
}

// Big returns a finite a as a big.Int.
func (a Int) Big() *big.Int {
	n := big.NewInt(a.hi)
	return n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(a.lo))
}

func ofBig(n *big.Int) Int {
	lo := new(big.Int).And(n, new(big.Int).SetUint64(math.MaxUint64))
	return saturate(new(big.Int).Rsh(n, 64).Int64(), lo.Uint64())
}

func (a Int) String() string {
	switch n, fits := a.Int64(); {
	case fits:
		return strconv.FormatInt(n, 10)
	case a == Inf():
		return "+∞"
	case a == NegInf():
		return "-∞"
	}
	return a.Big().String()
}
