package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A family of slices has gauges: numbers that sum up the writes to it so far, between which its elements lie.
type family struct {
	*escape.Family
	elem types.Type
	// part is that of an element which is gauged: its value or its length.
	part cfa.Part
	// contents changes with every write that may concern the family, and from leak on any of those may hit it.
	contents *cell
	leak     point
	gauges   map[reading]*term
}

type gauge uint8

const (
	least gauge = iota
	most
	// filled is the number of elements at the start of the only root that have all been written.
	filled
)

type reading struct {
	gauge
	contents *term
}

// maxFamilyWrites keeps a huge literal from costing a variable for each element.
const maxFamilyWrites = 300

// familyOf returns that of a sequence whose elements have a part p, or nil.
func (l *lowerer) familyOf(sequence ssa.Value, p cfa.Part) *family {
	if f, known := l.families[sequence]; known {
		return f
	}
	if l.families == nil {
		l.families = map[ssa.Value]*family{}
	}
	l.families[sequence] = nil
	found := escape.FamilyOf(sequence)
	if found == nil || len(found.Writes) == 0 || len(found.Writes) > maxFamilyWrites || l.irreducible || l.blocks[found.Home.Index].BasicBlock == nil {
		return nil
	}
	f := &family{Family: found, part: p, leak: never, gauges: map[reading]*term{}}
	if f.elem = typeset.Elem(sequence.Type()); typeset.Array(sequence.Type()) != nil {
		f.elem = typeset.Array(sequence.Type()).Elem()
	}
	f.contents = &cell{threats: threatsToElements(f.elem), ubiquitous: true, birth: l.birthOf(found)}
	for _, instr := range f.Leaks {
		f.leak = min(f.leak, l.firstAfter(instr, l.blockAt[f.contents.birth].BasicBlock))
	}
	for _, member := range f.Members {
		l.families[member] = f
	}
	return f
}

// birthOf returns the last point at which no member of f exists.
func (l *lowerer) birthOf(f *escape.Family) point {
	home := &l.blocks[f.Home.Index]
	birth := home.at(len(home.Instrs) - 1)
	for _, member := range f.Members {
		if instr := member.(ssa.Instruction); instr.Block() == home.BasicBlock {
			birth = min(birth, l.place(instr)-1)
		}
	}
	return birth
}

// boundByFamily states that what a load has found at element lies between the gauges of its family.
func (l *lowerer) boundByFamily(element *ssa.IndexAddr, found linear.Expr, p cfa.Part, at point) {
	f := l.familyOf(element.X, p)
	if f == nil {
		return
	}
	contents := l.lookup(f.contents, at)
	low, high := l.gauge(f, least, contents), l.gauge(f, most, contents)
	within := func(when linear.Cond, low, high linear.Expr) {
		l.stateFact(at, linear.Clause{When: when, Then: linear.Le(low, found)}, linear.Clause{When: when, Then: linear.Le(found, high)})
	}
	if all := l.declaredHull(f); at < f.leak && p == cfa.Value {
		// Widening loses a constant bound of a gauge that no comparison suggests.
		within(linear.Cond{}, linear.Const(all.Lo()), linear.Const(all.Hi()))
	}
	if !f.ShowsZeros {
		within(linear.Cond{}, low, high)
		return
	}
	if f.Aligned(element.X) {
		within(linear.Lt(l.value(element.Index), l.gauge(f, filled, contents)), low, high)
	}
	if p == cfa.Value {
		orZero := func(op cfa.Operator, e linear.Expr) linear.Expr {
			return l.wrapped(f.newGauge(least, at), op, e, linear.Expr{})
		}
		within(linear.Cond{}, orZero(cfa.Min, low), orZero(cfa.Max, high))
	}
}

// declaredHull returns zero and all that the variables which are written to f can hold.
func (l *lowerer) declaredHull(f *family) interval.Interval {
	var hull interval.Interval
	for _, write := range f.Order {
		for _, v := range f.Writes[write] {
			hull = hull.Join(l.partOf(v, f.part).Range(l.RangeOf))
		}
	}
	return hull
}

func (f *family) newGauge(g gauge, at point) *term {
	if g != filled && f.part == cfa.Value {
		return &term{kind: unknown, at: at, typ: f.elem}
	}
	return &term{kind: unknown, at: at, typ: types.Typ[types.Int]}
}

func (l *lowerer) gauge(f *family, g gauge, contents *term) linear.Expr {
	return l.part(l.gaugeTerm(f, g, contents), cfa.Value)
}

func (l *lowerer) gaugeTerm(f *family, g gauge, contents *term) *term {
	if known := f.gauges[reading{g, contents}]; known != nil {
		return known
	}
	t := f.newGauge(g, contents.at)
	b := l.blockAt[t.at]
	switch {
	case t.at == f.contents.birth:
		// No element has been written, so any bounds hold.
		all := l.sizes.variable(l.shapeOf(t), cfa.Value).Range
		t.record(cfa.Value, linear.Const([...]num.Int{least: all.Hi(), most: all.Lo(), filled: {}}[g]))
	case contents.kind == merge:
		t.kind, t.operand = merge, func(edge int) *term { return l.gaugeTerm(f, g, contents.operand(edge)) }
	case t.at == b.head:
		t.record(cfa.Value, l.unknownGauge(t, g))
	default:
		t = l.gaugeAfter(f, g, b.Instrs[t.at-b.at(0)], t)
	}
	f.gauges[reading{g, contents}] = t
	return t
}

// gaugeAfter returns a gauge as an instruction that writes memory leaves it. If it changes, that is the term t.
func (l *lowerer) gaugeAfter(f *family, g gauge, instr ssa.Instruction, t *term) *term {
	values, own := f.Writes[instr]
	store, isStore := instr.(*ssa.Store)
	goesElsewhere := isStore && escape.ObjectOf(store.Addr) != nil && !slices.Contains(f.Roots, escape.ObjectOf(store.Addr))
	if !own && t.at >= f.leak && !goesElsewhere {
		t.record(cfa.Value, l.unknownGauge(t, g))
		return t
	}
	before := l.gaugeTerm(f, g, l.lookup(f.contents, t.at))
	if !own || g == filled && (!isStore || !f.Aligned(store.Addr.(*ssa.IndexAddr).X)) {
		return before
	}
	e := l.part(before, cfa.Value)
	if g == filled {
		e = l.named(t, cfa.Value, e.Add(l.flag(t.at, linear.Eq(l.value(store.Addr.(*ssa.IndexAddr).Index), e))))
	} else {
		for _, v := range values {
			e = l.wrapped(t, [...]cfa.Operator{least: cfa.Min, most: cfa.Max}[g], e, l.partOf(v, f.part))
		}
	}
	t.record(cfa.Value, e)
	return t
}

func (l *lowerer) unknownGauge(t *term, g gauge) linear.Expr {
	if g == filled {
		return linear.Expr{}
	}
	return l.havoc(t, cfa.Value, cfa.Element)
}

// flag returns 1 if cond holds at a point, and otherwise 0.
func (l *lowerer) flag(at point, cond linear.Cond) linear.Expr {
	switch decided(cond) {
	case linear.Always:
		return linear.Int(1)
	case linear.Never:
		return linear.Expr{}
	}
	test := &cfa.Test{Dst: l.newVar(&term{kind: unknown, at: at, typ: types.Typ[types.Bool]}, cfa.Value, cfa.Computed), Cond: cond}
	l.emit(at, test)
	return linear.Of(test.Dst)
}
