package summary

import (
	"fmt"
	"go/token"
	"path/filepath"
	"slices"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxRequirements limits the preconditions of one function.
const maxRequirements = 6

// An obligation is a condition that some check ahead will test on every path, before the run can end in another way.
type obligation struct {
	cond  linear.Cond
	check *cfa.Check
}

// obligations is the state of the backward analysis. The zero value means that no path ends.
type obligations struct {
	ends bool
	list []obligation
}

func (o obligations) has(c linear.Cond) bool {
	return slices.ContainsFunc(o.list, func(other obligation) bool { return other.cond == c })
}

// necessity is the backward analysis of what must hold, or else the function fails a check.
type necessity struct {
	fixpoint.Untraced[obligations]
	a   *cfa.Automaton
	inv *invariant.Result
}

func (necessity) Bottom() obligations { return obligations{} }
func (necessity) Cost(int) int        { return 1 }

func (n necessity) Initial(node int) obligations {
	return obligations{ends: mayEndAt(n.inv, cfa.Loc(node))}
}

func (necessity) Leq(a, b obligations) bool {
	return !a.ends || b.ends && !slices.ContainsFunc(b.list, func(o obligation) bool { return !a.has(o.cond) })
}

func (necessity) Join(_ int, a, b obligations) obligations {
	switch {
	case !a.ends:
		return b
	case b.ends && len(a.list) > 0:
		a.list = slices.DeleteFunc(slices.Clone(a.list), func(o obligation) bool { return !b.has(o.cond) })
	}
	return a
}

func (n necessity) Widen(node, _ int, a, b obligations) obligations { return n.Join(node, a, b) }
func (necessity) Narrow(_ int, old, _ obligations) obligations      { return old }

func (n necessity) Transfer(edge int, after obligations) obligations {
	e := n.a.Edges[edge]
	if !after.ends || !n.inv.Feasible(e) {
		return obligations{}
	}
	if e.From == cfa.Entry {
		return after // This edge sets the inputs, in whose terms the result is wanted.
	}
	list := slices.Clone(after.list)
	for _, op := range slices.Backward(e.Ops) {
		if check, ok := op.(*cfa.Check); ok && check.Kind.IsRange() && check.Kind != cfa.Make {
			for i, c := range check.Conds {
				if j := n.inv.Checks[check.ID]; j.Verdict == invariant.Unknown && !j.OnlyByOrder && j.Open&(1<<i) != 0 {
					list = append(list[max(0, len(list)+1-2*maxRequirements):], obligation{c, check})
				}
			}
			continue
		}
		if cfa.HaltOf(op) != 0 {
			list = nil
		}
		for i := range list {
			list[i].cond.Expr = n.before(op, &list[i])
		}
		list = slices.DeleteFunc(list, func(o obligation) bool { return !o.cond.Expr.Valid() })
	}
	return obligations{true, list}
}

// before returns the expression of o in terms of the values before op.
func (n necessity) before(op cfa.Op, o *obligation) linear.Expr {
	e := o.cond.Expr
	switch op := op.(type) {
	case *cfa.Move:
		return e.Map(func(v linear.Var) linear.Expr {
			if i := slices.IndexFunc(op.Pairs, func(p cfa.Pair) bool { return p.Dst == v }); i >= 0 {
				return op.Pairs[i].Src
			}
			return linear.Of(v)
		})
	case *cfa.Assign:
		// A 64-bit index that wraps by a small step is out of range anyway.
		_, shifted := op.X.Shifted()
		harmless := shifted && n.a.Vars[op.Dst].Type.Bits == 64 && n.a.Vars[op.Dst].Type.Signed &&
			op.X.Const.Abs().BitLen() < 32 && o.check.Kind == cfa.Index && n.hasModestLength(o.check)
		if op.Op == cfa.Copy && (!op.Wrap || harmless && n.a.Vars[op.X.Terms()[0].Var].Type == n.a.Vars[op.Dst].Type) {
			return e.Replace(op.Dst, op.X)
		}
	}
	op.Defs(func(v linear.Var) {
		if e.Coef(v) != 0 {
			e = linear.Invalid()
		}
	})
	return e
}

// hasModestLength reports whether the length in an index check is far below the largest int.
func (n necessity) hasModestLength(index *cfa.Check) bool {
	length := index.Conds[0].Expr.Add(index.Conds[1].Expr).Neg()
	return length.Range(n.a.RangeOf).Hi().BitLen() < 62
}

func (s *summarizer) findRequirements() {
	if !s.mayFail {
		return
	}
	order := fixpoint.NewOrder(s.inv.Order.Graph.Reverse(), append([]int{int(cfa.Exit)}, s.inv.Order.Nodes...)...)
	solution, err := fixpoint.Solve(order, necessity{a: s.fn.Automaton, inv: s.inv}, invariant.Defaults(s.fn.Automaton).Strategy)
	if err != nil {
		return
	}
	for _, o := range slices.Backward(solution.Nodes[cfa.Entry].list) {
		cond := o.cond.Map(s.inSlots)
		if cond.Expr.Len() == 0 || !s.isPlain(cond) || len(s.Requires) == maxRequirements ||
			slices.ContainsFunc(s.Requires, func(r contract.Requirement) bool { return r.Cond == cond }) {
			continue
		}
		s.Requires = append(s.Requires, s.requirement(cond, o.check))
	}
}

// requirement traces a condition to the innermost check that needs it.
func (s *summarizer) requirement(cond linear.Cond, check *cfa.Check) contract.Requirement {
	position := s.fn.Package().Fset.Position(check.Pos)
	r := contract.Requirement{
		Cond: cond, Kind: check.Kind, Origin: check.Pos, Private: !token.IsExported(s.fn.SSA.Name()),
		Place: fmt.Sprintf("%s:%d", filepath.Base(position.Filename), position.Line),
	}
	if inner := s.fn.Sites[check.ID].Requirement; inner != nil {
		if r.Kind = inner.Kind; inner.Private {
			r.Origin, r.Place = inner.Origin, inner.Place
		}
	}
	return r
}

// isPlain reports whether a message could put a condition in terms of the arguments of a call.
func (s *summarizer) isPlain(c linear.Cond) bool {
	return !s.mentions(&linear.Clause{Then: c}, func(slot contract.Slot) bool { return !slot.IsPlain() })
}
