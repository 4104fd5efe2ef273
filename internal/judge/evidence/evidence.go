// Package evidence is the reporting policy. It decides which failing runs are worth
// a user's time and at which level, and which wraps are meant. No proof depends on it.
package evidence

import (
	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Scope is what the policies of one package's functions share.
type Scope struct {
	pkg     *lower.Package
	origins func() *origin.Analysis
	// model returns a function with the contents of its strings and slices too, or nil if that is past the budget.
	model func(*ssa.Function) *Model
	// sites holds the calls that runs have been extended through.
	sites map[cfa.Op]site
	// exposed is nil until it is needed. It holds the functions that an entry point leads to with nothing to recover, each with the last call on a shortest way.
	exposed map[*ssa.Function]ssa.CallInstruction
}

// NewScope returns the scope of a package. It calls the two functions when it first needs what they give.
func NewScope(pkg *lower.Package, origins func() *origin.Analysis, model func(*ssa.Function) *Model) *Scope {
	return &Scope{pkg: pkg, origins: origins, model: model, sites: map[cfa.Op]site{}}
}

// NewModel pairs a lowering with its invariants.
func (s *Scope) NewModel(fn *lower.Function, inv *invariant.Result) *Model {
	points := fn.CheckPoints()
	return &Model{fn, inv, points, &judge{Scope: s, fn: fn, inv: inv, points: points, fixed: FixedInputs(fn), stops: map[*cfa.Call]bool{}}}
}

// A judge is the policy of the searches in one automaton.
type judge struct {
	*Scope
	fn     *lower.Function
	inv    *invariant.Result
	points []cfa.Point
	// fixed says that the function runs only on the data of tests.
	fixed bool

	stops   map[*cfa.Call]bool
	matches map[linear.Var]ssa.Value
}

// FixedInputs reports whether fn is part of a test, or of a file that serves tests. It then runs only on the data that an author chose.
func FixedInputs(fn *lower.Function) bool { return fn.Package().ServesTests(fn.SSA) }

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
