package footprint

import (
	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/effect"
)

// Named holds what the functions of a package write themselves, or by way of those among them that they call by name.
type Named map[*ssa.Function]*effect.Set

// FindNamed looks through all the bodies of a package.
func FindNamed(bodies []*ssa.Function) Named {
	named, index := Named{}, map[*ssa.Function]int{}
	for i, fn := range bodies {
		named[fn], index[fn] = new(effect.Set), i
	}
	graph := fixpoint.Graph{Nodes: len(bodies)}
	callees := make([][]*ssa.Function, len(bodies))
	for i, fn := range bodies {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				switch instr := instr.(type) {
				case *ssa.Store:
					*named[fn] = named[fn].Union(storeThrough(instr.Addr, instr.Val.Type()))
				case ssa.CallInstruction:
					if callee := ssaquery.Callee(instr.Common()); named[callee] != nil {
						callees[i], graph.Arcs = append(callees[i], callee), append(graph.Arcs, fixpoint.Arc{From: index[callee], To: i})
					} else {
						*named[fn] = named[fn].Union(*named.OfCall(instr.Common()))
					}
				}
			}
		}
	}
	for _, group := range fixpoint.Components(graph) {
		var all effect.Set
		for _, i := range group {
			all = all.Union(*named[bodies[i]])
			for _, callee := range callees[i] {
				all = all.Union(*named[callee])
			}
		}
		for _, i := range group {
			*named[bodies[i]] = all
		}
	}
	return named
}

// OfCall returns what a call writes in that way.
func (n Named) OfCall(call *ssa.CallCommon) *effect.Set {
	if builtin, ok := call.Value.(*ssa.Builtin); ok && builtin.Name() != "close" {
		return new(ofCall(call, nil))
	}
	if writes := n[ssaquery.Callee(call)]; writes != nil {
		return writes
	}
	return new(effect.Set)
}
