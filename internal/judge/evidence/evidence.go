// Package evidence is the reporting policy. It decides which failing runs are worth
// a user's time and at which level, and which wraps are meant. No proof depends on it.
package evidence

import (
	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A judge is the policy of the searches in one automaton.
type judge struct {
	fn     *lower.Function
	inv    *invariant.Result
	public bool

	stops   map[*cfa.Call]bool
	matches map[linear.Var]ssa.Value
}

func newJudge(fn *lower.Function, inv *invariant.Result) *judge {
	return &judge{fn: fn, inv: inv, public: isPublicFunction(fn), stops: map[*cfa.Call]bool{}}
}

func (j *judge) finder(budget *witness.Budget) witness.Finder {
	return witness.Finder{Invariants: j.inv, Policy: j, Budget: budget}
}

// A Model is an automaton of a function with its invariants.
type Model struct {
	*lower.Function
	Invariants *invariant.Result
	// Points holds the place of each check.
	Points []cfa.Point

	judge *judge
}

// NewModel pairs a lowering with its invariants.
func NewModel(fn *lower.Function, inv *invariant.Result) *Model {
	return &Model{fn, inv, fn.CheckPoints(), newJudge(fn, inv)}
}

// Finder searches m for the runs that the policy accepts.
func (m *Model) Finder(budget *witness.Budget) witness.Finder { return m.judge.finder(budget) }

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
