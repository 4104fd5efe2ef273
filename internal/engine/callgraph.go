package engine

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// buildCallGraph finds each function's callees, and the recursive groups.
func (p *Package) buildCallGraph() {
	all, plain := fixpoint.Graph{Nodes: len(p.functions)}, fixpoint.Graph{Nodes: len(p.functions)}
	for _, f := range p.functions {
		for _, callee := range f.findCallees() {
			plain.Arcs = append(plain.Arcs, fixpoint.Arc{From: callee.index, To: f.index})
		}
		for _, needed := range f.needs() {
			all.Arcs = append(all.Arcs, fixpoint.Arc{From: needed.index, To: f.index})
		}
	}
	// Within a group that only indirect calls tie together, callees still come first.
	rank := make([]int, len(p.functions))
	for i, node := range slices.Concat(fixpoint.Components(plain)...) {
		rank[node] = i
	}
	for _, component := range fixpoint.Components(all) {
		slices.SortFunc(component, func(a, b int) int { return rank[a] - rank[b] })
		group := make([]*Function, len(component))
		for i, node := range component {
			f := p.functions[node]
			group[i], f.recursive = f, len(component) > 1 || slices.Contains(f.callees, f)
		}
		p.groups = append(p.groups, group)
	}
}

// findCallees links f with the functions that it may run or hands to a call, and returns those that it calls by name.
func (f *Function) findCallees() (named []*Function) {
	p := f.pkg
	for _, b := range f.SSA.Blocks {
		for _, instr := range b.Instrs {
			call, ok := instr.(ssa.CallInstruction)
			if !ok {
				continue
			}
			if callee := p.byFunc[ssaquery.Callee(call.Common())]; callee != nil {
				named = append(named, callee)
			}
			f.dependOn(p.Targets.Run(call.Common()))
			// A library function may call its argument back.
			for _, arg := range call.Common().Args {
				if _, isFunc := typeset.Core(arg.Type()).(*types.Signature); isFunc {
					f.dependOn(p.Targets.Of(&ssa.CallCommon{Value: arg}))
				}
			}
		}
	}
	return named
}

func (f *Function) dependOn(callees []*ssa.Function) {
	for _, fn := range callees {
		if callee := f.pkg.byFunc[fn]; callee != nil && (callee.callers == nil || callee.callers[len(callee.callers)-1] != f) {
			f.callees, callee.callers = append(f.callees, callee), append(callee.callers, f)
		}
	}
}

// needs returns the callees and the closures of f, which are summarized before it and learn from it.
func (f *Function) needs() []*Function {
	needed := slices.Clip(f.callees)
	for _, closure := range f.SSA.AnonFuncs {
		if g := f.pkg.byFunc[closure]; g != nil {
			needed = append(needed, g)
		}
	}
	return needed
}

// Private reports whether every use of f is a call by name in its package.
func (f *Function) Private() bool {
	return f.pkg.Targets.CallersInView(f.SSA) && f.pkg.Targets.CalledDirectly(f.SSA)
}

// Recursive reports whether f may lead to a call of itself.
func (f *Function) Recursive() bool { return f.recursive }

// Callees returns the functions of the package that f may call, or hands to a call.
func (f *Function) Callees() []*Function { return f.callees }

// Callers returns the functions of which f is a callee.
func (f *Function) Callers() []*Function { return f.callers }
