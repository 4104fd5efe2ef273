package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

const (
	// maxCounters limits the counters of one loop that are related, since each pair costs a fact.
	maxCounters = 5
	// maxLinks limits the assignments through which one counter is followed.
	maxLinks = 64
	// maxStepBits limits the size of a step that is taken for more than the range of a type.
	maxStepBits = 16
)

// A source is a linear expression that an edge assigns to a variable.
type source struct {
	edge *cfa.Edge
	expr *linear.Expr
}

// A flow tells where the variables of an automaton with loops get their values.
type flow struct {
	a       *cfa.Automaton
	order   *fixpoint.Order
	sources [][]source // by variable
	// quotients holds the divisions and right shifts, by their results.
	quotients map[linear.Expr]*cfa.Assign
}

func newFlow(a *cfa.Automaton, order *fixpoint.Order) *flow {
	f := &flow{a: a, order: order}
	if !slices.ContainsFunc(order.Nodes, order.IsHead) {
		return f
	}
	f.sources, f.quotients = make([][]source, len(a.Vars)), map[linear.Expr]*cfa.Assign{}
	for _, e := range a.Edges {
		if order.Innermost(int(e.To)) < 0 {
			continue
		}
		for _, op := range e.Ops {
			switch op := op.(type) {
			case *cfa.Assign:
				switch op.Op {
				case cfa.Copy:
					f.sources[op.Dst] = append(f.sources[op.Dst], source{e, &op.X})
				case cfa.Quo, cfa.Shr:
					f.quotients[linear.Of(op.Dst)] = op
				}
			case *cfa.Move:
				for i, p := range op.Pairs {
					f.sources[p.Dst] = append(f.sources[p.Dst], source{e, &op.Pairs[i].Src})
				}
			}
		}
	}
	return f
}

func (f *flow) inside(e *cfa.Edge, head int) bool {
	return f.order.InLoop(int(e.From), head) && f.order.InLoop(int(e.To), head)
}

// counters returns the counters of each loop that has some, by its head.
func (f *flow) counters() map[int][]state.Counter {
	if f.sources == nil {
		return nil
	}
	found := map[int][]state.Counter{}
	for v, sources := range f.sources {
		part := f.a.Vars[v].Part
		if counts := part == cfa.Value || part == cfa.Len; !counts || len(sources) < 2 {
			continue
		}
		if head := int(sources[0].edge.To); f.order.IsHead(head) {
			if c, ok := f.counter(linear.Var(v), head); ok {
				found[head] = append(found[head], c)
			} else if k := f.divisor(linear.Var(v), head); k > 1 {
				found[head] = append(found[head], state.Counter{Var: linear.Var(v), Divisor: k})
			}
		}
	}
	return found
}

// counter reports whether v has one start, and every lap of the loop sets it to itself plus something.
func (f *flow) counter(v linear.Var, head int) (state.Counter, bool) {
	c := state.Counter{Var: v, Start: linear.Invalid(), Step: interval.Bottom()}
	walk := stepWalk{f, head, map[linear.Var]interval.Interval{v: interval.Of(0, 0)}}
	for _, s := range f.sources[v] {
		if !f.inside(s.edge, head) {
			if c.Start.Valid() && c.Start != *s.expr {
				return c, false
			}
			c.Start = *s.expr
			continue
		}
		step := walk.ofExpr(s.expr)
		if step.IsBottom() {
			return c, false
		}
		c.Step = c.Step.Join(step)
	}
	lo, hi := c.Step.Lo(), c.Step.Hi()
	if lo.Abs().BitLen() > maxStepBits {
		lo = num.NegInf()
	}
	if hi.Abs().BitLen() > maxStepBits {
		hi = num.Inf()
	}
	moves := !c.Step.Leq(interval.Of(0, 0))
	c.Step = interval.New(lo, hi)
	return c, moves && c.Start.Valid()
}

// divisor returns what every lap of the loop divides v by, or 0. One that is not constant is taken for 2.
func (f *flow) divisor(v linear.Var, head int) (least int64) {
	for _, s := range f.sources[v] {
		if !f.inside(s.edge, head) {
			continue
		}
		op := f.quotients[*s.expr]
		if op == nil || op.X != linear.Of(v) {
			return 0
		}
		if k := max(2, state.LeastDivisor(op.Op, op.Y.Range(f.a.RangeOf))); least == 0 || k < least {
			least = k
		}
	}
	return least
}

// A stepWalk finds how far variables are ahead of a counter's value at the head of its loop, wraps aside.
// The answer is empty for one that does not come from the counter.
type stepWalk struct {
	*flow
	head  int
	ahead map[linear.Var]interval.Interval
}

func (w stepWalk) ofExpr(e *linear.Expr) interval.Interval {
	for _, t := range e.Terms() {
		if t.Coef != 1 {
			continue
		}
		if step := w.ofVar(t.Var); !step.IsBottom() {
			return step.Add(e.Drop(t.Var).Range(w.a.RangeOf))
		}
	}
	return interval.Bottom()
}

func (w stepWalk) ofVar(v linear.Var) interval.Interval {
	if step, ok := w.ahead[v]; ok {
		return step
	}
	step := interval.Bottom()
	if len(w.ahead) == maxLinks {
		return step
	}
	// A variable that comes from itself belongs to an inner loop, which may add anything.
	w.ahead[v] = interval.Top()
	for _, s := range w.sources[v] {
		next := interval.Bottom()
		if w.inside(s.edge, w.head) {
			next = w.ofExpr(s.expr)
		}
		if next.IsBottom() {
			step = next
			break
		}
		step = step.Join(next)
	}
	w.ahead[v] = step
	return step
}

// related returns the counters that are live, if there are some to relate.
func related(counters []state.Counter, live varSet) []state.Counter {
	if len(counters) < 2 {
		return nil
	}
	counters = slices.DeleteFunc(slices.Clone(counters), func(c state.Counter) bool { return !live.Has(c.Var) })
	if len(counters) < 2 {
		return nil
	}
	return counters[:min(len(counters), maxCounters)]
}
