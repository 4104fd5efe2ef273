package lower

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A term stands for one Go value. SSA values that must be equal share a term.
type term struct {
	kind termKind
	// source says where an unknown comes from.
	source cfa.Source
	// at is where the value comes into being, and where its parts are computed.
	at  point
	typ types.Type
	// value defines a computed term. For the others it is the first SSA value that had them, for names.
	value ssa.Value
	// base is the address that a snapshot or an unknown was read from, or the term that a derived one is part of.
	base *term
	// step leads from base to a field, an element or their address.
	step
	// operand returns what a merge is along one incoming edge of its block.
	operand func(edge int) *term
	// cell is set once an address has been read from.
	cell  *cell
	parts []part
	// measure, if set, says that the term is this number about the text in base.
	measure measure.Measure
	// matchOf is the pattern of which a text is a match, or nil.
	matchOf *measure.Pattern
	// leftIn is the slot of the function's summary whose value at the end this is, or nil.
	leftIn *contract.Slot
}

type termKind uint8

const (
	computed termKind = iota // by an SSA value
	unknown
	zero
	merge
	snapshot // of the struct or array at base, as it is at this point
	address  // of a field or element
	result   // of the call that base is
	measured // a measure of the text in base
)

// A step selects field number field, or the element at index if that is set.
type step struct {
	field int
	index *term
}

type derivation struct {
	base *term
	kind termKind
	step
	// constant stands in for an index that is a constant.
	constant num.Int
}

type part struct {
	part cfa.Part
	expr linear.Expr
}

func (t *term) lookup(p cfa.Part) (linear.Expr, bool) {
	for i := range t.parts {
		if t.parts[i].part == p {
			return t.parts[i].expr, true
		}
	}
	return linear.Expr{}, false
}

func (t *term) record(p cfa.Part, e linear.Expr) linear.Expr {
	t.parts = append(t.parts, part{p, e})
	return e
}

func (l *lowerer) pointOf(v ssa.Value) point {
	if instr, ok := v.(ssa.Instruction); ok {
		return l.place(instr)
	}
	return prologue
}

func (l *lowerer) term(v ssa.Value) *term {
	t := l.terms[v]
	if t == nil {
		t = l.newTerm(v, l.pointOf(v))
		if t.value == nil {
			t.value = v
		}
		l.terms[v] = t
	}
	return t
}

func (l *lowerer) newTerm(v ssa.Value, at point) *term {
	opaque := func(source cfa.Source) *term { return &term{kind: unknown, source: source, at: at, typ: v.Type()} }
	if l.Open != nil && l.Open(v) {
		return opaque(cfa.Opaque)
	}
	switch v := v.(type) {
	case *ssa.Const:
		if symbol := l.symbol(v); symbol != nil {
			return symbol
		}
		if v.Value == nil {
			return &term{kind: zero, typ: v.Type()}
		}
	case *ssa.Parameter:
		return opaque(cfa.Parameter)
	case *ssa.Phi:
		b := l.blockAt[at]
		return &term{kind: merge, at: b.head, typ: v.Type(), operand: func(edge int) *term { return l.term(v.Edges[edge]) }}
	case *ssa.ChangeType:
		if l.sizes.shape(v.Type()) == l.sizes.shape(v.X.Type()) && typeset.Core(v.Type()) != nil && typeset.Core(v.X.Type()) != nil {
			return l.term(v.X)
		}
	case *ssa.BinOp:
		if same := l.sameSum(v, at); same != nil {
			return same
		}
	case *ssa.Call:
		if same := l.sameLength(v, at); same != nil {
			return same
		}
	case *ssa.ChangeInterface:
		return l.term(v.X)
	case *ssa.FieldAddr:
		return l.addressOf(l.term(v.X), step{field: v.Field}, typeset.Elem(v.Type()))
	case *ssa.IndexAddr:
		if escape.IsIndirect(v) {
			break
		}
		return l.addressOf(l.term(v.X), step{index: l.term(v.Index)}, typeset.Elem(v.Type()))
	case *ssa.Field:
		return l.member(l.term(v.X), step{field: v.Field}, v.Type())
	case *ssa.Index:
		if form := l.sizes.shape(v.X.Type()).form; form == text || form == aggregate {
			return l.member(l.term(v.X), step{index: l.term(v.Index)}, v.Type())
		}
		return opaque(cfa.Element)
	case *ssa.Lookup:
		if !v.CommaOk && isMap(v.X.Type()) {
			return l.lookedUp(v, asksValue)
		}
		return opaque(cfa.Element)
	case *ssa.UnOp:
		if v.Op != token.MUL {
			break
		}
		if captured, ok := v.X.(*ssa.FreeVar); ok {
			if c := l.capturedConstant(captured); c != nil {
				return l.term(c)
			}
		}
		if ret := ssaquery.ReturnOf(v); ret != nil && l.defersUnseen {
			return l.load(l.term(v.X), v.Type(), l.place(ret))
		}
		if addr := l.term(v.X); !l.isOvertaken(addr, v.Type(), at) {
			return l.load(addr, v.Type(), at)
		}
		return opaque(cfa.Forgotten)
	case *ssa.Extract:
		if lookup, ok := v.Tuple.(*ssa.Lookup); ok && isMap(lookup.X.Type()) {
			return l.lookedUp(lookup, asksValue+question(v.Index))
		}
		return l.derive(l.term(v.Tuple), result, step{field: v.Index}, v.Type())
	}
	return &term{kind: computed, at: at, typ: v.Type(), value: v}
}

// constantIndex returns the value of an index that is a constant.
func (l *lowerer) constantIndex(index *term) (num.Int, bool) {
	if index == nil {
		return num.Int{}, false
	}
	if c, ok := index.value.(*ssa.Const); ok && index.kind == computed {
		return ssaquery.Integer(c.Value)
	}
	return num.Int{}, index.kind == zero
}

// derive returns the one term of the given kind that s leads to from base.
func (l *lowerer) derive(base *term, kind termKind, s step, typ types.Type) *term {
	key := derivation{base: base, kind: kind, step: s}
	if c, ok := l.constantIndex(s.index); ok {
		key.step, key.constant = step{field: -1}, c
	}
	t := l.derived[key]
	if t == nil {
		t = &term{kind: kind, source: base.source, at: base.at, typ: typ, base: base, step: s}
		if s.index != nil {
			t.source, t.at = cfa.Element, max(t.at, s.index.at)
		}
		l.derived[key] = t
	}
	return t
}

// addressOf returns the address of a field or element, whose type is typ. For an address, typ is the type pointed to.
func (l *lowerer) addressOf(base *term, s step, typ types.Type) *term {
	return l.derive(base, address, s, typ)
}

// member returns a field or element of a struct, array or string.
func (l *lowerer) member(whole *term, s step, typ types.Type) *term {
	_, fixed := l.constantIndex(s.index)
	fixed = fixed || s.index == nil
	switch {
	case l.sizes.shape(whole.typ).form != aggregate:
	case whole.kind == zero:
		return &term{kind: zero, typ: typ}
	case whole.kind == snapshot && fixed:
		return l.load(l.addressOf(whole.base, s, typ), typ, whole.at)
	case whole.kind == merge && fixed:
		t := l.derive(whole, merge, s, typ)
		t.operand = func(edge int) *term { return l.member(whole.operand(edge), s, typ) }
		return t
	}
	t := l.derive(whole, unknown, s, typ)
	if t.source == cfa.Computed {
		t.source = cfa.Result
	}
	return t
}

// part returns the given part of t as an expression.
func (l *lowerer) part(t *term, p cfa.Part) linear.Expr {
	sh := l.shapeOf(t)
	if p == cfa.Cap && sh.form == text {
		p = cfa.Len
	}
	if e, ok := t.lookup(p); ok {
		return e
	}
	var e linear.Expr
	switch t.kind {
	case zero:
		return linear.Expr{}
	case address:
		return linear.Int(1)
	case merge:
		e = linear.Of(l.newVar(t, p, cfa.Computed))
		l.pending = append(l.pending, pendingPhi{t, p, e.Terms()[0].Var})
		l.boundCounter(t, e.Terms()[0].Var)
	case computed:
		e = l.computedPart(t, p)
	case result:
		e = l.resultPart(t, p)
	case measured:
		e = l.measuredPart(t)
	default:
		e = l.unknownPart(t, p)
	}
	t.record(p, e)
	if p == cfa.Cap && t.kind != computed {
		l.assume(t.at, linear.Le(l.part(t, cfa.Len), e))
	}
	// Proofs learn at each test for nil that a nil slice is empty, but a run must know it from the start.
	if p == cfa.NonNil && l.Contents && sh.form == slice && t.kind != merge && !e.IsConst() {
		roomy := &cfa.Test{Cond: linear.Le(linear.Int(1), l.part(t, cfa.Cap))}
		roomy.Dst = l.newVar(t, p, cfa.Computed)
		l.emit(t.at, roomy)
		l.assume(t.at, linear.Le(linear.Of(roomy.Dst), e))
	}
	return e
}

func (l *lowerer) shapeOf(t *term) shape {
	if t.kind == address {
		return shape{form: nilable}
	}
	return l.sizes.shape(t.typ)
}

// value returns an integer or boolean as an expression.
func (l *lowerer) value(v ssa.Value) linear.Expr { return l.part(l.term(v), cfa.Value) }

func (l *lowerer) partOf(v ssa.Value, p cfa.Part) linear.Expr { return l.part(l.term(v), p) }

func (l *lowerer) newVar(t *term, p cfa.Part, source cfa.Source) linear.Var {
	v := l.sizes.variable(l.shapeOf(t), p)
	v.Source = source
	l.origins = append(l.origins, t)
	return l.AddVar(v)
}

// havoc returns a variable for a part of t that may have any value.
func (l *lowerer) havoc(t *term, p cfa.Part, source cfa.Source) linear.Expr {
	return l.havocWithin(t, p, source, interval.Top())
}

func (l *lowerer) havocWithin(t *term, p cfa.Part, source cfa.Source, bounds interval.Interval) linear.Expr {
	v := l.newVar(t, p, source)
	l.Vars[v].Range = l.Vars[v].Range.Meet(bounds)
	l.emit(t.at, &cfa.Havoc{Dst: v})
	return linear.Of(v)
}

// named returns e as a constant or one shifted variable, which the zones can relate.
func (l *lowerer) named(t *term, p cfa.Part, e linear.Expr) linear.Expr {
	if _, ok := e.Shifted(); ok || e.IsConst() {
		return e
	}
	if !e.Valid() {
		return l.havoc(t, p, cfa.Opaque)
	}
	return l.compute(t, p, cfa.Assign{X: e})
}

func (l *lowerer) unknownPart(t *term, p cfa.Part) linear.Expr {
	bounds := l.tableBounds(t, p)
	if bounds.IsPoint() {
		return linear.Const(bounds.Lo())
	}
	if read, ok := l.read(t, p); ok {
		read.Dst = l.newVar(t, p, t.source)
		l.Vars[read.Dst].Range = l.Vars[read.Dst].Range.Meet(bounds)
		l.emit(t.at, read)
		return linear.Of(read.Dst)
	}
	e := l.havocWithin(t, p, t.source, bounds)
	if p < cfa.Address {
		l.offer(t, contract.Slot{Part: p}, e.Terms()[0].Var)
	}
	return e
}

// loaded marks the step of an unknown that was read from the address in its base.
const loaded = -2

func (t *term) isLoad() bool { return t.field == loaded }

type pendingPhi struct {
	merge *term
	part  cfa.Part
	dst   linear.Var
}

func (l *lowerer) completePhi(phi pendingPhi) {
	b := l.blockAt[phi.merge.at]
	if b.moves == nil {
		b.moves = make([][]cfa.Pair, len(b.Preds))
	}
	for edge := range b.Preds {
		src := l.part(phi.merge.operand(edge), phi.part)
		b.moves[edge] = append(b.moves[edge], cfa.Pair{Dst: phi.dst, Src: src})
	}
}
