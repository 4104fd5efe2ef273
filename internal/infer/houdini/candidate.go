package houdini

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
)

// A candidate is an invariant that may yet be dropped.
type candidate struct {
	record.Invariant
	dropped bool
	// declared holds the values that the first member's type allows.
	declared interval.Interval
	// stored holds the values that it is given, if the candidate has no condition and only gathers those.
	stored interval.Interval
}

func (c *candidate) isAlive() bool { return !c.dropped }

func (c *candidate) gathers() bool { return c.Cond == linear.Cond{} }

var belowCounterLimit = linear.Le(linear.Of(0), linear.Int(cfa.CounterLimit))

// proofFuel limits the slower ways to show one obligation.
const proofFuel = 500

// survives reports whether c, with the given values for its members, can be kept after a function has left them in st.
func (c *candidate) survives(members []linear.Expr, st *state.State) bool {
	if slices.ContainsFunc(members, func(e linear.Expr) bool { return !e.Valid() }) {
		return false
	}
	switch {
	case c.gathers():
		return len(c.boundsOf(c.stored.Join(st.Bounds(members[0])))) > 0
	case c.Cond == belowCounterLimit:
		most := st.Bounds(members[0]).Hi()
		return !num.Of(cfa.CounterStart).Less(most) || interval.Of(cfa.CounterLimit-1<<49, cfa.CounterLimit+cfa.CounterStep).Contains(most)
	}
	cond, fuel := c.Cond.Map(func(v linear.Var) linear.Expr { return members[v] }), proofFuel
	return st.Entails(cond) || st.FollowsByChain(cond, &fuel) || st.FollowsByElimination(cond, &fuel)
}

// boundsOf returns the conditions that keep the member of c within values, less those that say next to nothing.
func (c *candidate) boundsOf(values interval.Interval) (bounds []linear.Cond) {
	member := linear.Of(0)
	if values.IsPoint() {
		return []linear.Cond{linear.Eq(member, linear.Const(values.Lo()))}
	}
	if c.declared.Lo().Less(values.Lo()) && isModest(values.Lo()) {
		bounds = append(bounds, linear.Le(linear.Const(values.Lo()), member))
	}
	if values.Hi().Less(c.declared.Hi()) && isModest(values.Hi()) {
		bounds = append(bounds, linear.Le(member, linear.Const(values.Hi())))
	}
	return bounds
}

func isModest(n num.Int) bool { return n.Abs().Less(num.Pow2(30)) }

// maxCandidates limits those of one layout, which each access of a member looks through.
const maxCandidates = 512

// add makes a candidate of cond, unless there is one or it cannot hold.
func (in *inference) add(layout record.Layout, cond linear.Cond, declared interval.Interval, members ...record.Member) {
	c := &candidate{Invariant: record.Invariant{Layout: layout, Members: members, Cond: cond}, declared: declared, stored: interval.Bottom()}
	if len(in.byLayout[layout]) == maxCandidates || slices.ContainsFunc(in.byLayout[layout], func(other *candidate) bool { return other.Equal(&c.Invariant) }) {
		return
	}
	in.candidates, in.byLayout[layout], in.byCond[&c.Invariant] = append(in.candidates, c), append(in.byLayout[layout], c), c
	authors := slices.Clone(in.Census.Makers(layout))
	for _, m := range members {
		writers := in.Census.Writers(record.Field{Layout: layout, Name: m.Name})
		// What nothing sets is more likely set in a way that cannot be seen than meant to stay zero.
		c.dropped = c.dropped || len(writers) == 0
		authors = append(authors, writers...)
	}
	c.dropped = c.dropped || slices.ContainsFunc(authors, func(fn *ssa.Function) bool { return in.Analyzed[fn] == nil })
	if !in.startsConstructed(c) {
		in.admitZero(c)
	}
	for _, fn := range authors {
		if c.isAlive() && !slices.Contains(in.duties[fn], c) {
			in.duties[fn] = append(in.duties[fn], c)
		}
	}
}

// startsConstructed reports whether the package itself never uses a zero value in place of one that it has built.
func (in *inference) startsConstructed(c *candidate) bool {
	if c.Layout != record.Variables {
		return in.Census.AlwaysConstructed(c.Layout)
	}
	isInitializer := func(fn *ssa.Function) bool { return fn.Name() == "init" || strings.HasPrefix(fn.Name(), "init#") }
	return len(c.Members) == 1 && slices.ContainsFunc(in.Census.Writers(record.Field{Layout: c.Layout, Name: c.Members[0].Name}), isInitializer)
}

// admitZero has c hold for the zero value too, if anything can see that.
func (in *inference) admitZero(c *candidate) {
	if len(c.Members) == 1 && in.Census.Initialized(record.Field{Layout: c.Layout, Name: c.Members[0].Name}) {
		return
	}
	zero := func(v linear.Var) num.Int {
		if m := c.Members[v].Measure; m.Kind != 0 {
			return num.Of(m.Of(""))
		}
		return num.Int{}
	}
	if c.gathers() {
		c.stored = c.stored.Join(interval.Point(zero(0)))
		c.dropped = c.dropped || len(c.boundsOf(c.stored)) == 0
	} else if !c.Cond.Holds(zero) {
		c.dropped = true
	}
}

// survivors returns what the candidates that are alive say, less what others of them imply.
func (in *inference) survivors() (kept []*record.Invariant) {
	for _, c := range in.candidates {
		conds := []linear.Cond{c.Cond}
		switch {
		case c.dropped || c.gathers() && c.stored.IsBottom():
			continue
		case c.gathers():
			conds = c.boundsOf(c.stored)
		}
		for _, cond := range conds {
			kept = appendStrongest(kept, &record.Invariant{Layout: c.Layout, Members: c.Members, Cond: cond})
		}
	}
	return kept
}

// appendStrongest adds inv to a list in which no invariant implies another, and opposite ones form an equation.
func appendStrongest(list []*record.Invariant, inv *record.Invariant) []*record.Invariant {
	alike := func(other *record.Invariant) bool {
		return other.Layout == inv.Layout && slices.Equal(other.Members, inv.Members)
	}
	for _, other := range list {
		if !alike(other) {
			continue
		}
		if implies(other.Cond, inv.Cond) {
			return list
		}
		if other.Cond.Rel == linear.LE && inv.Cond.Rel == linear.LE && other.Cond.Expr == inv.Cond.Expr.Neg() {
			inv.Cond = linear.Cond{Expr: inv.Cond.Expr, Rel: linear.EQ}.Normal()
		}
	}
	return append(slices.DeleteFunc(list, func(other *record.Invariant) bool { return alike(other) && implies(inv.Cond, other.Cond) }), inv)
}

func implies(a, b linear.Cond) bool {
	follows := func(e linear.Expr) bool {
		gap := b.Expr.Sub(e)
		return gap.IsConst() && gap.Const.Sign() <= 0
	}
	return a == b || b.Rel == linear.LE && a.Rel != linear.NE && (follows(a.Expr) || a.Rel == linear.EQ && follows(a.Expr.Neg()))
}

func isInteger(m record.Member) bool { return m.Part == cfa.Value && m.Measure.Kind == 0 }
