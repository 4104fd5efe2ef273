package invariant

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A program is an automaton over the mathematical integers x and y, with one loop.
type program struct {
	*cfa.Automaton
	head, body cfa.Loc
}

var (
	x, y = linear.Of(0), linear.Of(1)
	n    = linear.Int
)

func newProgram() program {
	a := cfa.New()
	a.Interface = []linear.Var{a.AddVar(cfa.Variable{Range: interval.Top()}), a.AddVar(cfa.Variable{Range: interval.Top()})}
	return program{a, a.AddLoc(), a.AddLoc()}
}

func set(v, to linear.Expr) cfa.Op { return &cfa.Assign{Dst: v.Terms()[0].Var, X: to} }
func when(c linear.Cond) cfa.Op    { return &cfa.Assume{Cond: c} }

// while returns a program that runs start, and then body for as long as guard holds.
func while(start []cfa.Op, guard linear.Cond, body ...cfa.Op) program {
	p := newProgram()
	p.AddEdge(cfa.Entry, p.head, start...)
	p.AddEdge(p.head, p.body, when(guard))
	p.AddEdge(p.body, p.head, body...)
	p.AddEdge(p.head, cfa.Exit, when(guard.Not()))
	return p
}

func doubling() program {
	p := newProgram()
	start, end := p.AddLoc(), p.AddLoc()
	p.AddEdge(cfa.Entry, start, set(x, n(1)))
	p.AddEdge(start, end, when(linear.Le(y, n(10))), set(y, n(10)))
	p.AddEdge(start, p.head, when(linear.Lt(n(10), y)))
	p.AddEdge(p.head, p.body, when(linear.Lt(x, y)))
	p.AddEdge(p.body, p.head, set(x, x.Scale(2)), set(y, y.Plus(-1)))
	p.AddEdge(p.head, end, when(linear.Le(y, x)))
	p.AddEdge(end, cfa.Exit, set(x, y.Plus(1)))
	return p
}

func counting() program {
	return while([]cfa.Op{set(x, n(0))}, linear.Lt(x, n(1000)), set(x, x.Plus(1)))
}

func derived() program {
	return while([]cfa.Op{set(x, n(0)), set(y, n(3))}, linear.Lt(x, n(1000)), set(x, x.Plus(1)), set(y, x.Scale(2)), set(y, y.Plus(1)))
}

func overshoot() program {
	p := newProgram()
	p.AddEdge(cfa.Entry, p.head, set(x, n(1)), set(y, n(2)))
	p.AddEdge(p.head, p.body)
	p.AddEdge(p.body, p.head, set(x, n(3)), set(y, y.Plus(1)))
	p.AddEdge(p.head, cfa.Exit)
	return p
}

func classic(strategy fixpoint.Strategy, thresholds ...int64) Options {
	options := Options{Domain: state.Intervals, Strategy: strategy, FixedThresholds: true}
	for _, t := range thresholds {
		options.Thresholds = append(options.Thresholds, num.Of(t))
	}
	return options
}

func TestTextbook(t *testing.T) {
	type S = fixpoint.Strategy
	oneTo100 := while([]cfa.Op{set(x, n(1))}, linear.Le(x, n(100)), set(x, x.Plus(1)))
	for _, c := range []struct {
		name            string
		program         program
		options         Options
		head, body, end string // the ranges of x and y, or only of x, or ""
	}{
		{"doubling, widening everywhere", doubling(), classic(S{Widening: fixpoint.Everywhere}), "[1,+∞] ⊤", "[1,+∞] ⊤", "⊤ ⊤"},
		{"doubling, widening at the head", doubling(), classic(S{}), "[1,+∞] ⊤", "[1,+∞] [2,+∞]", "⊤ ⊤"},
		{"doubling, everywhere and narrowing", doubling(), classic(S{Widening: fixpoint.Everywhere, Narrowing: 5}), "[1,+∞] [1,+∞]", "[1,+∞] [2,+∞]", "[2,+∞] [1,+∞]"},
		{"doubling, at the head and narrowing", doubling(), classic(S{Narrowing: 5}), "[1,+∞] [1,+∞]", "[1,+∞] [2,+∞]", "[2,+∞] [1,+∞]"},
		{"doubling, ten joins", doubling(), classic(S{Delay: 10}), "", "", "[2,+∞] [1,+∞]"},
		{"doubling, nine joins", doubling(), classic(S{Delay: 9}), "", "", "⊤ ⊤"},
		{"counting, plain", counting(), classic(S{}), "", "", "[1000,+∞]"},
		{"counting, thresholds", counting(), classic(S{}, 0, 1, 1000), "[0,1000]", "", "[1000,1000]"},
		{"counting, thresholds from the program", counting(), Options{Domain: state.Intervals}, "[0,1000]", "", "[1000,1000]"},
		{"counting, narrowing", counting(), classic(S{Narrowing: 1}), "[0,1000]", "", "[1000,1000]"},
		{"counting, far threshold", counting(), classic(S{}, 5000), "[0,5000]", "", ""},
		{"counting, far threshold and narrowing", counting(), classic(S{Narrowing: 1}, 5000), "[0,1000]", "", ""},
		{"counting to 100", oneTo100, classic(S{}), "", "[1,100]", ""},
		{"derived bound, thresholds", derived(), classic(S{}, 0, 1, 1000), "", "", "[1000,1000] [3,+∞]"},
		{"derived bound, narrowing", derived(), classic(S{Narrowing: 1}, 0, 1, 1000), "", "", "[1000,1000] [3,2001]"},
		{"overshoot, widening", overshoot(), classic(S{}), "[1,+∞] [2,+∞]", "", ""},
		{"overshoot, narrowing", overshoot(), classic(S{Narrowing: 1}), "[1,3] [2,+∞]", "", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			// Observing both variables keeps them alive where the program has no use for them.
			for _, e := range c.program.Edges {
				e.Ops = append([]cfa.Op{&cfa.Observe{Expr: x.Add(y)}}, e.Ops...)
			}
			result, err := Solve(c.program.Automaton, c.options)
			if err != nil {
				t.Fatal(err)
			}
			for loc, want := range map[cfa.Loc]string{c.program.head: c.head, c.program.body: c.body, cfa.Exit: c.end} {
				s := result.At(loc)
				if got := fmt.Sprint(s.Range(0), " ", s.Range(1)); !strings.HasPrefix(got, want) {
					t.Errorf("at %v: got %s, want %s", loc, got, want)
				}
			}
		})
	}
}

func TestDoublingIsNotStableWithoutWidening(t *testing.T) {
	rounds := 0
	options := classic(fixpoint.Strategy{Widening: fixpoint.Nowhere, Budget: 720})
	options.Trace = func(cfa.Loc, fixpoint.Step, state.State) { rounds++ }
	if _, err := Solve(doubling().Automaton, options); !errors.Is(err, fixpoint.ErrBudget) || rounds < 100 {
		t.Errorf("got %v after %d rounds, want the budget to run out after at least 100", err, rounds)
	}
}

// A loop in two phases, where widening into the second before the first is solved loses y >= 0.
func TestLookahead(t *testing.T) {
	for lookahead, want := range map[bool]bool{false: false, true: true} {
		p := newProgram()
		p.AddEdge(cfa.Entry, p.head, set(x, n(0)), set(y, n(0)))
		p.AddEdge(p.head, p.body, when(linear.Le(x, n(50))))
		p.AddEdge(p.head, p.body, when(linear.Lt(n(60), x)), set(y, y.Plus(-1)))
		p.AddEdge(p.body, p.head, set(x, x.Plus(1)))
		p.AddEdge(p.head, cfa.Exit)
		options := classic(fixpoint.Strategy{Lookahead: lookahead, Narrowing: 2})
		result, err := Solve(p.Automaton, options)
		if err != nil {
			t.Fatal(err)
		}
		if s := result.At(cfa.Exit); s.Entails(linear.Le(n(0), y)) != want {
			t.Errorf("lookahead %t: y is %v", lookahead, s.Range(1))
		}
	}
}
