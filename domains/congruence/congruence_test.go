package congruence_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

type C = congruence.Congruence

func TestMain(m *testing.M) {
	lawtest.Seed("2000")
	m.Run()
}

func TestLaws(t *testing.T) {
	var points []num.Int
	for n := int64(-30); n <= 30; n++ {
		points = append(points, num.Of(n))
	}
	classes := rapid.Custom(func(t *rapid.T) C {
		return congruence.New(rapid.Uint64Range(0, 24).Draw(t, "mod"), rapid.SampledFrom(points).Draw(t, "rem"))
	})
	lawtest.Check(t, lawtest.Domain[C, num.Int]{
		Elements: rapid.OneOf(classes, rapid.Just(congruence.Bottom())), Points: points, Contains: C.Contains,
		Top: congruence.Top(), Leq: C.Leq, Join: C.Join, Meet: C.Meet,
		Widen: func(a, b C, _ int) C { return a.Join(b) }, Narrow: C.Meet, Height: 8,
	})
}

func TestOperations(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() (num.Int, C) {
			x := num.Of(rapid.Int64Range(-1<<60, 1<<60).Draw(t, "value"))
			return x, congruence.New(rapid.Uint64().Draw(t, "mod"), x)
		}
		x, a := draw()
		y, b := draw()
		byte := num.Type{Bits: 8, Signed: true}
		for name, c := range map[string]struct {
			class C
			value num.Int
		}{
			"itself": {a, x}, "+": {a.Add(b), x.Add(y)}, "*": {a.Mul(b), x.Mul(y)}, "wrap": {a.Wrap(byte), byte.Wrap(x)},
			"&": {a.And(b), x.And(y)}, "|": {a.Or(b), x.Or(y)}, "&^": {a.AndNot(b), x.And(y.Not())},
			"modulo": {a.Modulo(6), x.Add(y.Mul(num.Of(6)))},
		} {
			if !c.class.Contains(c.value) {
				t.Fatalf("%s of %v and %v is %v, which lacks %v", name, a, b, c.class, c.value)
			}
		}
		r := interval.New(num.Min(x, y), num.Max(x, y))
		if tight := a.Tighten(r); !tight.Contains(x) || !tight.Leq(r) || !a.Contains(tight.Lo()) || !a.Contains(tight.Hi()) {
			t.Fatalf("%v tightens %v to %v", a, r, tight)
		}
	})
}

func TestKnownLowBits(t *testing.T) {
	aligned := congruence.Top().AndNot(congruence.Point(num.Of(7)))
	if got := aligned.Or(congruence.Point(num.Of(2))).String(); got != "2 mod 8" {
		t.Errorf("x&^7|2 is %s, want 2 mod 8", got)
	}
}

func BenchmarkArithmetic(b *testing.B) {
	x, y := congruence.New(12, num.Of(4)), congruence.Point(num.Of(6))
	for b.Loop() {
		x.Add(y).Mul(y).Or(y).Join(x).Tighten(interval.Of(0, 1000))
	}
}
