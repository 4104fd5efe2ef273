package constraint

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

var x, y = linear.Of(0), linear.Of(1)

func withUnknowns(domain interval.Interval) *Solver {
	s := new(Solver)
	s.New(domain)
	s.New(domain)
	return s
}

func (s *Solver) solve() bool                { return s.Label(nil, nil) }
func (s *Solver) value(v linear.Var) num.Int { return s.Domain(v).Lo() }

func TestPrefersSmallValues(t *testing.T) {
	s := withUnknowns(interval.Of(-100, 100))
	if !s.Assume(linear.Le(linear.Int(3), x)) || !s.Assume(linear.Lt(x, y)) || !s.solve() {
		t.Fatal("no solution of 3 <= x < y")
	}
	if s.value(0) != num.Of(3) || s.value(1) != num.Of(4) {
		t.Errorf("x, y = %v, %v, want 3, 4", s.value(0), s.value(1))
	}
}

func TestUndoTakesBackAContradiction(t *testing.T) {
	s := withUnknowns(interval.Of(0, 1<<40))
	s.Assume(linear.Lt(x, y))
	mark, before := s.Mark(), s.Domain(0)
	if s.Assume(linear.Lt(y, x)) {
		t.Error("x < y < x is accepted")
	}
	if s.Undo(mark); s.Domain(0) != before || !s.solve() {
		t.Errorf("after Undo x is in %v, want %v and a solution", s.Domain(0), before)
	}
}

func TestWrappedOperation(t *testing.T) {
	byteType := num.Type{Bits: 8}
	s := withUnknowns(interval.OfType(byteType))
	if !s.Define(cfa.Assign{Dst: 1, X: x.Plus(10)}, byteType) || !s.Restrict(0, interval.Of(250, 250)) || !s.solve() || s.value(1) != num.Of(4) {
		t.Errorf("uint8(250 + 10) is in %v, want 4", s.Domain(1))
	}
}

func TestSolutionsSatisfyTheConstraints(t *testing.T) {
	small := rapid.Int64Range(-4, 4)
	rapid.Check(t, func(t *rapid.T) {
		s := withUnknowns(interval.Of(-8, 8))
		conds := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) linear.Cond {
			sum := x.Scale(small.Draw(t, "a")).AddScaled(small.Draw(t, "b"), y).Plus(small.Draw(t, "c"))
			return linear.Cond{Expr: sum, Rel: rapid.SampledFrom([]linear.Rel{linear.LE, linear.EQ, linear.NE}).Draw(t, "relation")}
		}), 1, 4).Draw(t, "conditions")
		for _, c := range conds {
			if !s.Assume(c) {
				return
			}
		}
		if !s.solve() {
			return
		}
		for _, c := range conds {
			if !c.Holds(s.value) {
				t.Fatalf("x, y = %v, %v breaks %v", s.value(0), s.value(1), c)
			}
		}
	})
}
