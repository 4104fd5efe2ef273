package fixpoint

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

func TestMain(m *testing.M) {
	lawtest.Seed("1000")
	m.Run()
}

var graphs = rapid.Custom(func(t *rapid.T) Graph {
	n := rapid.IntRange(1, 12).Draw(t, "nodes")
	node := rapid.IntRange(0, n-1)
	arc := rapid.Custom(func(t *rapid.T) Arc { return Arc{node.Draw(t, "from"), node.Draw(t, "to")} })
	return Graph{n, rapid.SliceOfN(arc, 0, 3*n).Draw(t, "arcs")}
})

func TestOrderIsWeaklyTopological(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphs.Draw(t, "g")
		o := NewOrder(g, 0)
		for _, a := range g.Arcs {
			if from, to := o.Index(a.From), o.Index(a.To); from >= 0 && to <= from && !(to >= 0 && o.InLoop(a.From, a.To)) {
				t.Fatalf("arc %v goes back in %v, but not to a head around it", a, o.Nodes)
			}
		}
		for i, node := range o.Nodes {
			if head := o.Enclosing(node); o.Index(node) != i || head >= 0 && len(o.Loop(node)) > 0 && !o.InLoop(slices.Max(o.Loop(node)), head) {
				t.Fatalf("node %d is misplaced in %v", node, o.Nodes)
			}
		}
	})
}

func TestDeepGraphNeedsNoRecursion(t *testing.T) {
	g := Graph{Nodes: 1_000_000}
	for n := range g.Nodes {
		g.Arcs = append(g.Arcs, Arc{n, (n + 1) % g.Nodes})
	}
	if got := len(NewOrder(g, 0).Loop(0)); got != g.Nodes {
		t.Errorf("the loop has %d nodes", got)
	}
}

// ancestors finds the set of nodes that lead to each node.
type ancestors struct {
	Untraced[uint]
	Graph
}

func (ancestors) Bottom() uint                     { return 0 }
func (ancestors) Leq(a, b uint) bool               { return a&^b == 0 }
func (ancestors) Join(_ int, a, b uint) uint       { return a | b }
func (ancestors) Widen(_, _ int, a, b uint) uint   { return a | b }
func (ancestors) Narrow(_ int, old, _ uint) uint   { return old }
func (ancestors) Initial(node int) uint            { return 1 << node }
func (ancestors) Transfer(_ int, before uint) uint { return before }
func (ancestors) Cost(int) int                     { return 1 }

func TestEveryStrategyFindsTheLeastFixpoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphs.Draw(t, "g")
		if rapid.Bool().Draw(t, "backward") {
			g = g.Reverse()
		}
		want := make([]uint, g.Nodes)
		for n := range want {
			want[n] = 1 << n
		}
		for range g.Nodes {
			for _, a := range g.Arcs {
				want[a.To] |= want[a.From]
			}
		}
		strategy := Strategy{
			Iteration: Iteration(rapid.IntRange(0, 3).Draw(t, "iteration")), Widening: Widening(rapid.IntRange(0, 2).Draw(t, "widening")),
			Lookahead: rapid.Bool().Draw(t, "lookahead"), Narrowing: 1,
		}
		got, err := Solve(NewOrder(g, g.AllNodes()...), ancestors{Graph: g}, strategy)
		if err != nil || !slices.Equal(got.Nodes, want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestBudget(t *testing.T) {
	g := Graph{3, []Arc{{0, 1}, {1, 2}, {2, 0}}}
	if got, err := Solve(NewOrder(g, 0), ancestors{Graph: g}, Strategy{Budget: 2}); got != nil || !errors.Is(err, ErrBudget) {
		t.Errorf("got %v, %v; want no solution", got, err)
	}
}
