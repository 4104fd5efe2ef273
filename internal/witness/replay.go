package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/solver"
)

// maxReads limits the table entries whose addresses are kept apart pair by pair.
const maxReads = 48

// A script is an oracle that plays back the choices of one run.
type script struct {
	a       *cfa.Automaton
	values  map[linear.Var][]num.Int
	entries map[cfa.Cell]num.Int
	edges   []*cfa.Edge
	// fresh counts the addresses and tables that were handed out.
	fresh int64
}

func (s *script) Value(v linear.Var) num.Int {
	if queue := s.values[v]; len(queue) > 0 {
		s.values[v] = queue[1:]
		return queue[0]
	}
	return solver.Simplest(s.a.Vars[v].Range)
}

func (s *script) Entry(at cfa.Cell) num.Int {
	if _, known := s.entries[at]; !known && at.Column == cfa.Address {
		s.entries[at] = s.newAddress()
	}
	return s.entries[at]
}

func (s *script) Edge(enabled []*cfa.Edge) *cfa.Edge {
	for _, e := range enabled {
		if slices.Contains(s.edges, e) {
			return e
		}
	}
	return enabled[0]
}

// newAddress returns a number far from all the earlier ones, so that no two objects overlap.
func (s *script) newAddress() num.Int {
	s.fresh++
	return num.Pow2(64).Mul(num.Of(s.fresh))
}

// replay chooses values for a path that has reached the entry, and runs them.
// It returns nil unless that run fails the check or, with no check, follows the path.
func (p *path) replay(check *cfa.Check) *cfa.Trace {
	defer p.undo(p.mark())
	s := &script{a: p.a, values: map[linear.Var][]num.Int{}, entries: map[cfa.Cell]num.Int{}, edges: p.edges}
	reads, order, ok := p.spellOut()
	if !ok || !p.separate(reads) || !p.Label(order, func(v linear.Var) bool { return p.prepare(v, reads, s) }) {
		return nil
	}
	value := func(v linear.Var) num.Int { return p.Domain(v).Lo() }
	for _, read := range reads {
		s.entries[cfa.Cell{Table: read.Table.Eval(value), Address: read.Address.Eval(value), Column: read.Column}] = value(read.Dst)
	}
	for _, in := range slices.Backward(p.inputs) {
		switch {
		case in.read != nil || in.match != nil:
		case in.unknown != none:
			s.values[in.variable] = append(s.values[in.variable], value(in.unknown))
		default:
			s.values[in.variable] = append(s.values[in.variable], solver.Simplest(p.a.Vars[in.variable].Range))
		}
	}
	trace := cfa.Run(p.a, s, len(p.edges), check)
	if trace.Check != check || check == nil && (trace.Ending != cfa.Exhausted || !slices.Equal(trace.Edges, reversed(p.edges))) {
		return nil
	}
	return trace
}

// spellOut returns the reads of the path, with one for each byte that a match needs, and the inputs in the order of the run.
func (p *path) spellOut() (reads []*cfa.Read, order []linear.Var, ok bool) {
	for _, in := range slices.Backward(p.inputs) {
		if in.unknown == none {
			continue
		}
		order = append(order, in.unknown)
		if in.read != nil {
			reads = append(reads, in.read)
		}
		if m := in.match; m != nil && p.Domain(m.Dst).Lo().Sign() > 0 {
			for i := range len(m.Text) {
				b := p.New(interval.Point(num.Of(int64(m.Text[i]))))
				reads, order = append(reads, &cfa.Read{Dst: b, Table: m.Table, Address: m.Start().Plus(int64(i))}), append(order, b)
			}
		}
		if part := p.a.Vars[in.variable].Part; in.read == nil && (part == cfa.Address || part == cfa.Table) {
			if !p.Restrict(in.unknown, interval.Point(num.Pow2(96).Add(num.Pow2(64).Mul(num.Of(int64(len(order))))))) {
				return nil, nil, false
			}
		}
	}
	return reads, order, true
}

// separate keeps reads that cannot have the same value at different addresses.
func (p *path) separate(reads []*cfa.Read) bool {
	reads = reads[max(0, len(reads)-maxReads):]
	for i, a := range reads {
		for _, b := range reads[:i] {
			if p.sameTable(a, b) && p.Domain(a.Dst).Meet(p.Domain(b.Dst)).IsBottom() {
				if c := linear.Ne(a.Address, b.Address); c.Expr.Valid() && !p.Assume(c) {
					return false
				}
			}
		}
	}
	return true
}

func (p *path) sameTable(a, b *cfa.Read) bool {
	return a.Column == b.Column && p.Range(a.Table.Sub(b.Table)) == interval.Interval{}
}

// prepare makes a read that is about to get its value agree with the others at its address.
func (p *path) prepare(v linear.Var, reads []*cfa.Read, s *script) bool {
	i := slices.IndexFunc(reads, func(r *cfa.Read) bool { return r.Dst == v })
	if i < 0 {
		return true
	}
	for _, other := range reads {
		if other != reads[i] && p.sameTable(reads[i], other) && p.Range(reads[i].Address.Sub(other.Address)) == (interval.Interval{}) {
			if !p.Assume(linear.Eq(linear.Of(v), linear.Of(other.Dst))) {
				return false
			}
		}
	}
	return reads[i].Column != cfa.Address || p.Domain(v).IsPoint() || p.Restrict(v, interval.Point(s.newAddress()))
}
