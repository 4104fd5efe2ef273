package refine

import (
	"context"

	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A valuation says which predicates hold, by their flags.
type valuation = map[smt.Term]bool

// flags declares a boolean that equals each predicate at p.
func (c *encoder) flags(p *point, predicates []linear.Cond) []smt.Term {
	flags := make([]smt.Term, len(predicates))
	for i, predicate := range predicates {
		flags[i] = c.solver.Bool()
		c.solver.Assert(smt.Eq(flags[i], c.cond(p.values, predicate)))
	}
	return flags
}

// sample returns the flags of some run that reaches p and satisfies cond, or nil.
func (c *encoder) sample(ctx context.Context, p *point, cond smt.Term, flags []smt.Term) (valuation, error) {
	if ok, err := c.solver.Satisfiable(ctx, p.reached, c.solver.Label(cond)); !ok {
		return nil, err
	}
	return c.solver.Bools(ctx, flags)
}

// cubeOf returns the predicates that v decides, with their signs, and the same as a formula.
func cubeOf(v valuation, predicates []linear.Cond, flags []smt.Term) (cube []linear.Cond, formula smt.Term) {
	var literals []smt.Term
	for i, flag := range flags {
		if holds, decided := v[flag]; holds {
			cube, literals = append(cube, predicates[i]), append(literals, flag)
		} else if decided {
			cube, literals = append(cube, predicates[i].Not()), append(literals, smt.Not(flag))
		}
	}
	return cube, smt.And(literals...)
}

// cartesian returns the one cube on which all the runs that reach p agree, or none if no run does.
// Each run that differs from the first rules out at least one predicate, and usually many.
func (c *encoder) cartesian(ctx context.Context, p *point, predicates []linear.Cond) ([][]linear.Cond, error) {
	flags := c.flags(p, predicates)
	agreed, err := c.sample(ctx, p, smt.True, flags)
	if agreed == nil {
		return nil, err
	}
	for range len(flags) + 1 {
		cube, formula := cubeOf(agreed, predicates, flags)
		if len(cube) == 0 {
			break
		}
		other, err := c.sample(ctx, p, smt.Not(formula), flags)
		if other == nil {
			return [][]linear.Cond{cube}, err
		}
		for flag, holds := range agreed {
			if other[flag] != holds {
				delete(agreed, flag)
			}
		}
	}
	return [][]linear.Cond{nil}, nil
}

// minterms returns a cube for each combination of the predicates that a run has at p.
func (c *encoder) minterms(ctx context.Context, p *point, predicates []linear.Cond) (cubes [][]linear.Cond, err error) {
	flags := c.flags(p, predicates)
	for unseen := smt.True; len(cubes) < maxStates; {
		found, err := c.sample(ctx, p, unseen, flags)
		if found == nil {
			return cubes, err
		}
		cube, formula := cubeOf(found, predicates, flags)
		cubes, unseen = append(cubes, cube), c.solver.Label(smt.And(unseen, smt.Not(formula)))
	}
	return nil, ErrNoProgress
}
