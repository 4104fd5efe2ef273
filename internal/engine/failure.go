package engine

import (
	"maps"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/invariant"
	"github.com/rangevet/rangevet/internal/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/witness"
)

// A Model is an automaton of a function with its invariants.
type Model struct {
	*lower.Function
	Invariants *invariant.Result
	// Points holds the place of each check.
	Points []cfa.Point
}

// Model returns the function with the contents of its strings and slices, as replay needs it.
// It returns nil if that is past the budget.
func (f *Function) Model() *Model {
	if !f.modelled {
		f.modelled = true
		lowered := f.Lower(lower.Options{Contents: true})
		if inv, err := invariant.Solve(lowered.Automaton, f.Options(lowered)); err == nil {
			f.model = &Model{lowered, inv, lowered.CheckPoints()}
		}
	}
	return f.model
}

// A Failure shows that a check can fail.
type Failure struct {
	Level level.Level
	// Always says that every run that reaches the check fails it.
	Always bool
	// Witness is a failing run of the function's Model. It may be nil only at the level Certain.
	Witness *witness.Witness
}

// Point returns the place in Lowered of the check with the given ID.
func (f *Function) Point(id int) cfa.Point {
	if f.points == nil {
		f.points = f.Lowered.CheckPoints()
	}
	return f.points[id]
}

// An inquiry is the search for failures of one group of a function's checks, up to one level.
// It covers the whole group at once, so that no result depends on the order of the questions.
type inquiry struct {
	overflow bool
	level    level.Level
}

// Examine returns how the check with the given ID can fail, or nil if nothing shows that up to the given level.
func (f *Function) Examine(id int, upTo level.Level) *Failure {
	if f.Invariants.Checks[id].Verdict <= invariant.Safe {
		return nil
	}
	failure := f.inquire(inquiry{f.Lowered.Checks[id].Kind == cfa.Overflow, max(upTo, level.Likely)})[id]
	if failure == nil || failure.Level > upTo {
		return nil
	}
	return failure
}

func (f *Function) inquire(q inquiry) map[int]*Failure {
	if failures, done := f.failures[q]; done {
		return failures
	}
	var open []int
	for id, c := range f.Lowered.Checks {
		if f.Invariants.Checks[id].Verdict > invariant.Safe && c.Kind != cfa.Panic && c.Kind == cfa.Overflow == q.overflow {
			open = append(open, id)
		}
	}
	failures := map[int]*Failure{}
	if q.level == level.Possible {
		maps.Copy(failures, f.inquire(inquiry{q.overflow, level.Likely}))
		f.findPossible(open, failures)
	} else {
		f.findSupplied(open, failures)
	}
	if f.failures == nil {
		f.failures = map[inquiry]map[int]*Failure{}
	}
	f.failures[q] = failures
	return failures
}

func (f *Function) findSupplied(open []int, failures map[int]*Failure) {
	var plain, weak []int
	budget := witness.NewBudget(f.Lowered.Automaton)
	for i, id := range open {
		always, strength := f.Invariants.Checks[id].Verdict == invariant.Fails, witness.Plain
		if !always {
			strength = witness.FindLead(f.Invariants, f.Point(id), budget, len(open)-i)
		}
		if always || strength != witness.NoLead && witness.Unavoidable(f.Invariants, f.Point(id)) {
			failures[id], strength = &Failure{Level: level.Certain, Always: always}, witness.Plain
		}
		switch strength {
		case witness.Plain:
			plain = append(plain, id)
		case witness.Weak:
			weak = append(weak, id)
		}
	}
	budget = witness.NewBudget(f.Lowered.Automaton)
	for _, id := range append(plain, weak...) {
		w := f.search(id, budget, witness.Supplied)
		if certain := failures[id]; certain != nil {
			if certain.Witness = w; w == nil {
				certain.Witness = f.search(id, budget, witness.Any)
			}
		} else if w != nil {
			failures[id] = &Failure{Level: level.Likely, Witness: w}
		}
	}
}

func (f *Function) findPossible(open []int, failures map[int]*Failure) {
	budget := witness.NewBudget(f.Lowered.Automaton)
	for _, id := range open {
		if failures[id] != nil {
			continue
		}
		if w := f.search(id, budget, witness.Any); w != nil {
			failures[id] = &Failure{Level: level.Possible, Witness: w}
		}
	}
}

func (f *Function) search(id int, budget *witness.Budget, find func(*invariant.Result, cfa.Point, *witness.Budget) *witness.Witness) *witness.Witness {
	if m := f.Model(); m != nil {
		if at := m.pointOf(f.Lowered.Checks[id], f.Lowered.Sites[id]); at.Edge != nil {
			return find(m.Invariants, at, budget)
		}
	}
	return nil
}

// pointOf returns the place of the check that corresponds to one of another lowering, or the zero Point.
func (m *Model) pointOf(check *cfa.Check, site lower.Site) cfa.Point {
	same := func(id int) bool { return m.Sites[id] == site && m.Checks[id].Kind == check.Kind }
	if check.ID < len(m.Sites) && same(check.ID) {
		return m.Points[check.ID]
	}
	for id := range m.Sites {
		if same(id) {
			return m.Points[id]
		}
	}
	return cfa.Point{}
}
