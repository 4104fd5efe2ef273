// Package loopbound bounds the iterations of a loop of an automaton.
//
// It adds a counter of the loop's laps and solves the automaton again, so that
// the invariants relate the counter to the program's variables. Zones cannot say
// that a variable moves twice as fast as the counter, or started at another one.
// So each lap also saves its variables, and any expression that falls by some
// stride on every lap can stand in for the counter.
package loopbound

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Loop names a loop by its head in the automaton's weak topological order.
type Loop struct {
	Head cfa.Loc
	// Starts lists the edges that pass the loop's condition and begin an iteration.
	// With none, each arrival at the head begins one.
	Starts []*cfa.Edge
}

// A Bound limits the iterations from one entry into a loop until it is left.
type Bound struct {
	// Max is infinite if no number was found.
	Max num.Int
	// Formula is nil if none was found that has named variables only.
	Formula *Formula
	// UnlessOverflow says that the bound holds only for runs in which no 64-bit signed arithmetic of the loop wraps.
	UnlessOverflow bool
}

// A Formula is the larger of Least and Room/Stride, with the values that the variables have as the loop is entered.
type Formula struct {
	Room          linear.Expr
	Stride, Least int64
}

// huge is where numbers start to come from the width of a type, and not from the code.
var huge = num.Pow2(36)

// Modest reports whether Max says more than that the program's integers are finite.
func (b Bound) Modest() bool { return b.Max.Less(huge) }

func (b Bound) useful() bool { return b.Formula != nil || b.Modest() }

// Find bounds a loop of a. It fails only if solving does.
func Find(a *cfa.Automaton, loop Loop, options invariant.Options) (Bound, error) {
	exact, err := find(instrument(a, loop.Head, true), loop, options)
	if err != nil || exact.useful() {
		return exact, err
	}
	// A loop such as i <= n runs forever when n is the largest int.
	ideal, err := find(instrument(a, loop.Head, false), loop, options)
	if ideal.UnlessOverflow = true; err == nil && ideal.useful() {
		return ideal, nil
	}
	return exact, nil
}

// A search tries one measure after another on the invariants of a counted loop.
type search struct {
	*counted
	// entry holds as the loop is entered, starts as an iteration begins, and laps as one ends.
	entry        state.State
	starts, laps []state.State
	best         Bound
}

func find(c *counted, loop Loop, options invariant.Options) (Bound, error) {
	unbounded := Bound{Max: num.Inf()}
	if c == nil {
		return unbounded, nil
	}
	inv, err := invariant.Solve(c.Automaton, options)
	if err != nil {
		return unbounded, err
	}
	s := search{counted: c, best: unbounded, laps: c.statesAfter(inv, c.back), starts: c.statesAfter(inv, loop.Starts)}
	for _, st := range c.statesAfter(inv, c.entries) {
		s.entry = state.Join(s.entry, st)
	}
	if head := inv.At(loop.Head); len(loop.Starts) == 0 && !head.IsBottom() {
		head.Apply(c.save)
		s.starts = append(s.starts, head)
	}
	switch {
	case len(s.starts) == 0:
		return Bound{}, nil
	case len(s.laps) == 0:
		return Bound{Max: num.Of(1)}, nil
	}
	for _, measure := range c.measures() {
		s.falling(measure)
		s.scaling(measure)
	}
	if f := s.best.Formula; f != nil {
		f.Room = s.inOwnTerms(f.Room)
	}
	return s.best, nil
}

// boundsIn returns the values that e has in any of the states.
func boundsIn(states []state.State, e linear.Expr) interval.Interval {
	all := interval.Bottom()
	for i := range states {
		all = all.Join(states[i].Bounds(e))
	}
	return all
}

// falling uses a measure that every lap lowers: it can do so only until the measure is at its floor.
func (s *search) falling(measure linear.Expr) {
	before := s.saved(measure)
	stride, ok := boundsIn(s.laps, before.Sub(measure)).Lo().Int64()
	if !ok || stride <= 0 {
		return
	}
	s.offer(Formula{measure.Offset(boundsIn(s.starts, before).Lo().Neg()).Plus(stride), stride, 0})
	// One more iteration may begin than goes round.
	s.offer(Formula{measure.Offset(boundsIn(s.laps, before).Lo().Neg()).Plus(stride).Plus(stride), stride, 1})
}

func (s *search) offer(f Formula) {
	if !f.Room.Valid() {
		return
	}
	room := s.entry.Bounds(f.Room)
	if !room.Hi().IsInf() {
		s.best.Max = num.Min(s.best.Max, num.Max(num.Of(f.Least), room.Hi().FloorDiv(num.Of(f.Stride))))
	}
	if !room.Lo().Less(num.Of(f.Stride)) {
		f.Least = 0
	}
	own := s.inOwnTerms(f.Room)
	unnamed := func(t linear.Term) bool { return s.Namer == nil || s.Namer(t.Var) == "" }
	if !own.Valid() || own.IsConst() || !own.Const.Abs().Less(huge) || slices.ContainsFunc(own.Terms(), unnamed) {
		return
	}
	if old := s.best.Formula; old == nil || s.atMost(f, *old) && !s.atMost(*old, f) {
		s.best.Formula = &f
	}
}

// atMost reports whether f is no larger than g, as far as g is positive.
func (s *search) atMost(f, g Formula) bool {
	entered := s.entry
	entered.Assume(linear.Le(linear.Int(g.Stride), g.Room))
	return entered.Entails(linear.Le(f.Room.Scale(g.Stride), g.Room.Scale(f.Stride)))
}

// inOwnTerms replaces the loop's variables in e with what the code starts them at.
func (s *search) inOwnTerms(e linear.Expr) linear.Expr {
	return e.Map(func(v linear.Var) linear.Expr {
		if r := s.entry.Range(v); r.IsPoint() {
			return linear.Const(r.Lo())
		}
		return s.initial(v)
	})
}

// scaling uses a positive measure that every lap divides or multiplies: it has only so many digits.
func (s *search) scaling(measure linear.Expr) {
	before := s.saved(measure)
	if boundsIn(s.laps, before).Lo().Sign() <= 0 {
		return
	}
	everyLap := func(c linear.Cond) bool {
		return !slices.ContainsFunc(s.laps, func(st state.State) bool { return !st.Entails(c) })
	}
	atStart := boundsIn(s.starts, before)
	for _, factor := range s.factors {
		if everyLap(linear.Le(measure.Scale(factor), before)) {
			count := digits(s.entry.Bounds(measure).Hi(), factor)
			if atStart.Lo().Sign() <= 0 {
				count = count.Plus(1)
			}
			s.best.Max = num.Min(s.best.Max, count)
		} else if everyLap(linear.Le(before.Scale(factor), measure)) {
			s.best.Max = num.Min(s.best.Max, num.Max(num.Of(1), digits(atStart.Hi(), factor)))
		}
	}
}

// digits returns how many digits n has in a base.
func digits(n num.Int, base int64) (count num.Int) {
	if n.IsInf() {
		return num.Inf()
	}
	for ; n.Sign() > 0; n = n.FloorDiv(num.Of(base)) {
		count = count.Plus(1)
	}
	return count
}
