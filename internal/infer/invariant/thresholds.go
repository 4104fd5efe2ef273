package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxThresholds limits the thresholds of one variable in one loop, since each can cost a pass.
const maxThresholds = 16

// A loop holds the widening thresholds of one loop. Variables that the loop
// copies or counts into one another form a family, which shares its thresholds.
type loop struct {
	changed map[linear.Var]bool
	// carried lists the variables that it changes and that are live at its head.
	carried  []linear.Var
	counters []state.Counter
	limits   []linear.Expr
	// comparisons lists its guards and the conditions of its checks.
	comparisons []*linear.Cond
	// sealed says that the loop can be entered only at its head.
	sealed     bool
	parent     map[linear.Var]linear.Var
	thresholds map[linear.Var][]num.Int
}

func (l *loop) Changes(v linear.Var) bool { return l.changed[v] }

func (l *loop) Counters() []state.Counter { return l.counters }
func (l *loop) Limits() []linear.Expr     { return l.limits }

func (l *loop) Thresholds(v linear.Var) []num.Int {
	if found := l.thresholds[l.family(v)]; found != nil {
		return found
	}
	return signChanges
}

// signChanges serve every variable: most indices stay at or just below zero.
var signChanges = []num.Int{num.Of(-1), num.Of(0)}

func (l *loop) family(v linear.Var) linear.Var {
	root := v
	for next, ok := l.parent[root]; ok; next, ok = l.parent[root] {
		root = next
	}
	for v != root {
		v, l.parent[v] = l.parent[v], root
	}
	return root
}

func (l *loop) unite(dst linear.Var, src linear.Expr) {
	if v, ok := src.Shifted(); ok && l.family(v) != l.family(dst) {
		l.parent[l.family(v)] = l.family(dst)
	}
}

// newLoop takes the thresholds from the comparisons and checks among the given locations.
func newLoop(a *cfa.Automaton, locs []int) *loop {
	l := &loop{changed: map[linear.Var]bool{}, parent: map[linear.Var]linear.Var{}, thresholds: map[linear.Var][]num.Int{}}
	for _, loc := range locs {
		for _, e := range a.Locs[loc].Out {
			for _, op := range e.Ops {
				op.Defs(func(v linear.Var) { l.changed[v] = true })
				switch op := op.(type) {
				case *cfa.Assign:
					if op.Op == cfa.Copy {
						l.unite(op.Dst, op.X)
					}
				case *cfa.Move:
					for _, p := range op.Pairs {
						l.unite(p.Dst, p.Src)
					}
				case *cfa.Assume:
					l.comparisons = append(l.comparisons, &op.Cond)
				case *cfa.Check:
					for i := range op.Conds {
						l.comparisons = append(l.comparisons, &op.Conds[i])
					}
				}
			}
		}
	}
	for _, c := range l.comparisons {
		l.collect(a, c)
	}
	for v, found := range l.thresholds {
		found = append(found, signChanges...)
		slices.SortFunc(found, num.Int.Cmp)
		l.thresholds[v] = slices.Compact(found)
	}
	return l
}

func (l *loop) collect(a *cfa.Automaton, c *linear.Cond) {
	add := func(v linear.Var, bound num.Int) {
		if found := l.thresholds[l.family(v)]; len(found) < maxThresholds && !bound.IsInf() && !slices.Contains(found, bound) {
			l.thresholds[l.family(v)] = append(found, bound)
		}
	}
	terms := c.Expr.Terms()
	if len(terms) == 1 {
		// Both sides of a branch are here, so an inequality gives the values on either side of its boundary.
		boundary := c.Expr.Const.Neg().FloorDiv(num.Of(int64(terms[0].Coef)))
		add(terms[0].Var, boundary)
		if c.Rel != linear.LE {
			add(terms[0].Var, boundary.Plus(-1))
			add(terms[0].Var, boundary.Plus(1))
		}
	}
	// A counter that stays near a length cannot wrap, even if the length is read afresh.
	if x, y, ok := c.Expr.Difference(); ok && a.Vars[y].Part == cfa.Len && l.changed[y] {
		add(x, a.Vars[y].Range.Hi().Mul(num.Of(2)))
	}
}

// fixedLoop widens every variable to the same thresholds.
type fixedLoop []num.Int

func (fixedLoop) Changes(linear.Var) bool           { return true }
func (fixedLoop) Counters() []state.Counter         { return nil }
func (fixedLoop) Limits() []linear.Expr             { return nil }
func (l fixedLoop) Thresholds(linear.Var) []num.Int { return l }
