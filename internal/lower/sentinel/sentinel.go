// Package sentinel tells which package-level error variables hold the same error, and which hold different ones.
package sentinel

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Sentinel is an error variable that its package sets only where it declares it.
type Sentinel struct {
	Name string
	// Maker is the qualified name of the variable for which the error was made, or of its type. Several sentinels may share one.
	Maker string
}

// An Index holds the sentinels of one package.
type Index struct {
	pkg      *ssa.Package
	imported func(*types.Package) []Sentinel
	// initial holds what the declaration of each sentinel gives it.
	initial map[*ssa.Global]ssa.Value
}

// Find looks through the bodies of a package. Linked tests for the names that other code may use.
func Find(pkg *ssa.Package, bodies []*ssa.Function, linked func(name string) bool, imported func(*types.Package) []Sentinel) *Index {
	x := &Index{pkg, imported, map[*ssa.Global]ssa.Value{}}
	var changed []*ssa.Global
	for instr, operand := range ssaquery.Operands(bodies) {
		g, ok := (*operand).(*ssa.Global)
		if _, isLoad := instr.(*ssa.UnOp); !ok || isLoad || !ssaquery.IsError(typeset.Elem(g.Type())) {
			continue
		}
		store, ok := instr.(*ssa.Store)
		if declares := ok && store.Addr == g && store.Parent() == pkg.Func("init") && !linked(g.Name()); declares {
			x.initial[g] = store.Val
		} else {
			changed = append(changed, g)
		}
	}
	for _, g := range changed {
		x.initial[g] = nil
	}
	return x
}

// Of returns the maker of the sentinel that v reads, or "". The initializer may read one before it is set.
func (x *Index) Of(v ssa.Value) string {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL && load.Parent() != x.pkg.Func("init") {
		if g, ok := load.X.(*ssa.Global); ok {
			return x.maker(g)
		}
	}
	return ""
}

func (x *Index) maker(g *ssa.Global) string {
	value, stored := x.initial[g]
	if !stored && g.Pkg != x.pkg && x.imported != nil {
		listed := x.imported(g.Pkg.Pkg)
		if i, found := slices.BinarySearchFunc(listed, g.Name(), func(s Sentinel, name string) int { return strings.Compare(s.Name, name) }); found {
			return listed[i].Maker
		}
	}
	switch value := forwarded(value).(type) {
	case *ssa.UnOp:
		// Go has no cycles among initializers.
		if other, ok := value.X.(*ssa.Global); ok {
			return x.maker(other)
		}
	case *ssa.MakeInterface:
		// All the values of an empty struct are one error.
		if s, ok := value.X.Type().Underlying().(*types.Struct); ok && s.NumFields() == 0 {
			if named, ok := types.Unalias(value.X.Type()).(*types.Named); ok && named.TypeArgs() == nil && named.Obj().Parent() == named.Obj().Pkg().Scope() {
				return named.String()
			}
		}
	case *ssa.Call:
		if name := ssaquery.StaticName(value.Common()); name == "errors.New" || name == "fmt.Errorf" {
			return g.Pkg.Pkg.Path() + "." + g.Name()
		}
	}
	return ""
}

// forwarded returns what a call yields if its callee is one block with one result, and otherwise v.
func forwarded(v ssa.Value) ssa.Value {
	if call, ok := v.(*ssa.Call); ok {
		if callee := ssaquery.Callee(call.Common()); callee != nil && len(callee.Blocks) == 1 && len(callee.Params) == 0 {
			instrs := callee.Blocks[0].Instrs
			if ret, ok := instrs[len(instrs)-1].(*ssa.Return); ok && len(ret.Results) == 1 {
				return ret.Results[0]
			}
		}
	}
	return v
}

// Exported lists, by name, the sentinels that other packages can read.
func (x *Index) Exported() (listed []Sentinel) {
	for _, name := range x.pkg.Pkg.Scope().Names() {
		if g := x.pkg.Var(name); g != nil && token.IsExported(name) && x.maker(g) != "" {
			listed = append(listed, Sentinel{name, x.maker(g)})
		}
	}
	return listed
}
