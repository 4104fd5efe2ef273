package refine

import (
	"context"
	"maps"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A point stands for the runs that have come to one place in a formula.
type point struct {
	// reached implies that a run gets here, with these values.
	reached smt.Term
	values  env
	// ways lists how a run can get here. There are none at the start.
	ways []way
}

type way struct {
	from  *point
	edge  *cfa.Edge
	taken smt.Term
}

// A frontier holds a point for each of some cuts.
type frontier map[cfa.Loc]*point

// start returns the runs that begin at a cut, anywhere within its invariant and cube.
func (c *encoder) start(loc cfa.Loc, cube []linear.Cond) frontier {
	values := env{}
	for _, v := range c.live[loc].AppendTo(nil) {
		c.value(values, linear.Var(v))
	}
	c.solver.Assert(c.conds(values, cube))
	if c.Invariants != nil && loc != cfa.Entry {
		known := c.Invariants.At(loc)
		c.solver.Assert(c.clauses(values, known.Clauses()))
		for _, v := range slices.Sorted(maps.Keys(values)) {
			if modulus, residue := known.Class(linear.Of(v)).Class(); int64(modulus) > 1 {
				c.solver.Assert(smt.Eq(smt.Mod(values[v], smt.Int(int64(modulus))), smt.Int(residue)))
			}
		}
	}
	return frontier{loc: {reached: smt.True, values: values}}
}

// An arrival is the end of an edge.
type arrival struct {
	way
	values env
}

// block encodes all the paths from a frontier to the next cuts.
// If restrict is not nil, it gives one more condition for each edge, just after the edge is encoded.
func (c *encoder) block(from frontier, restrict func(*cfa.Edge) smt.Term) frontier {
	arrivals := map[cfa.Loc][]arrival{}
	for _, node := range c.order.Nodes {
		loc := cfa.Loc(node)
		p := from[loc]
		if !c.isCut(loc) && len(arrivals[loc]) > 0 {
			p = c.join(loc, arrivals[loc])
			delete(arrivals, loc)
		}
		if p == nil {
			continue
		}
		for _, e := range c.a.Locs[loc].Out {
			values, all := maps.Clone(p.values), []smt.Term{p.reached}
			for _, op := range e.Ops {
				all = append(all, c.op(values, e, op))
			}
			if restrict != nil {
				all = append(all, restrict(e))
			}
			if passed := smt.And(all...); passed != smt.False {
				arrivals[e.To] = append(arrivals[e.To], arrival{way{p, e, c.solver.Label(passed)}, values})
			}
		}
	}
	to := frontier{}
	for _, loc := range slices.Sorted(maps.Keys(arrivals)) {
		to[loc] = c.join(loc, arrivals[loc])
	}
	return to
}

func (c *encoder) join(loc cfa.Loc, arrivals []arrival) *point {
	p := &point{reached: arrivals[0].taken, values: env{}}
	var taken []smt.Term
	for _, a := range arrivals {
		p.ways, taken = append(p.ways, a.way), append(taken, a.taken)
	}
	if len(arrivals) > 1 {
		p.reached = c.solver.Label(smt.Or(taken...))
	}
	for _, live := range c.live[loc].AppendTo(nil) {
		v := linear.Var(live)
		p.values[v] = c.value(arrivals[0].values, v)
		if slices.ContainsFunc(arrivals, func(a arrival) bool { return a.values[v] != p.values[v] }) {
			p.values[v] = c.solver.Int()
			for _, a := range arrivals {
				c.solver.Assert(smt.Implies(a.taken, smt.Eq(p.values[v], c.value(a.values, v))))
			}
		}
	}
	return p
}

// pathTo returns the edges of some run from the start to p, or nil if there is none.
func (c *encoder) pathTo(ctx context.Context, p *point) ([]*cfa.Edge, error) {
	if p == nil {
		return nil, nil
	}
	if ok, err := c.solver.Satisfiable(ctx, p.reached); !ok {
		return nil, err
	}
	var labels []smt.Term
	seen := map[*point]bool{p: true}
	for queue := []*point{p}; len(queue) > 0; queue = queue[1:] {
		for _, w := range queue[0].ways {
			if labels = append(labels, w.taken); !seen[w.from] {
				seen[w.from], queue = true, append(queue, w.from)
			}
		}
	}
	taken, err := c.solver.Bools(ctx, labels)
	if err != nil {
		return nil, err
	}
	var path []*cfa.Edge
	for len(p.ways) > 0 {
		i := slices.IndexFunc(p.ways, func(w way) bool { return taken[w.taken] })
		if i < 0 {
			return nil, ErrReplay
		}
		path, p = append(path, p.ways[i].edge), p.ways[i].from
	}
	slices.Reverse(path)
	return path, nil
}
