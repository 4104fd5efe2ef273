package refine

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

const (
	maxAtoms      = 16 // of one precondition
	maxPredicates = 48 // of one cut
)

// atoms are the linear conditions in a weakest precondition. They only suggest
// predicates, and any predicate is sound, so they may ignore wrapping.
type atoms []linear.Cond

// learn takes the conditions at the positions in core back along path, and adds them to each cut on it.
func (t *tree) learn(path []*cfa.Edge, core map[int]bool) map[cfa.Loc][]linear.Cond {
	position := 0
	for _, e := range path {
		position += len(e.Ops)
	}
	added := map[cfa.Loc][]linear.Cond{}
	// The guards hold the loops' own conditions, which a core often lacks.
	var pre, guards atoms
	for i, e := range slices.Backward(path) {
		for _, op := range slices.Backward(e.Ops) {
			if position--; core[position] {
				pre = pre.with(conditions(e, op)...)
			}
			if assume, ok := op.(*cfa.Assume); ok && t.branches[assume] {
				guards = guards.with(assume.Cond)
			}
			pre, guards = pre.before(op), guards.before(op)
		}
		if t.isCut(e.From) {
			if fresh := t.addPredicates(e.From, slices.Concat(pre.steady(guards, cycle(path[i:])), pre)); len(fresh) > 0 {
				added[e.From] = append(added[e.From], fresh...)
			}
		}
	}
	return added
}

// addPredicates returns those that are new. A condition and its negation are one predicate.
func (t *tree) addPredicates(loc cfa.Loc, conds []linear.Cond) (added []linear.Cond) {
	for _, c := range conds {
		c = c.Normal()
		if c.Rel == linear.NE || c.Rel == linear.LE && c.Expr.Len() > 0 && c.Expr.Terms()[0].Coef > 0 {
			c = c.Not()
		}
		if known := t.predicates[loc]; len(known) < maxPredicates && !slices.Contains(known, c) {
			t.predicates[loc], added = append(known, c), append(added, c)
		}
	}
	return added
}

// conditions returns what getting past op says.
func conditions(e *cfa.Edge, op cfa.Op) (conds []linear.Cond) {
	switch op := op.(type) {
	case *cfa.Assume:
		return []linear.Cond{op.Cond}
	case *cfa.Check:
		if e.To == bad {
			return []linear.Cond{op.Conds[0].Not()}
		}
		return op.Conds
	case *cfa.Call:
		for _, clause := range op.Ensures {
			conds = append(conds, clause.When, clause.Then)
		}
	}
	return conds
}

func (a atoms) with(conds ...linear.Cond) atoms {
	for _, c := range conds {
		if c = c.Normal(); c.Expr.Valid() && !c.Expr.IsConst() && len(a) < maxAtoms && !slices.Contains(a, c) {
			a = append(a, c)
		}
	}
	return a
}

func (a atoms) mention(v linear.Var) bool {
	return slices.ContainsFunc(a, func(c linear.Cond) bool { return c.Expr.Coef(v) != 0 })
}

func (a atoms) substitute(pairs ...cfa.Pair) (result atoms) {
	for _, c := range a {
		result = result.with(c.Map(func(v linear.Var) linear.Expr {
			if i := slices.IndexFunc(pairs, func(p cfa.Pair) bool { return p.Dst == v }); i >= 0 {
				return pairs[i].Src
			}
			return linear.Of(v)
		}))
	}
	return result
}

// before returns the atoms in terms of the values before op.
func (a atoms) before(op cfa.Op) atoms {
	matters := false
	if op.Defs(func(v linear.Var) { matters = matters || a.mention(v) }); !matters {
		return a
	}
	switch op := op.(type) {
	case *cfa.Move:
		return a.substitute(op.Pairs...)
	case *cfa.Test:
		return a.eliminate(op.Dst).with(op.Cond)
	case *cfa.Match:
		return a.eliminate(op.Dst).with(op.Fits())
	case *cfa.Assign:
		x, y := cfa.Pair{Dst: op.Dst, Src: op.X}, cfa.Pair{Dst: op.Dst, Src: op.Y}
		switch op.Op {
		case cfa.Copy:
			return a.substitute(x)
		case cfa.Min, cfa.Max:
			return a.substitute(x).with(a.substitute(y)...)
		}
		a = a.with(linearBounds(op)...)
	}
	op.Defs(func(v linear.Var) { a = a.eliminate(v) })
	return a
}

// linearBounds relates the result of op to operands that are not negative.
func linearBounds(op *cfa.Assign) []linear.Cond {
	result := linear.Of(op.Dst)
	k, fixed := op.Y.Const.Int64()
	fixed = fixed && op.Y.IsConst() && k > 0
	switch {
	case op.Op == cfa.Shr && fixed && k < 31:
		k = 1 << k
		fallthrough
	case op.Op == cfa.Quo && fixed:
		return []linear.Cond{linear.Le(result.Scale(k), op.X), linear.Lt(op.X, result.Plus(1).Scale(k))}
	case op.Op == cfa.Rem:
		return []linear.Cond{linear.Lt(result, op.Y), linear.Le(result, op.X), linear.Le(linear.Expr{}, op.X)}
	case op.Op == cfa.And:
		return []linear.Cond{linear.Le(result, op.X), linear.Le(result, op.Y)}
	}
	return nil
}

// eliminate projects v away, in the manner of Fourier and Motzkin.
func (a atoms) eliminate(v linear.Var) (result atoms) {
	for i, c := range a {
		k := c.Expr.Coef(v)
		if k == 0 {
			result = result.with(c)
			continue
		}
		for _, other := range a[:i] {
			if otherK := other.Expr.Coef(v); otherK != 0 {
				result = result.with(cancel(c, other, k, otherK))
			}
		}
	}
	return result
}

// cancel combines two conditions so that a quantity of which they hold j and k times drops out.
// It returns the zero Cond if no such combination follows from them.
func cancel(c, d linear.Cond, j, k int64) linear.Cond {
	if c.Rel == linear.EQ {
		c, d, j, k = d, c, k, j
	}
	if k < 0 {
		j, k = -j, -k
	}
	if d.Rel == linear.EQ || c.Rel == linear.LE && d.Rel == linear.LE && j < 0 {
		return linear.Cond{Expr: c.Expr.Scale(k).AddScaled(-j, d.Expr), Rel: c.Rel}
	}
	return linear.Cond{}
}

// cycle returns the shortest start of path that ends where it begins, or nothing.
func cycle(path []*cfa.Edge) []*cfa.Edge {
	return path[:1+slices.IndexFunc(path, func(e *cfa.Edge) bool { return e.To == path[0].From })]
}

// steady returns the combinations of an atom with another, or with a guard, that a cycle leaves unchanged.
// Without them, each refinement would only rule out one more pass of a counting loop.
func (a atoms) steady(guards atoms, cycle []*cfa.Edge) (result atoms) {
	all := slices.Concat(a, guards)
	drifts := make([]int64, len(all))
	for i, c := range all {
		if drifts[i] = drift(c.Expr, cycle); drifts[i] == 0 {
			continue
		}
		for j, other := range a[:min(i, len(a))] {
			if drifts[j] != 0 {
				result = result.with(cancel(c, other, drifts[i], drifts[j]))
			}
		}
	}
	return result
}

// drift returns the small constant that following a cycle adds to e, or 0 if there is none.
func drift(e linear.Expr, cycle []*cfa.Edge) int64 {
	after := e
	for _, edge := range slices.Backward(cycle) {
		for _, op := range slices.Backward(edge.Ops) {
			sources := map[linear.Var]linear.Expr{}
			op.Defs(func(v linear.Var) { sources[v] = linear.Invalid() })
			if assign, ok := op.(*cfa.Assign); ok && assign.Op == cfa.Copy {
				sources[assign.Dst] = assign.X
			} else if move, ok := op.(*cfa.Move); ok {
				for _, p := range move.Pairs {
					sources[p.Dst] = p.Src
				}
			}
			after = after.Map(func(v linear.Var) linear.Expr {
				if source, ok := sources[v]; ok {
					return source
				}
				return linear.Of(v)
			})
		}
	}
	if change := after.Sub(e); change.IsConst() && change.Const.Abs().Less(num.Pow2(16)) {
		return int64(change.Const.Low())
	}
	return 0
}
