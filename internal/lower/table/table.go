// Package table finds the package-level variables that are constant in all but name.
package table

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/measure"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Table is an unexported package-level variable that only its declaration sets.
type Table struct {
	// Length is that of a slice.
	Length interval.Interval
	// Pattern is that of a regular expression, or nil.
	Pattern *measure.Pattern
	// NonNil is 1 for a new pointer, a map, a function, or an error from errors.New and the like.
	NonNil interval.Interval

	// literal is its value, if that is a composite literal whose elements are never written either.
	literal *ast.CompositeLit
	info    *types.Info
	within  map[query]interval.Interval
	// entries holds its integers, once listed.
	entries []num.Int
	listed  bool
}

// Find returns the tables of a package, given its bodies and a test for the names that other code may use.
func Find(pkg *ssa.Package, info *types.Info, bodies []*ssa.Function, linked func(name string) bool) map[*ssa.Global]*Table {
	uses := map[*ssa.Global][]ssa.Instruction{}
	for instr, operand := range ssaquery.Operands(bodies) {
		if g, ok := (*operand).(*ssa.Global); ok && g.Pkg == pkg && !token.IsExported(g.Name()) {
			uses[g] = append(uses[g], instr)
		}
	}
	literals := map[types.Object]*ast.CompositeLit{}
	for _, declared := range info.InitOrder {
		literals[declared.Lhs[0]], _ = ast.Unparen(declared.Rhs).(*ast.CompositeLit)
	}
	tables := map[*ssa.Global]*Table{}
	for g, instrs := range uses {
		if t := asTable(g, instrs, literals[g.Object()]); t != nil && !linked(g.Name()) {
			tables[g], t.info = t, info
		}
	}
	return tables
}

// asTable returns nil unless g is only read, apart from the stores of the package's initializer.
func asTable(g *ssa.Global, uses []ssa.Instruction, literal *ast.CompositeLit) *Table {
	var initial []*ssa.Store
	var loads []ssa.Value
	written := false
	visit := func(instr ssa.Instruction, how escape.Access) {
		switch {
		case how == escape.Stores && instr.Parent() == g.Pkg.Func("init"):
			initial = append(initial, instr.(*ssa.Store))
		case how == escape.Reads:
			loads = append(loads, instr.(ssa.Value))
		default:
			written = true
		}
	}
	for _, instr := range uses {
		switch part := instr.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			escape.Visit(part.(ssa.Value), visit)
		default:
			visit(instr, escape.By(instr, g))
		}
	}
	if written {
		return nil
	}
	t := &Table{Length: interval.Top(), NonNil: interval.Top(), literal: literal}
	_, isSlice := typeset.Elem(g.Type()).Underlying().(*types.Slice)
	if isSlice && slices.ContainsFunc(loads, func(s ssa.Value) bool { return !escape.ElementsOnlyRead(s, 1) }) {
		t.literal = nil
	}
	if len(initial) != 1 || initial[0].Addr != g {
		return t
	}
	switch v := initial[0].Val.(type) {
	case *ssa.Slice:
		if array := typeset.Array(v.X.Type()); array != nil && v.Low == nil && v.High == nil {
			t.Length = interval.Of(array.Len(), array.Len())
		}
	case *ssa.Alloc, *ssa.MakeMap, *ssa.Function:
		t.NonNil = interval.Of(1, 1)
	case *ssa.Convert:
		if c, ok := v.X.(*ssa.Const); ok && isByteSlice(v.Type()) && c.Value != nil && c.Value.Kind() == constant.String {
			t.Length = interval.Point(num.Of(int64(len(constant.StringVal(c.Value)))))
		}
	case *ssa.Call:
		if pattern := compiled(v, initial[0]); pattern != nil && !slices.ContainsFunc(loads, func(re ssa.Value) bool { return !onlyMatchedWith(re, nil) }) {
			t.Pattern = pattern
		}
		if fn := ssaquery.Callee(v.Common()); fn != nil && (ssaquery.QualifiedName(fn) == "errors.New" || ssaquery.QualifiedName(fn) == "fmt.Errorf") {
			t.NonNil = interval.Of(1, 1)
		}
	}
	return t
}

// onlyMatchedWith reports whether no use of a *regexp.Regexp can replace its pattern. Only home, which may be nil, may store it.
func onlyMatchedWith(re ssa.Value, home *ssa.Store) bool {
	return !slices.ContainsFunc(*re.Referrers(), func(ref ssa.Instruction) bool {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
			return false
		case *ssa.Store:
			return ref != home
		case *ssa.Call:
			fn := ssaquery.Callee(ref.Common())
			return fn == nil || fn.Signature.Recv() == nil || !ssaquery.IsRegexp(fn.Signature.Recv().Type()) || fn.Name() == "UnmarshalText"
		}
		return true
	})
}

// Compiled returns the constant pattern that a call compiles and that its result keeps, or nil.
func Compiled(call *ssa.Call) *measure.Pattern { return compiled(call, nil) }

func compiled(call *ssa.Call, home *ssa.Store) *measure.Pattern {
	if ssaquery.StaticName(call.Common()) != "regexp.MustCompile" || !onlyMatchedWith(call, home) {
		return nil
	}
	source, ok := call.Call.Args[0].(*ssa.Const)
	if !ok || source.Value == nil {
		return nil
	}
	return measure.ParsePattern(constant.StringVal(source.Value))
}

func isByteSlice(t types.Type) bool {
	slice, ok := t.Underlying().(*types.Slice)
	return ok && types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte])
}
