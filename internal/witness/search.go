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

// A Budget limits the work on all the checks of one function, in proportion to its size.
// It counts the edges that are followed and the constraints that are looked at.
type Budget struct{ left int }

// NewBudget returns the budget for a function with the given automaton.
func NewBudget(a *cfa.Automaton) *Budget { return &Budget{minimumBudget + stepsPerOperation*a.Size()} }

const (
	minimumBudget     = 120_000
	stepsPerOperation = 80
	// constraintsPerEdge weighs the two kinds of work.
	constraintsPerEdge = 8

	// These limit the search for one condition of one check.
	leadEdges    = 300
	minimumSteps = 30_000
	maxReplays   = 12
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

	budget *Budget
	// allowed is the most steps that this search may take.
	allowed int
	visits  map[visit]int
	// edges counts those that were followed, and forks those at which the lead was still open.
	edges, forks, ops int
	failures          int
	replays           int
	farthest          int
	// depth is the most edges that a lead may have, and cut says that some lead was stopped by it.
	depth int
	cut   bool
	// proved is the lead that the search is completing.
	proved lead
	found  *Witness
}

// A Strength says how good a lead is.
type Strength uint8

// The strengths.
const (
	NoLead Strength = iota
	Weak            // it counts only if the values turn out to come from outside the package
	Plain
)

// FindLead reports whether the code may supply a value that fails the check at a point. It is cheap,
// and without a lead [Supplied] finds nothing. It leaves enough of the budget for the given number of checks.
func FindLead(inv *invariant.Result, at cfa.Point, budget *Budget, checks int) (best Strength) {
	for _, g := range goals(inv, at) {
		s := newSearch(inv, at, nil, budget)
		s.allowed = min(s.allowed, budget.left/checks)
		if s.explain(at, g) {
			if best = max(best, Weak); s.isPlain(&s.proved) {
				best = Plain
			}
		}
		s.settle()
	}
	return best
}

// Supplied returns a run that fails the check at a point with a value that the code supplies, or nil.
func Supplied(inv *invariant.Result, at cfa.Point, budget *Budget) *Witness {
	return first(inv, at, budget, func(s *search, g goal) bool { return s.explain(at, g) })
}

// Any returns a run that fails the check at a point, or nil.
func Any(inv *invariant.Result, at cfa.Point, budget *Budget) *Witness {
	return first(inv, at, budget, func(s *search, g goal) bool { return !g.byLen && s.complete(at) })
}

// Reaches reports whether a run gets to loc without taking an edge that avoid rejects.
func Reaches(inv *invariant.Result, loc cfa.Loc, avoid func(*cfa.Edge) bool, budget *Budget) bool {
	// An edge with no operations stands for the arrival.
	at := cfa.Point{Edge: &cfa.Edge{From: loc}}
	s := newSearch(inv, at, newPath(inv.Automaton), budget)
	defer s.settle()
	s.avoid = avoid
	return s.complete(at)
}

func newSearch(inv *invariant.Result, at cfa.Point, p *path, budget *Budget) *search {
	s := &search{a: inv.Automaton, inv: inv, path: p, budget: budget}
	// One search may take half of what is left: enough to walk a long function, and to leave some for its other checks.
	s.allowed = min(budget.left, max(minimumSteps, budget.left/2))
	if at.Index < len(at.Edge.Ops) {
		s.check = cfa.CheckOf(at.Op())
		s.inCondition = slices.ContainsFunc(s.a.Locs[at.Edge.To].Out, func(e *cfa.Edge) bool {
			return guardOn(e) != nil && guardOn(e).Guard <= s.check.Pos
		})
	}
	return s
}

func first(inv *invariant.Result, at cfa.Point, budget *Budget, run func(*search, goal) bool) *Witness {
	for _, g := range goals(inv, at) {
		if budget.left <= 0 {
			break
		}
		s := newSearch(inv, at, newPath(inv.Automaton), budget)
		s.path.edges = append(s.path.edges, at.Edge)
		found := g.require(s.path, at) && run(s, g)
		if s.settle(); found {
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
	return p.assignExactly(binding{unknown: exact, bound: true}, op) && p.Assume(linear.Cond{Expr: g.fails.Expr.Replace(op.Dst, linear.Of(exact)), Rel: g.fails.Rel})
}

func goals(inv *invariant.Result, at cfa.Point) (found []goal) {
	check := cfa.CheckOf(at.Op())
	open := inv.Checks[check.ID].Open
	if op, ok := at.Op().(*cfa.Assign); ok {
		// Here Dst stands for the result before the wrap.
		t := inv.Automaton.Vars[op.Dst].Type
		for i, c := range [...]linear.Cond{linear.Lt(linear.Of(op.Dst), linear.Const(t.Min())), linear.Lt(linear.Const(t.Max()), linear.Of(op.Dst))} {
			if open&(1<<i) != 0 {
				found = append(found, goal{cond: i, fails: c, bad: linear.Cond{Expr: c.Expr.Replace(op.Dst, exactly(t, withLargestFactor(inv, at, op), i))}})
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

// withLargestFactor returns a product of two variables with the second at its largest, if the code limits that.
func withLargestFactor(inv *invariant.Result, at cfa.Point, op *cfa.Assign) *cfa.Assign {
	if op.Op != cfa.Mul || op.Y.IsConst() {
		return op
	}
	st := inv.Before(at)
	if largest := st.Bounds(op.Y).Hi(); largest.Less(op.Y.Range(inv.Automaton.RangeOf).Hi()) && largest.BitLen() < 32 {
		return &cfa.Assign{Op: cfa.Mul, X: op.X, Y: linear.Const(largest)}
	}
	return op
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

func (s *search) steps() int {
	if s.path == nil {
		return constraintsPerEdge*s.edges + s.ops
	}
	return constraintsPerEdge*s.edges + s.ops + s.path.Steps + len(s.a.Vars)/constraintsPerEdge
}

func (s *search) settle() { s.budget.left -= s.steps() }

func (s *search) exhausted() bool {
	return s.steps() > s.allowed || s.replays >= maxReplays || s.path == nil && (s.forks > leadEdges || s.ops > 10*leadEdges+s.edges)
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
	for at.Index > 0 && s.path.prepend(at.Edge.Ops[at.Index-1]) {
		at.Index--
		s.path.Steps++
	}
	if at.Index > 0 || !s.path.arrive(s.inv, at.Edge.From) {
		s.failures++
		return false
	}
	// A dead end that is put right at once is not held against the search.
	if len(s.path.edges) > s.farthest {
		s.farthest = len(s.path.edges)
		failures += 2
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
	if len(w.Causes) > 0 && !s.believable(w) || len(w.Causes) == 0 && s.check != nil && s.missesKnownText(w) {
		return false
	}
	s.found = w
	return true
}
