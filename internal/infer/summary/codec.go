package summary

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
	"github.com/rangevet/rangevet/internal/model/record"
)

// Encode returns the summaries of a package, by function name, and the invariants of its types as deterministic bytes.
// Only the binary that wrote them reads them, so the format needs no version.
func Encode(summaries map[string]*contract.Contract, invariants map[record.Layout][]*record.Invariant) []byte {
	var all codec
	add := func(name string, write func(*codec)) {
		var one codec
		write(&one)
		all.text(&name)
		all.text(new(string(one.data)))
	}
	for _, name := range slices.Sorted(maps.Keys(summaries)) {
		add(name, func(c *codec) { c.contract(summaries[name]) })
	}
	for _, layout := range slices.Sorted(maps.Keys(invariants)) {
		add(string(layout), func(c *codec) { c.invariants(layout, new(invariants[layout])) })
	}
	return all.data
}

// A Table holds what was encoded of one package, and decodes each part when it is first needed.
type Table struct {
	// encoded has functions and layouts side by side. Only the latter end in a semicolon.
	encoded    map[string]string
	decoded    map[string]*contract.Contract
	invariants map[record.Layout][]*record.Invariant
}

// NewTable indexes what Encode returned.
func NewTable(data []byte) *Table {
	t := &Table{map[string]string{}, map[string]*contract.Contract{}, map[record.Layout][]*record.Invariant{}}
	for c := (codec{data: data, reading: true}); len(c.data) > 0; {
		var name, body string
		c.text(&name)
		c.text(&body)
		t.encoded[name] = body
	}
	return t
}

// Lookup returns the summary of a function, or nil.
func (t *Table) Lookup(name string) *contract.Contract {
	if body, ok := t.encoded[name]; ok && t.decoded[name] == nil {
		t.decoded[name] = new(contract.Contract)
		(&codec{data: []byte(body), reading: true}).contract(t.decoded[name])
	}
	return t.decoded[name]
}

// Invariants returns those of a layout.
func (t *Table) Invariants(layout record.Layout) []*record.Invariant {
	if body, ok := t.encoded[string(layout)]; ok && t.invariants[layout] == nil {
		var decoded []*record.Invariant
		(&codec{data: []byte(body), reading: true}).invariants(layout, &decoded)
		t.invariants[layout] = decoded
	}
	return t.invariants[layout]
}

// Same reports whether two summaries say the same.
func Same(a, b *contract.Contract) bool {
	var x, y codec
	x.contract(a)
	y.contract(b)
	return bytes.Equal(x.data, y.data)
}

// A codec reads or writes. One description of each type serves both, so they cannot disagree.
type codec struct {
	data    []byte
	reading bool
}

func number[T ~int | ~int32 | ~int64 | ~uint8 | ~uint64](c *codec, n *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*n))
		return
	}
	value, size := binary.Varint(c.data)
	if size <= 0 {
		panic("summary: damaged fact")
	}
	*n, c.data = T(value), c.data[size:]
}

func list[T any](c *codec, items *[]T, each func(*T)) {
	n := len(*items)
	if number(c, &n); c.reading && n > 0 {
		*items = make([]T, n)
	}
	for i := range *items {
		each(&(*items)[i])
	}
}

func (c *codec) flag(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	if number(c, &n); c.reading {
		*b = n == 1
	}
}

func (c *codec) text(s *string) {
	n := len(*s)
	if number(c, &n); c.reading {
		*s, c.data = string(c.data[:n]), c.data[n:]
	} else {
		c.data = append(c.data, *s...)
	}
}

func (c *codec) cond(cond *linear.Cond) {
	low := int64(cond.Expr.Const.Low())
	high, _ := cond.Expr.Const.Sub(num.Of(low)).FloorDiv(num.Pow2(64)).Int64()
	terms := cond.Expr.Terms()
	number(c, &cond.Rel)
	number(c, &low)
	number(c, &high)
	list(c, &terms, func(t *linear.Term) {
		number(c, &t.Var)
		number(c, &t.Coef)
	})
	if c.reading {
		cond.Expr = linear.Const(num.Of(high).Mul(num.Pow2(64)).Plus(low))
		for _, t := range terms {
			cond.Expr = cond.Expr.AddScaled(int64(t.Coef), linear.Of(t.Var))
		}
	}
}

func (c *codec) contract(k *contract.Contract) {
	list(c, &k.Slots, func(s *contract.Slot) {
		c.flag(&s.Result)
		number(c, &s.Index)
		c.text(&s.Path)
		number(c, &s.Part)
		c.measure(&s.Measure)
		c.flag(&s.After)
		c.flag(&s.Captured)
	})
	list(c, &k.Requires, func(r *contract.Requirement) {
		c.cond(&r.Cond)
		number(c, &r.Kind)
		c.text(&r.Place)
	})
	list(c, &k.Ensures, c.clause)
	list(c, &k.Leaves, c.clause)
	list(c, &k.Outcomes, func(o *cfa.Outcome) {
		list(c, &o.Conds, c.cond)
		c.text(&o.Gives)
	})
	for i := range k.Writes {
		number(c, &k.Writes[i])
	}
	c.flag(&k.NoReturn)
	number(c, &k.Halts)
	c.flag(&k.Recovers)
}

func (c *codec) clause(clause *linear.Clause) {
	c.cond(&clause.When)
	c.cond(&clause.Then)
}

func (c *codec) measure(m *measure.Measure) {
	number(c, &m.Kind)
	c.text(&m.Text)
}

func (c *codec) invariants(layout record.Layout, all *[]*record.Invariant) {
	list(c, all, func(item **record.Invariant) {
		if c.reading {
			*item = &record.Invariant{Layout: layout}
		}
		list(c, &(*item).Members, func(m *record.Member) {
			c.text(&m.Name)
			number(c, &m.Part)
			c.measure(&m.Measure)
		})
		c.cond(&(*item).Cond)
		c.flag(&(*item).Constructed)
	})
}
