package interval_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

func TestMain(m *testing.M) {
	lawtest.Seed("1000")
	m.Run()
}

func TestLaws(t *testing.T) {
	bound := rapid.OneOf(rapid.Map(rapid.Int64Range(-12, 12), num.Of), rapid.SampledFrom([]num.Int{num.Inf(), num.NegInf()}))
	var points []num.Int
	for n := int64(-14); n <= 14; n++ {
		points = append(points, num.Of(n))
	}
	thresholds := []num.Int{num.Of(-1), num.Of(0), num.Of(10)}
	lawtest.Check(t, lawtest.Domain[interval.Interval, num.Int]{
		Elements: rapid.Custom(func(t *rapid.T) interval.Interval { return interval.New(bound.Draw(t, "lo"), bound.Draw(t, "hi")) }),
		Points:   points, Contains: interval.Interval.Contains,
		Top: interval.Top(), Leq: interval.Interval.Leq, Join: interval.Interval.Join, Meet: interval.Interval.Meet,
		Widen:  func(a, b interval.Interval, _ int) interval.Interval { return a.Widen(b, thresholds) },
		Narrow: func(a, b interval.Interval) interval.Interval { return a.Narrow(b, thresholds) },
		Height: 6,
	})
}

func TestWideningAndNarrowing(t *testing.T) {
	of, bottom := interval.Of, interval.Bottom()
	thresholds := []num.Int{num.Of(0), num.Of(1000)}
	for _, c := range []struct {
		got  interval.Interval
		want string
	}{
		{of(3, 5).Widen(of(2, 5), nil), "[-∞,5]"},
		{of(3, 5).Widen(of(4, 5), nil), "[3,5]"},
		{of(3, 5).Widen(of(4, 6), nil), "[3,+∞]"},
		{of(3, 5).Widen(of(2, 6), nil), "⊤"},
		{bottom.Widen(of(1, 2), nil), "[1,2]"},
		{of(1, 2).Widen(bottom, nil), "[1,2]"},
		{of(3, 5).Widen(of(2, 6), thresholds), "[0,1000]"},
		{interval.AtLeast(num.Of(1)).Narrow(of(1, 4), nil), "[1,4]"},
		{of(1, 10).Narrow(of(1, 4), nil), "[1,10]"},
		{interval.AtMost(num.Of(10)).Narrow(of(1, 4), nil), "[1,10]"},
		{bottom.Narrow(of(1, 4), nil), "⊥"},
		{of(1, 4).Narrow(bottom, nil), "⊥"},
		{of(1, 1000).Narrow(of(2, 4), thresholds), "[1,4]"},
	} {
		if c.got.String() != c.want {
			t.Errorf("got %v, want %s", c.got, c.want)
		}
	}
}

func BenchmarkArithmetic(b *testing.B) {
	x, y := interval.Of(-3, 1<<40), interval.Of(1, 255)
	for b.Loop() {
		x.Add(y).Mul(y).Quo(y).And(y).Wrap(num.Type{Bits: 32}).Join(x)
	}
}
