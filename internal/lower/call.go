package lower

import (
	"go/types"
	"slices"
	"unicode"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// call lowers a call that is not of a built-in function, once, and returns its operation.
// It returns nil if a Match stands for the call.
func (l *lowerer) call(instr *ssa.Call) *cfa.Call {
	if _, builtin := instr.Call.Value.(*ssa.Builtin); builtin {
		return nil
	}
	if op, done := l.calls[instr]; done {
		return op
	}
	t, common := l.term(instr), instr.Common()
	c := l.contractOf(common)
	op := &cfa.Call{Name: ssaquery.CalleeName(common), Pos: instr.Pos(), Library: c.Library, Halts: l.pkg.Halts(common)}
	if c.Needle > 0 {
		needle := l.needle(common.Args[c.Needle-1])
		if c.Affix != cfa.Whole && needle != "" {
			l.calls[instr] = nil
			t.record(cfa.Value, l.match(t, common.Args[0], needle, c.Affix, instr.Pos()))
			return nil
		}
		l.needles[op] = needle
	}
	l.calls[instr], l.Calls[op] = op, instr

	// The results exist before the operation is placed, so what is assumed of them waits until it is.
	inst := instantiation{l: l, contract: c, call: t, op: op, exprs: make([]*linear.Expr, len(c.Slots))}
	inst.require(instr)
	if l.Obstacles && c.Count > 0 {
		l.check(cfa.Panic, instr, linear.Le(l.value(common.Args[c.Count-1]), linear.Int(modestCount)))
	}
	inst.ensure()
	l.emit(t.at, op)
	if c.Locates && l.Contents {
		byteFacts{l, t.at, t.at}.located(instr, l.needles[op])
	}
	for _, slot := range inst.capacities {
		l.assume(t.at, linear.Le(l.part(slot, cfa.Len), l.part(slot, cfa.Cap)))
	}
	return op
}

// modestCount is a number of copies that the library can be relied on to make.
const modestCount = 1 << 20

func (l *lowerer) needle(v ssa.Value) string {
	if literal, ok := l.constantText(v); ok {
		return literal
	}
	if c, ok := l.constantIndex(l.term(v)); ok && l.sizes.shape(v.Type()).form == integer {
		return string(rune(c.Low()))
	}
	return ""
}

// An instantiation applies a contract to one call.
type instantiation struct {
	l        *lowerer
	contract *contract.Contract
	call     *term
	op       *cfa.Call
	exprs    []*linear.Expr // of the slots, once they are needed
	// capacities lists the results whose capacity the contract mentions.
	capacities []*term
}

func (in *instantiation) slot(v linear.Var) linear.Expr {
	if in.exprs[v] == nil {
		e := in.resolve(in.contract.Slots[v])
		in.exprs[v] = &e
	}
	return *in.exprs[v]
}

func (in *instantiation) resolve(slot contract.Slot) linear.Expr {
	l, common := in.l, in.call.value.(*ssa.Call).Common()
	if !slot.Result {
		return l.input(l.term(common.Args[slot.Index]), slot, in.call.at)
	}
	t := in.call
	if results := common.Signature().Results(); results.Len() > 1 {
		t = l.derive(t, result, step{field: slot.Index}, results.At(slot.Index).Type())
	}
	if !l.has(t, slot.Part) {
		return linear.Invalid()
	}
	if slot.Part == cfa.Cap {
		in.capacities = append(in.capacities, t)
	}
	return t.record(slot.Part, l.addResult(in.op, t, slot.Part))
}

// has reports whether values like t have the given part.
func (l *lowerer) has(t *term, p cfa.Part) bool {
	switch form := l.shapeOf(t).form; p {
	case cfa.Value:
		return form == integer || form == boolean
	case cfa.NonNil:
		return form == nilable || form == slice
	default:
		return form == text || form == slice
	}
}

// input returns the part of an argument that slot names, as it is at a point.
func (l *lowerer) input(t *term, slot contract.Slot, at point) linear.Expr {
	for i := range len(slot.Path) {
		typ := t.typ
		if slot.Path[i] == contract.Deref {
			if t.kind != address {
				typ = typeset.Elem(typ)
			}
			if typ == nil {
				return linear.Invalid()
			}
			t = l.load(t, typ, at)
			continue
		}
		s, ok := typeset.Core(typ).(*types.Struct)
		if !ok || int(slot.Path[i]) >= s.NumFields() {
			return linear.Invalid()
		}
		t = l.member(t, step{field: int(slot.Path[i])}, s.Field(int(slot.Path[i])).Type())
	}
	switch {
	case l.has(t, slot.Part):
		return l.part(t, slot.Part)
	case slot.Part == cfa.Len && ssaquery.IsRegexp(t.typ):
		return l.groups(t, at)
	}
	return linear.Invalid()
}

func (in *instantiation) require(instr *ssa.Call) {
	for i := range in.contract.Requires {
		r := &in.contract.Requires[i]
		if cond := r.Cond.Map(in.slot); cond.Expr.Valid() {
			c := in.l.check(cfa.Precondition, instr, cond)
			in.l.Sites[c.ID].Requirement, in.l.Sites[c.ID].Callee = r, in.contract
			in.l.arguments[c] = in.slot
		}
	}
}

func (in *instantiation) ensure() {
	c, op := in.contract, in.op
	if c.NoReturn {
		op.Ensures = []linear.Clause{{Then: linear.False()}}
	}
	clauses := c.Ensures
	if c.EnsuresGiven != nil && decided(c.Given.Map(in.slot)) == linear.Always {
		clauses = slices.Concat(clauses, c.EnsuresGiven)
	}
	for _, clause := range clauses {
		if !in.concernsUsedResult(&clause) {
			continue
		}
		when := clause.When.Map(in.slot)
		switch decided(when) {
		case linear.Never:
			continue
		case linear.Always:
			when = linear.Cond{}
		}
		if clause = (linear.Clause{When: when, Then: clause.Then.Map(in.slot)}); clause.Valid() && decided(clause.Then) != linear.Always {
			op.Ensures = append(op.Ensures, clause)
		}
	}
	for _, o := range c.Outcomes {
		mapped := o
		mapped.Conds = nil
		for _, cond := range o.Conds {
			mapped.Conds = append(mapped.Conds, cond.Map(in.slot))
		}
		if !slices.ContainsFunc(mapped.Conds, func(c linear.Cond) bool { return !c.Expr.Valid() || decided(c) == linear.Never }) {
			op.Outcomes = append(op.Outcomes, mapped)
		}
	}
	if c.WantsArgs {
		op.Args = make([]linear.Expr, len(c.Slots))
		for i, slot := range c.Slots {
			if op.Args[i] = linear.Invalid(); !slot.Result {
				op.Args[i] = in.slot(linear.Var(i))
			}
		}
	}
}

// concernsUsedResult reports whether a clause can matter: one about results that the caller drops cannot.
func (in *instantiation) concernsUsedResult(clause *linear.Clause) bool {
	return isUsed(in.call.value) ||
		!slices.ContainsFunc(slices.Concat(clause.When.Expr.Terms(), clause.Then.Expr.Terms()), func(t linear.Term) bool { return in.contract.Slots[t.Var].Result })
}

func isUsed(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(ref ssa.Instruction) bool {
		_, debug := ref.(*ssa.DebugRef)
		return !debug
	})
}

func decided(c linear.Cond) linear.Truth {
	if !c.Expr.IsConst() {
		return linear.Maybe
	}
	return c.Rel.Decide(interval.Point(c.Expr.Const))
}

func (l *lowerer) addResult(op *cfa.Call, t *term, p cfa.Part) linear.Expr {
	v := l.newVar(t, p, cfa.Result)
	op.Results = append(op.Results, v)
	return linear.Of(v)
}

// partOfCall returns a part of the only result of a call.
func (l *lowerer) partOfCall(t *term, p cfa.Part) linear.Expr {
	call := t.value.(*ssa.Call)
	op := l.call(call)
	if e, ok := t.lookup(p); ok {
		return e
	}
	e := l.addResult(op, t, p)
	if p == cfa.Cap {
		l.assume(t.at, linear.Le(l.part(t, cfa.Len), e))
	}
	return e
}

// resultPart returns a part of one member of a tuple.
func (l *lowerer) resultPart(t *term, p cfa.Part) linear.Expr {
	switch tuple := t.base.value.(type) {
	case *ssa.Call:
		if op := l.call(tuple); op != nil {
			if e, ok := t.lookup(p); ok {
				return e
			}
			return l.addResult(op, t, p)
		}
	case *ssa.Next:
		if tuple.IsString {
			l.nextRune(t.base, tuple)
			e, _ := t.lookup(p)
			return e
		}
	case *ssa.Lookup:
		e := l.havoc(t, p, cfa.Element)
		if t.field == 0 && p <= cfa.Len {
			found := l.part(l.derive(t.base, result, step{field: 1}, types.Typ[types.Bool]), cfa.Value)
			l.emit(t.at, &cfa.Call{Name: "lookup", Pos: tuple.Pos(), Library: true, Ensures: []linear.Clause{
				{When: linear.Le(found, linear.Expr{}), Then: linear.Eq(e, linear.Expr{})},
			}})
		}
		return e
	}
	return l.havoc(t, p, cfa.Opaque)
}

// nextRune lowers one step of a range over a string.
func (l *lowerer) nextRune(tuple *term, next *ssa.Next) {
	s := next.Iter.(*ssa.Range).X
	op := &cfa.Call{Name: cfa.RangeStep, Pos: next.Iter.Pos(), Library: true}
	l.inspected[op] = []ssa.Value{s}
	member := func(i int, kind types.BasicKind) linear.Expr {
		t := l.derive(tuple, result, step{field: i}, types.Typ[kind])
		t.typ = types.Typ[kind]
		return t.record(cfa.Value, l.addResult(op, t, cfa.Value))
	}
	more, index, r := linear.Le(linear.Int(1), member(0, types.Bool)), member(1, types.Int), member(2, types.Rune)
	length := l.extent(tuple, s, cfa.Len)
	op.Ensures = []linear.Clause{
		{Then: nonNegative(index)}, {When: more, Then: linear.Lt(index, length)},
		{Then: nonNegative(r)}, {Then: linear.Le(r, linear.Int(unicode.MaxRune))},
	}
	op.Outcomes = []cfa.Outcome{
		{Conds: []linear.Cond{more, linear.Eq(index, length.Plus(-1))}, When: "the loop reaches the last byte", Gives: "its index"},
		{Conds: []linear.Cond{more, linear.Eq(index, linear.Expr{})}, When: "the loop starts", Gives: "0"},
	}
	l.emit(tuple.at, op)
}

func (l *lowerer) contractOf(call *ssa.CallCommon) *contract.Contract {
	return l.pkg.contractOf(call, l.Portable != nil)
}
