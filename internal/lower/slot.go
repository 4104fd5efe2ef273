package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// These limit the variables that a summary relates, and how far from an argument they lie.
const (
	maxSlots = 14
	maxPath  = 6
)

// offer makes v, the given slot of t, part of the interface if a caller can find t.
func (l *lowerer) offer(t *term, aspect contract.Slot, v linear.Var) {
	if slot, ok := l.slotOf(t); ok && len(l.Slots)-l.leftBehind < maxSlots {
		slot.Part, slot.Measure = aspect.Part, aspect.Measure
		l.Slots, l.Interface = append(l.Slots, slot), append(l.Interface, v)
	}
}

// slotOf returns how a caller finds t, if t is a parameter, or was read on entry from one or from a captured variable.
func (l *lowerer) slotOf(t *term) (slot contract.Slot, ok bool) {
	if t.at != prologue || t.kind != unknown || t.index != nil {
		return slot, false
	}
	if t.base == nil {
		i := slices.IndexFunc(l.SSA.Params, func(param *ssa.Parameter) bool { return l.terms[param] == t })
		return contract.Slot{Index: i}, i >= 0
	}
	if t.isLoad() {
		return l.slotAt(t.base)
	}
	slot, ok = l.slotOf(t.base)
	slot.Path += string([]byte{byte(t.field)})
	return slot, ok && t.field < contract.Deref && len(slot.Path) <= maxPath
}

// slotAt returns how a caller finds what addr points to.
func (l *lowerer) slotAt(addr *term) (slot contract.Slot, ok bool) {
	root, path, ok := pathTo(addr)
	found := true
	if captured, isCaptured := root.computedBy().(*ssa.FreeVar); isCaptured {
		slot = contract.Slot{Captured: true, Index: slices.Index(l.SSA.FreeVars, captured)}
	} else {
		slot, found = l.slotOf(root)
	}
	slot.Path += path
	return slot, ok && found && len(slot.Path) <= maxPath
}

// pathTo returns the pointer from which addr was formed and, if only fields lie between, the path from it to what addr points to.
func pathTo(addr *term) (root *term, path string, ok bool) {
	for root, ok = addr, true; root.kind == address; root = root.base {
		path = string([]byte{byte(root.field)}) + path
		ok = ok && root.index == nil && root.field < contract.Deref
	}
	return root, string([]byte{contract.Deref}) + path, ok
}

// follow returns the value that a path leads to from t, which may be nil, just before a point.
// It returns nil if there is none, and shows visit, which may be nil, each field on the way.
func (l *lowerer) follow(t *term, path string, at point, visit func(holder, int)) *term {
	for i := 0; i < len(path) && t != nil; i++ {
		typ := t.typ
		if path[i] == contract.Deref {
			if t.kind != address {
				typ = typeset.Elem(typ)
			}
			if typ == nil || l.shapeOf(t).form != nilable {
				return nil
			}
			t = l.load(t, typ, at)
			continue
		}
		s, ok := typeset.Core(typ).(*types.Struct)
		if !ok || int(path[i]) >= s.NumFields() || t.kind == address {
			return nil
		}
		if visit != nil {
			visit(holder{t, s}, int(path[i]))
		}
		t = l.member(t, step{field: int(path[i])}, s.Field(int(path[i])).Type())
	}
	return t
}

// input returns what slot names of an argument, which may be nil, as it is just before a point.
func (l *lowerer) input(argument *term, slot contract.Slot, at point) linear.Expr {
	return l.aspect(l.follow(argument, slot.Path, at, nil), slot, at)
}

// aspect returns the part or measure of t, which may be nil, that slot names.
func (l *lowerer) aspect(t *term, slot contract.Slot, at point) linear.Expr {
	if t == nil {
		return linear.Invalid()
	}
	if boxed, ok := t.computedBy().(*ssa.MakeInterface); ok && slot.Part == cfa.Len {
		t = l.term(boxed.X)
	}
	switch {
	case slot.Measure.Kind != 0:
		return l.measureOf(t, slot.Measure, at)
	case slot.Shortest:
		if pattern := l.patternOf(t); pattern != nil {
			return linear.Int(pattern.Shortest())
		}
	case l.has(t, slot.Part):
		return l.part(t, slot.Part)
	case slot.Part == cfa.Len && ssaquery.IsRegexp(t.typ):
		return l.groups(t, at)
	}
	return linear.Invalid()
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

// argument returns the argument or captured variable of a call from which slot starts, or nil if the call does not show it.
func (l *lowerer) argument(call *ssa.CallCommon, slot contract.Slot) *term {
	switch {
	case slot.Captured:
		if closure, ok := call.Value.(*ssa.MakeClosure); ok && !call.IsInvoke() && slot.Index < len(closure.Bindings) {
			return l.term(closure.Bindings[slot.Index])
		}
	case !call.IsInvoke():
		return l.term(call.Args[slot.Index])
	case slot.Index > 0:
		return l.term(call.Args[slot.Index-1])
	case l.pkg.Targets.ReceiverOf(call) != nil:
		return l.term(l.pkg.Targets.ReceiverOf(call))
	}
	return nil
}

// Inputs returns the slots that have their values before the function starts.
func (f *Function) Inputs() []contract.Slot {
	return slices.DeleteFunc(slices.Clone(f.Slots), func(s contract.Slot) bool { return !s.IsInput() })
}

// VariableOf returns the variable that stands for a slot, or an invalid expression.
func (f *Function) VariableOf(slot contract.Slot) linear.Expr {
	if i := slices.Index(f.Slots, slot); i >= 0 {
		return linear.Of(f.Interface[i])
	}
	return linear.Invalid()
}
