package lower

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An Obligation is an invariant that must be shown, since other code may see a struct that the function has written.
type Obligation struct {
	Invariant *record.Invariant
	// Members holds the value of each of its members.
	Members []linear.Expr
	// Unless, if set, is an instruction that lets other code see the struct only by failing one of its checks.
	Unless ssa.Instruction
}

func (l *lowerer) oblige(instances []instance, at point, unless ssa.Instruction) {
	if l.Obligations == nil || len(instances) == 0 {
		return
	}
	op := &cfa.Call{Name: "obligation", Pos: position(l.current), Library: true}
	for _, in := range instances {
		o := Obligation{Invariant: in.Invariant, Unless: unless}
		for _, m := range in.Members {
			value := l.memberOf(in.holder, m, at)
			o.Members, op.Args = append(o.Members, value), appendMissing(op.Args, value)
		}
		l.Obligations[op] = append(l.Obligations[op], o)
	}
	l.emit(at, op)
}

// endUpdate has the broken invariants restored before an instruction that may let other code see them.
func (l *lowerer) endUpdate(instr ssa.Instruction, at point) {
	if len(l.broken) == 0 {
		return
	}
	// Where an update ends depends on the invariants at hand, so what is assumed allows for the latest end.
	if !l.Oblige {
		if endsEveryUpdate(instr) {
			l.broken = nil
		}
		return
	}
	switch l.exposureAt(instr) {
	case onFailure:
		l.oblige(l.broken, at, instr)
	case exposed:
		l.oblige(l.broken, at, nil)
		l.broken = nil
	}
}

func endsEveryUpdate(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Call:
		_, builtin := instr.Call.Value.(*ssa.Builtin)
		return !builtin
	case *ssa.If, *ssa.Jump, *ssa.Return, *ssa.Panic:
		return true
	}
	return false
}

// An exposure says whether an instruction in the middle of an update lets other code see it.
type exposure uint8

const (
	hidden    exposure = iota
	onFailure          // of its range check
	exposed
)

func exposedUnless(harmless bool) exposure {
	if harmless {
		return hidden
	}
	return exposed
}

func (l *lowerer) exposureAt(instr ssa.Instruction) exposure {
	isSequence := func(v ssa.Value) bool { return l.IsSequence(v) || l.cannotBeNil(v) }
	switch instr := instr.(type) {
	case *ssa.DebugRef, *ssa.Alloc, *ssa.Extract, *ssa.Field, *ssa.ChangeType, *ssa.Convert, *ssa.MakeInterface, *ssa.MakeMap, *ssa.MakeClosure:
		return hidden
	case *ssa.BinOp:
		if _, basic := typeset.Core(instr.X.Type()).(*types.Basic); basic {
			return onFailure
		}
	case *ssa.FieldAddr:
		return exposedUnless(l.cannotBeNil(instr.X))
	case *ssa.UnOp:
		return exposedUnless(instr.Op != token.ARROW && (instr.Op != token.MUL || l.missesUpdate(instr.X, false)))
	case *ssa.Store:
		return exposedUnless(l.missesUpdate(instr.Addr, true))
	case *ssa.MakeSlice:
		return onFailure
	case *ssa.Index:
		return onFailure
	case *ssa.IndexAddr:
		return max(onFailure, exposedUnless(isSequence(instr.X)))
	case *ssa.Slice:
		return max(onFailure, exposedUnless(isSequence(instr.X)))
	case *ssa.Call:
		return exposedUnless(l.isHarmlessBuiltin(instr.Common()))
	}
	return exposed
}

func (l *lowerer) isHarmlessBuiltin(call *ssa.CallCommon) bool {
	builtin, ok := call.Value.(*ssa.Builtin)
	if !ok {
		return false
	}
	switch builtin.Name() {
	case "len", "cap", "min", "max":
		return true
	case "append", "copy":
		// Only elements that take no room can be so many that appending one more panics.
		elem := typeset.Elem(call.Args[0].Type())
		return elem != nil && l.sizes.sizeof(elem) != 0 && !l.mayHoldBroken(elem)
	}
	return false
}

// cannotBeNil reports whether v points to a variable, into something that was reached, or to a struct of the present update.
func (l *lowerer) cannotBeNil(v ssa.Value) bool {
	switch v.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FreeVar, *ssa.FieldAddr, *ssa.IndexAddr:
		return true
	}
	return slices.ContainsFunc(l.broken, func(in instance) bool { return in.whole == l.term(v) })
}

// missesUpdate reports whether a load or store at addr can neither panic nor get at a struct of the present update under another name.
func (l *lowerer) missesUpdate(addr ssa.Value, stores bool) bool {
	if a, ok := l.accessAt(addr); ok {
		isAlias := func(in instance) bool { return in.holder != a.holder && in.Layout == a.invariants[0].Layout }
		if slices.ContainsFunc(l.broken, isAlias) {
			return false
		}
	}
	// The compiler may put off the checks on the way to a store until that store.
	for way := addr; stores; {
		field, isField := way.(*ssa.FieldAddr)
		if isField && !slices.ContainsFunc(l.broken, func(in instance) bool { return in.whole == l.term(way) }) {
			way = field.X
			continue
		}
		if element, ok := way.(*ssa.IndexAddr); ok && !isListed(element) || !l.cannotBeNil(way) {
			return false
		}
		break
	}
	return l.cannotBeNil(addr) && !l.mayHoldBroken(typeset.Elem(addr.Type()))
}

// isListed reports whether element is one of a literal or of the variadic arguments of a call.
func isListed(element *ssa.IndexAddr) bool {
	array, ok := element.X.(*ssa.Alloc)
	return ok && (array.Comment == "varargs" || array.Comment == "slicelit")
}

func (l *lowerer) mayHoldBroken(t types.Type) bool {
	return slices.ContainsFunc(l.broken, func(in instance) bool { return in.s != nil && l.mayHold(t, in.Layout) })
}

// mayHold reports whether a value of type t, which may be nil, may be or contain a struct with the given layout.
func (l *lowerer) mayHold(t types.Type, layout record.Layout) bool {
	if t == nil {
		return true
	}
	switch core := typeset.Core(t).(type) {
	case nil:
		return true
	case *types.Array:
		return l.mayHold(core.Elem(), layout)
	case *types.Struct:
		for field := range core.Fields() {
			if l.mayHold(field.Type(), layout) {
				return true
			}
		}
		return l.pkg.Census.LayoutOf(core) == layout
	}
	return false
}

// debut has the invariants of an allocation shown where its address is first shared, and where it is copied before that.
func (l *lowerer) debut(instr ssa.Instruction, at point) {
	if l.Obligations == nil {
		return
	}
	var instances []instance
	note := func(h holder) {
		for _, inv := range l.invariantsOf(h.s) {
			instances = append(instances, instance{h, inv})
		}
	}
	contents := func(addr ssa.Value) {
		typ := typeset.Elem(addr.Type())
		l.nested(typ, func() *term { return l.load(l.term(addr), typ, at) }, note)
	}
	switch instr := instr.(type) {
	case *ssa.Alloc:
		if l.hasInvariants(typeset.Elem(instr.Type())) {
			for _, end := range l.pkg.Census.Freshness(instr).Ends() {
				l.debuts[end] = append(l.debuts[end], instr)
			}
		}
	case *ssa.UnOp:
		if instr.Op == token.MUL && l.isUnshared(instr.X, instr) {
			contents(instr.X)
		}
	}
	for _, alloc := range l.debuts[instr] {
		contents(alloc)
	}
	l.oblige(instances, at, nil)
}
