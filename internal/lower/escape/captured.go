package escape

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// Captured answers questions about captured variables, looking through the uses of each only once.
type Captured struct {
	places ssaquery.Places
	// writes holds the instructions that may write each variable.
	writes map[*ssa.Alloc][]ssa.Instruction
}

// NewCaptured returns one that has seen no variable yet.
func NewCaptured(places ssaquery.Places) *Captured {
	return &Captured{places, map[*ssa.Alloc][]ssa.Instruction{}}
}

// IsFinal reports whether a captured variable keeps one value for as long as its closure exists.
func (c *Captured) IsFinal(v *ssa.FreeVar) bool {
	switch binding := ssaquery.Binding(v).(type) {
	case *ssa.FreeVar:
		return c.IsFinal(binding)
	case *ssa.Alloc:
		uncaptured := unshared(binding, c.places)
		uncaptured.share(ssaquery.ClosureOf(v.Parent()))
		return !slices.ContainsFunc(c.writesOf(binding), func(write ssa.Instruction) bool {
			store, isStore := write.(*ssa.Store)
			return !isStore || ObjectOf(store.Val) == binding || !uncaptured.Before(store)
		})
	}
	return false
}

func (c *Captured) writesOf(variable *ssa.Alloc) []ssa.Instruction {
	writes, known := c.writes[variable]
	if !known {
		Visit(variable, func(instr ssa.Instruction, how Access) {
			if how != Reads {
				writes = append(writes, instr)
			}
		})
		c.writes[variable] = writes
	}
	return writes
}

// Constant returns the only value that a captured variable ever has, or nil, and the function that declares it.
func (c *Captured) Constant(v *ssa.FreeVar) (*ssa.Const, *ssa.Function) {
	switch binding := ssaquery.Binding(v).(type) {
	case *ssa.FreeVar:
		return c.Constant(binding)
	case *ssa.Alloc:
		switch t := typeset.Elem(binding.Type()); typeset.Core(t).(type) {
		case nil, *types.Struct, *types.Array:
		default:
			writes := c.writesOf(binding)
			if len(writes) == 0 {
				return ssa.NewConst(nil, t), binding.Parent()
			}
			if store, ok := writes[0].(*ssa.Store); ok && len(writes) == 1 && store.Addr == binding && store.Block() == binding.Block() && c.IsFinal(v) {
				value, _ := store.Val.(*ssa.Const)
				return value, binding.Parent()
			}
		}
	}
	return nil, nil
}
