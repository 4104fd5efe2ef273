package probe

import (
	"math"
	"testing"
)

func TestContains(t *testing.T) {
	// The values from -7 to 8 that leave 2 when divided by 3.
	c := Claim{MinNegative: -7, MaxNegative: -1, Max: 8, Modulus: 3, Residue: 2}
	for v := int64(-20); v <= 20; v++ {
		if got, want := c.contains(v < 0, uint64(v)), -7 <= v && v <= 8 && (v+30)%3 == 2; got != want {
			t.Errorf("contains(%d) = %t", v, got)
		}
	}
	if c.contains(false, math.MaxUint64) {
		t.Error("the largest uint64 is taken for -1")
	}
}

func TestApply(t *testing.T) {
	testApply[int8](t, math.MinInt8, math.MaxInt8)
	testApply[uint8](t, 0, math.MaxUint8)
}

func testApply[T integer](t *testing.T, lo, hi int) {
	for x := lo; x <= hi; x++ {
		for y := lo; y <= hi; y++ {
			for i, want := range [...]int{x + y, x - y, x * y} {
				if got, exact := apply("+-*"[i], T(x), T(y)); got != T(want) || exact != (lo <= want && want <= hi) {
					t.Fatalf("%d %c %d = %d, %t", x, "+-*"[i], y, got, exact)
				}
			}
		}
	}
}
