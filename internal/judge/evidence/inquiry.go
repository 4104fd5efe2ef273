package evidence

import (
	"maps"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// An Inquiry finds the failures of one function's checks, and gives each its level.
type Inquiry struct {
	plain    *Model
	detailed func() *Model
	failures map[question]map[int]*Failure
}

// NewInquiry looks for leads in plain. For runs it asks for the detailed model, which
// has the contents of strings and slices too, and is nil if that is past the budget.
func NewInquiry(plain *Model, detailed func() *Model) *Inquiry {
	return &Inquiry{plain, detailed, map[question]map[int]*Failure{}}
}

// A Failure shows that a check can fail.
type Failure struct {
	Level level.Level
	// Always says that every run that reaches the check fails it.
	Always bool
	// Witness is a failing run of the function's Model. It may be nil only at the level Certain.
	Witness *witness.Witness
}

// A question is the search for failures of one group of a function's checks, up to one level.
// It covers the whole group at once, so that no result depends on the order of asking.
type question struct {
	overflow bool
	level    level.Level
}

// Examine returns how the check with the given ID can fail, or nil if nothing shows that up to the given level.
func (in *Inquiry) Examine(id int, upTo level.Level) *Failure {
	if in.plain.Invariants.Checks[id].Verdict <= invariant.Safe {
		return nil
	}
	failure := in.answer(question{in.plain.Checks[id].Kind == cfa.Overflow, max(upTo, level.Likely)})[id]
	if failure == nil || failure.Level > upTo {
		return nil
	}
	return failure
}

func (in *Inquiry) answer(q question) map[int]*Failure {
	if failures, done := in.failures[q]; done {
		return failures
	}
	var open []int
	for id, c := range in.plain.Checks {
		if j := in.plain.Invariants.Checks[id]; j.Verdict > invariant.Safe && !j.OnlyByOrder && c.Kind != cfa.Panic && c.Kind == cfa.Overflow == q.overflow {
			open = append(open, id)
		}
	}
	failures := map[int]*Failure{}
	if q.level == level.Possible {
		maps.Copy(failures, in.answer(question{q.overflow, level.Likely}))
		in.findPossible(open, failures)
	} else {
		in.findSupplied(open, failures)
	}
	in.failures[q] = failures
	return failures
}

func (in *Inquiry) findSupplied(open []int, failures map[int]*Failure) {
	var plain, weak []int
	budget := witness.NewBudget(in.plain.Automaton)
	for i, id := range open {
		always, strength := in.plain.Invariants.Checks[id].Verdict == invariant.Fails, plainLead
		if !always {
			strength = in.plain.judge.strength(in.plain.Finder(budget).Leads(in.plain.Points[id], len(open)-i))
		}
		if always || strength != noLead && witness.Unavoidable(in.plain.Invariants, in.plain.Points[id]) {
			failures[id], strength = &Failure{Level: level.Certain, Always: always}, plainLead
		}
		switch strength {
		case plainLead:
			plain = append(plain, id)
		case weakLead:
			weak = append(weak, id)
		}
	}
	budget = witness.NewBudget(in.plain.Automaton)
	for _, id := range append(plain, weak...) {
		w := in.search(id, budget, witness.Finder.Supplied)
		if certain := failures[id]; certain != nil {
			if certain.Witness = w; w == nil {
				certain.Witness = in.search(id, budget, witness.Finder.Any)
			}
		} else if w != nil {
			failures[id] = &Failure{Level: level.Likely, Witness: w}
		}
	}
}

func (in *Inquiry) findPossible(open []int, failures map[int]*Failure) {
	budget := witness.NewBudget(in.plain.Automaton)
	for _, id := range open {
		if failures[id] != nil {
			continue
		}
		if w := in.search(id, budget, witness.Finder.Any); w != nil {
			failures[id] = &Failure{Level: level.Possible, Witness: w}
		}
	}
}

func (in *Inquiry) search(id int, budget *witness.Budget, find func(witness.Finder, cfa.Point) *witness.Witness) *witness.Witness {
	if m := in.detailed(); m != nil {
		if at := m.pointOf(in.plain.Checks[id], in.plain.Sites[id]); at.Edge != nil {
			return find(m.Finder(budget), at)
		}
	}
	return nil
}
