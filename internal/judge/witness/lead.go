package witness

import (
	"math"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Cause is a place where the code, or outside input, supplies a value.
type Cause struct {
	Kind CauseKind
	At   cfa.Point
	// Cond is the guard, or the equation that an assignment or operation makes true.
	Cond linear.Cond
	// Empty marks a Boundary that is taken at length 0, and not at its limit.
	Empty bool
	// AfterJoin says that other paths meet this one between the cause and the check.
	AfterJoin bool
	// Outcome is the callee's, for a Returned cause.
	Outcome *cfa.Outcome
	// Var is the one that is Chosen.
	Var linear.Var
}

// A CauseKind says how a value is supplied.
type CauseKind uint8

// The kinds of cause.
const (
	Forced   CauseKind = iota // a guard lets only such values through
	Boundary                  // it is the last value that a guard lets through
	Assigned                  // a branch or a loop's start assigns it
	Extreme                   // it is the limit of a min, max, remainder or mask
	Returned                  // it is an edge result of a call
	Found                     // a guard has found a text of that length
	Chosen                    // it may be anything, since it comes from outside
)

// These limit how far a lead goes. Longer chains of reasoning rarely show a real mistake.
const (
	maxChosen = 1 // boundaries, extremes and edge results
	maxCauses = 5
	maxLaps   = 2
	maxFlags  = 4
)

// A Lead is a condition that makes a check fail if it holds at the front of a path, which grows backward from the check.
type Lead struct {
	// Target is the check that is to fail, and Kind is its kind.
	Target *cfa.Check
	Kind   cfa.CheckKind
	// Cond is the index of the condition that fails. For an Overflow check, 0 is too small and 1 too large.
	Cond int
	Goal linear.Cond
	// Causes lists what supplies the bad value, nearest to the check first.
	Causes []Cause
	// Laps counts the back edges that the path has crossed.
	Laps int
	// LeftLoop says that the path leaves a loop on its way to the check.
	LeftLoop bool
	// Involved lists the variables that the goal has had.
	Involved []linear.Var
	// Passed lists the user's guards on the path, of which PassedAtCause come after the earliest cause.
	Passed        []cfa.Point
	PassedAtCause int
	// Length counts the edges from the earliest cause to the check.
	Length int
	// Limited says that the goal has gone over from a value to something that only limits it.
	Limited bool
	// Wraps says that the value wraps around on its way.
	Wraps bool
	// ByLen says that the goal takes a slice bound past the length, and not the capacity.
	ByLen bool

	chosen int
	// flags holds the latest tests of booleans that the path makes.
	flags  [maxFlags]flag
	edges  int
	joined bool
}

type flag struct {
	v     linear.Var
	known bool
	set   bool
}

type visit struct {
	loc           cfa.Loc
	goal          linear.Cond
	chosen, cause int
	flags         [maxFlags]flag
}

// An option is one way to carry a lead over an operation, with what the run must satisfy after it.
type option struct {
	lead Lead
	pins []linear.Cond
}

func (o option) goesOn() bool { return !o.lead.Has(Chosen) }

func (l Lead) with(goal linear.Expr) Lead {
	for _, t := range l.Goal.Expr.Terms() {
		if goal.Coef(t.Var) == 0 {
			l.Involved = append(slices.Clip(l.Involved), t.Var)
		}
	}
	l.Goal.Expr = goal
	return l
}

func (l Lead) because(c Cause) Lead {
	c.AfterJoin = l.joined
	if l.Causes = append(slices.Clip(l.Causes), c); c.Kind == Boundary || c.Kind == Extreme || c.Kind == Returned {
		l.chosen++
	}
	l.PassedAtCause, l.Length = len(l.Passed), l.edges+1
	if c.Kind == Assigned && c.At.Edge.Guard() != nil {
		l.Passed = append(slices.Clip(l.Passed), cfa.Point{Edge: c.At.Edge})
		l.PassedAtCause++
	}
	return l
}

func (s *search) isAlive(l *Lead) bool {
	allowed := maxChosen
	if s.check.Kind == cfa.Overflow {
		allowed++ // Each operand has its own limit.
	}
	return l.Goal.Expr.Valid() && l.chosen <= allowed && len(l.Causes) <= maxCauses
}

// explain looks for short leads before long ones, which might use up the budget.
func (s *search) explain(at cfa.Point, g goal) bool {
	for _, depth := range [...]int{4, 16, math.MaxInt} {
		s.depth, s.cut = depth, false
		clear(s.visits)
		if s.try(func() bool {
			return s.follow(at, Lead{Target: s.check, Kind: s.check.Kind, Cond: g.cond, Goal: g.bad, ByLen: g.byLen})
		}) {
			return true
		}
		if !s.cut {
			break
		}
	}
	return false
}

// follow carries a lead backward from a point, and reports whether it ends in a witness.
// With no path, it is enough that the lead's goal comes true.
func (s *search) follow(at cfa.Point, l Lead) bool {
	if s.edges++; !s.isAlive(&l) || s.exhausted() {
		return false
	}
	switch l.Goal.Rel.Decide(l.Goal.Expr.Range(s.a.RangeOf)) {
	case linear.Always:
		return s.conclude(at, l)
	case linear.Never:
		return false
	}
	for at.Index > 0 {
		at.Index--
		if s.ops++; s.exhausted() {
			return false
		}
		options, unchanged := s.options(at, &l)
		for _, o := range options {
			if s.try(func() bool { return s.pass(at, o.pins) && s.follow(at, o.lead) }) {
				return true
			}
		}
		if !unchanged {
			at.Index++
			return !slices.ContainsFunc(options, option.goesOn) && s.entailed(at, &l) && s.conclude(at, l)
		}
		if !s.pass(at, nil) {
			return false
		}
	}
	return s.followInto(at, l)
}

func (s *search) entailed(at cfa.Point, l *Lead) bool {
	if len(l.Causes) == 0 {
		return false
	}
	st := s.inv.Before(at)
	return !st.IsBottom() && st.Entails(l.Goal)
}

func (s *search) followInto(at cfa.Point, l Lead) bool {
	loc := at.Edge.From
	s.forks++
	if len(l.Causes) > 0 {
		switch st := s.inv.At(loc); st.Decide(l.Goal) {
		case linear.Always:
			return s.conclude(at, l)
		case linear.Never:
			return false
		}
	}
	if l.edges >= s.depth {
		s.cut = true
		return false
	}
	if in := s.a.Locs[loc].In; len(in) > 1 {
		l.joined = true
		// Another way here may be feasible where the first was not.
		limit := 1
		if s.path != nil {
			limit = 8
		}
		key := visit{loc, l.Goal, l.chosen, min(len(l.Causes), 1), l.flags}
		if s.visits == nil {
			s.visits = map[visit]int{}
		}
		if s.visits[key]++; s.visits[key] > limit {
			return false
		}
	}
	if s.path != nil && !s.path.arrive(s.inv, loc) {
		return false
	}
	return slices.ContainsFunc(s.predecessors(loc), func(e *cfa.Edge) bool {
		next := l
		next.edges++
		head := s.inv.Order.Innermost(int(e.From))
		next.LeftLoop = l.LeftLoop || head >= 0 && !s.inv.Order.InLoop(int(loc), head)
		if s.inv.Order.InLoop(int(e.From), int(loc)) {
			next.Laps++
		}
		return next.Laps <= maxLaps && s.try(func() bool {
			if s.path != nil {
				s.path.edges = append(s.path.edges, e)
			}
			return s.follow(end(e), next)
		})
	})
}

// try runs one branch of the search, and takes back its constraints if it fails.
func (s *search) try(branch func() bool) bool {
	if s.path == nil {
		return branch()
	}
	mark := s.path.mark()
	if branch() {
		return true
	}
	s.path.undo(mark)
	return false
}

// pass moves the front of the path over the operation at a point.
func (s *search) pass(at cfa.Point, pins []linear.Cond) bool {
	if call, ok := at.Op().(*cfa.Call); ok && s.policy.Stops(call) {
		return false
	}
	return s.path == nil || s.path.assume(pins...) && s.prepend(at)
}

// conclude handles a lead whose goal holds at a point.
func (s *search) conclude(at cfa.Point, l Lead) bool {
	if l.Involved = l.with(linear.Expr{}).Involved; !s.policy.Pursues(l) {
		return false
	}
	if s.proved = l; s.path == nil {
		return true
	}
	return s.completeWithin(at, s.failures+8*loopFailures)
}

// Has reports whether l has a cause of one of the given kinds.
func (l *Lead) Has(kinds ...CauseKind) bool {
	return slices.ContainsFunc(l.Causes, func(c Cause) bool { return slices.Contains(kinds, c.Kind) })
}
