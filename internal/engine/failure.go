package engine

import (
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// Model returns the function with the contents of its strings and slices, as replay needs it.
// It returns nil if that is past the budget.
func (f *Function) Model() *evidence.Model {
	if !f.modelled {
		f.modelled = true
		lowered := f.Lower(lower.Options{Contents: true})
		if inv, err := invariant.Solve(lowered.Automaton, f.Options(lowered)); err == nil {
			f.model = evidence.NewModel(lowered, inv)
		}
	}
	return f.model
}

// Point returns the place in Lowered of the check with the given ID.
func (f *Function) Point(id int) cfa.Point {
	if f.points == nil {
		f.points = f.Lowered.CheckPoints()
	}
	return f.points[id]
}

// Examine returns how the check with the given ID can fail, or nil if nothing shows that up to the given level.
func (f *Function) Examine(id int, upTo level.Level) *evidence.Failure {
	if f.Invariants.Checks[id].Verdict <= invariant.Safe {
		return nil
	}
	if f.inquiry == nil {
		f.inquiry = evidence.NewInquiry(evidence.NewModel(f.Lowered, f.Invariants), f.Model)
	}
	return f.inquiry.Examine(id, upTo)
}
