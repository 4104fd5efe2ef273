package smt_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/smttest"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

func TestModelsCoresAndScopes(t *testing.T) {
	smttest.Each(t, func(t *testing.T, s *smt.Solver) {
		ctx, huge := t.Context(), num.Pow2(70).Neg()
		leave := s.Scope()
		x := s.Int()
		low, positive, idle := s.Label(smt.Eq(x, smt.Num(huge))), s.Label(smt.Le(smt.Int(1), x)), s.Bool()
		if ok, err := s.Satisfiable(ctx, low); !ok {
			t.Fatalf("x == %v is unsatisfiable: %v", huge, err)
		}
		if model, err := s.Ints(ctx, []smt.Term{x}); err != nil || model[x] != huge {
			t.Errorf("model is %v, %v", model, err)
		}
		if model, err := s.Bools(ctx, []smt.Term{low, positive}); err != nil || !model[low] || model[positive] {
			t.Errorf("model is %v, %v", model, err)
		}
		if ok, err := s.Satisfiable(ctx, low, idle, positive); ok || err != nil {
			t.Fatalf("a contradiction gave %v, %v", ok, err)
		}
		core, err := s.Core(ctx)
		if slices.Sort(core); err != nil || !slices.Equal(core, []smt.Term{low, positive}) {
			t.Errorf("core is %v, %v", core, err)
		}
		s.Assert(smt.False)
		leave()

		defer s.Scope()()
		if ok, err := s.Satisfiable(ctx); !ok {
			t.Errorf("an assertion outlived its scope: %v", err)
		}
	})
}

func TestRejectedAssertionSpoilsItsScope(t *testing.T) {
	smttest.Each(t, func(t *testing.T, s *smt.Solver) {
		leave := s.Scope()
		s.Assert("undeclared")
		for range 2 {
			_, err := s.Satisfiable(t.Context())
			if _, ok := errors.AsType[*smt.Failure](err); !ok {
				t.Errorf("got %v, want a Failure", err)
			}
		}
		leave()

		defer s.Scope()()
		if ok, err := s.Satisfiable(t.Context()); !ok {
			t.Errorf("the solver did not start afresh: %v", err)
		}
	})
}

func TestFindExplains(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for name, want := range map[string]string{"": "apt-get install z3", "cvc5": "apt-get install cvc5", "yices": "want z3 or cvc5"} {
		if _, err := smt.Find(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Find(%q) gave %v, want %q in it", name, err, want)
		}
	}
}

func TestConstant(t *testing.T) {
	for _, want := range []num.Int{{}, num.Of(-7), num.Pow2(100)} {
		if got, ok := smt.Num(want).Constant(); !ok || got != want {
			t.Errorf("%v came back as %v, %v", want, got, ok)
		}
	}
	for _, term := range []smt.Term{"s1", smt.Neg("s1"), smt.Sub("3", "1"), smt.Neg(smt.Int(-1)), smt.True} {
		if got, ok := term.Constant(); ok {
			t.Errorf("%s is taken for %v", term, got)
		}
	}
}
