// Package table finds the package-level variables that are constant in all but name.
package table

import (
	"go/constant"
	"go/token"
	"go/types"
	"regexp/syntax"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Table is an unexported package-level variable that only its declaration sets.
type Table struct {
	// Length is that of a slice, or the number of groups of a regular expression.
	Length interval.Interval
	// NonNil is 1 for a new pointer, a map, a function, or an error from errors.New and the like.
	NonNil interval.Interval
	// Elements holds the integers in an array or slice whose elements are never written either.
	Elements interval.Interval
}

// Find returns the tables of a package, given its bodies and a test for the names that other code may use.
func Find(pkg *ssa.Package, bodies []*ssa.Function, linked func(name string) bool) map[*ssa.Global]*Table {
	uses := map[*ssa.Global][]ssa.Instruction{}
	for instr, operand := range ssaquery.Operands(bodies) {
		if g, ok := (*operand).(*ssa.Global); ok && g.Pkg == pkg && !token.IsExported(g.Name()) {
			uses[g] = append(uses[g], instr)
		}
	}
	tables := map[*ssa.Global]*Table{}
	for g, instrs := range uses {
		if t := asTable(g, instrs); t != nil && !linked(g.Name()) {
			tables[g] = t
		}
	}
	return tables
}

// asTable returns nil unless g is only read, apart from the stores of the package's initializer.
func asTable(g *ssa.Global, uses []ssa.Instruction) *Table {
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
	t := &Table{interval.Top(), interval.Top(), interval.Top()}
	if len(initial) != 1 || initial[0].Addr != g {
		if array := typeset.Array(g.Type()); array != nil && len(initial) > 0 {
			t.Elements = storedIntegers(initial, array.Len())
		}
		return t
	}
	switch v := initial[0].Val.(type) {
	case *ssa.UnOp:
		t.Elements = literalElements(v.X, v)
	case *ssa.Slice:
		if array := typeset.Array(v.X.Type()); array != nil && v.Low == nil && v.High == nil {
			t.Length = interval.Of(array.Len(), array.Len())
			if !slices.ContainsFunc(loads, func(s ssa.Value) bool { return !elementsOnlyRead(s) }) && ssaquery.HasOneUse(v) {
				t.Elements = literalElements(v.X, v)
			}
		}
	case *ssa.Alloc, *ssa.MakeMap, *ssa.Function:
		t.NonNil = interval.Of(1, 1)
	case *ssa.Convert:
		if c, ok := v.X.(*ssa.Const); ok && isByteSlice(v.Type()) && c.Value != nil && c.Value.Kind() == constant.String {
			t.Length = interval.Point(num.Of(int64(len(constant.StringVal(c.Value)))))
		}
	case *ssa.Call:
		if groups, ok := regexpGroups(v, initial[0]); ok && !slices.ContainsFunc(loads, func(re ssa.Value) bool { return !onlyMatchedWith(re, nil) }) {
			t.Length = interval.Of(groups, groups)
		}
		if fn := ssaquery.Callee(v.Common()); fn != nil && (ssaquery.QualifiedName(fn) == "errors.New" || ssaquery.QualifiedName(fn) == "fmt.Errorf") {
			t.NonNil = interval.Of(1, 1)
		}
	}
	return t
}

// literalElements returns the integers in an array literal that only the instruction user takes.
func literalElements(array ssa.Value, user ssa.Instruction) interval.Interval {
	alloc, ok := array.(*ssa.Alloc)
	if !ok || typeset.Array(alloc.Type()) == nil {
		return interval.Top()
	}
	var found []*ssa.Store
	escape.Visit(alloc, func(instr ssa.Instruction, how escape.Access) {
		if how == escape.Stores {
			found = append(found, instr.(*ssa.Store))
		} else if instr != user {
			ok = false
		}
	})
	if !ok {
		return interval.Top()
	}
	return storedIntegers(found, typeset.Array(alloc.Type()).Len())
}

// storedIntegers returns the contents of an array of the given length after the stores of its literal.
func storedIntegers(stores []*ssa.Store, length int64) interval.Interval {
	hull := interval.Bottom()
	if int64(len(stores)) < length {
		hull = interval.Of(0, 0)
	}
	for _, store := range stores {
		c, ok := store.Val.(*ssa.Const)
		if _, element := store.Addr.(*ssa.IndexAddr); !ok || !element || !typeset.Is(c.Type().Underlying(), types.IsInteger) {
			return interval.Top()
		}
		n, _ := ssaquery.Integer(c.Value)
		hull = hull.Join(interval.Point(n))
	}
	if hull.IsBottom() {
		return interval.Top()
	}
	return hull
}

func elementsOnlyRead(s ssa.Value) bool {
	return !slices.ContainsFunc(*s.Referrers(), func(ref ssa.Instruction) bool {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
			return false
		case *ssa.IndexAddr:
			return !escape.OnlyRead(ref)
		case *ssa.Call:
			builtin, ok := ref.Call.Value.(*ssa.Builtin)
			return !ok || builtin.Name() != "len"
		}
		return true
	})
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

// RegexpGroups returns the number of groups in the result of a call, if it compiles a constant pattern.
func RegexpGroups(call *ssa.Call) (int64, bool) { return regexpGroups(call, nil) }

func regexpGroups(call *ssa.Call, home *ssa.Store) (int64, bool) {
	fn := ssaquery.Callee(call.Common())
	if fn == nil || fn.Name() != "MustCompile" || ssaquery.QualifiedName(fn) != "regexp.MustCompile" || !onlyMatchedWith(call, home) {
		return 0, false
	}
	pattern, ok := call.Call.Args[0].(*ssa.Const)
	if !ok || pattern.Value == nil {
		return 0, false
	}
	re, err := syntax.Parse(constant.StringVal(pattern.Value), syntax.Perl)
	if err != nil {
		return 0, false
	}
	return int64(re.MaxCap()), true
}

func isByteSlice(t types.Type) bool {
	slice, ok := t.Underlying().(*types.Slice)
	return ok && types.Identical(slice.Elem().Underlying(), types.Typ[types.Byte])
}
