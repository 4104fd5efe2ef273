package lower

import (
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// computedPart lowers one part of an SSA value.
func (l *lowerer) computedPart(t *term, p cfa.Part) linear.Expr {
	if call, ok := t.value.(*ssa.Call); ok {
		if _, builtin := call.Call.Value.(*ssa.Builtin); !builtin {
			return l.partOfCall(t, p)
		}
	}
	var e linear.Expr
	var ok bool
	switch p {
	case cfa.Value:
		e, ok = l.scalar(t)
	case cfa.NonNil:
		e, ok = l.nonNil(t)
	default:
		e, ok = l.sequencePart(t, p)
	}
	if ok {
		return e
	}
	e = l.havoc(t, p, cfa.Opaque)
	if p == cfa.Cap {
		l.assume(t.at, linear.Le(l.part(t, cfa.Len), e))
	}
	return e
}

func (l *lowerer) scalar(t *term) (e linear.Expr, ok bool) {
	switch v := t.value.(type) {
	case *ssa.Const:
		n, ok := ssaquery.Integer(v.Value)
		// In a build with another word size, the constant may not fit.
		return linear.Const(n), ok && l.sizes.variable(l.shapeOf(t), cfa.Value).Range.Contains(n)
	case *ssa.BinOp:
		if l.shapeOf(t).form == boolean {
			return l.comparisonFlag(t, v), true
		}
		return l.binary(t, v), true
	case *ssa.UnOp:
		return l.unary(t, v), true
	case *ssa.Convert:
		return l.converted(t, v.X)
	case *ssa.MultiConvert:
		return l.converted(t, v.X)
	case *ssa.ChangeType:
		return l.converted(t, v.X)
	case *ssa.Call:
		return l.builtinValue(t, v)
	}
	return e, false
}

func (l *lowerer) converted(t *term, from ssa.Value) (e linear.Expr, ok bool) {
	if l.sizes.shape(from.Type()).form != integer || l.shapeOf(t).form != integer {
		return e, false
	}
	return l.wrapped(t, cfa.Copy, l.value(from), linear.Expr{}), true
}

func (l *lowerer) builtinValue(t *term, call *ssa.Call) (e linear.Expr, ok bool) {
	switch args := call.Call.Args; call.Call.Value.Name() {
	case "len":
		return l.extent(t, args[0], cfa.Len), true
	case "cap":
		return l.extent(t, args[0], cfa.Cap), true
	case "copy":
		return l.wrapped(t, cfa.Min, l.extent(t, args[0], cfa.Len), l.extent(t, args[1], cfa.Len)), true
	case "min":
		return l.extreme(t, cfa.Min, args), true
	case "max":
		return l.extreme(t, cfa.Max, args), true
	}
	return e, false
}

// extent returns the length or capacity of x, of any type, for use in the term t.
func (l *lowerer) extent(t *term, x ssa.Value, p cfa.Part) linear.Expr {
	if form := l.sizes.shape(x.Type()).form; form == text || form == slice {
		return l.partOf(x, p)
	}
	if array := typeset.Array(x.Type()); array != nil {
		return l.arrayLen(x, array)
	}
	if isMap(x.Type()) {
		length := l.ask(asksLength, x, nil, types.Typ[types.Int], t.value.(ssa.Instruction))
		if length.value == nil {
			length.value = t.value
		}
		return l.part(length, cfa.Value)
	}
	return l.anyOf(t, l.arrayLengths(x.Type()))
}

// anyCount returns an unknown number from 0 to limit, for use in the term t.
func (l *lowerer) anyCount(t *term, limit num.Int) linear.Expr {
	return l.anyOf(t, interval.New(num.Int{}, limit))
}

// anyOf returns an unknown int within bounds, for use in the term t.
func (l *lowerer) anyOf(t *term, bounds interval.Interval) linear.Expr {
	if bounds.IsPoint() {
		return linear.Const(bounds.Lo())
	}
	return l.havocWithin(&term{kind: unknown, at: t.at, typ: types.Typ[types.Int], value: t.value}, cfa.Value, cfa.Opaque, bounds)
}

// arrayLengths returns the lengths that values of a type can have. Only arrays have bounds of their own.
func (l *lowerer) arrayLengths(t types.Type) interval.Interval {
	lengths := interval.Bottom()
	for _, member := range typeset.Of(t) {
		array := typeset.Array(member)
		if array == nil || l.Portable != nil {
			return interval.New(num.Int{}, l.sizes.word.Max())
		}
		lengths = lengths.Join(interval.Of(array.Len(), array.Len()))
	}
	if lengths.IsBottom() {
		return interval.New(num.Int{}, l.sizes.word.Max())
	}
	return lengths
}

func (l *lowerer) nonNil(t *term) (e linear.Expr, ok bool) {
	switch v := t.value.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.Function, *ssa.MakeClosure, *ssa.MakeMap, *ssa.MakeChan, *ssa.MakeSlice:
		return linear.Int(1), true
	case *ssa.MakeInterface:
		// A type argument may itself be an interface.
		return linear.Int(1), !types.IsInterface(v.X.Type())
	case *ssa.Slice:
		if typeset.Array(v.X.Type()) != nil {
			return linear.Int(1), true
		}
		return l.partOf(v.X, cfa.NonNil), true
	}
	return e, false
}

// sequencePart lowers the length, capacity or address of a string or slice.
func (l *lowerer) sequencePart(t *term, p cfa.Part) (e linear.Expr, ok bool) {
	switch v := t.value.(type) {
	case *ssa.Const:
		if p == cfa.Len && v.Value.Kind() == constant.String {
			return linear.Int(int64(len(constant.StringVal(v.Value)))), true
		}
	case *ssa.Slice:
		return l.slicePart(t, v, p)
	case *ssa.MakeSlice:
		if p == cfa.Len {
			return l.value(v.Len), true
		} else if p == cfa.Cap {
			return l.value(v.Cap), true
		}
	case *ssa.BinOp:
		if v.Op == token.ADD && p == cfa.Len {
			return l.named(t, p, l.partOf(v.X, p).Add(l.partOf(v.Y, p))), true
		}
	case *ssa.Convert:
		return l.convertedLen(t, v.X, p)
	case *ssa.MultiConvert:
		return l.convertedLen(t, v.X, p)
	case *ssa.ChangeType:
		return l.convertedLen(t, v.X, p)
	case *ssa.Call:
		return l.builtinPart(t, v, p)
	}
	return e, false
}

func (l *lowerer) slicePart(t *term, v *ssa.Slice, p cfa.Part) (e linear.Expr, ok bool) {
	var low linear.Expr
	if v.Low != nil {
		low = l.value(v.Low)
	}
	switch {
	case p == cfa.Address:
		if typeset.Array(v.X.Type()) != nil {
			return e, false
		}
		return l.named(t, p, l.partOf(v.X, p).Add(low)), true
	case p == cfa.Len && v.High != nil:
		e = l.value(v.High)
	case p == cfa.Cap && v.Max != nil:
		e = l.value(v.Max)
	case p == cfa.Cap && typeset.Core(v.X.Type()) == nil:
		return e, false // The operand may be a string, whose slices have no spare capacity.
	default:
		e = l.extent(t, v.X, p)
	}
	return l.named(t, p, e.Sub(low)), true
}

func (l *lowerer) convertedLen(t *term, from ssa.Value, p cfa.Part) (e linear.Expr, ok bool) {
	if p != cfa.Len {
		return e, false
	}
	const maxRuneBytes = 4
	switch source, target := unitOf(from.Type()), unitOf(t.typ); {
	case target == bytes && l.sizes.shape(from.Type()).form == integer:
		return l.havocWithin(t, p, cfa.Opaque, interval.Of(1, maxRuneBytes)), true
	case source == mixed || target == mixed:
		return e, false
	case source == target:
		return l.partOf(from, p), true
	default:
		e = l.havoc(t, p, cfa.Opaque)
		inRunes, inBytes := e, l.partOf(from, p)
		if target == bytes {
			inRunes, inBytes = inBytes, inRunes
		}
		l.assume(t.at, linear.Le(inRunes, inBytes))
		l.assume(t.at, linear.Le(inBytes, inRunes.Scale(maxRuneBytes)))
		return e, true
	}
}

// A unit is what the length of a string or slice counts.
type unit uint8

const (
	mixed unit = iota
	bytes
	runes
	others
)

func unitOf(t types.Type) unit {
	found := mixed
	for i, member := range typeset.Of(t) {
		u := mixed
		if typeset.Is(member, types.IsString) {
			u = bytes
		} else if s, ok := member.(*types.Slice); ok {
			switch elem := typeset.Core(s.Elem()); {
			case elem == nil:
			case types.Identical(elem, types.Typ[types.Byte]):
				u = bytes
			case types.Identical(elem, types.Typ[types.Rune]):
				u = runes
			default:
				u = others
			}
		}
		if i > 0 && u != found {
			return mixed
		}
		found = u
	}
	return found
}

func (l *lowerer) builtinPart(t *term, call *ssa.Call, p cfa.Part) (e linear.Expr, ok bool) {
	switch args := call.Call.Args; call.Call.Value.Name() {
	case "append":
		if p == cfa.Len {
			return l.named(t, p, l.extent(t, args[0], p).Add(l.extent(t, args[1], p))), true
		}
		if p == cfa.Cap {
			e = l.havoc(t, p, cfa.Opaque)
			l.assume(t.at, linear.Le(l.part(t, cfa.Len), e))
			l.assume(t.at, linear.Le(l.extent(t, args[0], p), e))
			return e, true
		}
	case "Slice", "String": // of package unsafe
		if p != cfa.Address && l.sizes.shape(args[1].Type()).form == integer {
			return l.value(args[1]), true
		}
	}
	return e, false
}
