package engine

import (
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

// Examine returns how the check with the given ID can fail, or nil if nothing shows that up to the given level.
func (f *Function) Examine(id int, upTo level.Level) *Failure {
	verdict := f.Invariants.Checks[id].Verdict
	if verdict <= invariant.Safe {
		return nil
	}
	lead := verdict == invariant.Fails || witness.HasLead(f.Invariants, f.Point(id))
	if !lead && upTo < level.Possible {
		return nil
	}
	failure := &Failure{Level: level.Likely, Always: verdict == invariant.Fails}
	if failure.Always || lead && witness.Unavoidable(f.Invariants, f.Point(id)) {
		failure.Level = level.Certain
	}
	if failure.Level > upTo {
		return nil
	}
	if m := f.Model(); m != nil {
		at := m.pointOf(f.Lowered.Checks[id], f.Lowered.Sites[id])
		if lead && at.Edge != nil {
			failure.Witness = witness.Supplied(m.Invariants, at)
		}
		if failure.Witness == nil && at.Edge != nil && (failure.Level == level.Certain || upTo == level.Possible) {
			if failure.Witness = witness.Any(m.Invariants, at); failure.Level != level.Certain {
				failure.Level = level.Possible
			}
		}
	}
	if failure.Witness == nil && failure.Level != level.Certain {
		return nil
	}
	return failure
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
