// Package target finds the functions that a call through an interface or a function value may run,
// and the functions whose callers are all in view.
package target

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/census"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// A Source is what the targets are found in.
type Source struct {
	*census.Census
	// Linked reports whether code outside the package's Go files may use a name.
	Linked func(name string) bool
	// CalledBack returns the argument that a library function only calls, with arguments that its contract describes, or nil.
	CalledBack func(*ssa.CallCommon) ssa.Value
}

// An Index holds the targets of the calls of one package.
type Index struct {
	Source
	// methods holds the package's methods by name. No other package can declare an unexported one.
	methods map[string][]*ssa.Function
	// hidden holds the functions that may run with arguments that no call of the package shows, and used those that some call may run.
	hidden, used map[*ssa.Function]bool
	// indirect holds those that are used as values, or may be called through an interface.
	indirect map[*ssa.Function]bool
	// unnamed holds those that some call runs which does not plainly show them, or puts them off.
	unnamed map[*ssa.Function]bool
	flow
}

// maxTargets limits the functions among which a call chooses. With more, it is unknown.
const maxTargets = 128

// Find looks through the bodies of src.
func Find(src Source) *Index {
	x := &Index{
		Source: src, methods: map[string][]*ssa.Function{},
		hidden: map[*ssa.Function]bool{}, used: map[*ssa.Function]bool{}, indirect: map[*ssa.Function]bool{}, unnamed: map[*ssa.Function]bool{},
	}
	for _, obj := range src.Info.Defs {
		if method, ok := obj.(*types.Func); ok && method.Signature().Recv() != nil {
			if fn := src.Package.Prog.FuncValue(method); fn != nil {
				x.methods[method.Name()] = append(x.methods[method.Name()], fn)
			}
		}
	}
	for _, methods := range x.methods {
		slices.SortFunc(methods, func(a, b *ssa.Function) int { return strings.Compare(a.String(), b.String()) })
	}
	x.hideByName()
	x.followValues()
	for _, call := range x.calls() {
		_, immediate := call.(*ssa.Call)
		for _, fn := range x.Run(call.Common()) {
			x.used[fn] = true
			named := fn == ssaquery.Callee(call.Common())
			x.unnamed[fn] = x.unnamed[fn] || !named || !immediate
			x.hidden[fn] = x.hidden[fn] || !immediate && !named || x.Order.Premature(call.Pos())
		}
	}
	return x
}

func (x *Index) calls() (calls []ssa.CallInstruction) {
	for _, fn := range x.Bodies {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				if call, ok := instr.(ssa.CallInstruction); ok {
					calls = append(calls, call)
				}
			}
		}
	}
	return calls
}

// hideByName marks the functions that other packages can call, and the methods that are reached through a wrapper.
func (x *Index) hideByName() {
	// A mention that is no plain call makes a method value or a method expression.
	mentions := map[*types.Func]int{}
	for _, obj := range x.Info.Uses {
		if fn, ok := obj.(*types.Func); ok && fn.Signature().Recv() != nil {
			mentions[fn.Origin()]++
		}
	}
	for _, call := range x.calls() {
		common := call.Common()
		if s := ssaquery.Sorted(common); s != nil {
			x.indirect[s.Len], x.indirect[s.Less], x.indirect[s.Swap] = true, true, true
		}
		if common.IsInvoke() && x.Of(common) != nil {
			mentions[common.Method.Origin()]--
			for _, fn := range x.Of(common) {
				x.indirect[fn] = true
			}
		} else if fn := ssaquery.Callee(common); fn != nil && fn.Signature.Recv() != nil {
			mentions[fn.Object().(*types.Func)]--
		}
	}
	for method, left := range mentions {
		switch {
		case left == 0:
		case !types.IsInterface(method.Signature().Recv().Type()):
			x.hidden[x.Package.Prog.FuncValue(method)] = true
		case !method.Exported() && method.Pkg() == x.Package.Pkg:
			for _, fn := range x.methods[method.Name()] {
				x.hidden[fn] = true
			}
		}
	}
	for _, fn := range x.Bodies {
		if fn.Parent() == nil && x.isEntry(fn) {
			x.hidden[fn] = true
		}
	}
}

func (x *Index) isEntry(fn *ssa.Function) bool {
	if x.Linked(fn.Name()) || hasExportDirective(fn) {
		return true
	}
	if recv := fn.Signature.Recv(); recv != nil {
		return token.IsExported(fn.Name()) && !x.Confined(recv)
	}
	return token.IsExported(fn.Name()) || fn.Name() == "main"
}

func hasExportDirective(fn *ssa.Function) bool {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	return ok && decl.Doc != nil && slices.ContainsFunc(decl.Doc.List, func(c *ast.Comment) bool {
		return strings.HasPrefix(c.Text, "//export ") || strings.HasPrefix(c.Text, "//go:wasmexport ")
	})
}

// Of returns the functions of which a call runs one, or nil if they are not all known.
func (x *Index) Of(call *ssa.CallCommon) []*ssa.Function {
	if fn := ssaquery.Callee(call); fn != nil {
		return []*ssa.Function{fn}
	}
	if !call.IsInvoke() {
		return x.valuesOf(call)
	}
	if fn := x.methodInView(call); fn != nil {
		return []*ssa.Function{fn}
	}
	if call.Method.Exported() || call.Method.Pkg() != x.Package.Pkg {
		return nil
	}
	found := slices.DeleteFunc(slices.Clone(x.methods[call.Method.Name()]), func(fn *ssa.Function) bool { return !mayImplement(fn, call) })
	if len(found) == 0 || len(found) > maxTargets {
		return nil
	}
	return found
}

// methodInView returns the method that a call through an interface runs, if its function has just filled that interface.
func (x *Index) methodInView(call *ssa.CallCommon) *ssa.Function {
	boxed, ok := call.Value.(*ssa.MakeInterface)
	if !ok {
		return nil
	}
	return ssaquery.DeclaredMethod(x.Package.Prog, boxed.X.Type(), call.Method.Pkg(), call.Method.Name())
}

// ReceiverOf returns what a call through an interface passes as the receiver, or nil if that is not in view.
func (x *Index) ReceiverOf(call *ssa.CallCommon) ssa.Value {
	if x.methodInView(call) == nil {
		return nil
	}
	return call.Value.(*ssa.MakeInterface).X
}

// mayImplement reports whether fn has as many parameters and results as a call. Type arguments may decide the rest of its signature.
func mayImplement(fn *ssa.Function, call *ssa.CallCommon) bool {
	have, want := fn.Signature, call.Signature()
	return have.Params().Len() == want.Params().Len() && have.Results().Len() == want.Results().Len()
}

// Run returns the functions of which Of returns one, and those that a library function calls back with known arguments.
func (x *Index) Run(call *ssa.CallCommon) []*ssa.Function {
	run := x.Of(call)
	if s := ssaquery.Sorted(call); s != nil {
		return append(run, s.Len, s.Less, s.Swap)
	}
	if callback := x.CalledBack(call); callback != nil {
		return append(run, x.Of(&ssa.CallCommon{Value: callback})...)
	}
	return run
}

// CallersInView reports whether fn runs only at calls for which Run returns it, of which there are some.
func (x *Index) CallersInView(fn *ssa.Function) bool {
	return x.used[fn] && !x.hidden[fn] && fn.Blocks != nil
}

// IsUnused reports whether nothing runs fn, in the package or outside it.
func (x *Index) IsUnused(fn *ssa.Function) bool {
	return !x.used[fn] && !x.hidden[fn] && !x.indirect[fn]
}

// CalledDirectly reports whether each call that may run fn certainly does, at once, and does nothing else.
func (x *Index) CalledDirectly(fn *ssa.Function) bool { return !x.unnamed[fn] }

// Methods returns the methods of the package's types that have the given name.
func (x *Index) Methods(name string) []*ssa.Function { return x.methods[name] }
