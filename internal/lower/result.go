package lower

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// declareResults gives the interface a variable for each part of a result that callers can use, and returns their number.
func (l *lowerer) declareResults() int {
	results := l.SSA.Signature.Results()
	for i := range results.Len() {
		t := &term{kind: unknown, typ: results.At(i).Type(), step: step{field: i}, source: cfa.Result}
		var parts []cfa.Part
		switch l.shapeOf(t).form {
		case integer, boolean:
			parts = []cfa.Part{cfa.Value}
		case text:
			parts = []cfa.Part{cfa.Len}
		case slice:
			parts = []cfa.Part{cfa.Len, cfa.NonNil}
		case nilable:
			parts = []cfa.Part{cfa.NonNil}
		}
		for _, part := range parts {
			if len(l.Slots) < maxSlots/2 && (part != cfa.NonNil || typeset.Core(t.typ) != nil) {
				l.Slots = append(l.Slots, contract.Slot{Result: true, Index: i, Part: part})
				l.Interface = append(l.Interface, l.newVar(t, part, cfa.Computed))
			}
		}
		if l.shapeOf(t).form != text {
			continue
		}
		for _, m := range l.builtMeasures() {
			if len(l.Slots) < maxSlots/2 {
				l.Slots = append(l.Slots, contract.Slot{Result: true, Index: i, Measure: m})
				l.Interface = append(l.Interface, l.newMeasureVar(l.measured(t, m, prologue), cfa.Computed))
			}
		}
	}
	return len(l.Slots)
}

// returns lists the blocks that end in a return.
func (l *lowerer) returns() (blocks []*block) {
	for _, index := range l.order.Nodes {
		if b := &l.blocks[index]; b.returned() != nil {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

func (b *block) returned() *ssa.Return {
	ret, _ := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
	return ret
}

// leftAt returns the value that a slot's path leads to as b returns, or nil.
func (l *lowerer) leftAt(b *block, slot contract.Slot) *term {
	var from ssa.Value
	switch {
	case slot.Result:
		from = b.returned().Results[slot.Index]
	case slot.Captured:
		from = l.SSA.FreeVars[slot.Index]
	default:
		from = l.SSA.Params[slot.Index]
	}
	return l.follow(l.term(from), slot.Path, b.at(len(b.Instrs)-1), nil)
}

// These limit the memory of which a summary says how the function leaves it, and the returns at which that is looked up.
const (
	maxLeft    = 5
	maxReturns = 32
)

// declareLeft adds to the interface the memory that the function changes and that its arguments or results lead to.
func (l *lowerer) declareLeft() {
	returns := l.returns()
	if l.Portable != nil || len(returns) == 0 || len(returns) > maxReturns {
		return
	}
	for _, slot := range l.changeable(returns) {
		var left []*term
		for _, b := range returns {
			left = append(left, l.leftAt(b, slot))
		}
		lacks := func(t *term) bool { return t == nil || !l.has(t, slot.Part) }
		if l.leftBehind == maxLeft || slices.ContainsFunc(left, lacks) || !l.isWorthTelling(slot, left) {
			continue
		}
		whole := &term{kind: unknown, source: cfa.Forgotten, typ: left[0].typ, leftIn: &slot}
		v := l.newVar(whole, slot.Part, cfa.Computed)
		l.Slots, l.Interface, l.leftBehind = append(l.Slots, slot), append(l.Interface, v), l.leftBehind+1
		for i, b := range returns {
			b.results = append(b.results, cfa.Pair{Dst: v, Src: l.part(left[i], slot.Part)})
		}
	}
}

// isWorthTelling reports whether some return has changed a slot, and something may be known of it at some return.
func (l *lowerer) isWorthTelling(slot contract.Slot, left []*term) bool {
	unchanged := func(t *term) bool { return !slot.Result && t.kind == unknown && t.at == prologue && t.isLoad() }
	isKnown := func(t *term) bool {
		return t.kind != unknown || t.source != cfa.Forgotten || len(t.parts) > 0 || l.leavesFacts(t.at)
	}
	return slices.ContainsFunc(left, func(t *term) bool { return !unchanged(t) }) && slices.ContainsFunc(left, isKnown)
}

// changeable returns the slots that the function stores to, fills in its results, or reads on entry.
func (l *lowerer) changeable(returns []*block) (slots []contract.Slot) {
	add := func(slot contract.Slot, typ types.Type) {
		switch slot.After = true; l.sizes.shape(typ).form {
		case integer:
			slots = appendMissing(slots, slot)
		case text, slice:
			slot.Part = cfa.Len
			slots = appendMissing(slots, slot)
		}
	}
	for _, index := range l.order.Nodes {
		for _, w := range l.blocks[index].writers {
			if w.store == nil || len(slots) > 4*maxLeft {
				continue
			}
			switch w.store.Addr.(type) {
			case *ssa.IndexAddr, *ssa.Global, *ssa.Alloc:
				continue
			}
			addr := l.term(w.store.Addr)
			if slot, ok := l.slotAt(addr); ok {
				add(slot, w.store.Val.Type())
			} else if slot, ok := l.resultAt(addr, returns); ok {
				add(slot, w.store.Val.Type())
			}
		}
	}
	for i, slot := range l.Slots {
		if slot.IsInput() && slot.Part <= cfa.Len && slot.Measure.Kind == 0 && strings.IndexByte(slot.Path, contract.Deref) >= 0 {
			add(slot, l.origins[l.Interface[i]].typ)
		}
	}
	return slots
}

// resultAt returns how a caller finds what addr points to, if that is in a struct which the function makes and returns.
func (l *lowerer) resultAt(addr *term, returns []*block) (slot contract.Slot, ok bool) {
	root, path, ok := pathTo(addr)
	if _, made := root.computedBy().(*ssa.Alloc); !ok || !made || len(path) > maxPath {
		return slot, false
	}
	for _, b := range returns {
		for i, result := range b.returned().Results {
			if result == root.value {
				return contract.Slot{Result: true, Index: i, Path: path}, true
			}
			if load, ok := result.(*ssa.UnOp); ok && load.X == root.value {
				return contract.Slot{Result: true, Index: i, Path: path[1:]}, true
			}
		}
	}
	return slot, false
}

// leavesFacts reports whether there is a call at a point whose callee says how it leaves memory.
func (l *lowerer) leavesFacts(at point) bool {
	return slices.ContainsFunc(l.leaving, func(in *instantiation) bool { return in.call.at == at })
}

// assumeLeft adds what callees say of the memory that they leave, as far as the function goes on to read it.
func (l *lowerer) assumeLeft() {
	// What one call leaves may depend on what an earlier one did, or a later one in a loop.
	for progress := true; progress; {
		progress = false
		for _, in := range slices.Backward(l.leaving) {
			l.completePhis()
			progress = in.leave() || progress
		}
	}
}

// leave states the clauses about memory that have come to matter, and reports whether there were any.
func (in *instantiation) leave() bool {
	op := &cfa.Call{Name: in.op.Name, Pos: in.op.Pos, Library: true}
	isUnread := func(t linear.Term) bool {
		slot := in.contract.Slots[t.Var]
		if !slot.After {
			return false
		}
		left := in.l.follow(in.start(slot), slot.Path, in.call.at+1, nil)
		if left == nil {
			return true
		}
		_, read := left.lookup(slot.Part)
		return !read
	}
	in.unstated = slices.DeleteFunc(in.unstated, func(clause linear.Clause) bool {
		if slices.ContainsFunc(clause.When.Expr.Terms(), isUnread) || slices.ContainsFunc(clause.Then.Expr.Terms(), isUnread) {
			return false
		}
		op.Ensures = in.appendClause(op.Ensures, clause)
		return true
	})
	if op.Ensures != nil {
		in.l.emit(in.call.at, op)
	}
	return op.Ensures != nil
}
