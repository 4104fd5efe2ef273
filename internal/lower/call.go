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
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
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
	if c.Library && doubtsCount(instr) {
		c = l.pkg.unknown
	}
	op := &cfa.Call{Name: ssaquery.CalleeName(common), Pos: instr.Pos(), Library: c.Library, Halts: l.pkg.Halts(common)}
	if c.Needle > 0 {
		needle := l.needle(common.Args[c.Needle-1])
		if c.Affix != cfa.Whole && needle != "" {
			l.calls[instr] = nil
			t.record(cfa.Value, l.match(t, common.Args[0], needle, c.Affix, instr.Pos()))
			return nil
		}
		l.needles[op] = needle
	} else if c.Mark != "" {
		l.needles[op] = c.Mark
	}
	l.calls[instr], l.Calls[op] = op, instr

	// The results exist before the operation is placed, so what is assumed of them waits until it is.
	inst := &instantiation{l: l, contract: c, call: t, common: common, op: op, exprs: make([]*linear.Expr, len(c.Slots))}
	inst.require(instr)
	if l.Obstacles && c.Count > 0 {
		l.check(cfa.Panic, instr, linear.Le(l.value(common.Args[c.Count-1]), linear.Int(modestCount)))
	}
	l.enterTargets(inst)
	inst.ensure()
	l.emit(t.at, op)
	inst.sightCall()
	if inst.unstated = slices.Clone(c.Leaves); c.Leaves != nil {
		l.leaving = append(l.leaving, inst)
	}
	if c.Each != nil {
		l.makers[instr] = inst
	}
	if c.Locates && isUsed(instr) {
		found := landmark{literal: l.wholeNeedle(common.Args[c.Needle-1]), position: l.value(instr), since: t.at, searched: true}
		l.mark(l.term(common.Args[0]), t.at, found)
	}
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
	common   *ssa.CallCommon
	op       *cfa.Call
	exprs    []*linear.Expr // of the slots, once they are needed
	// capacities lists the results whose capacity the contract mentions.
	capacities []*term
	// unstated lists the clauses about memory that has not been read yet.
	unstated []linear.Clause
}

func (in *instantiation) slot(v linear.Var) linear.Expr {
	if in.exprs[v] == nil {
		e := in.resolve(in.contract.Slots[v])
		in.exprs[v] = &e
	}
	return *in.exprs[v]
}

// start returns the argument or result from which a slot starts, or nil.
func (in *instantiation) start(slot contract.Slot) *term {
	if !slot.Result {
		return in.l.argument(in.common, slot)
	}
	if results := in.common.Signature().Results(); results.Len() > 1 {
		return in.l.derive(in.call, result, step{field: slot.Index}, results.At(slot.Index).Type())
	}
	return in.call
}

func (in *instantiation) resolve(slot contract.Slot) linear.Expr {
	l, at := in.l, in.call.at
	if slot.State != "" {
		return l.libraryState(slot.State, at)
	}
	t := in.start(slot)
	slot.Measure = l.measureAt(in.common, in.contract, slot.Measure)
	switch {
	case slot.After:
		return l.input(t, slot, at+1)
	case !slot.Result:
		return l.aspect(l.follow(t, slot.Path, at, func(h holder, field int) { l.assumeOfField(h, field, at) }), slot, at)
	case slot.Measure.Kind != 0:
		if !l.canMeasure(t) || l.shapeOf(t).form != text {
			return linear.Invalid()
		}
		taken := l.measured(t, slot.Measure, at)
		v := l.newMeasureVar(taken, cfa.Result)
		in.op.Results = append(in.op.Results, v)
		return taken.record(cfa.Value, linear.Of(v))
	case !l.has(t, slot.Part):
		return linear.Invalid()
	}
	if e, ok := t.lookup(slot.Part); ok {
		return e
	}
	if slot.Part == cfa.Cap {
		in.capacities = append(in.capacities, t)
	}
	return t.record(slot.Part, l.addResult(in.op, t, slot.Part))
}

// libraryState returns a number that the library keeps for itself, as it is just before a point. It changes with the variable of that name.
func (l *lowerer) libraryState(name string, at point) linear.Expr {
	if l.Customary {
		at = prologue
	}
	q := mapQuery{contents: l.contentsOf(effect.ThreatsByName(effect.Global(name)), at), constant: name}
	if l.answers[q] == nil {
		l.answers[q] = &term{kind: unknown, source: cfa.Result, at: q.contents.at, typ: types.Typ[types.Int]}
	}
	return l.part(l.answers[q], cfa.Value)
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
		if in.concernsUsedResult(&clause) {
			op.Ensures = in.appendClause(op.Ensures, clause)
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
}

// appendClause adds a clause of the contract in the caller's variables, unless it says nothing there.
func (in *instantiation) appendClause(clauses []linear.Clause, clause linear.Clause) []linear.Clause {
	when := clause.When.Map(in.slot)
	switch decided(when) {
	case linear.Never:
		return clauses
	case linear.Always:
		when = linear.Cond{}
	}
	if clause = (linear.Clause{When: when, Then: clause.Then.Map(in.slot)}); !clause.Valid() || decided(clause.Then) == linear.Always {
		return clauses
	}
	return append(clauses, clause)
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
	if _, printed := l.formatOf(call.Common()); printed > 0 && p == cfa.Len {
		op.Ensures = append(op.Ensures, linear.Clause{Then: linear.Le(linear.Int(printed), e)})
	}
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
	if l.countsRunes(next) {
		op.Ensures = append(op.Ensures, linear.Clause{When: more, Then: linear.Lt(l.stepsBefore(next), length)})
	}
	l.emit(tuple.at, op)
}

// countsRunes reports whether a range over a string carries an integer round its loop, which may be a count of its steps.
func (l *lowerer) countsRunes(next *ssa.Next) bool {
	return !l.irreducible && l.extend == nil && slices.ContainsFunc(next.Block().Instrs, func(instr ssa.Instruction) bool {
		phi, ok := instr.(*ssa.Phi)
		return ok && l.IsInteger(phi) && feedsBound(phi, 1)
	})
}

func (l *lowerer) contractOf(call *ssa.CallCommon) *contract.Contract {
	return l.pkg.contractOf(call, l.Portable != nil)
}
