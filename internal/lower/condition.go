package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// condition returns what it means for the boolean v to be true.
func (l *lowerer) condition(v ssa.Value) linear.Cond {
	switch v := l.term(v).computedBy().(type) {
	case *ssa.BinOp:
		if c, ok := l.comparison(v); ok {
			return c
		}
	case *ssa.UnOp:
		if v.Op == token.NOT {
			return l.condition(v.X).Not()
		}
	}
	return linear.Le(linear.Int(1), l.value(v))
}

// computedBy returns the SSA value that computes t, or nil.
func (t *term) computedBy() ssa.Value {
	if t.kind != computed {
		return nil
	}
	return t.value
}

// comparison returns the condition that v tests, if that is linear.
func (l *lowerer) comparison(v *ssa.BinOp) (c linear.Cond, ok bool) {
	var x, y linear.Expr
	equality := v.Op == token.EQL || v.Op == token.NEQ
	switch form := l.sizes.shape(v.X.Type()).form; {
	case form == integer || form == boolean:
		x, y = l.value(v.X), l.value(v.Y)
	case !equality:
		return c, false
	case form == text:
		other, literal := l.textOperands(v)
		if other == nil || literal != "" {
			return c, false
		}
		x = l.partOf(other, cfa.Len)
	default:
		other := l.comparedWithNil(v)
		if other == nil {
			return c, false
		}
		x = l.partOf(other, cfa.NonNil)
	}
	switch v.Op {
	case token.EQL:
		c = linear.Eq(x, y)
	case token.NEQ:
		c = linear.Ne(x, y)
	case token.LSS:
		c = linear.Lt(x, y)
	case token.LEQ:
		c = linear.Le(x, y)
	case token.GTR:
		c = linear.Lt(y, x)
	case token.GEQ:
		c = linear.Le(y, x)
	}
	return c, c.Expr.Valid()
}

func (l *lowerer) constantText(v ssa.Value) (string, bool) {
	return l.literalOf(l.term(v))
}

func (l *lowerer) literalOf(t *term) (string, bool) {
	if c, ok := t.computedBy().(*ssa.Const); ok && c.Value.Kind() == constant.String {
		return constant.StringVal(c.Value), true
	}
	if conversion, ok := t.computedBy().(*ssa.Convert); ok && unitOf(t.typ) == bytes && ssaquery.HasOneUse(conversion) {
		if l.sizes.shape(conversion.X.Type()).form == text {
			return l.constantText(conversion.X)
		}
	}
	return "", t.kind == zero && l.shapeOf(t).form == text
}

// textOperands returns the operands of a comparison with a constant string, or nil.
func (l *lowerer) textOperands(v *ssa.BinOp) (other ssa.Value, literal string) {
	if literal, ok := l.constantText(v.Y); ok {
		return v.X, literal
	}
	if literal, ok := l.constantText(v.X); ok {
		return v.Y, literal
	}
	return nil, ""
}

// comparedWithNil returns the operand that v compares with nil, or nil.
func (l *lowerer) comparedWithNil(v *ssa.BinOp) ssa.Value {
	for _, pair := range [...][2]ssa.Value{{v.X, v.Y}, {v.Y, v.X}} {
		form := l.sizes.shape(pair[0].Type()).form
		if c, ok := pair[1].(*ssa.Const); ok && c.Value == nil && (form == nilable || form == slice) {
			return pair[0]
		}
	}
	return nil
}

// comparisonFlag returns the result of a comparison as 0 or 1.
func (l *lowerer) comparisonFlag(t *term, v *ssa.BinOp) linear.Expr {
	if c, ok := l.comparison(v); ok {
		flag := l.newVar(t, cfa.Value, cfa.Computed)
		l.emit(t.at, &cfa.Test{Dst: flag, Cond: c})
		return linear.Of(flag)
	}
	if v.Op != token.EQL && v.Op != token.NEQ || l.sizes.shape(v.X.Type()).form != text {
		return l.havoc(t, cfa.Value, cfa.Opaque)
	}
	var equal linear.Expr
	if other, literal := l.textOperands(v); other != nil {
		equal = l.match(t, other, literal, cfa.Whole, v.Pos())
	} else {
		flag := l.newVar(t, cfa.Value, cfa.Opaque)
		equal = linear.Of(flag)
		op := &cfa.Call{
			Name: "==", Pos: v.Pos(), Results: []linear.Var{flag}, Library: true,
			Ensures: []linear.Clause{{When: linear.Le(linear.Int(1), equal), Then: linear.Eq(l.partOf(v.X, cfa.Len), l.partOf(v.Y, cfa.Len))}},
		}
		l.inspected[op] = []ssa.Value{v.X, v.Y}
		l.emit(t.at, op)
	}
	if v.Op == token.NEQ {
		return linear.Int(1).Sub(equal)
	}
	return equal
}

// match returns whether the string or byte slice s has a constant text at the given place.
func (l *lowerer) match(t *term, s ssa.Value, literal string, place cfa.Place, pos token.Pos) linear.Expr {
	op := &cfa.Match{Len: l.partOf(s, cfa.Len), Text: literal, Place: place, Pos: pos}
	if l.Contents {
		op.Table, op.Address = l.tableOf(l.term(s), t.at), l.partOf(s, cfa.Address)
	}
	op.Dst = l.newVar(t, cfa.Value, cfa.Computed)
	l.inspected[op] = []ssa.Value{s}
	l.emit(t.at, op)
	if pos.IsValid() {
		l.sightLiteral(l.term(s), t.at, isSet(linear.Of(op.Dst)), literal)
	}
	return linear.Of(op.Dst)
}

// branch lowers the guards of the two edges that leave b.
func (l *lowerer) branch(b *block, instr *ssa.If) {
	c := l.condition(instr.Cond)
	pos, implicit := l.guardPosition(instr)
	for i, cond := range [...]linear.Cond{c, c.Not()} {
		b.guards[i] = []cfa.Op{&cfa.Assume{Cond: cond, Guard: pos, Implicit: implicit}}
	}
	l.markBranch(b, instr.Cond)
	b.decided = l.decide(b, instr)
	test, ok := instr.Cond.(*ssa.BinOp)
	if !ok || l.sizes.shape(test.X.Type()).form != slice {
		return
	}
	if s := l.comparedWithNil(test); s != nil {
		isNil, length := 0, l.partOf(s, cfa.Len)
		if test.Op == token.NEQ {
			isNil = 1
		}
		b.guards[isNil] = append(b.guards[isNil], &cfa.Assume{Cond: linear.Le(length, linear.Expr{}), Guard: pos})
		// This one excludes nothing, which is the point: the test lets an empty slice through.
		b.guards[1-isNil] = append(b.guards[1-isNil], &cfa.Assume{Cond: linear.Le(linear.Expr{}, length), Guard: pos})
	}
}

// conditionSyntax returns the user's expression that instr tests, or nil.
func (l *lowerer) conditionSyntax(instr *ssa.If) ast.Expr {
	instrs := instr.Block().Instrs
	if len(instrs) >= 2 {
		if ref, ok := instrs[len(instrs)-2].(*ssa.DebugRef); ok && ref.X == instr.Cond {
			return ref.Expr
		}
	}
	if test, ok := instr.Cond.(*ssa.BinOp); ok {
		return l.pkg.cases[test.Pos()].expr
	}
	return nil
}

func (l *lowerer) guardPosition(instr *ssa.If) (pos token.Pos, implicit bool) {
	if e := l.conditionSyntax(instr); e != nil {
		return e.Pos(), false
	}
	// A range loop has no position, but what its body does first has.
	body := instr.Block().Succs[0].Instrs
	if i := slices.IndexFunc(body, func(instr ssa.Instruction) bool {
		_, debug := instr.(*ssa.DebugRef)
		return debug
	}); i >= 0 {
		return body[i].Pos(), true
	}
	return l.SSA.Pos(), true
}

// Operands returns what a branch compares, if that is two integers, and otherwise zeros.
func (f *Function) Operands(b Branch) (x, y linear.Expr) {
	// The branch has lowered both already, so this adds nothing to the automaton.
	if test, ok := b.If.Cond.(*ssa.BinOp); ok && f.lowerer.sizes.shape(test.X.Type()).form == integer {
		return f.lowerer.value(test.X), f.lowerer.value(test.Y)
	}
	return x, y
}
