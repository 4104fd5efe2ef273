package target

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// flow puts the function values that may be copied into one another in one pool.
type flow struct {
	values map[ssa.Value]*pool
	fields map[record.Field]*pool
	// variables holds the pool of what a local variable contains, by the addresses that it has in a function and its closures.
	variables map[ssa.Value]*pool
	pools     []*pool
}

type pool struct {
	parent    *pool
	functions []*ssa.Function
	// open says that a function from elsewhere may get in, and leaks that one may get out.
	open, leaks bool
}

func (p *pool) root() *pool {
	root := p
	for root.parent != nil {
		root = root.parent
	}
	for p != root {
		p, p.parent = p.parent, root
	}
	return root
}

func (p *pool) merge(q *pool) {
	if p, q = p.root(), q.root(); p == q {
		return
	}
	if len(p.functions) < len(q.functions) {
		p, q = q, p
	}
	p.functions, p.open, p.leaks = append(p.functions, q.functions...), p.open || q.open, p.leaks || q.leaks
	*q = pool{parent: p}
}

func (p *pool) isKnown() bool {
	return !p.open && len(p.functions) > 0 && len(p.functions) <= maxTargets
}

func isFunc(t types.Type) bool {
	_, ok := t.Underlying().(*types.Signature)
	return ok
}

func (x *Index) followValues() {
	x.flow = flow{values: map[ssa.Value]*pool{}, fields: map[record.Field]*pool{}, variables: map[ssa.Value]*pool{}}
	for instr, operand := range ssaquery.Operands(x.Bodies) {
		if fn, ok := (*operand).(*ssa.Function); ok && !isCallee(instr, operand) {
			x.indirect[ssaquery.Callee(&ssa.CallCommon{Value: fn})] = true
		}
		x.distrustGenericField(instr)
	}
	for instr, operand := range ssaquery.Operands(x.Bodies) {
		if *operand == nil || !isFunc((*operand).Type()) {
			continue
		}
		closure, encloses := instr.(*ssa.MakeClosure)
		if _, builtin := (*operand).(*ssa.Builtin); builtin || encloses && operand == &closure.Fn {
			continue
		}
		if _, named := (*operand).(*ssa.Function); !named || !isCallee(instr, operand) {
			x.follow(instr, operand)
		}
	}
	order := map[*ssa.Function]int{}
	for i, fn := range x.Bodies {
		order[fn] = i
	}
	for _, p := range x.pools {
		slices.SortStableFunc(p.functions, func(a, b *ssa.Function) int { return order[a] - order[b] })
		p.functions = slices.Compact(p.functions)
		for _, fn := range p.functions {
			x.hidden[fn] = x.hidden[fn] || p.leaks || !p.isKnown()
		}
	}
}

// distrustGenericField notes a field that a type argument may make a function, since generic code moves those unseen.
func (x *Index) distrustGenericField(instr ssa.Instruction) {
	var contents *pool
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		if typeset.IsParameter(typeset.Elem(instr.Type())) {
			contents = x.contentsOf(instr)
		}
	case *ssa.Field:
		if typeset.IsParameter(instr.Type()) {
			contents = x.contentsOfField(instr)
		}
	}
	if contents != nil {
		contents.open = true
	}
}

func isCallee(instr ssa.Instruction, operand *ssa.Value) bool {
	call, ok := instr.(ssa.CallInstruction)
	return ok && operand == &call.Common().Value
}

// follow records what instr does with one of its operands, a function.
func (x *Index) follow(instr ssa.Instruction, operand *ssa.Value) {
	from := x.poolOf(*operand)
	var into *pool
	switch instr := instr.(type) {
	case *ssa.BinOp:
		return
	case *ssa.Phi:
		into = x.poolOf(instr)
	case *ssa.ChangeType:
		if isFunc(instr.Type()) {
			into = x.poolOf(instr)
		}
	case *ssa.Store:
		into = x.contentsOf(instr.Addr)
	case ssa.CallInstruction:
		call := instr.Common()
		if isCallee(instr, operand) || x.CalledBack(call) == *operand {
			return
		}
		for i := range call.Args {
			if fn := ssaquery.Callee(call); operand == &call.Args[i] && x.isOnlyNamed(fn) && isFunc(fn.Params[i].Type()) {
				into = x.poolOf(fn.Params[i])
			}
		}
	}
	if into == nil {
		from.root().leaks = true
	} else {
		into.merge(from)
	}
}

// isOnlyNamed reports whether every call of fn, which may be nil, names it, so that its parameters get what those calls pass.
func (x *Index) isOnlyNamed(fn *ssa.Function) bool {
	return fn != nil && fn.Blocks != nil && !x.indirect[fn] && !x.hidden[fn]
}

func (x *Index) poolOf(v ssa.Value) *pool {
	if p := x.values[v]; p != nil {
		return p
	}
	p := x.newPool()
	switch v := v.(type) {
	case *ssa.Const:
		return p
	case *ssa.Function:
		// The places that name one function have nothing else in common.
		return p.holding(v)
	case *ssa.MakeClosure:
		p.holding(v.Fn)
	case *ssa.Phi:
	case *ssa.ChangeType:
		p.open = !isFunc(v.X.Type())
	case *ssa.Parameter:
		p.open = !x.isOnlyNamed(v.Parent())
	case *ssa.UnOp:
		if contents := x.contentsOf(v.X); contents != nil && v.Op == token.MUL {
			p.merge(contents)
		} else {
			p.open = true
		}
	case *ssa.Field:
		if contents := x.contentsOfField(v); contents != nil {
			p.merge(contents)
		} else {
			p.open = true
		}
	default:
		p.open = true
	}
	x.values[v] = p
	return p
}

func (x *Index) newPool() *pool {
	x.pools = append(x.pools, new(pool))
	return x.pools[len(x.pools)-1]
}

func (p *pool) holding(v ssa.Value) *pool {
	if fn := ssaquery.Callee(&ssa.CallCommon{Value: v}); fn != nil {
		p.functions = []*ssa.Function{fn}
	} else {
		p.open = true
	}
	return p
}

// contentsOf returns the pool of the functions that addr may hold, or nil unless all its loads and stores are in view.
func (x *Index) contentsOf(addr ssa.Value) *pool {
	switch addr := addr.(type) {
	case *ssa.Alloc, *ssa.FreeVar:
		return x.contentsOfVariable(addr)
	}
	if f, ok := x.FieldAt(addr); ok {
		return x.contentsOfTracked(f)
	}
	return nil
}

func (x *Index) contentsOfField(v *ssa.Field) *pool {
	if s, ok := typeset.Core(v.X.Type()).(*types.Struct); ok {
		if f, ok := x.FieldOf(s, v.Field); ok {
			return x.contentsOfTracked(f)
		}
	}
	return nil
}

func (x *Index) contentsOfTracked(f record.Field) *pool {
	if x.fields[f] == nil && x.Tracked(f) {
		x.fields[f] = x.newPool()
	}
	return x.fields[f]
}

func (x *Index) contentsOfVariable(addr ssa.Value) *pool {
	if free, ok := addr.(*ssa.FreeVar); ok {
		// The function that declares it may never load it.
		if binding := ssaquery.Binding(free); binding != nil {
			return x.contentsOfVariable(binding)
		}
		return nil
	}
	p, known := x.variables[addr]
	if _, local := addr.(*ssa.Alloc); !known && local {
		if onlyLoadedAndStored(addr) {
			p = x.newPool()
		}
		x.variables[addr] = p
	}
	return p
}

func onlyLoadedAndStored(addr ssa.Value) bool {
	return !slices.ContainsFunc(ssaquery.Users(addr), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.UnOp:
			return false
		case *ssa.Store:
			return user.Val == addr
		case *ssa.MakeClosure:
			fn := user.Fn.(*ssa.Function)
			return fn.Parent() == nil || !onlyLoadedAndStored(fn.FreeVars[slices.Index(user.Bindings, addr)])
		}
		return true
	})
}

// valuesOf returns the functions that a call of a value may run, or nil.
func (x *Index) valuesOf(call *ssa.CallCommon) []*ssa.Function {
	p := x.values[call.Value]
	if p == nil || !p.root().isKnown() {
		return nil
	}
	// Fields of different types share a pool if their structs have the same field names.
	found := slices.DeleteFunc(slices.Clone(p.root().functions), func(fn *ssa.Function) bool { return !mayImplement(fn, call) })
	if len(found) == 0 {
		return nil
	}
	return found
}
