package invariant

import (
	"iter"
	"maps"
	"slices"

	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// Shortcuts yields each wanted operation that has a shortcut, with what holds before it on that way.
func (r *Result) Shortcuts(wanted func(cfa.Op) bool) iter.Seq2[cfa.Op, state.State] {
	return func(yield func(cfa.Op, state.State) bool) {
		// Most shortcuts start where the last one did, or further along its edge.
		var at cfa.Point
		var before state.State
		var rest []step
		for _, shortcut := range r.Automaton.Shortcuts {
			if !wanted(shortcut.To) {
				continue
			}
			if from := shortcut.From; from.Edge != at.Edge || from.Index < at.Index {
				before, rest = r.At(from.Edge.From), r.problem.steps[from.Edge.ID]
			}
			for at = shortcut.From; at.Index > 0 && len(rest) > 0 && (rest[0].op == nil || rest[0].index < at.Index); rest = rest[1:] {
				r.problem.apply(&before, rest[0])
			}
			s := before
			for _, op := range shortcut.Ops {
				r.problem.apply(&s, step{op: op})
			}
			if !yield(shortcut.To, s) {
				return
			}
		}
	}
}

// judgeShortcuts keeps of each verdict what holds in any order.
func (r *Result) judgeShortcuts() {
	settled := func(op cfa.Op) bool {
		check, ok := op.(*cfa.Check)
		return ok && r.Checks[check.ID].Verdict != Unknown
	}
	for op, s := range r.Shortcuts(settled) {
		check := op.(*cfa.Check)
		j, early := &r.Checks[check.ID], r.problem.reconsider(&s, check, r.problem.judge(&s, op))
		switch {
		case early.Verdict == j.Verdict || early.Verdict == Unreachable:
		case early.Verdict == Safe:
			j.Verdict = max(j.Verdict, Safe)
		case j.Verdict == Fails:
			j.Verdict = Unknown
		default:
			*j = Judgement{Verdict: Unknown, Open: early.Open, OnlyByOrder: true}
		}
	}
}

// Calls yields each wanted call that a run may make, with what holds before it in whatever order its statement is evaluated.
// That includes the runs that break its preconditions.
func (r *Result) Calls(wanted func(*cfa.Call) bool) iter.Seq2[*cfa.Call, state.State] {
	isWanted := func(op cfa.Op) bool {
		call, ok := op.(*cfa.Call)
		return ok && wanted(call)
	}
	return func(yield func(*cfa.Call, state.State) bool) {
		early, more := maps.Collect(r.Shortcuts(isWanted)), true
		for _, e := range r.Automaton.Edges {
			if !slices.ContainsFunc(e.Ops, isWanted) {
				continue
			}
			r.Walk(e, func(at cfa.Point, before state.State) {
				if s, ok := early[at.Op()]; ok {
					before = s
				}
				if more && isWanted(at.Op()) && !before.IsBottom() {
					more = yield(at.Op().(*cfa.Call), before)
				}
			})
		}
	}
}
