package refine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/smttest"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/refine"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A builder makes an automaton, by default over the mathematical integers.
type builder struct {
	*cfa.Automaton
	inputs []refine.Input
}

func newBuilder() *builder { return &builder{Automaton: cfa.New()} }

func (b *builder) variable() linear.Expr {
	return linear.Of(b.AddVar(cfa.Variable{Range: interval.Top()}))
}

func (b *builder) typed(t num.Type) linear.Expr {
	return linear.Of(b.AddVar(cfa.Variable{Type: t, Range: interval.OfType(t)}))
}

func (b *builder) input(x linear.Expr) cfa.Op {
	b.inputs = append(b.inputs, refine.Input{Parts: map[cfa.Part]linear.Var{cfa.Value: varOf(x)}})
	return havoc(x)
}

func (b *builder) assert(c linear.Cond) cfa.Op { return b.NewCheck(cfa.Panic, 0, c) }

// loop adds a loop with one path through its body, and returns its head.
func (b *builder) loop(while linear.Cond, body ...cfa.Op) cfa.Loc {
	head := b.AddLoc()
	b.AddEdge(head, head, append([]cfa.Op{assume(while)}, body...)...)
	return head
}

func (b *builder) problem() refine.Problem {
	return refine.Problem{Automaton: b.Automaton, Checks: b.Checks, Inputs: b.inputs}
}

func varOf(x linear.Expr) linear.Var { return x.Terms()[0].Var }
func havoc(x linear.Expr) cfa.Op     { return &cfa.Havoc{Dst: varOf(x)} }
func set(x, to linear.Expr) cfa.Op   { return &cfa.Assign{Dst: varOf(x), X: to} }
func assume(c linear.Cond) cfa.Op    { return &cfa.Assume{Cond: c} }

var n = linear.Int

func prove(t *testing.T, solver *smt.Solver, p refine.Problem) []refine.Refinement {
	t.Helper()
	result := refine.Settle(t.Context(), solver, p)
	if !result.Proved() {
		t.Fatalf("not proved: %+v\n%v", result, p.Automaton)
	}
	return result.Refinements
}

// assume x > 0; x = x+2; x = x-2; assert !(x < 0)
func TestSpuriousRunYieldsPredicate(t *testing.T) {
	smttest.Each(t, func(t *testing.T, solver *smt.Solver) {
		b := newBuilder()
		x := b.variable()
		positive, raised, lowered := b.AddLoc(), b.AddLoc(), b.AddLoc()
		b.AddEdge(cfa.Entry, positive, b.input(x), assume(linear.Lt(n(0), x)))
		b.AddEdge(positive, raised, set(x, x.Plus(2)))
		b.AddEdge(raised, lowered, set(x, x.Plus(-2)))
		b.AddEdge(lowered, cfa.Exit, b.assert(linear.Le(n(0), x)))
		p := b.problem()
		p.Cuts, p.Predicates = []cfa.Loc{positive, raised, lowered}, []linear.Cond{linear.Lt(n(0), x)}

		// x > 0 cannot say that x-2 is not negative. The weakest precondition of that is x >= 2.
		steps := prove(t, solver, p)
		if len(steps) != 1 || !slices.Equal(steps[0].Added[raised], []linear.Cond{linear.Le(n(2), x)}) {
			t.Fatalf("refinements are %v, want one that adds x >= 2 at %v", steps, raised)
		}
		if step := steps[0]; step.Pivot != positive || step.Kept != 1 || step.Boolean {
			t.Errorf("refinement is %+v, want a Cartesian one that keeps the root and resumes at %v", step, positive)
		}

		p.Predicates = append(p.Predicates, linear.Lt(n(2), x))
		if steps := prove(t, solver, p); len(steps) != 0 {
			t.Errorf("x > 2 still needs refinements: %v", steps)
		}
	})
}

// if unknown() { x = 1; y = 2 } else { x = 2; y = 1 }; assert x+y == 3
func TestSumAcrossJoin(t *testing.T) {
	smttest.Each(t, func(t *testing.T, solver *smt.Solver) {
		b := newBuilder()
		x, y, join := b.variable(), b.variable(), b.AddLoc()
		b.AddEdge(cfa.Entry, join, set(x, n(1)), set(y, n(2)))
		b.AddEdge(cfa.Entry, join, set(x, n(2)), set(y, n(1)))
		b.AddEdge(join, cfa.Exit, b.assert(linear.Eq(x.Add(y), n(3))))
		p := b.problem()
		p.Cuts = []cfa.Loc{join}
		if steps := prove(t, solver, p); len(steps) != 1 || !slices.Equal(steps[0].Added[join], []linear.Cond{linear.Eq(x.Add(y), n(3))}) {
			t.Errorf("refinements are %v, want one that adds x+y == 3", steps)
		}
	})
}

// x = 1; if y <= 10 { y = 10 } else { for x < y { x = 2*x; y = y-1 } }; x = y+1; assert x > 0
func TestDoubling(t *testing.T) {
	smttest.Each(t, func(t *testing.T, solver *smt.Solver) {
		b := newBuilder()
		x, y, test, end := b.variable(), b.variable(), b.AddLoc(), b.AddLoc()
		head := b.loop(linear.Lt(x, y), set(x, x.Scale(2)), set(y, y.Plus(-1)))
		b.AddEdge(cfa.Entry, test, b.input(y), set(x, n(1)))
		b.AddEdge(test, end, assume(linear.Le(y, n(10))), set(y, n(10)))
		b.AddEdge(test, head, assume(linear.Lt(n(10), y)))
		b.AddEdge(head, end, assume(linear.Le(y, x)))
		b.AddEdge(end, cfa.Exit, set(x, y.Plus(1)), b.assert(linear.Lt(n(0), x)))
		if steps := prove(t, solver, b.problem()); len(steps) == 0 {
			t.Error("the loop was proved with no predicate")
		}
	})
}

// if flag > 0 { x = 1 } else { x = any }; cut; if flag > 0 { assert x > 0 }
func TestDisjunctionNeedsBooleanAbstraction(t *testing.T) {
	smttest.Each(t, func(t *testing.T, solver *smt.Solver) {
		b := newBuilder()
		flag, x, test, join := b.variable(), b.variable(), b.AddLoc(), b.AddLoc()
		isSet := linear.Lt(n(0), flag)
		b.AddEdge(cfa.Entry, test, b.input(flag))
		b.AddEdge(test, join, assume(isSet), set(x, n(1)))
		b.AddEdge(test, join, assume(isSet.Not()), havoc(x))
		b.AddEdge(join, cfa.Exit, assume(isSet), b.assert(linear.Lt(n(0), x)))
		p := b.problem()
		p.Cuts = []cfa.Loc{join}
		if steps := prove(t, solver, p); len(steps) != 2 || steps[0].Boolean || !steps[1].Boolean {
			t.Errorf("refinements are %v, want a Cartesian one and then a Boolean one", steps)
		}
	})
}

// i, j = 0, 0; for i < limit { assert j < 3*limit - slack; i, j = i+1, j+3 }
func strided(slack int64) refine.Problem {
	b := newBuilder()
	i, j, limit := b.variable(), b.variable(), b.variable()
	head := b.loop(linear.Lt(i, limit), b.assert(linear.Lt(j, limit.Scale(3).Plus(-slack))), set(i, i.Plus(1)), set(j, j.Plus(3)))
	b.AddEdge(cfa.Entry, head, b.input(limit), assume(linear.Le(n(20), limit)), set(i, n(0)), set(j, n(0)))
	b.AddEdge(head, cfa.Exit, assume(linear.Le(limit, i)))
	return b.problem()
}

func TestCountersInStep(t *testing.T) {
	smttest.Each(t, func(t *testing.T, solver *smt.Solver) { prove(t, solver, strided(2)) })
}

// z3 serves the tests of many queries, on which cvc5 takes ten times as long.
func z3(t *testing.T) *smt.Solver {
	solver := smt.New(smttest.Program(t, "z3"))
	t.Cleanup(solver.Close)
	return solver
}

func TestFailureBeyondRefinement(t *testing.T) {
	found := refine.Settle(t.Context(), z3(t), strided(3)).Counterexample
	if found == nil || found.Values[0].Parts[cfa.Value].Less(num.Of(20)) {
		t.Errorf("the counterexample for the last of 20 passes is %+v", found)
	}
}

func TestMadeUpValues(t *testing.T) {
	smttest.Each(t, func(t *testing.T, solver *smt.Solver) {
		// r = f() with 0 <= r <= x; assert r != forbidden
		settle := func(forbidden int64) (refine.Result, linear.Var) {
			b := newBuilder()
			x, r := b.variable(), b.variable()
			call := &cfa.Call{Results: []linear.Var{varOf(r)}, Ensures: []linear.Clause{{Then: linear.Le(n(0), r)}, {Then: linear.Le(r, x)}}}
			b.AddEdge(cfa.Entry, cfa.Exit, b.input(x), call, b.assert(linear.Ne(r, n(forbidden))))
			return refine.Settle(t.Context(), solver, b.problem()), varOf(r)
		}
		result, r := settle(5)
		if madeUp, ok := errors.AsType[*refine.MadeUp](result.Err); !ok || madeUp.Var != r {
			t.Errorf("nothing forces r == 5, but got %+v", result)
		}
		if result, _ := settle(0); result.Counterexample == nil || result.Counterexample.Values[0].Parts[cfa.Value].Sign() != 0 {
			t.Errorf("x == 0 forces r == 0, but got %+v", result)
		}
	})
}

// TestOperators compares the encoding of each operator with the interpreter's, on operands that the encoder cannot fold.
func TestOperators(t *testing.T) {
	solver := z3(t)
	random := rand.New(rand.NewPCG(1, 2))
	for op := range cfa.Max + 1 {
		for _, machine := range []num.Type{{Bits: 8, Signed: true}, {Bits: 8}, {Bits: 64, Signed: true}, {Bits: 64}} {
			for _, constant := range []bool{false, true} {
				pick := func() num.Int {
					return machine.Wrap([]num.Int{machine.Min(), machine.Max(), num.Of(-3), num.Of(100), num.OfUint(random.Uint64())}[random.IntN(5)])
				}
				left, right := pick(), pick()
				if op == cfa.Shl || op == cfa.Shr {
					right = num.Of([]int64{0, 1, 7, 63, 64, 100}[random.IntN(6)])
				}
				want, defined := op.Wrapped(left, right, machine)
				if !defined || machine.Bits == 64 && !constant && op >= cfa.Mul && op <= cfa.AndNot {
					continue // Wide operations on two variables take a solver seconds.
				}
				b := newBuilder()
				x, y, z := b.typed(machine), b.typed(machine), b.typed(machine)
				assign := &cfa.Assign{Dst: varOf(z), Op: op, X: x, Y: y, Wrap: true}
				if constant {
					assign.Y = linear.Const(right)
				}
				b.AddEdge(cfa.Entry, cfa.Exit, b.input(x), b.input(y), assume(linear.Eq(x, linear.Const(left))), assume(linear.Eq(y, linear.Const(right))),
					assign, b.assert(linear.Eq(z, linear.Const(want))), b.assert(linear.False()))
				name := fmt.Sprintf("%v(%v %v %v)", machine, left, op, right)
				p := b.problem()
				if p.Checks = b.Checks[:1]; !refine.Settle(t.Context(), solver, p).Proved() {
					t.Errorf("%s is not proved to be %v", name, want)
				}
				if p.Checks = b.Checks[1:]; refine.Settle(t.Context(), solver, p).Proved() {
					t.Errorf("%s has no value", name)
				}
			}
		}
	}
}
