package linear

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

func TestMain(m *testing.M) {
	lawtest.Seed("2000")
	m.Run()
}

func TestOperationsKeepMeaning(t *testing.T) {
	small := rapid.Int64Range(-6, 6)
	exprs := rapid.Custom(func(t *rapid.T) Expr {
		e := Int(small.Draw(t, "constant"))
		for v := range Var(3) {
			e = e.AddScaled(small.Draw(t, "coefficient"), Of(v))
		}
		return e
	})
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Map(small, num.Of), 3, 3).Draw(t, "values")
		value := func(v Var) num.Int { return values[v] }
		e, f := exprs.Draw(t, "e"), exprs.Draw(t, "f")
		c := Cond{e, Rel(rapid.IntRange(0, 2).Draw(t, "relation"))}
		if c.Normal().Holds(value) != c.Holds(value) || c.Not().Holds(value) == c.Holds(value) {
			t.Fatalf("%v disagrees with %v or %v", c, c.Normal(), c.Not())
		}
		replaced := e.Replace(1, f).Eval(value)
		if values[1] = f.Eval(value); replaced != e.Eval(value) {
			t.Fatalf("%v with %v for v1 is %v", e, f, e.Replace(1, f))
		}
	})
}

func TestWhatDoesNotFitIsInvalid(t *testing.T) {
	var sum Expr
	for v := range Var(MaxTerms + 1) {
		sum = sum.Add(Of(v))
	}
	for _, e := range []Expr{sum, sum.Sub(sum), sum.Plus(1), Of(0).Scale(1 << 40), Of(0).Scale(1 << 20).Scale(1 << 20), Const(num.Inf())} {
		if e.Valid() || e.IsConst() {
			t.Errorf("%v is valid", e)
		}
	}
}

func TestFormat(t *testing.T) {
	x, y := Of(0), Of(1)
	for want, c := range map[string]Cond{"v0 < v1": Lt(x, y), "v0 >= 3": Le(Int(3), x), "2*v0 == v1+1": Eq(x.Scale(2), y.Plus(1)), "v0 != -1": Ne(x, Int(-1))} {
		if c.String() != want {
			t.Errorf("got %v, want %s", c, want)
		}
	}
}
