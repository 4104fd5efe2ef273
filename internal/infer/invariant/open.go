package invariant

import (
	"iter"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// OpenConds yields the conditions of range checks that are not proved.
func (r *Result) OpenConds() iter.Seq[linear.Cond] {
	return func(yield func(linear.Cond) bool) {
		for _, check := range r.Automaton.Checks {
			for i, c := range check.Conds {
				if check.Kind.IsRange() && r.Checks[check.ID].Open&(1<<i) != 0 && !yield(c) {
					return
				}
			}
		}
	}
}

// Wishes returns the open conditions that can be put in terms of the chosen variables. They ignore wraps, so they are only guesses.
func (r *Result) Wishes(chosen func(linear.Var) bool) (wishes []linear.Cond) {
	const maxSubstitutions = 8
	var copies map[linear.Var]linear.Expr
	for c := range r.OpenConds() {
		if copies == nil {
			copies = copiesOf(r.Automaton)
		}
		for range maxSubstitutions {
			other := slices.IndexFunc(c.Expr.Terms(), func(t linear.Term) bool { return !chosen(t.Var) })
			if other < 0 {
				if c.Expr.Len() > 0 && !slices.Contains(wishes, c) {
					wishes = append(wishes, c)
				}
				break
			}
			v := c.Expr.Terms()[other].Var
			source, copied := copies[v]
			if !copied {
				break
			}
			c.Expr = c.Expr.Replace(v, source)
		}
	}
	return wishes
}

func copiesOf(a *cfa.Automaton) map[linear.Var]linear.Expr {
	copies := map[linear.Var]linear.Expr{}
	for _, e := range a.Edges {
		for _, op := range e.Ops {
			if assign, ok := op.(*cfa.Assign); ok && assign.Op == cfa.Copy {
				copies[assign.Dst] = assign.X
			}
		}
	}
	return copies
}
