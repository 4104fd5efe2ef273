package houdini

import (
	"cmp"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
)

// These limit the search around one open condition, and the candidates that relate members of one layout.
const (
	maxVisits    = 48
	maxNear      = 4
	maxRelations = 48
)

// guess adds the candidates that might settle the open checks of f, or of a callee to which it passes members.
func (in *inference) guess(f *Function) {
	var open []linear.Expr
	for c := range f.Solved.OpenConds() {
		open = append(open, c.Expr)
	}
	for _, e := range f.Lowered.Edges {
		for _, op := range e.Ops {
			if call, ok := op.(*cfa.Call); ok {
				open = append(open, call.Args...)
			}
		}
	}
	if open == nil {
		return
	}
	uses := map[linear.Var]lower.Use{}
	for _, use := range f.Lowered.Uses() {
		uses[use.Var] = use
	}
	if len(uses) == 0 {
		return
	}
	links := linksOf(f.Lowered.Automaton)
	for _, e := range open {
		near := nearest(e, links, uses)
		for i, use := range near {
			in.guessAlone(use, f.Lowered.Vars[use.Var], e.Const)
			for _, other := range near[:i] {
				in.guessPair(use, other)
				in.guessPair(other, use)
			}
		}
	}
	for _, wish := range f.Solved.Wishes(func(v linear.Var) bool { return uses[v].Name != "" }) {
		if wish.Expr.Len() > 1 {
			in.addRelation(wish, uses)
		}
	}
}

// guessAlone bounds one member, by zero and by the constant of an open condition.
func (in *inference) guessAlone(use lower.Use, v cfa.Variable, constant num.Int) {
	declared := v.Range
	if isInteger(use.Member) && v.Type.Bits > 0 {
		declared = interval.OfType(v.Type)
	}
	member := linear.Of(0)
	in.add(use.Layout, linear.Cond{}, declared, use.Member)
	conds := []linear.Cond{linear.Le(linear.Int(1), member)}
	if isInteger(use.Member) {
		conds = append(conds, linear.Le(linear.Int(0), member), linear.Le(linear.Int(-1), member))
		if v.Type.Bits == 64 && v.Type.Signed {
			conds = append(conds, belowCounterLimit)
		}
	}
	if limit := linear.Const(constant.Abs()); isModest(constant) && num.Of(1).Less(constant.Abs()) {
		if constant.Sign() < 0 {
			conds = append(conds, linear.Le(member, limit), linear.Le(member, limit.Plus(1)))
		} else if !isInteger(use.Member) {
			conds = append(conds, linear.Le(limit, member))
		}
	}
	const maxBounds = 12
	for _, cond := range conds {
		isNews := cond.Rel.Decide(cond.Expr.Range(func(linear.Var) interval.Interval { return declared })) == linear.Maybe
		if isNews && in.count(use.Layout, func(c *candidate) bool { return len(c.Members) == 1 && c.Members[0] == use.Member }) < maxBounds {
			in.add(use.Layout, cond, declared, use.Member)
		}
	}
}

// guessPair has one member stay below another.
func (in *inference) guessPair(low, high lower.Use) {
	isExtent := func(u lower.Use) bool { return u.Part != cfa.Value }
	if low.Name == high.Name || low.Measure.Kind != 0 || high.Measure.Kind != 0 || low.Part == cfa.Cap {
		return
	}
	uses := map[linear.Var]lower.Use{low.Var: low, high.Var: high}
	in.addRelation(linear.Le(linear.Of(low.Var), linear.Of(high.Var)), uses)
	if !isExtent(low) && isExtent(high) {
		in.addRelation(linear.Lt(linear.Of(low.Var), linear.Of(high.Var)), uses)
	}
	// A slice may be cut anywhere up to its capacity, but its length is what the writers keep track of.
	if high.Part == cfa.Cap {
		high.Part = cfa.Len
		in.guessPair(low, high)
	}
}

// addRelation makes a candidate of a condition on uses, if they are different members of one layout.
func (in *inference) addRelation(cond linear.Cond, uses map[linear.Var]lower.Use) {
	layout := uses[cond.Expr.Terms()[0].Var].Layout
	var members []record.Member
	for _, t := range cond.Expr.Terms() {
		if uses[t.Var].Layout != layout || slices.Contains(members, uses[t.Var].Member) {
			return
		}
		members = append(members, uses[t.Var].Member)
	}
	slices.SortFunc(members, func(a, b record.Member) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Part, b.Part)) })
	if in.count(layout, func(c *candidate) bool { return len(c.Members) > 1 }) < maxRelations {
		cond = cond.Map(func(v linear.Var) linear.Expr { return linear.Of(linear.Var(slices.Index(members, uses[v].Member))) })
		in.add(layout, cond, interval.Top(), members...)
	}
}

func (in *inference) count(layout record.Layout, counts func(*candidate) bool) (n int) {
	for _, c := range in.byLayout[layout] {
		if c.isAlive() && counts(c) {
			n++
		}
	}
	return n
}

// nearest returns the first few different members that links lead to from the variables of e.
func nearest(e linear.Expr, links [][]linear.Var, uses map[linear.Var]lower.Use) (near []lower.Use) {
	var queue []linear.Var
	for _, t := range e.Terms() {
		queue = append(queue, t.Var)
	}
	for i := 0; i < len(queue) && len(near) < maxNear; i++ {
		use, isUse := uses[queue[i]]
		if isUse && !slices.ContainsFunc(near, func(u lower.Use) bool { return u.Layout == use.Layout && u.Member == use.Member }) {
			near = append(near, use)
		}
		for _, next := range links[queue[i]] {
			if len(queue) == maxVisits {
				break
			}
			if !slices.Contains(queue, next) {
				queue = append(queue, next)
			}
		}
	}
	return near
}

// linksOf lists, for each variable, those that it is computed from or compared with.
func linksOf(a *cfa.Automaton) [][]linear.Var {
	links := make([][]linear.Var, len(a.Vars))
	link := func(from linear.Var, to *linear.Expr) {
		for _, t := range to.Terms() {
			links[from] = append(links[from], t.Var)
		}
	}
	relate := func(e *linear.Expr) {
		for _, t := range e.Terms() {
			link(t.Var, e)
		}
	}
	for _, e := range a.Edges {
		for _, op := range e.Ops {
			switch op := op.(type) {
			case *cfa.Assign:
				op.Uses(func(e *linear.Expr) { link(op.Dst, e) })
			case *cfa.Move:
				for i := range op.Pairs {
					link(op.Pairs[i].Dst, &op.Pairs[i].Src)
				}
			default:
				op.Uses(relate)
			}
		}
	}
	return links
}
