package cfa

import (
	"testing"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// input answers every open value with one number, and holds "go" at address 0 of every table.
type input int64

func (in input) Value(linear.Var) num.Int { return num.Of(int64(in)) }
func (input) Entry(at Cell) num.Int       { return num.Of(int64("go"[at.Address.Low()])) }
func (input) Edge(enabled []*Edge) *Edge  { return enabled[0] }

var x, y = linear.Of(0), linear.Of(1)

// ofBytes returns an automaton with the variables x and y, both uint8, and no edges.
func ofBytes() *Automaton {
	a, t := New(), num.Type{Bits: 8}
	for range 2 {
		a.AddVar(Variable{Type: t, Range: interval.OfType(t)})
	}
	return a
}

func TestOperations(t *testing.T) {
	for name, test := range map[string]struct {
		op     Op
		ending Ending
		y      int64
	}{
		"wrap":              {&Assign{Dst: 1, X: x.Plus(100), Wrap: true}, Returned, 44},
		"outside the range": {&Assign{Dst: 1, X: x.Plus(100)}, Blocked, 300},
		"remainder":         {&Assign{Dst: 1, Op: Rem, X: x, Y: linear.Int(7)}, Returned, 4},
		"huge shift":        {&Assign{Dst: 1, Op: Shl, X: x, Y: x, Wrap: true}, Returned, 0},
		"test":              {&Test{Dst: 1, Cond: linear.Lt(y, x)}, Returned, 1},
		"parallel move":     {&Move{Pairs: []Pair{{0, y}, {1, x}}}, Returned, 200},
		"read":              {&Read{Dst: 1, Address: linear.Int(1)}, Returned, 'o'},
		"suffix":            {&Match{Dst: 1, Len: linear.Int(2), Text: "o", Place: Suffix}, Returned, 1},
		"no prefix":         {&Match{Dst: 1, Len: linear.Int(2), Text: "o", Place: Prefix}, Returned, 0},
		"broken promise":    {&Call{Results: []linear.Var{1}, Ensures: []linear.Clause{{Then: linear.Lt(y, x)}}}, Blocked, 200},
		"false assumption":  {&Assume{Cond: linear.Lt(x, y)}, Blocked, 0},
		"failing check":     {&Check{Conds: []linear.Cond{linear.Lt(y, x), linear.Lt(x, y)}}, Failed, 0},
	} {
		a := ofBytes()
		a.AddEdge(Entry, Exit, &Havoc{Dst: 0}, test.op)
		if got := Run(a, input(200), 1, nil); got.Ending != test.ending || got.Value(1) != num.Of(test.y) {
			t.Errorf("%s: ending %d with y == %v, want %d with %d", name, got.Ending, got.Value(1), test.ending, test.y)
		}
	}
}

func TestLoopEndsOrExhaustsItsSteps(t *testing.T) {
	a := ofBytes()
	head := a.AddLoc()
	a.AddEdge(Entry, head, &Havoc{Dst: 0})
	a.AddEdge(head, head, &Assume{Cond: linear.Lt(y, x)}, &Assign{Dst: 1, X: y.Plus(1)})
	a.AddEdge(head, Exit, &Assume{Cond: linear.Le(x, y)})
	if got := Run(a, input(3), 5, nil); got.Ending != Returned || got.Value(1) != num.Of(3) {
		t.Errorf("in 5 steps: ending %d with y == %v, want a return with 3", got.Ending, got.Value(1))
	}
	if got := Run(a, input(3), 4, nil); got.Ending != Exhausted {
		t.Errorf("in 4 steps: ending %d, want Exhausted", got.Ending)
	}
}

func TestWrapFailsOnlyTheWatchedCheck(t *testing.T) {
	a := ofBytes()
	watch := a.NewCheck(Overflow, 0)
	a.AddEdge(Entry, Exit, &Havoc{Dst: 0}, &Assign{Dst: 1, X: x.Plus(1), Wrap: true, Watch: watch})
	if Run(a, input(255), 1, watch).Check != watch || Run(a, input(254), 1, watch).Check != nil || Run(a, input(255), 1, nil).Ending != Returned {
		t.Error("want a failure only for 255, and only when the check is asked for")
	}
}
