package failure

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// shifted gives, for each comparison, the one whose boundary is one away.
var shifted = map[token.Token]token.Token{token.LEQ: token.LSS, token.LSS: token.LEQ, token.GEQ: token.GTR, token.GTR: token.GEQ}

// offByOne returns the change of a guard's operator that keeps an index in range, if no other reading is left:
//
//	for i := 0; i <= len(s); i++ { s[i] } // <
//	for i := 1; i <= len(s); i++ { s[i] } // none, since s[i-1] may be meant
//
// taken is the outcome of the guard on the failing run.
func (s *story) offByOne(test *ssa.If, taken bool) *lint.Fix {
	fn := s.f.Lowered
	b := fn.Branches[slices.IndexFunc(fn.Branches, func(b lower.Branch) bool { return b.If == test })]
	comparison, written := b.Expr.(*ast.BinaryExpr)
	index, indexes := s.Checked(s.check.Pos).(*ast.IndexExpr)
	if !written || !indexes || s.check.Kind != cfa.Index || shifted[comparison.Op] == token.ILLEGAL {
		return nil
	}
	// The edge must be the one that takes the boundary, which the new operator hands to the other.
	admits, rejects := b.True, b.False
	if !taken {
		admits, rejects = rejects, admits
	}
	inclusive := comparison.Op == token.LEQ || comparison.Op == token.GEQ
	guard := admits.Guard()
	if guard == nil || inclusive != taken || guard.Cond.Rel != linear.LE || !s.testsEnd(comparison, test, index) {
		return nil
	}
	// The edit may change only runs that panic now.
	if !witness.Dooms(s.f.Invariants, admits, linear.Cond{Expr: guard.Cond.Expr, Rel: linear.EQ}) {
		return nil
	}
	edited := withGuard(fn.Automaton, admits, rejects, linear.Cond{Expr: guard.Cond.Expr.Plus(1)})
	after, err := invariant.Solve(edited, s.f.Options(fn))
	// What no run reached, because the panic came first, is no worse for being reached.
	if err != nil || after.Checks[s.id].Verdict != invariant.Safe || lint.Worsens(s.f.Invariants, after, invariant.Safe) ||
		!reachesBothEnds(after, s.id) || narrowsAnother(s.f.Invariants, after) {
		return nil
	}
	return &lint.Fix{Pos: comparison.OpPos, Old: comparison.Op, New: shifted[comparison.Op]}
}

// testsEnd reports whether a comparison is with the end of the indexed sequence that the witness runs past. With any
// other limit, the sequence may be what is too short.
func (s *story) testsEnd(comparison *ast.BinaryExpr, test *ssa.If, index *ast.IndexExpr) bool {
	operands, ok := test.Cond.(*ssa.BinOp)
	if !ok || s.Info.Types[index.Index].Value != nil {
		return false
	}
	if s.Witness.Cond == 0 {
		return slices.ContainsFunc([]ast.Expr{comparison.X, comparison.Y}, func(e ast.Expr) bool { return label(e) == "" && lint.Text(e) == "0" })
	}
	length := "len(" + label(index.X) + ")"
	return label(comparison.X) == length || label(comparison.Y) == length || s.isLengthOf(operands.X, index.X) || s.isLengthOf(operands.Y, index.X)
}

// isLengthOf reports whether v is the length of x, perhaps converted or kept in a variable.
func (s *story) isLengthOf(v ssa.Value, x ast.Expr) bool {
	if conversion, ok := v.(*ssa.Convert); ok {
		v = conversion.X
	}
	call, ok := v.(*ssa.Call)
	return ok && ssaquery.IsBuiltin(call, "len") && s.fn.ValueName(call.Call.Args[0]) == label(x)
}

// withGuard returns a copy of a in which one edge of a branch is taken if cond holds, and the other if it does not.
func withGuard(a *cfa.Automaton, then, otherwise *cfa.Edge, cond linear.Cond) *cfa.Automaton {
	edited := &cfa.Automaton{Vars: a.Vars, Locs: make([]cfa.Location, len(a.Locs)), Checks: a.Checks, Interface: a.Interface}
	guards := map[cfa.Op]cfa.Op{then.Ops[0]: &cfa.Assume{Cond: cond}, otherwise.Ops[0]: &cfa.Assume{Cond: cond.Not()}}
	replace := func(ops []cfa.Op) []cfa.Op {
		ops = slices.Clone(ops)
		for i, op := range ops {
			ops[i] = cmp.Or(guards[op], op)
		}
		return ops
	}
	for _, e := range a.Edges {
		edited.AddEdge(e.From, e.To, replace(e.Ops)...)
	}
	for _, shortcut := range a.Shortcuts {
		shortcut.From.Edge, shortcut.Ops = edited.Edges[shortcut.From.Edge.ID], replace(shortcut.Ops)
		edited.Shortcuts = append(edited.Shortcuts, shortcut)
	}
	return edited
}

// reachesBothEnds reports whether the invariants let an index be the first, and the last.
func reachesBothEnds(inv *invariant.Result, id int) bool {
	before := inv.Before(inv.Automaton.CheckPoints()[id])
	return !slices.ContainsFunc(inv.Automaton.Checks[id].Conds, func(c linear.Cond) bool { return before.Bounds(c.Expr).Hi().Sign() < 0 })
}

// narrowsAnother reports whether the edit takes away a branch, or a value with which a proved check just passes. The loop was meant to get that far:
//
//	for i := 0; i <= len(s); i++ { sums[i] = total; total += s[i] } // sums has one more element
func narrowsAnother(before, after *invariant.Result) bool {
	narrows := false
	for _, e := range before.Automaton.Edges {
		if before.Feasible(e) && !after.Feasible(after.Automaton.Edges[e.ID]) {
			return true
		}
		tight := map[*linear.Cond]bool{}
		before.Walk(e, func(at cfa.Point, st state.State) {
			if c, ok := at.Op().(*cfa.Check); ok && before.Checks[c.ID].Verdict == invariant.Safe {
				for i := range c.Conds {
					tight[&c.Conds[i]] = st.Bounds(c.Conds[i].Expr).Hi().Sign() == 0
				}
			}
		})
		after.Walk(after.Automaton.Edges[e.ID], func(at cfa.Point, st state.State) {
			if c, ok := at.Op().(*cfa.Check); ok {
				for i := range c.Conds {
					narrows = narrows || tight[&c.Conds[i]] && st.Bounds(c.Conds[i].Expr).Hi().Sign() < 0
				}
			}
		})
	}
	return narrows
}
