package state

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/lawtest"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

func TestMain(m *testing.M) {
	lawtest.Seed("400")
	m.Run()
}

// The variables have three bits, so that every valuation can be tried and wraps are common.
type point [3]num.Int

var (
	narrow = num.Type{Bits: 3, Signed: true}
	env    = &Env{Selectors: []bool{true, true, true}, Vars: []cfa.Variable{
		{Type: narrow, Range: interval.OfType(narrow)}, {Type: narrow, Range: interval.OfType(narrow)},
		{Type: num.Type{Bits: 3}, Range: interval.Of(0, 7)},
	}}
)

func (p point) value(v linear.Var) num.Int { return p[v] }

func (p point) breaks(d decay) bool {
	toFloat := func(n num.Int) float64 {
		small, _ := n.Int64()
		return float64(small)
	}
	return toFloat(d.value.Eval(p.value))*math.Pow(float64(d.base), toFloat(d.laps.Eval(p.value))) > toFloat(d.limit)
}

func allPoints() (points []point) {
	for n := range int64(512) {
		points = append(points, point{num.Of(n%8 - 4), num.Of(n/8%8 - 4), num.Of(n / 64)})
	}
	return points
}

// membership returns the test for the points that s stands for.
func membership(s State) func(point) bool {
	clauses := s.Clauses()
	return func(p point) bool {
		if slices.ContainsFunc(clauses, func(c linear.Clause) bool { return !c.Holds(p.value) }) {
			return false
		}
		for v, x := range p {
			if !s.value(linear.Var(v)).class.Contains(x) {
				return false
			}
		}
		if slices.ContainsFunc(s.decays, p.breaks) {
			return false
		}
		return !slices.ContainsFunc(s.facts, func(f *fact) bool { return f.modulus != 0 && f.Then.Expr.Eval(p.value).Mod(f.modulus) != 0 })
	}
}

var (
	variables = rapid.Map(rapid.IntRange(0, 2), func(v int) linear.Var { return linear.Var(v) })
	exprs     = rapid.Custom(func(t *rapid.T) linear.Expr {
		e := linear.Int(rapid.Int64Range(-4, 4).Draw(t, "constant"))
		for _, v := range rapid.SliceOfN(variables, 0, 3).Draw(t, "variables") {
			e = e.AddScaled(rapid.SampledFrom([]int64{1, -1, 2}).Draw(t, "coefficient"), linear.Of(v))
		}
		return e
	})
	conds = rapid.Custom(func(t *rapid.T) linear.Cond {
		return linear.Cond{Expr: exprs.Draw(t, "expr"), Rel: linear.Rel(rapid.IntRange(0, 2).Draw(t, "relation"))}
	})
	ops = rapid.Custom(func(t *rapid.T) cfa.Op {
		dst := variables.Draw(t, "dst")
		switch rapid.IntRange(0, 5).Draw(t, "kind") {
		case 0, 1:
			return &cfa.Assume{Cond: conds.Draw(t, "guard")}
		case 2:
			return &cfa.Test{Dst: dst, Cond: conds.Draw(t, "test")}
		case 3:
			return &cfa.Move{Pairs: []cfa.Pair{{Dst: dst, Src: exprs.Draw(t, "first")}, {Dst: (dst + 1) % 3, Src: exprs.Draw(t, "second")}}}
		case 4:
			return &cfa.Assign{Dst: dst, X: exprs.Draw(t, "x"), Wrap: true}
		}
		return &cfa.Assign{Dst: dst, Op: cfa.Operator(rapid.IntRange(1, int(cfa.Max)).Draw(t, "op")), X: exprs.Draw(t, "x"), Y: exprs.Draw(t, "y"), Wrap: true}
	})
	states = rapid.Map(rapid.SliceOfN(ops, 0, 4), func(list []cfa.Op) State {
		s := Top(env)
		for _, op := range list {
			s.Apply(op)
		}
		return s
	})
	counters = rapid.Custom(func(t *rapid.T) Counter {
		steps := []interval.Interval{interval.Of(1, 1), interval.Of(-1, -1), interval.Of(2, 2), interval.Of(0, 1), interval.Top()}
		return Counter{
			Var: variables.Draw(t, "counter"), Start: exprs.Draw(t, "start"),
			Step: rapid.SampledFrom(steps).Draw(t, "step"), Divisor: rapid.SampledFrom([]int64{0, 0, 2, 3}).Draw(t, "divisor"),
		}
	})
	// The hints of these loops have nothing to do with the states, which must not cost soundness.
	loops = rapid.Custom(func(t *rapid.T) Loop {
		return everywhere{rapid.SliceOfN(counters, 2, 5).Draw(t, "counters"), rapid.SliceOfN(exprs, 0, 4).Draw(t, "limits")}
	})
)

type everywhere struct {
	counters []Counter
	limits   []linear.Expr
}

func (l everywhere) Counters() []Counter   { return l.counters }
func (l everywhere) Limits() []linear.Expr { return l.limits }
func (everywhere) Changes(linear.Var) bool { return true }
func (everywhere) Thresholds(linear.Var) []num.Int {
	return []num.Int{num.Of(-1), num.Of(0), num.Of(2)}
}

func TestLaws(t *testing.T) {
	var points []point
	for i, p := range allPoints() {
		if i%5 == 0 {
			points = append(points, p)
		}
	}
	x, y, z := linear.Of(0), linear.Of(1), linear.Of(2)
	loop := everywhere{limits: []linear.Expr{x.Sub(y), x.Add(y).Sub(z)}}
	lawtest.Check(t, lawtest.Domain[State, point]{
		Elements: states, Points: points, Contains: func(s State, p point) bool { return membership(s)(p) },
		Top: Top(env), Leq: Leq, Join: Join, Narrow: Narrow,
		Widen:  func(a, b State, round int) State { return Widen(a, b, loop, round) },
		Height: 20,
	})
}

// execute runs op on the reference interpreter.
func execute(op cfa.Op, p point) (point, bool) {
	a := cfa.New()
	a.Vars = env.Vars
	start := new(cfa.Move)
	for v, x := range p {
		start.Pairs = append(start.Pairs, cfa.Pair{Dst: linear.Var(v), Src: linear.Const(x)})
	}
	a.AddEdge(cfa.Entry, cfa.Exit, start, op)
	trace := cfa.Run(a, nil, 1, nil)
	return point(trace.Values), trace.Ending == cfa.Returned
}

func TestAgainstExecution(t *testing.T) { rapid.Check(t, checkRun) }

// merge returns a state that holds a and b, in one of the ways that the solver uses.
func merge(t *rapid.T, a, b State) State {
	switch rapid.IntRange(0, 3).Draw(t, "merge") {
	case 0:
		return JoinAtHead(a, b, loops.Draw(t, "loop"))
	case 1:
		return Widen(a, b, loops.Draw(t, "loop"), rapid.IntRange(0, patience).Draw(t, "round"))
	}
	return JoinCases(a, b)
}

// checkRun follows a set of points and a state through operations and joins, and then asks the state questions.
func checkRun(t *rapid.T) {
	s, points := Top(env), allPoints()
	for _, op := range rapid.SliceOfN(ops, 1, 6).Draw(t, "ops") {
		before := s
		s.Apply(op)
		next := map[point]bool{}
		optional := rapid.Bool().Draw(t, "optional")
		if optional {
			s = merge(t, before, s)
		}
		for _, p := range points {
			if q, ok := execute(op, p); ok {
				next[q] = true
			}
			if optional {
				next[p] = true
			}
		}
		points = slices.DeleteFunc(allPoints(), func(p point) bool { return !next[p] })
		if contains := membership(s); slices.ContainsFunc(points, func(p point) bool { return !contains(p) }) {
			t.Fatalf("after %s, %v loses a point", (&cfa.Automaton{Vars: env.Vars}).FormatOp(op), s.Clauses())
		}
	}
	c := conds.Draw(t, "question")
	fuel := 1000
	entailed, bounds := s.Entails(c) || s.FollowsByElimination(c, &fuel), s.Bounds(c.Expr)
	for _, p := range points {
		if entailed && !c.Holds(p.value) || !bounds.Contains(c.Expr.Eval(p.value)) {
			t.Fatalf("%v is wrong about %v at %v", s.Clauses(), c, p)
		}
	}
}
