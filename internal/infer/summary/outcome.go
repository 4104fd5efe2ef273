package summary

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// findOutcomes records the extreme constants that the function's own code returns, such as -1 and nil.
func (s *summarizer) findOutcomes() {
	exit := s.inv.At(cfa.Exit)
	var sources map[linear.Var][]linear.Expr
	for _, e := range s.fn.Locs[cfa.Exit].In {
		if len(e.Ops) == 0 || !s.inv.Feasible(e) {
			continue
		}
		results, ok := e.Ops[len(e.Ops)-1].(*cfa.Move)
		if !ok {
			return
		}
		for _, result := range results.Pairs {
			v, all := &s.fn.Vars[result.Dst], exit.Range(result.Dst)
			if v.Type.Bits == 0 || all.IsPoint() || !s.Slots[slices.Index(s.fn.Interface, result.Dst)].IsPlain() {
				continue
			}
			if sources == nil {
				sources = moves(s.fn.Automaton)
			}
			s.passOn(e, results, result)
			for _, c := range constants(result.Src, sources) {
				isLen := v.Part == cfa.Len
				if isLen && c.Sign() == 0 || !isLen && (c == all.Lo() || c == all.Hi() || c == num.Of(-1)) {
					s.addOutcome(s.inv.After(e), result.Dst, c)
				}
			}
		}
	}
}

func moves(a *cfa.Automaton) map[linear.Var][]linear.Expr {
	sources := map[linear.Var][]linear.Expr{}
	for _, e := range a.Edges {
		for _, op := range e.Ops {
			if move, ok := op.(*cfa.Move); ok {
				for _, p := range move.Pairs {
					sources[p.Dst] = append(sources[p.Dst], p.Src)
				}
			}
		}
	}
	return sources
}

// constants returns the constants that are copied into e, through a few variables at most.
func constants(e linear.Expr, sources map[linear.Var][]linear.Expr) (found []num.Int) {
	const maxCopies = 16
	for queue, i := []linear.Expr{e}, 0; i < min(len(queue), maxCopies); i++ {
		if v, ok := queue[i].Shifted(); ok && queue[i].Const.Sign() == 0 {
			queue = append(queue, sources[v]...)
		} else if queue[i].IsConst() && !slices.Contains(found, queue[i].Const) {
			found = append(found, queue[i].Const)
		}
	}
	return found
}

func (s *summarizer) addOutcome(st state.State, result linear.Var, value num.Int) {
	st.Assume(linear.Eq(linear.Of(result), linear.Const(value)))
	own := s.Slots[slices.Index(s.fn.Interface, result)].Index
	for i, slot := range s.Slots {
		set := linear.Le(linear.Int(1), linear.Of(s.fn.Interface[i]))
		switch {
		case !slot.Result || slot.After || slot.Part != cfa.NonNil || st.Decide(set) != linear.Maybe:
		case slot.Index == own:
			st.Assume(set.Not()) // An empty slice that was never appended to is nil.
		case slot.Index == s.fn.SSA.Signature.Results().Len()-1 && len(s.fn.Locs[cfa.Exit].In) > 1:
			st.Assume(set) // Next to a placeholder result, an error of unknown value is in truth set.
		}
	}
	if st.IsBottom() || len(s.Outcomes) == maxOutcomes {
		return
	}
	// A result that only passes on an empty or nil argument is the callee's defence, and no evidence.
	for i, slot := range s.Slots {
		if slot.IsInput() && slot.Part != cfa.Value && st.Range(s.fn.Interface[i]) == (interval.Interval{}) && value.Sign() == 0 {
			return
		}
	}
	outcome := cfa.Outcome{Gives: value.String()}
	if s.fn.Vars[result].Part == cfa.Len {
		outcome.Gives = "an empty result"
	}
	for _, c := range st.Clauses() {
		if c = c.Map(s.inSlots); c.Valid() && !c.Conditional() && !s.mentions(&c, func(slot contract.Slot) bool { return slot.After }) {
			outcome.Conds = append(outcome.Conds, c.Then)
		}
	}
	if !slices.ContainsFunc(s.Outcomes, func(o cfa.Outcome) bool { return slices.Equal(o.Conds, outcome.Conds) }) {
		s.Outcomes = append(s.Outcomes, outcome)
	}
}

// passOn records the edge results of a callee in view that a return hands on as they are.
func (s *summarizer) passOn(e *cfa.Edge, results *cfa.Move, result cfa.Pair) {
	returned := func(v linear.Var) linear.Expr {
		if i := slices.IndexFunc(results.Pairs, func(p cfa.Pair) bool { return p.Src == linear.Of(v) }); i >= 0 {
			return linear.Of(results.Pairs[i].Dst)
		}
		return linear.Of(v)
	}
	for _, op := range e.Ops {
		call, ok := op.(*cfa.Call)
		if !ok || call.Library || !slices.ContainsFunc(call.Results, func(v linear.Var) bool { return result.Src == linear.Of(v) }) {
			continue
		}
		for _, o := range call.Outcomes {
			st := s.inv.After(e)
			for _, c := range o.Conds {
				st.Assume(c.Map(returned))
			}
			if value := st.Range(result.Dst); !st.IsBottom() && value.IsPoint() {
				s.addOutcome(st, result.Dst, value.Lo())
			}
		}
	}
}
