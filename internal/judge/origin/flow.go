package origin

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A body holds the flows of one function's values, in terms of its inputs.
type body struct {
	*Analysis
	fn     *ssa.Function
	values map[ssa.Value]flow
	// stored holds what the function puts into each object, and what its calls put into each field or package variable.
	stored map[cell]flow
	// written lists the inputs whose elements it sets, or that it appends to.
	written inputs
	changed bool
}

// A cell is an object, or else a field or package variable.
type cell struct {
	object   ssa.Value
	variable *types.Var
}

// maxPasses limits how often data is carried round loops and back to earlier loads.
const maxPasses = 4

func (a *Analysis) follow(fn *ssa.Function) *body {
	b := &body{Analysis: a, fn: fn, values: map[ssa.Value]flow{}, stored: map[cell]flow{}, changed: true}
	note := func(i int, v ssa.Value) {
		if b.values[v] = uniform(Origin{Kind: Own}); i < maxInputs {
			b.values[v] = flow{{from: bit(i, content)}, {from: bit(i, extent)}, {from: bit(i, inner)}}
		}
	}
	for i, param := range fn.Params {
		note(i, param)
	}
	if recv := fn.Signature.Recv(); recv != nil && len(fn.Params) > 0 && isSequence(recv.Type()) {
		// A list or a text that has methods keeps the rules of its type.
		b.values[fn.Params[0]] = flow{content: {from: bit(0, content)}, extent: {Kind: Own}, inner: {Kind: Own}}
	}
	for i, captured := range fn.FreeVars {
		note(len(fn.Params)+i, captured)
	}
	blocks := fn.DomPreorder()
	for pass := 0; pass < maxPasses && b.changed; pass++ {
		b.changed = false
		for _, block := range blocks {
			for _, instr := range block.Instrs {
				b.step(instr, pass)
			}
		}
	}
	return b
}

func (b *body) step(instr ssa.Instruction, pass int) {
	switch instr := instr.(type) {
	case *ssa.Store:
		b.store(instr)
	case *ssa.MapUpdate:
		b.fill(instr.Map, b.handedOn(instr.Value).holder())
	case ssa.Value:
		f := b.compute(instr)
		_, merges := instr.(*ssa.Phi)
		if b.changed = b.changed || pass == 0 && merges; f != b.values[instr] {
			b.values[instr], b.changed = f, b.changed || pass > 0
		}
	}
}

// of returns the flow of v, with what the function stores there.
func (b *body) of(v ssa.Value) flow {
	switch v := v.(type) {
	case *ssa.Const:
		if isKernelPath(v) {
			return uniform(Origin{Kind: Fixed})
		}
		return flow{}
	case *ssa.Global:
		return b.global(v)
	}
	return b.values[v].or(b.stored[cell{object: v}])
}

func isKernelPath(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	if !ok || c.Value == nil || c.Value.Kind() != constant.String {
		return false
	}
	top, _, _ := strings.Cut(strings.TrimPrefix(constant.StringVal(c.Value), "/"), "/")
	return (top == "proc" || top == "sys") && strings.HasPrefix(constant.StringVal(c.Value), "/")
}

func (b *body) compute(v ssa.Value) flow {
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.MakeMap, *ssa.MakeClosure:
		return flow{}
	case *ssa.MakeSlice:
		return flow{extent: b.of(v.Len).number()}
	case *ssa.Phi:
		var f flow
		for _, edge := range v.Edges {
			f = f.or(b.of(edge))
		}
		return f
	case *ssa.BinOp:
		if v.Op == token.ADD && typeset.Is(v.Type().Underlying(), types.IsString) {
			return b.built(v.X, v.Y)
		}
		if v.Op != token.XOR {
			return b.of(v.X).with(b.of(v.Y), both)
		}
	case *ssa.UnOp:
		if v.Op != token.ARROW {
			return b.of(v.X)
		}
	case *ssa.Convert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.MultiConvert, *ssa.SliceToArrayPointer, *ssa.TypeAssert, *ssa.Range:
		return b.of(firstOperand(v))
	case *ssa.Index, *ssa.IndexAddr, *ssa.Lookup, *ssa.Next:
		return b.of(firstOperand(v)).element()
	case *ssa.Slice:
		return b.slice(v)
	case *ssa.Field:
		return b.field(b.of(v.X), typeset.Field(v.X.Type(), v.Field))
	case *ssa.FieldAddr:
		return b.field(b.of(v.X), fieldOf(v))
	case *ssa.Call:
		return b.call(v, 0)
	case *ssa.Extract:
		if call, ok := v.Tuple.(*ssa.Call); ok {
			return b.call(call, v.Index)
		}
		return b.of(v.Tuple)
	}
	return uniform(Origin{Kind: Own})
}

func firstOperand(v ssa.Value) ssa.Value {
	var operands [4]*ssa.Value
	return *v.(ssa.Instruction).Operands(operands[:0])[0]
}

func fieldOf(v *ssa.FieldAddr) *types.Var { return typeset.Field(typeset.Elem(v.X.Type()), v.Field) }

// built returns the flow of a text that the code puts together. A path of the kernel's stays one.
func (b *body) built(parts ...ssa.Value) flow {
	if slices.ContainsFunc(spread(parts), func(part ssa.Value) bool { return b.of(part)[content].Kind == Fixed }) {
		return uniform(Origin{Kind: Fixed})
	}
	return uniform(Origin{Kind: Own})
}

// spread adds the values of a variadic argument to a list that ends with it.
func spread(args []ssa.Value) []ssa.Value {
	if len(args) == 0 {
		return nil
	}
	listed, _ := ssaquery.Listed(args[len(args)-1])
	return slices.Concat(args, listed)
}

func (b *body) slice(v *ssa.Slice) flow {
	f := b.of(v.X)
	if v.High != nil {
		f[extent] = b.of(v.High).number()
	}
	if v.Low != nil {
		f[extent] = both(f[extent], b.of(v.Low).number())
	}
	return f
}

// store leaves out fields and package variables. The automaton follows what goes into those for as long as it can,
// and after that it is the package's own.
func (b *body) store(store *ssa.Store) {
	switch addr := store.Addr.(type) {
	case *ssa.IndexAddr:
		b.fill(addr.X, b.handedOn(store.Val).holder())
	case *ssa.Alloc:
		b.put(cellOf(addr), b.of(store.Val))
	}
}

// fill records that f goes into the memory that v refers to.
func (b *body) fill(v ssa.Value, f flow) {
	c := cellOf(v)
	if param, ok := c.object.(*ssa.Parameter); ok {
		b.written |= b.values[param][content].from
	}
	b.put(c, f)
}

func (b *body) put(c cell, f flow) {
	if old := b.stored[c]; old.or(f) != old {
		b.stored[c], b.changed = old.or(f), true
	}
}

// cellOf returns where the memory that v refers to is kept track of.
func cellOf(v ssa.Value) cell {
	for {
		switch x := v.(type) {
		case *ssa.Slice, *ssa.IndexAddr, *ssa.MakeInterface, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.UnOp:
			v = firstOperand(x)
			continue
		case *ssa.FieldAddr:
			if field := fieldOf(x); field != nil {
				return cell{variable: field.Origin()}
			}
		case *ssa.Global:
			if variable, ok := x.Object().(*types.Var); ok {
				return cell{variable: variable}
			}
		}
		return cell{object: v}
	}
}

func isSequence(t types.Type) bool {
	_, isSlice := typeset.Core(t).(*types.Slice)
	return isSlice || typeset.Is(t.Underlying(), types.IsString)
}
