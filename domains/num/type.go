package num

import "strconv"

// A Type is a two's complement integer type of at most 64 bits.
// The zero Type stands for the mathematical integers, which never wrap.
type Type struct {
	Bits   uint8
	Signed bool
}

// Min returns the smallest value of t.
func (t Type) Min() Int {
	switch {
	case t.Bits == 0:
		return NegInf()
	case t.Signed:
		return Of(-1 << (t.Bits - 1))
	}
	return Int{}
}

// Max returns the largest value of t.
func (t Type) Max() Int {
	switch {
	case t.Bits == 0:
		return Inf()
	case t.Signed:
		return OfUint(1<<(t.Bits-1) - 1)
	}
	return OfUint(1<<t.Bits - 1)
}

// Wrap returns the value of t that is congruent to a finite a.
func (t Type) Wrap(a Int) Int {
	unused := 64 - t.Bits
	switch {
	case t.Bits == 0:
		return a
	case t.Signed:
		return Of(int64(a.lo<<unused) >> unused)
	}
	return OfUint(a.lo << unused >> unused)
}

func (t Type) String() string {
	switch {
	case t.Bits == 0:
		return "integer"
	case t.Signed:
		return "int" + strconv.Itoa(int(t.Bits))
	}
	return "uint" + strconv.Itoa(int(t.Bits))
}
