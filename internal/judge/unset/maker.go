package unset

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// A trace follows a struct back to where it is made, and asks whether a field of it can have been set on the way.
type trace struct {
	*Index
	field *types.Var
	// settled says that only the code which makes such a struct sets the field, so it does not matter who else gets hold of it.
	settled bool
	// steps is what is left of the values that it may look at.
	steps int
	// decoder is a call that may fill the field from its input, or nil.
	decoder ssa.Instruction
}

// These keep the cost of one use constant. Past them, the field may be set.
const (
	maxSteps = 100
	maxUsers = 400
)

// leftOut returns the place that makes the struct whose field v reads, if the field is still zero at a use.
func (x *Index) leftOut(v ssa.Value, use ssa.Instruction) Zero {
	holder, path := holderOf(v)
	if holder == nil {
		return Zero{}
	}
	t := &trace{Index: x, field: variableRead(v), steps: maxSteps}
	t.settled = x.seesAllStores(v) && !x.usageOf(t.field).updated
	if zero := t.back(holder, path, v.(ssa.Instruction)); zero.Kind != 0 && !t.dependsOnMode(use) {
		return zero
	}
	return Zero{}
}

// back looks for the maker of holder, which is a struct or points to one. Path leads from there to the field.
func (t *trace) back(holder ssa.Value, path []int, at ssa.Instruction) Zero {
	if t.steps--; t.steps < 0 {
		return Zero{}
	}
	switch holder := holder.(type) {
	case *ssa.FieldAddr:
		return t.back(holder.X, append([]int{holder.Field}, path...), at)
	case *ssa.Field:
		return t.back(holder.X, append([]int{holder.Field}, path...), at)
	case *ssa.UnOp:
		if holder.Op == token.MUL && !isPointer(holder.Type()) {
			return t.back(holder.X, path, holder)
		}
		if store := t.onlyStore(holder); store != nil && t.settled {
			return t.back(store.Val, path, store)
		}
		return Zero{}
	case *ssa.Const:
		if isPointer(holder.Type()) || !at.Pos().IsValid() {
			return Zero{}
		}
		return Zero{LeftOut, at.Pos(), at.Parent()}
	case *ssa.Alloc, *ssa.Parameter, *ssa.Call, *ssa.Extract:
	default:
		return Zero{}
	}
	copied := firstCopy(holder)
	t.decoder = nil
	if t.usageOf(t.field).testers[at.Parent()] || t.maySet(holder, path, copied, at) {
		return Zero{}
	}
	decoder := t.decoder
	zero := t.source(holder, path, copied)
	if zero.Kind != 0 && decoder != nil {
		return Zero{Decoded, decoder.Pos(), decoder.Parent()}
	}
	return zero
}

// source takes the next step back from a holder in which nothing sets the field.
func (t *trace) source(holder ssa.Value, path []int, copied *ssa.Store) Zero {
	switch holder := holder.(type) {
	case *ssa.Alloc:
		if copied != nil {
			return t.back(copied.Val, path, copied)
		}
		return Zero{LeftOut, holder.Pos(), holder.Parent()}
	case *ssa.Parameter:
		return t.throughCallers(holder, path)
	}
	callee, index := resultOf(holder)
	return t.throughReturns(callee, index, path)
}

// firstCopy returns the store of a whole struct that a variable starts with, or nil.
func firstCopy(holder ssa.Value) *ssa.Store {
	if variable, ok := holder.(*ssa.Alloc); ok {
		for _, user := range *variable.Referrers() {
			if _, debug := user.(*ssa.DebugRef); debug {
				continue
			}
			if store, ok := user.(*ssa.Store); ok && store.Addr == variable && store.Block() == variable.Block() {
				return store
			}
			break
		}
	}
	return nil
}

// onlyStore returns the one store to the variable or field that a pointer is loaded from, or nil.
func (t *trace) onlyStore(load *ssa.UnOp) *ssa.Store {
	if variable := variableRead(load); variable != nil {
		if stores := t.usageOf(variable).stores; len(stores) == 1 && t.seesAllStores(load) {
			return stores[0]
		}
		return nil
	}
	addr := load.X
	for captured, ok := addr.(*ssa.FreeVar); ok; captured, ok = addr.(*ssa.FreeVar) {
		addr = ssaquery.Binding(captured)
	}
	var writes []ssa.Instruction
	if variable, ok := addr.(*ssa.Alloc); ok {
		escape.Visit(variable, func(instr ssa.Instruction, how escape.Access) {
			if how != escape.Reads {
				writes = append(writes, instr)
			}
		})
	}
	if len(writes) != 1 {
		return nil
	}
	return firstCopy(addr)
}

// throughReturns asks that each struct which a function, or nil, returns has the field unset.
func (t *trace) throughReturns(fn *ssa.Function, index int, path []int) (zero Zero) {
	if fn == nil {
		return zero
	}
	for _, ret := range successes(fn, index) {
		result := ret.Results[index]
		if boxed, ok := result.(*ssa.MakeInterface); ok {
			result = boxed.X
		}
		if zero = t.back(result, path, ret); zero.Kind == 0 {
			break
		}
	}
	return zero
}

// throughCallers looks for one caller that passes such a struct. Other packages may call a method on whatever a constructor gives them.
func (t *trace) throughCallers(param *ssa.Parameter, path []int) Zero {
	fn := param.Parent()
	index := slices.Index(fn.Params, param)
	for _, call := range t.origins.Callers(fn) {
		// A deferred call, or a goroutine, may see what is set after it.
		_, runsAtOnce := call.(*ssa.Call)
		if t.steps--; t.steps < 0 {
			return Zero{}
		}
		if (runsAtOnce || t.settled) && ssaquery.Callee(call.Common()) == fn {
			if zero := t.back(call.Common().Args[index], path, call); zero.Kind != 0 && !t.dependsOnMode(call) {
				return zero
			}
		}
	}
	if isMethodForOthers := index == 0 && fn.Signature.Recv() != nil && token.IsExported(fn.Name()); isMethodForOthers && t.settled {
		for _, constructor := range t.constructors[nameOf(param.Type())] {
			if zero := t.throughReturns(constructor, 0, path); zero.Kind == LeftOut {
				return zero
			}
		}
	}
	return Zero{}
}

// dependsOnMode reports whether instr runs only after a test of what a method says, or of another field that is set with this one or as the struct is made.
// Those structs that leave the field out may never get there.
func (t *trace) dependsOnMode(instr ssa.Instruction) bool {
	var isMode func(v ssa.Value, depth int) bool
	isMode = func(v ssa.Value, depth int) bool {
		if variable := variableRead(v); variable != nil {
			return variable != t.field && (t.usageOf(variable).inLiteral || t.isSetTogether(variable))
		}
		switch v := v.(type) {
		case *ssa.Call:
			if _, builtin := v.Call.Value.(*ssa.Builtin); !builtin {
				callee := ssaquery.Callee(v.Common())
				return callee != nil && callee.Blocks != nil && callee.Signature.Recv() != nil && !ssaquery.IsError(v.Type())
			}
		case *ssa.Lookup, *ssa.Next, *ssa.Range, *ssa.Extract, *ssa.BinOp, *ssa.UnOp, *ssa.Convert:
		default:
			return false
		}
		return depth > 0 && slices.ContainsFunc(v.(ssa.Instruction).Operands(nil), func(operand *ssa.Value) bool { return isMode(*operand, depth-1) })
	}
	for cond := range guardsOf(instr) {
		if isMode(cond, 4) {
			return true
		}
	}
	return false
}

// isSetTogether reports whether some function sets both the field and another variable.
func (t *trace) isSetTogether(other *types.Var) bool {
	setters := map[*ssa.Function]bool{}
	for _, store := range t.usageOf(t.field).stores {
		setters[store.Parent()] = true
	}
	return slices.ContainsFunc(t.usageOf(other).stores, func(store *ssa.Store) bool { return setters[store.Parent()] })
}

// maySet reports whether something other than the store first may set the field through addr, before at. With at nil, any time counts.
func (t *trace) maySet(addr ssa.Value, path []int, first *ssa.Store, at ssa.Instruction) bool {
	if t.steps--; t.steps < 0 {
		return true
	}
	if !isPointer(addr.Type()) && !types.IsInterface(addr.Type()) {
		return false
	}
	if len(*addr.Referrers()) > maxUsers {
		return true
	}
	return slices.ContainsFunc(*addr.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.DebugRef, *ssa.UnOp, *ssa.BinOp, *ssa.Return:
			return false
		case *ssa.FieldAddr:
			return len(path) > 0 && user.Field == path[0] && t.maySet(user, path[1:], nil, at)
		case *ssa.MakeInterface:
			return t.maySet(user, path, nil, at)
		}
		if store, ok := user.(*ssa.Store); ok && store == first || at != nil && !t.precedes(user, at) {
			return false
		}
		return t.sets(user, addr, path)
	})
}

// sets reports whether user, which is given addr, may set the field or test it.
func (t *trace) sets(user ssa.Instruction, addr ssa.Value, path []int) bool {
	switch user := user.(type) {
	case *ssa.Store:
		return user.Addr == addr || !t.settled
	case *ssa.Phi, *ssa.MakeClosure:
		return true
	case ssa.CallInstruction:
		if t.origins.Decodes(user.Common(), addr) && t.field.Exported() {
			t.decoder = user
			return false
		}
		callee := ssaquery.Callee(user.Common())
		if callee == nil || callee.Blocks == nil {
			return !t.settled
		}
		if t.usageOf(t.field).testers[callee] {
			return true
		}
		for i, arg := range user.Common().Args {
			if arg == addr && (!t.settled && returnsPointer(callee) || t.maySet(callee.Params[i], path, nil, nil)) {
				return true
			}
		}
		return user.Common().Value == addr
	}
	return !t.settled
}

// returnsPointer reports whether fn may hand back an address that it was given.
func returnsPointer(fn *ssa.Function) bool {
	for result := range fn.Signature.Results().Variables() {
		if isPointer(result.Type()) || types.IsInterface(result.Type()) && !ssaquery.IsError(result.Type()) {
			return true
		}
	}
	return false
}

// precedes reports whether a may run before b, in one call of their function. Past a limit, it says yes.
func (t *trace) precedes(a, b ssa.Instruction) bool {
	const maxBlocks = 100
	if places := t.pkg.Census.Places; a.Block() == b.Block() && places.Of(a) < places.Of(b) {
		return true
	}
	seen := map[*ssa.BasicBlock]bool{}
	for queue := slices.Clone(a.Block().Succs); len(queue) > 0; queue = queue[1:] {
		if queue[0] == b.Block() || len(seen) > maxBlocks {
			return true
		}
		if !seen[queue[0]] {
			seen[queue[0]], queue = true, append(queue, queue[0].Succs...)
		}
	}
	return false
}
