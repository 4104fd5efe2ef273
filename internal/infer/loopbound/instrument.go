package loopbound

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A counted is a copy of an automaton, with the same locations and edge IDs, in which one loop counts its laps.
type counted struct {
	*cfa.Automaton
	// entries lead to the head from outside, and back from inside. Inner holds back too.
	entries, back, inner []*cfa.Edge
	// carried lists the variables that go from lap to lap, and stable those that the loop only reads.
	carried, stable []linear.Var
	// save copies the carried variables as a lap begins.
	save *cfa.Move
	// factors lists constants by which the loop may divide or multiply.
	factors []int64
}

// instrument returns nil unless head is the only way into a loop.
func instrument(a *cfa.Automaton, head cfa.Loc, wraps bool) *counted {
	c := &counted{Automaton: clone(a), save: new(cfa.Move), factors: []int64{2}}
	order := fixpoint.NewOrder(invariant.Graph(a), int(cfa.Entry))
	for _, e := range c.Edges {
		switch from, to := order.InLoop(int(e.From), int(head)), order.InLoop(int(e.To), int(head)); {
		case from && to:
			if c.inner = append(c.inner, e); e.To == head {
				c.back = append(c.back, e)
			}
		case to && e.To != head:
			return nil
		case to:
			c.entries = append(c.entries, e)
		}
	}
	if len(c.back) == 0 {
		return nil
	}
	c.hoist(head)
	c.classify()
	if !wraps {
		c.dropWraps()
	}
	c.addCounter()
	c.addSave(head)
	return c
}

func clone(a *cfa.Automaton) *cfa.Automaton {
	copied := &cfa.Automaton{Vars: slices.Clone(a.Vars), Locs: make([]cfa.Location, len(a.Locs)), Checks: a.Checks, Interface: a.Interface}
	for _, e := range a.Edges {
		copied.AddEdge(e.From, e.To, slices.Clone(e.Ops)...)
	}
	copied.Namer = func(v linear.Var) string {
		if a.Namer == nil || int(v) >= len(a.Vars) {
			return ""
		}
		return a.Namer(v)
	}
	return copied
}

// definitions counts, for each variable, the operations of the edges that set it.
func (c *counted) definitions(edges []*cfa.Edge) []int {
	counts := make([]int, len(c.Vars))
	for _, e := range edges {
		for _, op := range e.Ops {
			op.Defs(func(v linear.Var) { counts[v]++ })
		}
	}
	return counts
}

// hoist moves out of the loop what its condition computes afresh from stable variables, such as n/2.
// It stops at the first operation that might keep a run from getting that far.
func (c *counted) hoist(head cfa.Loc) {
	if len(c.Locs[head].Out) != 1 {
		return
	}
	test := c.Locs[head].Out[0]
	inside, everywhere := c.definitions(c.inner), c.definitions(c.Edges)
	changes := func(t linear.Term) bool { return inside[t.Var] > 0 }
	for i := 0; i < len(test.Ops); i++ {
		op, ok := test.Ops[i].(*cfa.Assign)
		if !ok {
			return
		}
		if everywhere[op.Dst] == 1 && !slices.ContainsFunc(slices.Concat(op.X.Terms(), op.Y.Terms()), changes) {
			test.Ops, inside[op.Dst] = slices.Delete(test.Ops, i, i+1), 0
			i--
			for _, e := range c.entries {
				e.Ops = append(e.Ops, op)
			}
		}
	}
}

func (c *counted) classify() {
	used := make([]bool, len(c.Vars))
	for _, e := range c.inner {
		for _, op := range e.Ops {
			op.Uses(func(e *linear.Expr) {
				for _, t := range e.Terms() {
					used[t.Var] = true
				}
			})
			if assign, ok := op.(*cfa.Assign); ok {
				c.noteFactor(assign)
			}
		}
	}
	inside, everywhere := c.definitions(c.inner), c.definitions(c.Edges)
	for v, variable := range c.Vars {
		switch {
		case !used[v] || variable.Part > cfa.Cap:
		case inside[v] == 0:
			c.stable = append(c.stable, linear.Var(v))
		case inside[v] < everywhere[v] && variable.Part != cfa.Cap:
			c.carried = append(c.carried, linear.Var(v))
		}
	}
}

func (c *counted) noteFactor(op *cfa.Assign) {
	factor, _ := op.Y.Const.Int64()
	switch {
	case op.Op == cfa.Shr && 0 < factor && factor < 31:
		factor = 1 << factor
	case op.Op == cfa.Copy && op.X.Len() == 1:
		factor = int64(op.X.Terms()[0].Coef)
	case op.Op != cfa.Quo:
		return
	}
	if factor > 1 && !slices.Contains(c.factors, factor) {
		c.factors = append(c.factors, factor)
	}
}

// dropWraps leaves the runs in which the loop's arithmetic on 64-bit signed integers fits.
func (c *counted) dropWraps() {
	for _, e := range c.inner {
		for i, op := range e.Ops {
			if assign, ok := op.(*cfa.Assign); ok && c.Vars[assign.Dst].Type == (num.Type{Bits: 64, Signed: true}) {
				exact := *assign
				exact.Wrap, e.Ops[i] = false, &exact
			}
		}
	}
}

func (c *counted) addCounter() {
	counter := c.AddVar(cfa.Variable{Range: interval.AtLeast(num.Int{})})
	c.carried = append(c.carried, counter)
	for _, e := range c.entries {
		e.Ops = append(e.Ops, &cfa.Assign{Dst: counter})
	}
	for _, e := range c.back {
		e.Ops = append(e.Ops, &cfa.Assign{Dst: counter, X: linear.Of(counter).Plus(1)})
	}
}

func (c *counted) addSave(head cfa.Loc) {
	var keepAlive []cfa.Op
	for _, v := range c.carried {
		old := c.AddVar(c.Vars[v])
		c.save.Pairs = append(c.save.Pairs, cfa.Pair{Dst: old, Src: linear.Of(v)})
		keepAlive = append(keepAlive, &cfa.Observe{Expr: linear.Of(old)})
	}
	for _, e := range c.Locs[head].Out {
		e.Ops = slices.Insert(e.Ops, 0, cfa.Op(c.save))
	}
	for _, e := range c.back {
		e.Ops = append(e.Ops, keepAlive...)
	}
}

// statesAfter returns the invariants, with the saved variables, after those of the edges that are feasible.
func (c *counted) statesAfter(inv *invariant.Result, edges []*cfa.Edge) (states []state.State) {
	for _, e := range edges {
		end := cfa.Point{Edge: c.Edges[e.ID], Index: len(c.Edges[e.ID].Ops)}
		if slices.Contains(c.back, end.Edge) {
			end.Index -= len(c.carried)
		}
		if inv.Feasible(e) {
			st := inv.After(e)
			if end.Index < len(end.Edge.Ops) {
				st = inv.Before(end)
			}
			states = append(states, st)
		}
	}
	return states
}

// saved returns e as it was when the lap began.
func (c *counted) saved(e linear.Expr) linear.Expr {
	return e.Map(func(v linear.Var) linear.Expr {
		if i := slices.Index(c.carried, v); i >= 0 {
			v = c.save.Pairs[i].Dst
		}
		return linear.Of(v)
	})
}

// initial returns what every entry moves into v, or else v.
func (c *counted) initial(v linear.Var) linear.Expr {
	var sources []linear.Expr
	for _, e := range c.entries {
		source := linear.Of(v)
		for _, op := range e.Ops {
			if move, ok := op.(*cfa.Move); ok {
				if i := slices.IndexFunc(move.Pairs, func(p cfa.Pair) bool { return p.Dst == v }); i >= 0 {
					source = move.Pairs[i].Src
				}
			}
		}
		sources = append(sources, source)
	}
	if len(slices.Compact(sources)) != 1 {
		return linear.Of(v)
	}
	return sources[0]
}

// measures returns the expressions that may count the laps: the loop's guards,
// each carried variable, and its distance from every other variable.
// Those that come from guards are first, so that of two bounds the one in the loop's own condition is kept.
func (c *counted) measures() (measures []linear.Expr) {
	known := slices.Concat(c.stable, c.carried)
	for _, e := range c.inner {
		for _, op := range e.Ops {
			guard, ok := op.(*cfa.Assume)
			if !ok {
				continue
			}
			// What the lap computes for a guard, such as i+1, follows some carried variable.
			for _, follows := range c.carried {
				measure := guard.Cond.Expr.Neg().Map(func(v linear.Var) linear.Expr {
					if !slices.Contains(known, v) {
						v = follows
					}
					return linear.Of(v)
				})
				if !slices.Contains(measures, measure) {
					measures = append(measures, measure)
				}
			}
		}
	}
	for i, v := range c.carried {
		measures = append(measures, linear.Of(v), linear.Of(v).Neg())
		for _, w := range known[:len(c.stable)+i] {
			measures = append(measures, linear.Of(v).Sub(linear.Of(w)), linear.Of(w).Sub(linear.Of(v)))
		}
	}
	return measures
}
