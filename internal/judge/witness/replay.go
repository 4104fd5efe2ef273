package witness

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/constraint"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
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
	return constraint.Simplest(s.a.Vars[v].Range)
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

// A rehearsal is the replay of one function's part of a run.
type rehearsal struct {
	*path
	*script
	reads []*cfa.Read
}

// replay chooses values for a path that has reached the entry, and for those of its callees, and runs them.
// It returns nil unless the innermost run fails the check or, with no check, follows its path, and each other gets to its call.
func (p *path) replay(check *cfa.Check) *Witness {
	defer p.undo(p.mark())
	var parts []rehearsal
	for part := p; part != nil; part = part.callee {
		reads, ok := part.spellOut(len(parts))
		if !ok || !part.separate(reads) {
			return nil
		}
		parts = append(parts, rehearsal{part, &script{part.a, map[linear.Var][]num.Int{}, map[cfa.Cell]num.Int{}, part.edges, 0}, reads})
	}
	if !p.label(parts) {
		return nil
	}
	w := new(Witness)
	for _, part := range slices.Backward(parts) {
		trace := part.run(check)
		switch {
		case trace == nil:
			return nil
		case part.call == nil:
			w.Trace = trace
		default:
			w.Callers = append(w.Callers, Frame{trace, part.call.At})
		}
	}
	return w
}

// label gives each unknown a value, in the order of the run.
func (p *path) label(parts []rehearsal) bool {
	var order []linear.Var
	preparations := map[linear.Var]func() bool{}
	for _, part := range parts {
		order = append(order, reversed(part.defined)...)
		for i, read := range part.reads {
			order = append(order, read.Dst)
			preparations[read.Dst] = func() bool {
				return part.prepare(read, part.reads[max(0, i-maxReads):min(len(part.reads), i+maxReads)], part.script)
			}
		}
	}
	return p.Label(order, func(v linear.Var) bool { return preparations[v] == nil || preparations[v]() })
}

func (r rehearsal) run(check *cfa.Check) *cfa.Trace {
	p, value := r.path, func(v linear.Var) num.Int { return r.Domain(v).Lo() }
	for _, read := range r.reads {
		r.entries[cfa.Cell{Table: read.Table.Eval(value), Address: read.Address.Eval(value), Column: read.Column}] = value(read.Dst)
	}
	for _, in := range slices.Backward(p.inputs) {
		switch {
		case in.read != nil || in.match != nil:
		case in.bound:
			r.values[in.variable] = append(r.values[in.variable], in.expr().Eval(value))
		default:
			r.values[in.variable] = append(r.values[in.variable], constraint.Simplest(p.a.Vars[in.variable].Range))
		}
	}
	followed := func(t *cfa.Trace) bool { return slices.Equal(t.Edges, reversed(p.edges)) }
	if p.call != nil {
		trace := cfa.RunTo(p.a, r.script, len(p.edges), p.call.At, p.call.Waived)
		if trace.Ending == cfa.Blocked || trace.Check != nil || !followed(trace) {
			return nil
		}
		return trace
	}
	trace := cfa.Run(p.a, r.script, len(p.edges), check)
	if trace.Check != check || check == nil && (trace.Ending != cfa.Exhausted || !followed(trace)) {
		return nil
	}
	return trace
}

// spellOut returns the reads of the path, with one for each byte that a match needs, and gives each object an address of its own.
func (p *path) spellOut(depth int) (reads []*cfa.Read, ok bool) {
	for i, in := range slices.Backward(p.inputs) {
		if !in.bound {
			continue
		}
		if in.read != nil {
			reads = append(reads, in.read)
		}
		if m := in.match; m != nil && p.Domain(m.Dst).Lo().Sign() > 0 {
			for i := range len(m.Text) {
				b := p.New(interval.Point(num.Of(int64(m.Text[i]))))
				reads = append(reads, &cfa.Read{Dst: b, Table: m.Table, Address: m.Start().Plus(int64(i))})
			}
		}
		if part := p.a.Vars[in.variable].Part; in.read == nil && (part == cfa.Address || part == cfa.Table) {
			if !p.Restrict(in.unknown, interval.Point(num.Pow2(96).Add(num.Pow2(64).Mul(num.Of(int64(depth)<<24+int64(i)))))) {
				return nil, false
			}
		}
	}
	return reads, true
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
func (p *path) prepare(read *cfa.Read, others []*cfa.Read, s *script) bool {
	for _, other := range others {
		if other != read && p.sameTable(read, other) && p.Range(read.Address.Sub(other.Address)) == (interval.Interval{}) {
			if p.Domain(other.Dst).IsPoint() {
				return p.Restrict(read.Dst, p.Domain(other.Dst))
			}
			if !p.Assume(linear.Eq(linear.Of(read.Dst), linear.Of(other.Dst))) {
				return false
			}
		}
	}
	return read.Column != cfa.Address || p.Domain(read.Dst).IsPoint() || p.Restrict(read.Dst, interval.Point(s.newAddress()))
}
