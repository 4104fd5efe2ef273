package evidence

import (
	"iter"

	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// An audit is the policy that takes any run, and uses leads only to find the way to one.
type audit struct{ *judge }

func (audit) Pursues(l witness.Lead) bool { return len(l.Causes) > 0 && !l.ByLen }

func (a audit) Believes(w *witness.Witness) bool { return a.judge.Believes(withoutCauses(w)) }

func (a audit) Callers(w *witness.Witness) (iter.Seq[witness.Call], bool) {
	return a.judge.Callers(withoutCauses(w))
}

func withoutCauses(w *witness.Witness) *witness.Witness {
	bare := *w
	bare.Causes = nil
	return &bare
}

// anyRun returns a run that fails the check at a point, or nil. Some need several passes of a loop, which only a lead gets to.
func (m *Model) anyRun(budget *witness.Budget, at cfa.Point) *witness.Witness {
	if w := m.Finder(budget).Any(at); w != nil || m.Invariants.Order.Innermost(int(at.Edge.From)) < 0 {
		return w
	}
	if w := (witness.Finder{Invariants: m.Invariants, Policy: audit{m.judge}, Budget: budget}).Supplied(at); w != nil {
		return withoutCauses(w)
	}
	return nil
}

// supplied returns such a run that is evidence, or nil.
func (m *Model) supplied(budget *witness.Budget, at cfa.Point) *witness.Witness {
	return m.Finder(budget).Supplied(at)
}
