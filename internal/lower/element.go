package lower

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// noteElementLoad keeps a load of an element until it is known whether the function looks at its value or length.
func (l *lowerer) noteElementLoad(load *ssa.UnOp) {
	if _, isElement := load.X.(*ssa.IndexAddr); isElement && load.Op == token.MUL && l.Portable == nil && l.extend == nil {
		l.elementLoads = append(l.elementLoads, load)
	}
}

// describeElements states what is known of the elements that are loaded. That may make others matter.
func (l *lowerer) describeElements() {
	for waiting := -1; waiting != len(l.elementLoads); {
		waiting = len(l.elementLoads)
		l.completePhis()
		l.elementLoads = slices.DeleteFunc(l.elementLoads, l.describeElement)
	}
}

func (l *lowerer) describeElement(load *ssa.UnOp) (done bool) {
	t := l.terms[load]
	if t == nil {
		return false
	}
	p := cfa.Len
	if l.shapeOf(t).form == integer {
		p = cfa.Value
	}
	found, read := t.lookup(p)
	// What was stored there is known better, and the time of a load that a call may overtake not at all.
	if !read || !t.isLoad() || t.base != l.term(load.X) {
		return read
	}
	element, at := load.X.(*ssa.IndexAddr), l.place(load)
	if p == cfa.Len || feedsBound(load, boundReach) {
		l.boundByFamily(element, found, p, at)
		l.orderEntries(element, found, at)
	}
	if in, depth := l.makerOf(element.X, at); in != nil {
		in.describe(element, t, depth, at)
	}
	return true
}

// makerOf returns the library call whose result holds the elements of a list, and how deep, if nothing has changed them before a point.
func (l *lowerer) makerOf(list ssa.Value, at point) (maker *instantiation, depth int) {
	var threats []effect.Set
	for {
		threats = append(threats, elementThreats(l.term(list)))
		for rest, ok := list.(*ssa.Slice); ok && rest.High == nil; rest, ok = list.(*ssa.Slice) {
			list = rest.X
		}
		if maker = l.makers[list]; maker != nil {
			break
		}
		load, isLoad := list.(*ssa.UnOp)
		if !isLoad || len(threats) == 2 {
			return nil, 0
		}
		row, isRow := load.X.(*ssa.IndexAddr)
		if !isRow {
			return nil, 0
		}
		list = row.X
	}
	mayDiffer := func(threats effect.Set) bool {
		return l.contentsOf(threats, maker.call.at+1) != l.contentsOf(threats, at)
	}
	if !escape.ElementsOnlyRead(list, len(threats)) && slices.ContainsFunc(threats, mayDiffer) {
		return nil, 0
	}
	return maker, len(threats)
}

// describe states what the contract says of t, which is at element and lies at the given depth in the result.
func (in *instantiation) describe(element *ssa.IndexAddr, t *term, depth int, at point) {
	l := in.l
	for _, clause := range in.contract.Each {
		l.stateFact(at, clause.Map(func(v linear.Var) linear.Expr {
			switch slot := in.contract.Slots[v]; slot.Depth {
			case 0:
				return in.slot(v)
			case depth:
				return l.aspect(t, slot, at)
			}
			return linear.Invalid()
		}))
	}
	index, fixed := l.constantIndex(l.term(element.Index))
	if _, shifted := element.X.(*ssa.Slice); !in.contract.Spans || !fixed || shifted || l.shapeOf(t).form != integer {
		return
	}
	if index.Less(num.Of(2)) {
		l.stateFact(at, linear.Clause{Then: nonNegative(l.part(t, cfa.Value))})
	}
	if index.Low()%2 == 1 {
		before := l.term(ssa.NewConst(constant.MakeUint64(index.Low()-1), types.Typ[types.Int]))
		start := l.load(l.addressOf(l.term(element.X), step{index: before}, t.typ), t.typ, at)
		l.stateFact(at, linear.Clause{Then: linear.Le(l.part(start, cfa.Value), l.part(t, cfa.Value))})
	}
}

// boundReach is the number of steps over which an integer is followed to a check.
const boundReach = 3

// feedsBound reports whether an index, a bound or a divisor is computed from v in a few steps.
func feedsBound(v ssa.Value, steps int) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.MakeSlice:
			return true
		case *ssa.BinOp:
			divides := (user.Op == token.QUO || user.Op == token.REM) && user.Y == v
			return divides || steps > 0 && feedsBound(user, steps-1)
		case *ssa.Convert, *ssa.Phi:
			return steps > 0 && feedsBound(user.(ssa.Value), steps-1)
		}
		return false
	})
}
