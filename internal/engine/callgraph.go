package engine

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// buildCallGraph finds each function's callees, the recursive groups and the private functions.
func (p *Package) buildCallGraph() {
	index := make(map[*ssa.Function]int, len(p.functions))
	for i, f := range p.functions {
		index[f.SSA] = i
	}
	graph := fixpoint.Graph{Nodes: len(p.functions)}
	directCalls := map[*ssa.Function]int{}
	lastCaller := make([]*Function, len(p.functions))
	for i, f := range p.functions {
		depend := func(call *ssa.CallCommon) {
			if j, ok := index[ssaquery.Callee(call)]; ok && lastCaller[j] != f {
				lastCaller[j] = f
				f.callees = append(f.callees, p.functions[j])
				f.recursive = f.recursive || i == j
				graph.Arcs = append(graph.Arcs, fixpoint.Arc{From: j, To: i})
			}
		}
		for _, b := range f.SSA.Blocks {
			for _, instr := range b.Instrs {
				call, ok := instr.(ssa.CallInstruction)
				if !ok {
					continue
				}
				depend(call.Common())
				if _, immediate := instr.(*ssa.Call); immediate {
					directCalls[ssaquery.Callee(call.Common())]++
				}
				// A library function may call its argument back.
				for _, arg := range call.Common().Args {
					depend(&ssa.CallCommon{Value: arg})
				}
			}
		}
	}
	for _, component := range fixpoint.Components(graph) {
		group := make([]*Function, len(component))
		for i, node := range component {
			group[i] = p.functions[node]
			group[i].recursive = group[i].recursive || len(component) > 1
		}
		p.groups = append(p.groups, group)
	}
	p.markPrivate(directCalls)
}

// markPrivate finds the functions whose every mention is an immediate call.
func (p *Package) markPrivate(directCalls map[*ssa.Function]int) {
	mentions := map[types.Object]int{}
	// Only this package can name an unexported method of an interface.
	abstract := map[string]bool{}
	for _, obj := range p.Info.Uses {
		if fn, ok := obj.(*types.Func); ok && !fn.Exported() {
			mentions[fn.Origin()]++
			if recv := fn.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) {
				abstract[fn.Name()] = true
			}
		}
	}
	for _, f := range p.functions {
		switch fn, calls := f.SSA, directCalls[f.SSA]; {
		case calls == 0:
		case fn.Parent() != nil:
			f.private = p.Uses.OnlyCalled(fn)
		case !token.IsExported(fn.Name()) && fn.Name() != "main":
			f.private = mentions[fn.Object()] == calls && p.Uses.OnlyCalled(fn) && !p.Linked(fn.Name()) && !hasExportDirective(fn) &&
				!(fn.Signature.Recv() != nil && abstract[fn.Name()])
		}
	}
}

func hasExportDirective(fn *ssa.Function) bool {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	return ok && decl.Doc != nil && slices.ContainsFunc(decl.Doc.List, func(c *ast.Comment) bool {
		return strings.HasPrefix(c.Text, "//export ") || strings.HasPrefix(c.Text, "//go:wasmexport ")
	})
}
