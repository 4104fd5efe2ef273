package evidence

import (
	"cmp"
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// weight ranks the kinds of cause by how much they tell the user.
var weight = [...]int{witness.Returned: 5, witness.Chosen: 4, witness.Boundary: 3, witness.Extreme: 3, witness.Assigned: 2, witness.Forced: 1, witness.Found: 0}

// Ranked returns the causes of w, the most telling first.
func Ranked(w *witness.Witness) []witness.Cause { return ranked(w.Causes) }

func ranked(causes []witness.Cause) []witness.Cause {
	return slices.SortedStableFunc(slices.Values(causes), func(a, b witness.Cause) int { return cmp.Compare(weight[b.Kind], weight[a.Kind]) })
}

// Blames reports whether a message may name c, a cause of the run w in m. A search
// uses every test that helps it to a run, and most of them are not at fault:
//
//	if s == "" { return }
//	for i := offset; i < len(s)-1; i++ { _ = s[i] } // fails for -1, however long s is
func (m *Model) Blames(w *witness.Witness, c witness.Cause) bool { return m.judge.blames(w, c) }

func (j *judge) blames(w *witness.Witness, c witness.Cause) bool {
	finder := j.finder(witness.NewBudget(j.fn.Automaton, 1))
	switch {
	case c.Kind == witness.Chosen:
		return true // The search has made sure that a harmless value would pass.
	case c.Kind == witness.Returned && w.Has(witness.Found):
		return true // Before that call, the text was long enough.
	case c.Kind == witness.Boundary && c.Empty:
		return true // What it lets through is all that the rest of its condition sees.
	case c.Kind == witness.Boundary:
		return !finder.Survives(w, c.At, linear.Cond{Expr: c.Cond.Expr.Offset(shortfall(w))})
	case isSoleCause(w):
		return true
	case c.Kind == witness.Returned:
		return !finder.Survives(w, c.At, c.Outcome.Conds[0].Not())
	case c.Kind == witness.Extreme:
		return !finder.Survives(w, c.At, c.Cond.Not())
	}
	return j.suffices(w, c)
}

// shortfall returns by how much a guard must move for the value of w to pass.
func shortfall(w *witness.Witness) num.Int {
	missed := w.Goal.Expr.Const.Abs().Plus(1)
	if w.Check.Kind != cfa.Overflow {
		missed = num.Max(missed, w.Check.Conds[w.Cond].Expr.Eval(w.Value))
	}
	return missed
}

// Suffices reports whether c makes w fail, with no help from the guards after it.
func (m *Model) Suffices(w *witness.Witness, c witness.Cause) bool { return m.judge.suffices(w, c) }

func (j *judge) suffices(w *witness.Witness, c witness.Cause) bool {
	if isSoleCause(w) {
		return true
	}
	if w.Check.Kind == cfa.Overflow {
		return false // Its goal is about a value that no variable holds.
	}
	var facts []linear.Cond
	if c.Outcome != nil {
		facts = c.Outcome.Conds
	}
	return j.finder(nil).Suffices(w, c.At, facts)
}

// isSoleCause reports whether w has one cause, which owes nothing to what else the invariants know on its way.
func isSoleCause(w *witness.Witness) bool {
	return len(w.Causes) == 1 && (w.Goal.Expr.IsConst() || w.Check.Kind == cfa.Overflow)
}
