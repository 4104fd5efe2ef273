// Package witness searches for runs that fail a check which the invariants leave open.
//
// The search goes backward from the check. It first follows the failing condition
// through assignments and guards until the code itself is seen to supply the bad
// value, then goes on to the entry, chooses concrete values and replays them.
// Only a run that fails in the replay is returned. The search is incomplete.
package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/invariant"
	"github.com/rangevet/rangevet/internal/linear"
)

// A Witness is a run that fails a check.
type Witness struct {
	*cfa.Trace
	// Cond is the index of the condition that fails. For an Overflow check, 0 is too small and 1 too large.
	Cond int
	// Causes lists what supplies the bad value, nearest to the check first. It is empty if nothing in the code does.
	Causes []Cause
}

// These budgets count edges, and constraints looked at, for each condition of a check.
const (
	leadBudget       = 400
	edgeBudget       = 6_000
	constraintBudget = 300_000
	maxReplays       = 12
	// loopFailures is how many dead ends the search accepts before a loop, until it tries one more iteration.
	loopFailures = 24
)

type search struct {
	a   *cfa.Automaton
	inv *invariant.Result
	// check is nil when any run along the path will do.
	check *cfa.Check
	avoid func(*cfa.Edge) bool
	// inCondition says that the check is part of the condition of a branch.
	inCondition bool
	// path is nil when the search only asks whether there is a lead.
	path *path

	visits   map[visit]int
	edges    int
	failures int
	replays  int
	// proved is the lead that the search is completing.
	proved lead
	found  *Witness
}

// HasLead reports whether the code may supply a value that fails the check at a point.
// It is cheap, and without a lead [Supplied] finds nothing.
func HasLead(inv *invariant.Result, at cfa.Point) bool {
	return slices.ContainsFunc(goals(inv, at), func(g goal) bool {
		s := newSearch(inv, at, nil)
		return s.follow(at, g.lead())
	})
}

// Supplied returns a run that fails the check at a point with a value that the code supplies, or nil.
func Supplied(inv *invariant.Result, at cfa.Point) *Witness {
	return first(inv, at, func(s *search, g goal) bool { return s.follow(at, g.lead()) })
}

// Any returns a run that fails the check at a point, or nil.
func Any(inv *invariant.Result, at cfa.Point) *Witness {
	return first(inv, at, func(s *search, g goal) bool { return !g.byLen && s.complete(at) })
}

// Reaches reports whether a run gets to loc without taking an edge that avoid rejects.
func Reaches(inv *invariant.Result, loc cfa.Loc, avoid func(*cfa.Edge) bool) bool {
	s := &search{a: inv.Automaton, inv: inv, path: newPath(inv.Automaton), avoid: avoid}
	// An edge with no operations stands for the arrival.
	return s.complete(cfa.Point{Edge: &cfa.Edge{From: loc}})
}

func newSearch(inv *invariant.Result, at cfa.Point, p *path) *search {
	s := &search{a: inv.Automaton, inv: inv, check: cfa.CheckOf(at.Op()), path: p, visits: map[visit]int{}}
	s.inCondition = slices.ContainsFunc(s.a.Locs[at.Edge.To].Out, func(e *cfa.Edge) bool {
		return guardOn(e) != nil && guardOn(e).Guard <= s.check.Pos
	})
	return s
}

func first(inv *invariant.Result, at cfa.Point, run func(*search, goal) bool) *Witness {
	for _, g := range goals(inv, at) {
		s := newSearch(inv, at, newPath(inv.Automaton))
		s.path.edges = append(s.path.edges, at.Edge)
		if g.require(s.path, at) && run(s, g) {
			s.found.Cond = g.cond
			return s.found
		}
	}
	return nil
}

// A goal is one way to fail a check.
type goal struct {
	cond int
	// fails is what the run must satisfy, and bad what the code must be seen to bring about.
	fails, bad linear.Cond
	// byLen says that bad compares a slice bound with the length, and not the capacity.
	byLen bool
}

func (g goal) lead() lead { return lead{goal: g.bad, byLen: g.byLen} }

func (g goal) require(p *path, at cfa.Point) bool {
	op, overflow := at.Op().(*cfa.Assign)
	if !overflow {
		return p.assume(g.fails)
	}
	exact := p.New(interval.Top())
	return p.assignExactly(exact, op) && p.Assume(linear.Cond{Expr: g.fails.Expr.Replace(op.Dst, linear.Of(exact)), Rel: g.fails.Rel})
}

func goals(inv *invariant.Result, at cfa.Point) (found []goal) {
	check := cfa.CheckOf(at.Op())
	open := inv.Checks[check.ID].Open
	if op, ok := at.Op().(*cfa.Assign); ok {
		// Here Dst stands for the result before the wrap.
		t := inv.Automaton.Vars[op.Dst].Type
		for i, c := range [...]linear.Cond{linear.Lt(linear.Of(op.Dst), linear.Const(t.Min())), linear.Lt(linear.Const(t.Max()), linear.Of(op.Dst))} {
			if open&(1<<i) != 0 {
				found = append(found, goal{cond: i, fails: c, bad: linear.Cond{Expr: c.Expr.Replace(op.Dst, exactly(t, op, i))}})
			}
		}
		return found
	}
	for i, c := range check.Conds {
		// Running out of memory is not the mistake of a guard.
		if open&(1<<i) == 0 || check.Kind == cfa.Make && i == len(check.Conds)-1 {
			continue
		}
		found = append(found, goal{cond: i, fails: c.Not(), bad: c.Not()})
		if check.ByLen != nil && i == len(check.Conds)-1 {
			found = append(found, goal{cond: i, fails: c.Not(), bad: check.ByLen.Not(), byLen: true})
		}
	}
	return found
}

// exactly returns the result of op as a linear expression. For a product with a constant
// too large for that, it returns one that leaves t, on the given side, for the same operands.
func exactly(t num.Type, op *cfa.Assign, side int) linear.Expr {
	switch {
	case op.Op == cfa.Copy:
		return op.X
	case op.Op != cfa.Mul || !op.Y.IsConst() || op.Y.Const.Sign() <= 0:
		return linear.Invalid()
	case side == 0:
		return op.X.Offset(t.Min().Sub(t.Min().CeilDiv(op.Y.Const)))
	default:
		return op.X.Offset(t.Max().Sub(t.Max().FloorDiv(op.Y.Const)))
	}
}

func (s *search) exhausted() bool {
	if s.path == nil {
		return s.edges > leadBudget
	}
	return s.edges > edgeBudget || s.path.Steps > constraintBudget || s.replays >= maxReplays
}

// predecessors returns the feasible edges into loc, with those from earlier in the order first.
func (s *search) predecessors(loc cfa.Loc) []*cfa.Edge {
	in := s.a.Locs[loc].In
	if len(in) > 1 || s.avoid != nil {
		in = slices.DeleteFunc(slices.Clone(in), func(e *cfa.Edge) bool { return !s.inv.Feasible(e) || s.avoid != nil && s.avoid(e) })
		slices.SortStableFunc(in, func(a, b *cfa.Edge) int { return s.inv.Order.Index(int(a.From)) - s.inv.Order.Index(int(b.From)) })
	}
	return in
}

func end(e *cfa.Edge) cfa.Point { return cfa.Point{Edge: e, Index: len(e.Ops)} }

// complete extends the path from a point to the entry, and reports whether a replay then fails the check.
func (s *search) complete(at cfa.Point) bool {
	return s.completeWithin(at, 1<<30)
}

func (s *search) completeWithin(at cfa.Point, failures int) bool {
	s.edges++
	if slices.ContainsFunc(reversed(at.Edge.Ops[:at.Index]), func(op cfa.Op) bool { return !s.path.prepend(op) }) ||
		!s.path.arrive(s.inv, at.Edge.From) {
		s.failures++
		return false
	}
	if at.Edge.From == cfa.Entry {
		return s.finish()
	}
	for _, e := range s.predecessors(at.Edge.From) {
		if s.exhausted() || s.failures > failures {
			break
		}
		limit := failures
		if head := int(e.To); s.inv.Order.IsHead(head) && !s.inv.Order.InLoop(int(e.From), head) {
			limit = min(limit, s.failures+loopFailures)
		}
		mark := s.path.mark()
		if s.path.edges = append(s.path.edges, e); s.completeWithin(end(e), limit) {
			return true
		}
		s.path.undo(mark)
	}
	return false
}

func reversed[T any](items []T) []T {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}

func (s *search) finish() bool {
	s.replays++
	s.failures += loopFailures / 4
	trace := s.path.replay(s.check)
	if trace == nil {
		return false
	}
	w := &Witness{Trace: trace, Causes: s.proved.causes}
	if len(w.Causes) > 0 && !s.believable(w) {
		return false
	}
	s.found = w
	return true
}
