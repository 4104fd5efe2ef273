package refine

import (
	"context"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// spacing is the distance between the addresses of two strings or slices.
const spacing = 4 * maxSize

// apart lays memory out so that no two strings or slices overlap, as literals do not.
// The tables on entry can then all be table 0.
func (c *candidate) apart() smt.Term {
	var all []smt.Term
	for _, s := range c.steps {
		for _, r := range s.results {
			switch part, next := c.a.Vars[r.v].Part, int64(len(all)+1); {
			case !isChoice(s.op):
			case part == cfa.Table && c.inputs[r.v] == r.term:
				all = append(all, smt.Eq(r.term, zero))
			case part == cfa.Table || part == cfa.Address:
				all = append(all, smt.Eq(r.term, smt.Int(next*spacing)))
			}
		}
	}
	for _, cell := range c.cells {
		if cell.column == cfa.Address {
			all = append(all, smt.Eq(cell.value, smt.Mul(cell.address, smt.Int(spacing))))
		}
	}
	return smt.And(all...)
}

// wellFormed says what Go guarantees and an automaton may leave out: bytes are bytes, and a nil slice is empty.
func (c *candidate) wellFormed() smt.Term {
	var all []smt.Term
	for _, size := range [...]cfa.Part{cfa.Len, cfa.Cap} {
		for _, in := range c.Inputs {
			if set, n := c.part(in, cfa.NonNil), c.part(in, size); set != "" && n != "" {
				all = append(all, smt.Implies(smt.Eq(set, zero), smt.Eq(n, zero)))
			}
		}
		for _, cell := range c.cells {
			if cell.column == cfa.NonNil {
				all = append(all, smt.Implies(smt.Eq(cell.value, zero), smt.Eq(c.entry(cell.table, cell.address, size), zero)))
			}
		}
	}
	for _, cell := range c.cells {
		if cell.isByte {
			all = append(all, within(cell.value, byteRange))
		}
	}
	return smt.And(all...)
}

// part returns the term of a part of an input, or "".
func (c *candidate) part(in Input, p cfa.Part) smt.Term {
	if v, ok := in.Parts[p]; ok {
		return c.inputs[v]
	}
	return ""
}

// A wish is a condition that would make an input simpler. Those of higher rank are given up first.
type wish struct {
	label smt.Term
	rank  int
}

// wishes asks for short strings and slices first, then for small numbers and for letters.
// A short input also leaves a library call the fewest results to choose from.
func (c *candidate) wishes() (wishes []wish) {
	add := func(x smt.Term, rank int, ranges ...interval.Interval) {
		for i, r := range ranges {
			wishes = append(wishes, wish{c.solver.Label(within(x, r)), rank + i})
		}
	}
	simple := func(x smt.Term, p cfa.Part, isByte bool) {
		switch {
		case x == "":
		case p == cfa.Len:
			for rank, limit := range [...]int64{4096, 256, 32, 8, 4, 3, 2, 1, 0} {
				add(x, rank, interval.Of(0, limit))
			}
		case p == cfa.NonNil:
			add(x, 12, interval.Of(1, 1))
		case p == cfa.Value && isByte:
			add(x, 20, interval.Of(0, 127), interval.Of(' ', '~'), interval.Of('a', 'z'), interval.Of('a', 'a'))
		case p == cfa.Value:
			add(x, 20, interval.Of(-1<<16, 1<<16), interval.Of(-256, 256), interval.Of(-9, 9), interval.Of(-1, 1), interval.Of(0, 0))
		}
	}
	for _, in := range c.Inputs {
		for p := range cfa.Address {
			simple(c.part(in, p), p, false)
		}
		if n, capacity := c.part(in, cfa.Len), c.part(in, cfa.Cap); n != "" && capacity != "" {
			add(smt.Sub(capacity, n), 10, interval.Of(0, 16), interval.Of(0, 0))
		}
	}
	for _, cell := range c.cells {
		simple(cell.value, cell.column, cell.isByte)
	}
	return wishes
}

// grant leaves the solver with a model in which as many wishes hold as it easily can.
func (c *candidate) grant(ctx context.Context, wishes []wish) error {
	for {
		labels := make([]smt.Term, len(wishes))
		for i, w := range wishes {
			labels[i] = w.label
		}
		if ok, err := c.solver.Satisfiable(ctx, labels...); ok || err != nil {
			return err
		}
		core, err := c.solver.Core(ctx)
		if err != nil {
			return err
		}
		worst := -1
		for i, w := range wishes {
			if slices.Contains(core, w.label) && (worst < 0 || w.rank >= wishes[worst].rank) {
				worst = i
			}
		}
		if worst < 0 {
			return ErrReplay
		}
		wishes = slices.Delete(wishes, worst, worst+1)
	}
}

// decode reads the inputs off the model, and notes exactly what it returns as chosen.
func (c *candidate) decode() []*Value {
	c.chosen = choice{map[linear.Var]num.Int{}, map[cfa.Cell]num.Int{}}
	values := make([]*Value, len(c.Inputs))
	for i, in := range c.Inputs {
		values[i] = &Value{Parts: map[cfa.Part]num.Int{}}
		if slices.ContainsFunc(in.Behind, func(v linear.Var) bool { return c.model[c.inputs[v]].Sign() == 0 }) {
			continue
		}
		for p := range cfa.Table + 1 {
			if x := c.part(in, p); x != "" {
				values[i].Parts[p] = c.model[x]
				c.chosen.variables[in.Parts[p]] = c.model[x]
			}
		}
		c.decodeElements(values[i])
	}
	return values
}

func (c *candidate) decodeElements(v *Value) {
	start, placed := v.Parts[cfa.Address]
	if !placed || start.IsInf() {
		return
	}
	v.Elements = map[int64]*Value{}
	var elements []*Value
	for _, cell := range c.cells {
		address, value := c.model[cell.address], c.model[cell.value]
		offset := address.Sub(start)
		if c.model[cell.table].Sign() != 0 || offset.Sign() < 0 || !offset.Less(v.Parts[cfa.Len]) || value.IsInf() {
			continue
		}
		index := int64(offset.Low())
		if v.Elements[index] == nil {
			v.Elements[index] = &Value{Parts: map[cfa.Part]num.Int{}}
			elements = append(elements, v.Elements[index])
		}
		v.Elements[index].Parts[cell.column] = value
		c.chosen.cells[cfa.Cell{Address: address, Column: cell.column}] = value
	}
	for _, element := range elements {
		c.decodeElements(element)
	}
}
