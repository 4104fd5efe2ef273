package loopbound

import (
	"math/rand/v2"
	"testing"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// The variables of the test automata.
const x, y linear.Var = 0, 1

// while returns the automaton of: havoc x, y; start; for guard { one of the bodies }.
func while(inputs interval.Interval, start []cfa.Op, guard linear.Cond, bodies ...[]cfa.Op) (*cfa.Automaton, Loop) {
	a := cfa.New()
	a.Namer = func(v linear.Var) string { return [...]string{"x", "y"}[v] }
	a.AddVar(cfa.Variable{Range: interval.Top()})
	a.AddVar(cfa.Variable{Range: inputs})
	head, body := a.AddLoc(), a.AddLoc()
	a.AddEdge(cfa.Entry, head, append([]cfa.Op{&cfa.Havoc{Dst: x}, &cfa.Havoc{Dst: y}}, start...)...)
	enter := a.AddEdge(head, body, &cfa.Assume{Cond: guard})
	a.AddEdge(head, cfa.Exit, &cfa.Assume{Cond: guard.Not()})
	for _, ops := range bodies {
		a.AddEdge(body, head, ops...)
	}
	return a, Loop{Head: head, Starts: []*cfa.Edge{enter}}
}

func add(v linear.Var, n int64) cfa.Op { return &cfa.Assign{Dst: v, X: linear.Of(v).Plus(n)} }

// x = x % 5; y = 42; for x < y { if unknown() { x = x+2 } else { x = x+1 } }
func TestTextbook(t *testing.T) {
	start := []cfa.Op{&cfa.Assign{Dst: x, Op: cfa.Rem, X: linear.Of(x), Y: linear.Int(5)}, &cfa.Assign{Dst: y, X: linear.Int(42)}}
	a, loop := while(interval.Top(), start, linear.Lt(linear.Of(x), linear.Of(y)), []cfa.Op{add(x, 2)}, []cfa.Op{add(x, 1)})
	before := a.String()
	if b, err := Find(a, loop, invariant.Defaults(a)); err != nil || b.Max != num.Of(46) || b.UnlessOverflow {
		t.Errorf("got %+v, %v; want 46", b, err)
	}
	if a.String() != before {
		t.Errorf("Find changed its automaton into:\n%v", a)
	}
}

// An oracle starts a run at given values and takes branches at random.
type oracle struct {
	*rand.Rand
	start [2]num.Int
}

func (o oracle) Value(v linear.Var) num.Int         { return o.start[v] }
func (o oracle) Entry(cfa.Cell) num.Int             { return num.Int{} }
func (o oracle) Edge(enabled []*cfa.Edge) *cfa.Edge { return enabled[o.IntN(len(enabled))] }

func TestNoRunExceedsItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	small := func(size int64) int64 { return random.Int64N(2*size+1) - size }
	step := func() cfa.Op {
		switch v := linear.Var(random.IntN(2)); random.IntN(6) {
		case 0:
			return &cfa.Assign{Dst: v, Op: cfa.Quo, X: linear.Of(v), Y: linear.Int(2 + random.Int64N(2))}
		case 1:
			return &cfa.Assign{Dst: x, X: linear.Of(x).Scale(2)}
		default:
			return add(v, small(3))
		}
	}
	reached := 0
	for range 400 {
		guard := linear.Le(linear.Of(x).Scale(small(2)), linear.Of(y).Scale(small(1)).Plus(small(20)))
		start := []cfa.Op{&cfa.Assume{Cond: linear.Le(linear.Int(small(9)), linear.Of(x))}, &cfa.Assume{Cond: linear.Le(linear.Of(x), linear.Int(30))}}
		a, loop := while(interval.Of(-1000, 1000), start, guard, [][]cfa.Op{{step(), step()}, {step()}}[:1+random.IntN(2)]...)
		counted := loop.Starts[0]
		if random.IntN(3) == 0 {
			loop.Starts = nil
		}
		b, err := Find(a, loop, invariant.Defaults(a))
		if err != nil {
			t.Fatal(err)
		}
		for range 10 {
			o := oracle{random, [2]num.Int{num.Of(small(30)), num.Of(small(30))}}
			most := b.Max
			if f := b.Formula; f != nil {
				most = num.Min(most, num.Max(num.Of(f.Least), f.Room.Eval(o.Value).FloorDiv(num.Of(f.Stride))))
			}
			var iterations num.Int
			for _, e := range cfa.Run(a, o, 300, nil).Edges {
				if e == counted || loop.Starts == nil && e.From == loop.Head {
					iterations = iterations.Plus(1)
				}
			}
			if most.Less(iterations) {
				t.Fatalf("from %v, %v iterations exceed %v (%v) in\n%v", o.start, iterations, b.Max, b.Formula, a)
			} else if most == iterations && num.Of(1).Less(most) {
				reached++
			}
		}
	}
	if reached < 20 {
		t.Errorf("only %d runs reached their bound, so this test shows little", reached)
	}
}
