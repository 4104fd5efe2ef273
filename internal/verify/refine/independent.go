package refine

import (
	"context"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// independent proves that every run with the chosen inputs keeps to the path and fails at its end.
func (c *candidate) independent(ctx context.Context, path []*cfa.Edge) error {
	again, leave := c.encode()
	defer leave()
	again.fixed = c.chosen
	steps := again.path(env{}, path)
	// The encoder has put in the chosen cells only where it could see the address.
	for _, cell := range c.cells {
		at := cfa.Cell{Table: c.model[cell.table], Address: c.model[cell.address], Column: cell.column}
		if n, ok := c.chosen.cells[at]; ok {
			c.solver.Assert(smt.Eq(again.entry(zero, smt.Num(at.Address), at.Column), smt.Num(n)))
		}
	}
	// A run strays at a guard if it got past everything before it.
	strays := make([]smt.Term, len(steps))
	var all, soFar []smt.Term
	for i, s := range steps {
		if s.guard != "" && s.guard != smt.True {
			soFar = []smt.Term{c.solver.Label(smt.And(soFar...))}
			strays[i] = c.solver.Label(smt.And(soFar[0], smt.Not(s.guard)))
			all = append(all, strays[i])
		}
		soFar = append(soFar, s.passed)
	}
	if ok, err := c.solver.Satisfiable(ctx, c.solver.Label(smt.Or(all...))); !ok {
		return err
	}
	strayed, err := c.solver.Bools(ctx, all)
	if err != nil {
		return err
	}
	other, err := c.solver.Ints(ctx, again.terms(steps))
	if err != nil {
		return err
	}
	at := slices.IndexFunc(strays, func(label smt.Term) bool { return strayed[label] })
	if at < 0 {
		return ErrReplay
	}
	differs := func(step, result int) bool {
		return c.model[c.steps[step].results[result].term] != other[steps[step].results[result].term]
	}
	return &rejection{blame(steps[:at+1], differs), steps[at].edge}
}

// blame names the nearest open value that feeds the last step, and that differs between a failing run and one that strays there.
func blame(steps []step, differs func(step, result int) bool) error {
	feeds := map[linear.Var]bool{}
	mark := func(v linear.Var) { feeds[v] = true }
	eachUse(steps[len(steps)-1].op, mark)
	for i, s := range slices.Backward(steps) {
		var changed []linear.Var
		for j, r := range s.results {
			if feeds[r.v] && differs(i, j) {
				changed = append(changed, r.v)
			}
			delete(feeds, r.v)
		}
		if len(changed) == 0 {
			continue
		}
		switch op := s.op.(type) {
		case *cfa.Assign, *cfa.Test:
			eachUse(op, mark)
		case *cfa.Move:
			eachUse(&cfa.Move{Pairs: slices.DeleteFunc(slices.Clone(op.Pairs), func(p cfa.Pair) bool { return !slices.Contains(changed, p.Dst) })}, mark)
		default:
			return &MadeUp{op, changed[0]}
		}
	}
	return ErrReplay
}
