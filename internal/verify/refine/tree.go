package refine

import (
	"context"
	"maps"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// Refinement need not end, and these limits leave time for the search that follows it.
const (
	maxRefinements = 16
	maxStates      = 200
)

// A node is an abstract state: the runs at a cut that satisfy its invariant and a cube of predicates.
type node struct {
	loc    cfa.Loc
	cube   []linear.Cond
	parent *node
	// coveredBy, if set, is an explored node that holds all the runs of this one.
	coveredBy *node
	precision precision
}

// A precision says how finely a node was abstracted.
type precision struct {
	predicates int
	boolean    bool
}

func (n *node) isBelow(ancestor *node) bool {
	for n = n.parent; n != nil && n != ancestor; {
		n = n.parent
	}
	return n != nil
}

func (n *node) covers(other *node) bool {
	return n.loc == other.loc && !slices.ContainsFunc(n.cube, func(c linear.Cond) bool { return !slices.Contains(other.cube, c) })
}

// A tree is an abstract reachability tree.
type tree struct {
	*task
	predicates  map[cfa.Loc][]linear.Cond
	boolean     bool
	refinements []Refinement

	waiting, explored, covered []*node
}

func newTree(t *task) *tree {
	tr := &tree{task: t, predicates: map[cfa.Loc][]linear.Cond{}, waiting: []*node{{loc: cfa.Entry}}}
	for _, loc := range t.order.Nodes {
		tr.addPredicates(cfa.Loc(loc), t.Predicates)
	}
	return tr
}

func (t *tree) precisionAt(loc cfa.Loc) precision {
	return precision{len(t.predicates[loc]), t.boolean}
}

// explore returns a feasible path from the entry to bad. With no path and no error, there is none.
func (t *tree) explore(ctx context.Context) ([]*cfa.Edge, error) {
	for len(t.waiting) > 0 {
		n := t.waiting[0]
		t.waiting = t.waiting[1:]
		if i := slices.IndexFunc(t.explored, func(other *node) bool { return other.covers(n) }); i >= 0 {
			n.coveredBy, t.covered = t.explored[i], append(t.covered, n)
			continue
		}
		if len(t.explored) == maxStates {
			return nil, ErrNoProgress
		}
		t.explored = append(t.explored, n)
		path, err := t.expand(ctx, n)
		if path != nil {
			path, err = t.examine(ctx, n, path)
		}
		if path != nil || err != nil {
			return path, err
		}
	}
	return nil, nil
}

// expand returns a path from n to bad, or else adds the children of n.
func (t *tree) expand(ctx context.Context, n *node) ([]*cfa.Edge, error) {
	c, leave := t.encode()
	defer leave()
	next := c.block(c.start(n.loc, n.cube), nil)
	if path, err := c.pathTo(ctx, next[bad]); path != nil || err != nil {
		return path, err
	}
	delete(next, bad)
	abstract := c.cartesian
	if t.boolean {
		abstract = c.minterms
	}
	for _, loc := range slices.Sorted(maps.Keys(next)) {
		cubes, err := abstract(ctx, next[loc], t.predicates[loc])
		if err != nil {
			return nil, err
		}
		for _, cube := range cubes {
			t.waiting = append(t.waiting, &node{loc: loc, cube: cube, parent: n, precision: t.precisionAt(loc)})
		}
	}
	return nil, nil
}

// examine follows a failing path from n back toward the root. It returns the
// whole path if it gets there, and otherwise refines the abstraction.
func (t *tree) examine(ctx context.Context, n *node, path []*cfa.Edge) ([]*cfa.Edge, error) {
	for cuts := []cfa.Loc{bad}; n.parent != nil; n = n.parent {
		cuts = slices.Insert(cuts, 0, n.loc)
		longer, err := t.pathThrough(ctx, n.parent, cuts)
		if err != nil {
			return nil, err
		}
		if longer == nil {
			return nil, t.refine(ctx, n, path)
		}
		path = longer
	}
	return path, nil
}

// pathThrough returns a path from n that visits the given cuts, or nil.
func (t *tree) pathThrough(ctx context.Context, n *node, cuts []cfa.Loc) ([]*cfa.Edge, error) {
	c, leave := t.encode()
	defer leave()
	at := c.start(n.loc, n.cube)
	for _, loc := range cuts {
		at = frontier{loc: c.block(at, nil)[loc]}
	}
	return c.pathTo(ctx, at[bad])
}

// refine removes a path that is feasible from n, but not from the runs of its parent.
func (t *tree) refine(ctx context.Context, n *node, path []*cfa.Edge) error {
	if len(t.refinements) == maxRefinements {
		return ErrNoProgress
	}
	core, err := t.core(ctx, n, path)
	if err != nil {
		return err
	}
	added := t.learn(path, core)
	if n.precision == t.precisionAt(n.loc) {
		if t.boolean {
			return ErrNoProgress
		}
		t.boolean = true
	}
	t.reopen(n.parent)
	t.refinements = append(t.refinements, Refinement{added, n.parent.loc, len(t.explored), t.boolean})
	return nil
}

// reopen drops what lies below pivot, and has it explored again.
func (t *tree) reopen(pivot *node) {
	dropped := func(n *node) bool { return n.isBelow(pivot) }
	t.explored = slices.DeleteFunc(t.explored, func(n *node) bool { return n == pivot || dropped(n) })
	t.waiting = slices.Insert(slices.DeleteFunc(t.waiting, dropped), 0, pivot)
	t.covered = slices.DeleteFunc(t.covered, func(n *node) bool {
		if !dropped(n) && dropped(n.coveredBy) {
			t.waiting = append(t.waiting, n)
		}
		return dropped(n) || dropped(n.coveredBy)
	})
}

// core returns the assumptions, checks and calls of path that keep the runs of n's parent from following it.
func (t *tree) core(ctx context.Context, n *node, path []*cfa.Edge) (map[int]bool, error) {
	c, leave := t.encode()
	defer leave()
	p := c.block(c.start(n.parent.loc, n.parent.cube), nil)[n.loc]
	t.solver.Assert(p.reached)
	var labels []smt.Term
	position := map[smt.Term]int{}
	steps := c.path(p.values, path)
	for i, s := range steps {
		switch s.op.(type) {
		case *cfa.Assume, *cfa.Check, *cfa.Call:
			label := t.solver.Label(s.passed)
			labels, position[label] = append(labels, label), i
		default:
			t.solver.Assert(s.passed)
		}
	}
	if feasible, err := t.solver.Satisfiable(ctx, labels...); feasible {
		return nil, ErrNoProgress
	} else if err != nil {
		return nil, err
	}
	labels, err := t.solver.Core(ctx)
	if err != nil {
		return nil, err
	}
	// The failure itself is always worth tracking, even if the path is infeasible without it.
	core := map[int]bool{len(steps) - 1: true}
	for _, label := range labels {
		core[position[label]] = true
	}
	return core, nil
}
