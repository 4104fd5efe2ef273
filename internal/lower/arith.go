package lower

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A computation identifies an operation by its operands, so that a repeated one can share its result.
type computation struct {
	op     cfa.Operator
	x, y   linear.Expr
	result cfa.Variable
	wrap   bool
}

type occurrence struct {
	at  point
	dst linear.Var
}

// compute returns a variable that holds the result of op as the given part of t.
func (l *lowerer) compute(t *term, p cfa.Part, op cfa.Assign) linear.Expr {
	key := computation{op.Op, op.X, op.Y, l.sizes.variable(l.shapeOf(t), p), op.Wrap}
	earlier := l.available[key]
	const recent = 4
	for _, o := range earlier[max(0, len(earlier)-recent):] {
		if l.dominates(o.at, t.at) {
			return linear.Of(o.dst)
		}
	}
	op.Dst = l.newVar(t, p, cfa.Computed)
	if op.Wrap && l.Watch != nil && l.Watch(t.value) {
		op.Watch = l.newCheck(cfa.Overflow, t.value.(ssa.Instruction), t.value.Pos())
	}
	l.emit(t.at, &op)
	l.available[key] = append(earlier, occurrence{t.at, op.Dst})
	return linear.Of(op.Dst)
}

// wrapped returns x op y wrapped to the type of t. It needs no variable for
// a constant, or for a shifted variable that the declared ranges keep from wrapping.
func (l *lowerer) wrapped(t *term, op cfa.Operator, x, y linear.Expr) linear.Expr {
	machine := l.shapeOf(t).machine
	if machine.Bits == 0 || !x.Valid() || !y.Valid() {
		return l.havoc(t, cfa.Value, cfa.Opaque)
	}
	exact := op.Range(x.Range(l.RangeOf), y.Range(l.RangeOf))
	wraps := !exact.Leq(interval.OfType(machine))
	if x.IsConst() && y.IsConst() && !(wraps && l.Watch != nil && l.Watch(t.value)) {
		if n, ok := op.Wrapped(x.Const, y.Const, machine); ok {
			return linear.Const(n)
		}
	}
	if _, shifted := x.Shifted(); op == cfa.Copy && shifted && !wraps {
		return x
	}
	e := l.compute(t, cfa.Value, cfa.Assign{Op: op, X: x, Y: y, Wrap: wraps})
	if v := &l.Vars[e.Terms()[0].Var]; !wraps && !exact.IsBottom() {
		v.Range = v.Range.Meet(exact)
	}
	return e
}

var operators = [...]cfa.Operator{
	token.MUL: cfa.Mul, token.QUO: cfa.Quo, token.REM: cfa.Rem,
	token.AND: cfa.And, token.OR: cfa.Or, token.XOR: cfa.Xor, token.AND_NOT: cfa.AndNot,
	token.SHL: cfa.Shl, token.SHR: cfa.Shr,
}

func (l *lowerer) binary(t *term, v *ssa.BinOp) linear.Expr {
	if l.sizes.shape(v.Y.Type()).form != integer {
		return l.havoc(t, cfa.Value, cfa.Opaque)
	}
	x, y := l.value(v.X), l.value(v.Y)
	if (v.Op == token.MUL || v.Op == token.AND || v.Op == token.OR) && x.IsConst() {
		x, y = y, x
	}
	k, small := y.Const.Int64()
	small = small && y.IsConst()
	sum := linear.Invalid()
	switch {
	case v.Op == token.ADD:
		sum = x.Add(y)
	case v.Op == token.SUB:
		sum = x.Sub(y)
	case v.Op == token.MUL && small:
		sum = x.Scale(k)
	case v.Op == token.SHL && small && 0 <= k && k < 31:
		sum = x.Scale(1 << k)
	}
	if sum.Valid() || v.Op == token.ADD || v.Op == token.SUB {
		return l.wrapped(t, cfa.Copy, sum, linear.Expr{})
	}
	return l.wrapped(t, operators[v.Op], x, y)
}

func (l *lowerer) unary(t *term, v *ssa.UnOp) linear.Expr {
	switch machine := l.shapeOf(t).machine; {
	case v.Op == token.NOT:
		return l.named(t, cfa.Value, linear.Int(1).Sub(l.value(v.X)))
	case v.Op == token.SUB:
		return l.wrapped(t, cfa.Copy, l.value(v.X).Neg(), linear.Expr{})
	case v.Op == token.XOR && machine.Bits != 0:
		return l.wrapped(t, cfa.Copy, linear.Const(machine.Wrap(num.Of(-1))).Sub(l.value(v.X)), linear.Expr{})
	}
	return l.havoc(t, cfa.Value, cfa.Opaque)
}

// extreme lowers min or max.
func (l *lowerer) extreme(t *term, op cfa.Operator, args []ssa.Value) linear.Expr {
	e := l.value(args[0])
	for _, arg := range args[1:] {
		e = l.wrapped(t, op, e, l.value(arg))
	}
	return e
}
