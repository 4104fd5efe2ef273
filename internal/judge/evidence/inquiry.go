package evidence

import (
	"go/token"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An Inquiry finds the failures of one function's checks, and gives each its level.
type Inquiry struct {
	plain   *Model
	answers map[question]*answer
}

// NewInquiry looks for leads in plain. For runs it asks the scope for a model with the contents of strings and slices too.
func NewInquiry(plain *Model) *Inquiry { return &Inquiry{plain, map[question]*answer{}} }

// A Failure shows that a check can fail.
type Failure struct {
	Level level.Level
	// Always says that every run that reaches the check fails it.
	Always bool
	// Witness is a failing run of the function's Model. It may be nil only at the level Certain.
	Witness *witness.Witness
	// Rule is the one by which the run counts as evidence, or "".
	Rule string
	// Origin is who chooses the value that goes wrong.
	Origin origin.Origin
	// Unchecked holds, for a run that no guard is to blame for, the values that one would have to test.
	Unchecked []ssa.Value
	// Guard is the last test of a length that outside input makes too short, if there is one.
	Guard token.Pos
	// Chain lists the calls that lead from an entry point to the function, the innermost first.
	Chain []ssa.CallInstruction
}

// A question is the search for failures of one group of a function's checks, up to one level.
// It covers the whole group at once, so that no result depends on the order of asking.
type question struct {
	overflow bool
	level    level.Level
}

// An answer holds, by the IDs of checks, their failures and why the search for one was cut short.
type answer struct {
	failures map[int]*Failure
	gaps     map[int]Gap
}

// A Gap says why a check that has no Failure may still have a run, and at which level to say so.
type Gap struct {
	Kind  GapKind
	Level level.Level
}

// A GapKind is a reason for which a search stops.
type GapKind uint8

// The kinds, from the least serious.
const (
	NoGap   GapKind = iota
	Overrun         // its own search used up its steps, on ways that all turned out impossible
	Crowded         // the function had MaxRuns failing checks before it
	Starved         // the function's budget was spent before its turn
)

// MaxRuns is the number of failing checks after which the search of one function stops, at each level.
const MaxRuns = 50

// leadSearches is the budget for all the leads of a function, which take few steps, in full searches.
const leadSearches = 2

// Examine returns how the check with the given ID can fail, or nil if nothing shows that up to the given level.
func (in *Inquiry) Examine(id int, upTo level.Level) *Failure {
	if failure := in.about(id, upTo).failures[id]; failure != nil && failure.Level <= upTo {
		return failure
	}
	return nil
}

// Gap returns what kept the search up to a level from finishing with a check.
func (in *Inquiry) Gap(id int, upTo level.Level) Gap {
	if a := in.about(id, upTo); a.failures[id] == nil && a.gaps[id].Level <= upTo {
		return a.gaps[id]
	}
	return Gap{}
}

func (in *Inquiry) about(id int, upTo level.Level) *answer {
	return in.ask(question{in.plain.Checks[id].Kind == cfa.Overflow, max(upTo, level.Likely)})
}

func (in *Inquiry) ask(q question) *answer {
	if in.answers[q] != nil {
		return in.answers[q]
	}
	var open []int
	for id, c := range in.plain.Checks {
		if in.plain.Invariants.Checks[id].Verdict > invariant.Safe && c.Kind != cfa.Panic && c.Kind == cfa.Overflow == q.overflow {
			open = append(open, id)
		}
	}
	a := &answer{map[int]*Failure{}, map[int]Gap{}}
	if q.level == level.Possible {
		likely := in.ask(question{q.overflow, level.Likely})
		maps.Copy(a.failures, likely.failures)
		maps.Copy(a.gaps, likely.gaps)
		// A check that fails only along with an earlier one adds nothing to an audit, unless it has evidence of its own.
		isCovered := func(id int) bool { return a.failures[id] != nil || in.plain.Invariants.Checks[id].OnlyByOrder }
		in.findRuns(a, in.outsideFirst(slices.DeleteFunc(open, isCovered)), q.level, (*Model).anyRun)
	} else {
		in.findRuns(a, in.findLeads(a, open), q.level, (*Model).supplied)
	}
	in.answers[q] = a
	return a
}

// findLeads records the certain failures, and returns the checks that have a lead.
func (in *Inquiry) findLeads(a *answer, open []int) (promising []int) {
	finder := in.plain.Finder(witness.NewBudget(in.plain.Automaton, leadSearches))
	for i, id := range open {
		always := in.plain.Invariants.Checks[id].Verdict == invariant.Fails
		if !always && !finder.HasLead(in.plain.Points[id], len(open)-i) {
			continue
		}
		if promising = append(promising, id); always || witness.Unavoidable(in.plain.Invariants, in.plain.Points[id]) {
			a.failures[id] = &Failure{Level: level.Certain, Always: always}
		}
	}
	return promising
}

// show gives f its run.
func (f *Failure) show(m *Model, w *witness.Witness) *Failure {
	if f.Witness = w; w == nil {
		return f
	}
	r := m.judge.retrace(w)
	f.Unchecked, f.Guard = r.unchecked(), r.lastGuard()
	if f.Origin, f.Chain = r.freest(), r.chain(); len(w.Causes) > 0 {
		f.Origin = r.value()
		f.Rule, _ = r.rule()
	}
	return f
}

// findRuns gives each check a failure at a level if find has a run for it, and a gap if the search could not finish.
func (in *Inquiry) findRuns(a *answer, checks []int, at level.Level, find func(*Model, *witness.Budget, cfa.Point) *witness.Witness) {
	budget, runs := witness.NewBudget(in.plain.Automaton, 2*MaxRuns), 0
	note := func(id int, gap Gap) {
		if old := a.gaps[id]; old.Kind == NoGap || gap.Level < old.Level || gap.Level == old.Level && gap.Kind > old.Kind {
			a.gaps[id] = gap
		}
	}
	for _, id := range checks {
		if runs == MaxRuns {
			note(id, Gap{Crowded, at})
			continue
		}
		m := in.plain.judge.model(in.plain.SSA)
		if m == nil || budget.Spent() {
			note(id, Gap{Starved, at})
			continue
		}
		point := m.pointOf(in.plain.Checks[id], in.plain.Sites[id])
		if point.Edge == nil {
			continue
		}
		overruns := budget.Overruns
		switch w, certain := find(m, budget, point), a.failures[id]; {
		case certain != nil && w == nil:
			certain.show(m, m.Finder(budget).Any(point))
		case certain != nil:
			certain.show(m, w)
		case w != nil:
			a.failures[id], runs = (&Failure{Level: at}).show(m, w), runs+1
		case budget.Overruns > overruns:
			// In correct code a lead has no run, and it may take long to try them all.
			note(id, Gap{Overrun, level.Possible})
		}
	}
}

// outsideFirst sorts some checks so that those which outside input may reach are not left out for the others.
func (in *Inquiry) outsideFirst(checks []int) []int {
	j := in.plain.judge
	isOutside := func(t linear.Term) bool { return j.origins().Resolve(j.originOf(t.Var), j.fn.SSA).Kind.IsOutside() }
	var first, rest []int
	for _, id := range checks {
		if slices.ContainsFunc(in.plain.Checks[id].Conds, func(c linear.Cond) bool { return slices.ContainsFunc(c.Expr.Terms(), isOutside) }) {
			first = append(first, id)
		} else {
			rest = append(rest, id)
		}
	}
	return append(first, rest...)
}
