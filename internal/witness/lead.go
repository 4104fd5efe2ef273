package witness

import (
	"math"
	"slices"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
)

// A Cause is a place where the code supplies a value.
type Cause struct {
	Kind CauseKind
	At   cfa.Point
	// Cond is the guard, or the equation that an assignment or operation makes true.
	Cond linear.Cond
	// Weak marks a Boundary that counts only for values from outside the package.
	Weak bool
	// afterJoin says that other paths meet this one between the cause and the check.
	afterJoin bool
	// Outcome is the callee's, for a Returned cause.
	Outcome *cfa.Outcome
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
)

// These limit how far a lead goes. Longer chains of reasoning rarely show a real mistake.
const (
	maxChosen = 1 // boundaries, extremes and edge results
	maxCauses = 5
	maxLaps   = 2
	maxFlags  = 4
)

// A lead is a condition that makes the check fail if it holds at the front of the path.
type lead struct {
	goal   linear.Cond
	causes []Cause
	chosen int
	// laps counts the back edges that the path has crossed.
	laps int
	// leftLoop says that the path leaves a loop on its way to the check.
	leftLoop bool
	// flags holds the latest tests of booleans that the path makes.
	flags [maxFlags]flag
	// involved lists the variables that the goal has had.
	involved []linear.Var
	// passed lists the user's guards on the path, of which passedAtCause come after the earliest cause.
	passed        []cfa.Point
	passedAtCause int
	// edges counts the edges of the path, of which length lead from the earliest cause to the check.
	edges, length int
	joined        bool
	byLen         bool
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
	lead lead
	pins []linear.Cond
}

func (l lead) with(goal linear.Expr) lead {
	for _, t := range l.goal.Expr.Terms() {
		if goal.Coef(t.Var) == 0 {
			l.involved = append(slices.Clip(l.involved), t.Var)
		}
	}
	l.goal.Expr = goal
	return l
}

func (l lead) because(c Cause) lead {
	c.afterJoin = l.joined
	if l.causes = append(slices.Clip(l.causes), c); c.Kind != Forced && c.Kind != Assigned {
		l.chosen++
	}
	l.passedAtCause, l.length = len(l.passed), l.edges+1
	if c.Kind == Assigned && guardOn(c.At.Edge) != nil {
		l.passed = append(slices.Clip(l.passed), cfa.Point{Edge: c.At.Edge})
		l.passedAtCause++
	}
	return l
}

func (s *search) isAlive(l *lead) bool {
	allowed := maxChosen
	if s.check.Kind == cfa.Overflow {
		allowed++ // Each operand has its own limit.
	}
	return l.goal.Expr.Valid() && l.chosen <= allowed && len(l.causes) <= maxCauses
}

// explain looks for short leads before long ones, which might use up the budget.
func (s *search) explain(at cfa.Point, g goal) bool {
	for _, depth := range [...]int{4, 16, math.MaxInt} {
		s.depth, s.cut = depth, false
		clear(s.visits)
		if s.try(func() bool { return s.follow(at, g.lead()) }) {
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
func (s *search) follow(at cfa.Point, l lead) bool {
	if s.edges++; !s.isAlive(&l) || s.exhausted() {
		return false
	}
	switch l.goal.Rel.Decide(l.goal.Expr.Range(s.a.RangeOf)) {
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
			return len(options) == 0 && s.entailed(at, &l) && s.conclude(at, l)
		}
		if !s.pass(at, nil) {
			return false
		}
	}
	return s.followInto(at, l)
}

func (s *search) entailed(at cfa.Point, l *lead) bool {
	if len(l.causes) == 0 {
		return false
	}
	st := s.inv.Before(at)
	return !st.IsBottom() && st.Entails(l.goal)
}

func (s *search) followInto(at cfa.Point, l lead) bool {
	loc := at.Edge.From
	s.forks++
	if len(l.causes) > 0 {
		switch st := s.inv.At(loc); st.Decide(l.goal) {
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
		key := visit{loc, l.goal, l.chosen, min(len(l.causes), 1), l.flags}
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
		next.leftLoop = l.leftLoop || head >= 0 && !s.inv.Order.InLoop(int(loc), head)
		if s.inv.Order.InLoop(int(e.From), int(loc)) {
			next.laps++
		}
		return next.laps <= maxLaps && s.try(func() bool {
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
	if call, ok := at.Op().(*cfa.Call); ok && call.Fatal {
		return false
	}
	return s.path == nil || s.path.assume(pins...) && s.path.prepend(at.Op())
}

// conclude handles a lead whose goal holds at a point.
func (s *search) conclude(at cfa.Point, l lead) bool {
	if !s.isEvidence(&l) {
		return false
	}
	if s.proved = l; s.path == nil {
		return true
	}
	s.proved.involved = l.with(linear.Expr{}).involved
	return s.completeWithin(at, s.failures+8*loopFailures)
}
