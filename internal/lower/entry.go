package lower

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An Entry says what a function of the package may start with, in the variables just before an operation.
type Entry struct {
	Callee *ssa.Function
	// Inputs holds the value of each slot of the callee that is known here.
	Inputs map[contract.Slot]linear.Expr
	// Premises hold too whenever the callee starts.
	Premises []linear.Clause
	// Creation says that the operation makes the closure, and that Inputs never change from then on.
	Creation bool
}

// enter records that op may start a callee, whose inputs value gives.
func (l *lowerer) enter(op *cfa.Call, e Entry, value func(contract.Slot) linear.Expr) {
	if wanted := l.Wanted(e.Callee); wanted != nil {
		e.Inputs = map[contract.Slot]linear.Expr{}
		for _, slot := range wanted {
			if x := value(slot); x.Valid() {
				e.Inputs[slot] = x
				op.Args = appendMissing(op.Args, x)
			}
		}
		for _, premise := range e.Premises {
			op.Args = appendMissing(appendMissing(op.Args, premise.When.Expr), premise.Then.Expr)
		}
	}
	if e.Inputs != nil || !e.Creation {
		l.Entries[op] = append(l.Entries[op], e)
	}
}

func appendMissing[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// enterTargets records the functions of the package that a call may run.
func (l *lowerer) enterTargets(in *instantiation) {
	if l.Wanted == nil {
		return
	}
	for _, fn := range l.pkg.Targets.Of(in.common) {
		if l.pkg.Targets.CallersInView(fn) {
			l.enter(in.op, Entry{Callee: fn}, in.resolve)
		}
	}
	if sorted := ssaquery.Sorted(in.common); sorted != nil {
		l.enterSorting(in, sorted)
	} else if in.contract.Callback > 0 {
		l.enterCallback(in)
	}
}

// A visit stands for one of the times that a library function calls back.
type visit struct {
	*instantiation
	// marker comes just before the call, and sets what is passed.
	marker *cfa.Call
	passed map[int]*term
}

func (in *instantiation) newVisit() visit {
	return visit{in, &cfa.Call{Name: "callback", Pos: in.op.Pos, Library: true}, map[int]*term{}}
}

// pass returns an aspect of the given parameter, of type typ, of the function that is called back.
func (v visit) pass(slot contract.Slot, typ types.Type) linear.Expr {
	if v.passed[slot.Index] == nil {
		v.passed[slot.Index] = &term{kind: unknown, source: cfa.Opaque, at: v.call.at, typ: typ}
	}
	t := v.passed[slot.Index]
	if slot.Path != "" {
		return linear.Invalid()
	}
	if slot.Measure.Kind == 0 {
		return v.l.aspect(t, slot, t.at)
	}
	if v.contract.PassesMatch {
		t.matchOf = v.l.patternOf(v.l.term(v.common.Args[0]))
	}
	return v.l.aspect(t, slot, t.at)
}

// steady returns what slot names of t, if nothing changes that during the call.
func (v visit) steady(t *term, slot contract.Slot) linear.Expr {
	before := v.l.follow(t, slot.Path, v.call.at, nil)
	changesWithin := slot.Measure.Kind != 0 && before != nil && v.l.shapeOf(before).form != text
	if changesWithin || before != v.l.follow(t, slot.Path, v.call.at+1, nil) {
		return linear.Invalid()
	}
	return v.l.aspect(before, slot, v.call.at)
}

func (l *lowerer) enterCallback(in *instantiation) {
	callback := &ssa.CallCommon{Value: in.common.Args[in.contract.Callback-1]}
	v := in.newVisit()
	for _, fn := range l.pkg.Targets.Of(callback) {
		if !l.pkg.Targets.CallersInView(fn) {
			continue
		}
		e := Entry{Callee: fn}
		for _, clause := range in.contract.Passes {
			clause = clause.Map(func(i linear.Var) linear.Expr {
				if slot := in.contract.Slots[i]; slot.Passed {
					return v.pass(slot, fn.Params[slot.Index].Type())
				}
				return in.slot(i)
			})
			if clause.Valid() {
				e.Premises = append(e.Premises, clause)
			}
		}
		l.enter(v.marker, e, func(slot contract.Slot) linear.Expr {
			if slot.Captured {
				return v.steady(l.argument(callback, slot), slot)
			}
			return v.pass(slot, fn.Params[slot.Index].Type())
		})
	}
	l.emitMarker(in.call.at, v.marker)
}

// enterSorting gives Less and Swap indices below what Len returns.
func (l *lowerer) enterSorting(in *instantiation, sorted *ssaquery.Sortable) {
	v := in.newVisit()
	const lengthAsParameter = 3
	index := func(parameter int) linear.Expr { return v.pass(contract.Slot{Index: parameter}, types.Typ[types.Int]) }
	value := func(slot contract.Slot) linear.Expr {
		switch {
		case slot.After:
			return linear.Invalid()
		case slot.Result:
			return index(lengthAsParameter)
		case slot.Index == 0:
			return v.steady(l.term(sorted.Value), slot)
		}
		return index(slot.Index)
	}
	var premises []linear.Clause
	if c := l.pkg.Summary(sorted.Len); c != nil {
		for _, clause := range c.Ensures {
			if clause = clause.Map(func(i linear.Var) linear.Expr { return value(c.Slots[i]) }); clause.Valid() {
				premises = append(premises, clause)
			}
		}
	}
	for _, i := range [...]linear.Expr{index(1), index(2)} {
		premises = append(premises, linear.Clause{Then: nonNegative(i)}, linear.Clause{Then: linear.Lt(i, index(lengthAsParameter))})
	}
	for _, e := range [...]Entry{{Callee: sorted.Len}, {Callee: sorted.Less, Premises: premises}, {Callee: sorted.Swap, Premises: premises}} {
		if l.pkg.Targets.CallersInView(e.Callee) {
			l.enter(v.marker, e, value)
		}
	}
	l.emitMarker(in.call.at, v.marker)
}

// enterLater records the arguments of a call that is deferred or starts a goroutine. What they lead to may change before it runs.
func (l *lowerer) enterLater(instr ssa.CallInstruction, at point) {
	fn := ssaquery.Callee(instr.Common())
	if l.Wanted == nil || !l.pkg.Targets.CallersInView(fn) {
		return
	}
	marker := &cfa.Call{Name: "later", Pos: instr.Common().Pos(), Library: true}
	l.enter(marker, Entry{Callee: fn}, func(slot contract.Slot) linear.Expr {
		if !slot.IsPlain() || strings.IndexByte(slot.Path, contract.Deref) >= 0 {
			return linear.Invalid()
		}
		return l.input(l.argument(instr.Common(), slot), slot, at)
	})
	l.emitMarker(at, marker)
}

// enterClosure records what holds for good of the variables that a closure captures.
func (l *lowerer) enterClosure(closure *ssa.MakeClosure, at point) {
	fn := closure.Fn.(*ssa.Function)
	if fn.Parent() == nil || l.Wanted == nil {
		return
	}
	marker := &cfa.Call{Name: "closure", Pos: closure.Pos(), Library: true}
	l.enter(marker, Entry{Callee: fn, Creation: true}, func(slot contract.Slot) linear.Expr {
		if !slot.Captured || strings.Count(slot.Path, string([]byte{contract.Deref})) > 1 || !l.pkg.captured.IsFinal(fn.FreeVars[slot.Index]) {
			return linear.Invalid()
		}
		t := l.follow(l.term(closure.Bindings[slot.Index]), slot.Path, at, nil)
		if t != nil && slot.Measure.Kind != 0 && l.shapeOf(t).form != text {
			return linear.Invalid()
		}
		return l.aspect(t, slot, at)
	})
	l.emitMarker(at, marker)
}

func (l *lowerer) emitMarker(at point, marker *cfa.Call) {
	if l.Entries[marker] != nil {
		l.emit(at, marker)
	}
}

// Entered returns the functions of the package that f may start.
func (f *Function) Entered() (callees []*ssa.Function) {
	seen := map[*ssa.Function]bool{}
	for _, e := range f.Edges {
		for _, op := range e.Ops {
			call, _ := op.(*cfa.Call)
			for _, entry := range f.Entries[call] {
				if !seen[entry.Callee] {
					seen[entry.Callee], callees = true, append(callees, entry.Callee)
				}
			}
		}
	}
	return callees
}
