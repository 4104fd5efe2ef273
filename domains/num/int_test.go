package num

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

func TestMain(m *testing.M) {
	lawtest.Seed("5000")
	m.Run()
}

var finite = rapid.Custom(func(t *rapid.T) Int {
	return Int{rapid.Int64Range(-finiteLimit, finiteLimit-1).Draw(t, "hi"), rapid.Uint64().Draw(t, "lo")}
})

// rounded is the reference for saturation.
func rounded(n *big.Int) Int {
	switch limit := new(big.Int).Lsh(big.NewInt(1), 126); {
	case n.Cmp(limit) >= 0:
		return Inf()
	case n.Cmp(limit.Neg(limit)) < 0:
		return NegInf()
	}
	return ofBig(n)
}

func TestAgainstBig(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := finite.Draw(t, "a"), finite.Draw(t, "b")
		if a.Abs().IsInf() || b.Abs().IsInf() {
			t.Skip("-2^126 has no finite negation")
		}
		same := func(op string, got Int, want *big.Int) {
			// A product of exactly -2^126 may round outward.
			if got != rounded(want) && !(got == NegInf() && rounded(new(big.Int).Neg(want)) == Inf()) {
				t.Fatalf("%v %s %v = %v, want %v", a, op, b, got, want)
			}
		}
		x, y := a.Big(), b.Big()
		same("+", a.Add(b), new(big.Int).Add(x, y))
		same("-", a.Sub(b), new(big.Int).Sub(x, y))
		same("*", a.Mul(b), new(big.Int).Mul(x, y))
		same("&", a.And(b), new(big.Int).And(x, y))
		same("|", a.Or(b), new(big.Int).Or(x, y))
		same("^", a.Xor(b), new(big.Int).Xor(x, y))
		same("cmp", Of(int64(a.Cmp(b))), big.NewInt(int64(x.Cmp(y))))
		if b.Sign() != 0 {
			quo, rem := a.QuoRem(b)
			same("/", quo, new(big.Int).Quo(x, y))
			same("%", rem, new(big.Int).Rem(x, y))
			same("floor", a.FloorDiv(b.Abs()), new(big.Int).Div(x, b.Abs().Big()))
		}
		if m := b.Low(); m != 0 {
			same("mod", OfUint(a.Mod(m)), new(big.Int).Mod(x, new(big.Int).SetUint64(m)))
		}
	})
}

func TestWrap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := finite.Draw(t, "a")
		for typ, want := range map[Type]Int{
			{8, true}: Of(int64(int8(a.lo))), {16, false}: Of(int64(uint16(a.lo))),
			{32, true}: Of(int64(int32(a.lo))), {64, true}: Of(int64(a.lo)), {64, false}: OfUint(a.lo), {}: a,
		} {
			if got := typ.Wrap(a); got != want || got.Less(typ.Min()) || typ.Max().Less(got) {
				t.Fatalf("%v(%v) = %v, want %v", typ, a, got, want)
			}
		}
	})
}
