package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A problem presents an automaton to the solver.
type problem struct {
	Options
	a      *cfa.Automaton
	order  *fixpoint.Order
	live   []varSet // at each location
	steps  [][]step
	env    *state.Env
	loops  map[int]*loop
	checks []Judgement
	// before holds the latest state before each check that was not proved in it.
	before   map[int]state.State
	flow     *flow
	counters map[int][]state.Counter // by loop head
	// chainFuel limits the search for long chains of relations, over all the checks.
	chainFuel int
	// eliminationFuel does the same for the elimination of variables.
	eliminationFuel int
}

func (*problem) Bottom() state.State       { return state.State{} }
func (*problem) Leq(a, b state.State) bool { return state.Leq(a, b) }
func (p *problem) Cost(edge int) int       { return 1 + len(p.steps[edge]) }

func (p *problem) Join(node int, a, b state.State) state.State {
	switch {
	case a.IsBottom() || b.IsBottom() || cfa.Loc(node) == cfa.Exit:
		return state.Join(a, b)
	case p.order.IsHead(node):
		return state.JoinAtHead(a, b, p.loop(node))
	}
	return state.JoinCases(a, b)
}

func (p *problem) Widen(node, round int, old, next state.State) state.State {
	if p.FixedThresholds || !p.order.IsHead(node) {
		return state.Widen(old, next, fixedLoop(p.Thresholds), round)
	}
	return state.Widen(old, next, p.loop(node), round)
}

func (p *problem) Rebase(head int, entry, s state.State) state.State {
	if l := p.loop(head); l.sealed {
		return state.Rebase(entry, s, l.carried)
	}
	return s
}

func (p *problem) loop(head int) *loop {
	if p.loops[head] == nil {
		if p.loops == nil {
			p.loops = map[int]*loop{}
		}
		l, body := newLoop(p.a, p.order.Loop(head)), p.order.Loop(head)[1:]
		l.sealed = !slices.ContainsFunc(body, func(loc int) bool {
			return slices.ContainsFunc(p.a.Locs[loc].In, func(e *cfa.Edge) bool { return !p.order.InLoop(int(e.From), head) })
		})
		for _, v := range p.live[head].AppendMinus(nil, varSet{}) {
			if l.Changes(v) {
				l.carried = append(l.carried, v)
			}
		}
		l.counters = related(p.counters[head], p.live[head])
		l.limits = p.flow.limits(head, l, p.counters[head], p.live[head])
		p.loops[head] = l
	}
	return p.loops[head]
}

func (p *problem) Trace(node int, step fixpoint.Step, s state.State) {
	if p.Options.Trace != nil {
		p.Options.Trace(cfa.Loc(node), step, s)
	}
}

func (*problem) Narrow(_ int, old, next state.State) state.State { return state.Narrow(old, next) }

func (p *problem) Initial(node int) state.State {
	if cfa.Loc(node) != cfa.Entry {
		return state.State{}
	}
	return state.Top(p.env)
}

func (p *problem) Transfer(edge int, s state.State) state.State {
	for _, st := range p.steps[edge] {
		if c := cfa.CheckOf(st.op); c != nil {
			p.checks[c.ID] = p.judge(&s, st.op)
			if c == st.op && p.checks[c.ID].Verdict == Safe {
				st.op = nil
			} else if c == st.op {
				p.before[c.ID] = s
			}
		}
		p.apply(&s, st)
	}
	if p.a.Edges[edge].From == cfa.Entry {
		for _, c := range p.Given {
			s.Assume(c)
		}
	}
	return s
}

func (p *problem) apply(s *state.State, st step) {
	switch op := st.op.(type) {
	case nil:
	case *cfa.Assume:
		s.AssumeLast(op.Cond, st.dead)
	case *cfa.Check:
		if !p.DistrustChecks {
			s.Apply(op)
		}
	default:
		s.Apply(op)
	}
	s.Coarsen()
	for _, v := range st.dead {
		s.Forget(v)
	}
}

func (p *problem) judge(s *state.State, op cfa.Op) Judgement {
	if s.IsBottom() {
		return Judgement{}
	}
	if assign, ok := op.(*cfa.Assign); ok {
		return judgeWrap(s.Exact(assign), interval.OfType(p.a.Vars[assign.Dst].Type))
	}
	var open, never uint32
	for i, c := range op.(*cfa.Check).Conds {
		switch s.Decide(c) {
		case linear.Maybe:
			if !s.FollowsByChain(c, &p.chainFuel) {
				open |= 1 << i
			}
		case linear.Never:
			never |= 1 << i
		}
	}
	switch {
	case never != 0:
		return Judgement{Verdict: Fails, Open: never}
	case open != 0:
		return Judgement{Verdict: Unknown, Open: open}
	}
	return Judgement{Verdict: Safe}
}

// reconsider returns j without the open conditions that follow from s by elimination,
// which is too slow to try on the way to the fixpoint.
func (p *problem) reconsider(s *state.State, check *cfa.Check, j Judgement) Judgement {
	if j.Verdict != Unknown || !check.Kind.IsRange() {
		return j
	}
	for i, c := range check.Conds {
		if j.Open&(1<<i) != 0 && s.FollowsByElimination(c, &p.eliminationFuel) {
			j.Open &^= 1 << i
		}
	}
	if j.Open == 0 {
		j.Verdict = Safe
	}
	return j
}

// These are the bits of Judgement.Open for an Overflow check.
const (
	TooSmall = 1 << iota
	TooLarge
)

func judgeWrap(exact, limits interval.Interval) Judgement {
	j := Judgement{Verdict: Unknown}
	if exact.Lo().Less(limits.Lo()) {
		j.Open |= TooSmall
	}
	if limits.Hi().Less(exact.Hi()) {
		j.Open |= TooLarge
	}
	switch {
	case j.Open == 0:
		j.Verdict = Safe
	case exact.Meet(limits).IsBottom():
		j.Verdict = Fails
	}
	return j
}
