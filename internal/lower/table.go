package lower

import (
	"cmp"
	"go/constant"
	"go/token"
	"go/types"
	"regexp/syntax"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/typeset"
)

// A table is an unexported package-level variable that only its declaration sets.
type table struct {
	// length is that of a slice, or the number of groups of a regular expression.
	length interval.Interval
	// nonNil is 1 for an error from errors.New and the like.
	nonNil interval.Interval
	// elements holds the integers in an array or slice whose elements are never written either.
	elements interval.Interval
}

// indexInstructions finds the closures and the tables.
func (p *Package) indexInstructions() {
	uses := map[*ssa.Global][]ssa.Instruction{}
	var operands []*ssa.Value
	for _, fn := range p.Functions {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				switch instr := instr.(type) {
				case *ssa.DebugRef:
					continue
				case *ssa.MakeClosure:
					p.closures[instr.Fn.(*ssa.Function)] = append(p.closures[instr.Fn.(*ssa.Function)], instr)
				}
				operands = instr.Operands(operands[:0])
				for _, operand := range operands {
					if g, ok := (*operand).(*ssa.Global); ok && g.Pkg == p.SSA && !token.IsExported(g.Name()) {
						uses[g] = append(uses[g], instr)
					}
					if fn, ok := (*operand).(*ssa.Function); ok {
						if call, ok := instr.(*ssa.Call); !ok || operand != &call.Call.Value || within(p.premature, call.Pos()) {
							p.valued[cmp.Or(fn.Origin(), fn)] = true
						}
					}
				}
			}
		}
	}
	p.tables = map[*ssa.Global]*table{}
	for g, instrs := range uses {
		if t := p.asTable(g, instrs); t != nil && !p.Linked(g.Name()) {
			p.tables[g] = t
		}
	}
}

// asTable returns nil unless g is only read, apart from the stores of the package's initializer.
func (p *Package) asTable(g *ssa.Global, uses []ssa.Instruction) *table {
	var initial []*ssa.Store
	var loads []ssa.Value
	written := false
	visit := func(instr ssa.Instruction, how access) {
		switch {
		case how == stores && instr.Parent() == p.SSA.Func("init"):
			initial = append(initial, instr.(*ssa.Store))
		case how == reads:
			loads = append(loads, instr.(ssa.Value))
		default:
			written = true
		}
	}
	for _, instr := range uses {
		switch part := instr.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			accesses(part.(ssa.Value), visit)
		default:
			visit(instr, accessBy(instr, g))
		}
	}
	if written {
		return nil
	}
	t := &table{interval.Top(), interval.Top(), interval.Top()}
	if len(initial) != 1 || initial[0].Addr != g {
		if array := typeset.Array(g.Type()); array != nil && len(initial) > 0 {
			t.elements = storedIntegers(initial, array.Len())
		}
		return t
	}
	switch v := initial[0].Val.(type) {
	case *ssa.UnOp:
		t.elements = literalElements(v.X, v)
	case *ssa.Slice:
		if array := typeset.Array(v.X.Type()); array != nil && v.Low == nil && v.High == nil {
			t.length = interval.Of(array.Len(), array.Len())
			if !slices.ContainsFunc(loads, func(s ssa.Value) bool { return !elementsOnlyRead(s) }) && onlyRead(v) {
				t.elements = literalElements(v.X, v)
			}
		}
	case *ssa.Convert:
		if c, ok := v.X.(*ssa.Const); ok && unitOf(v.Type()) == bytes && c.Value != nil && c.Value.Kind() == constant.String {
			t.length = interval.Point(num.Of(int64(len(constant.StringVal(c.Value)))))
		}
	case *ssa.Call:
		if groups, ok := p.regexpGroups(v); ok && !slices.ContainsFunc(loads, func(re ssa.Value) bool { return !onlyMatchedWith(re) }) {
			t.length = interval.Of(groups, groups)
		}
		if fn := Callee(v.Common()); fn != nil && (QualifiedName(fn) == "errors.New" || QualifiedName(fn) == "fmt.Errorf") {
			t.nonNil = interval.Of(1, 1)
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
	accesses(alloc, func(instr ssa.Instruction, how access) {
		if how == stores {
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
		n, _ := constantValue(c.Value)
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
			return !onlyReadThrough(ref)
		case *ssa.Call:
			builtin, ok := ref.Call.Value.(*ssa.Builtin)
			return !ok || builtin.Name() != "len"
		}
		return true
	})
}

func isRegexp(t types.Type) bool {
	named, ok := types.Unalias(typeset.Elem(t)).(*types.Named)
	return ok && named.Obj().Name() == "Regexp" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "regexp"
}

// onlyMatchedWith reports whether no use of a *regexp.Regexp can replace its pattern.
func onlyMatchedWith(re ssa.Value) bool {
	return !slices.ContainsFunc(*re.Referrers(), func(ref ssa.Instruction) bool {
		switch ref := ref.(type) {
		case *ssa.DebugRef:
			return false
		case *ssa.Store:
			_, global := ref.Addr.(*ssa.Global)
			return !global || ref.Parent().Synthetic == ""
		case *ssa.Call:
			fn := Callee(ref.Common())
			return fn == nil || fn.Signature.Recv() == nil || !isRegexp(fn.Signature.Recv().Type()) || fn.Name() == "UnmarshalText"
		}
		return true
	})
}

// regexpGroups returns the number of groups in the result of a call, if it compiles a constant pattern.
func (p *Package) regexpGroups(call *ssa.Call) (int64, bool) {
	fn := Callee(call.Common())
	if fn == nil || fn.Name() != "MustCompile" || QualifiedName(fn) != "regexp.MustCompile" || !onlyMatchedWith(call) {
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

// groups returns the number of groups that the regular expression re has at a point.
func (l *lowerer) groups(re *term, at point) linear.Expr {
	if call, ok := re.computedBy().(*ssa.Call); ok && l.Portable == nil {
		if n, ok := l.pkg.regexpGroups(call); ok {
			return linear.Int(n)
		}
	}
	if bounds := l.tableBounds(re, cfa.Len); re.kind == unknown && bounds.IsPoint() {
		return linear.Const(bounds.Lo())
	}
	return l.anyCount(&term{at: at}, l.sizes.word.Max())
}

// tableAt returns the table whose address is root, or nil. While the initializer runs there are none.
func (l *lowerer) tableAt(root *term) *table {
	g, ok := root.computedBy().(*ssa.Global)
	if !ok || l.Portable != nil || l.SSA == l.pkg.SSA.Func("init") {
		return nil
	}
	return l.pkg.tables[g]
}

// neverWritten reports whether the variable at root cannot change while the function runs.
func (l *lowerer) neverWritten(root *term) bool {
	if v, ok := root.computedBy().(*ssa.FreeVar); ok {
		return l.pkg.isFinal(v)
	}
	return l.tableAt(root) != nil
}

// tableBounds returns what the tables and constant strings say about a part of an unknown.
func (l *lowerer) tableBounds(t *term, p cfa.Part) interval.Interval {
	if t.base == nil {
		return interval.Top()
	}
	if !t.isLoad() {
		if c, ok := t.base.computedBy().(*ssa.Const); ok && p == cfa.Value && c.Value.Kind() == constant.String && constant.StringVal(c.Value) != "" {
			contents := []byte(constant.StringVal(c.Value))
			return interval.Of(int64(slices.Min(contents)), int64(slices.Max(contents)))
		}
		return interval.Top()
	}
	if table := l.tableAt(t.base); table != nil && p == cfa.Len {
		return table.length
	} else if table != nil && p == cfa.NonNil {
		return table.nonNil
	}
	if t.base.kind == address && t.base.index != nil && p == cfa.Value {
		holder := t.base.base
		if holder.kind == unknown && holder.isLoad() && l.shapeOf(holder).form == slice {
			holder = holder.base
		}
		if table := l.tableAt(holder); table != nil {
			return table.elements
		}
	}
	return interval.Top()
}
