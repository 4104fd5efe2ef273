// Package summary turns a function's invariants into a contract for its callers,
// and carries such contracts between packages.
package summary

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// These limit what each call of a function adds to its caller's analysis.
const (
	maxEnsures  = 14
	maxLeaves   = 12
	maxOutcomes = 4
)

type summarizer struct {
	fn  *lower.Function
	inv *invariant.Result
	*contract.Contract
	// mayFail says that some check is not proved.
	mayFail bool
}

// Of returns what fn requires and ensures. The caller adds what it writes.
func Of(fn *lower.Function, inv *invariant.Result) *contract.Contract {
	s := summarizer{fn, inv, &contract.Contract{Slots: fn.Slots, Halts: halts(fn, inv)}, inv.MayFail()}
	exit := inv.At(cfa.Exit)
	if exit.IsBottom() {
		s.NoReturn = true
		return s.Contract
	}
	s.ensure(linear.Cond{}, exit, state.State{})
	// The last result is the one that callers test, so its cases get the room first.
	for i, slot := range slices.Backward(fn.Slots) {
		if slot.Result && slot.IsPlain() {
			s.ensureByCases(fn.Interface[i], exit)
		}
	}
	s.findOutcomes()
	s.findRequirements()
	return s.Contract
}

// inSlots renames the variables of the interface to their slots. Any other makes the result invalid.
func (s *summarizer) inSlots(v linear.Var) linear.Expr {
	if i := slices.Index(s.fn.Interface, v); i >= 0 {
		return linear.Of(linear.Var(i))
	}
	return linear.Invalid()
}

// ensure adds the constraints of st under a premise, less those that known has without it.
func (s *summarizer) ensure(premise linear.Cond, st, known state.State) {
	for _, c := range st.Clauses() {
		if premise != (linear.Cond{}) {
			if c.Conditional() || c.Then.Expr.Mask() == premise.Expr.Mask() || known.Entails(c.Then) {
				continue
			}
			c.When = premise
		}
		if c = c.Map(s.inSlots); !c.Valid() || !s.isUseful(&c) {
			continue
		}
		list, limit := &s.Ensures, maxEnsures
		if s.mentions(&c, func(slot contract.Slot) bool { return slot.After }) {
			list, limit = &s.Leaves, maxLeaves
		}
		if len(*list) < limit && !slices.Contains(*list, c) {
			*list = append(*list, c)
		}
	}
}

func (s *summarizer) mentions(c *linear.Clause, wanted func(contract.Slot) bool) bool {
	isWanted := func(t linear.Term) bool { return wanted(s.Slots[t.Var]) }
	return slices.ContainsFunc(c.When.Expr.Terms(), isWanted) || slices.ContainsFunc(c.Then.Expr.Terms(), isWanted)
}

// isUseful leaves out what would only make callers load fields, and bounds that merely exclude a wrap.
func (s *summarizer) isUseful(c *linear.Clause) bool {
	if num.Pow2(40).Less(c.When.Expr.Const.Abs()) {
		return false
	}
	if s.mentions(c, func(slot contract.Slot) bool { return !slot.IsInput() }) {
		return true
	}
	// What a check has shown of the inputs is for Requires to say.
	return !s.mayFail && !c.Conditional() && c.Then.Expr.Const.Abs().Less(num.Pow2(40)) &&
		!s.mentions(c, func(slot contract.Slot) bool { return slot.Path != "" || slot.Part == cfa.Cap })
}

// ensureByCases adds what holds for each value of a flag or error, and for a result that is not its edge value, such as -1 or empty.
func (s *summarizer) ensureByCases(result linear.Var, exit state.State) {
	var cases []linear.Cond
	switch r := exit.Range(result); {
	case r == interval.Of(0, 1):
		set := linear.Le(linear.Int(1), linear.Of(result))
		cases = []linear.Cond{set.Not(), set}
	case !r.IsPoint() && (r.Lo() == num.Of(-1) || s.returnsExactly(result, r.Lo())):
		cases = []linear.Cond{linear.Lt(linear.Const(r.Lo()), linear.Of(result))}
	}
	for _, premise := range cases {
		var joined state.State
		for _, e := range s.fn.Locs[cfa.Exit].In {
			st := s.inv.After(e)
			st.Assume(premise)
			joined = state.Join(joined, st)
		}
		if !joined.IsBottom() {
			s.ensure(premise, joined, exit)
		}
	}
}

// returnsExactly reports whether some return gives a result one value.
func (s *summarizer) returnsExactly(result linear.Var, value num.Int) bool {
	return slices.ContainsFunc(s.fn.Locs[cfa.Exit].In, func(e *cfa.Edge) bool {
		st := s.inv.After(e)
		return !st.IsBottom() && st.Range(result) == interval.Point(value)
	})
}
