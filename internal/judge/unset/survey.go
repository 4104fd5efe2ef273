package unset

import (
	"go/token"
	"go/types"
	"iter"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An Index holds what a package does with its fields and variables.
type Index struct {
	pkg     *lower.Package
	origins *origin.Analysis
	usages  map[*types.Var]*usage
	// shared holds the names of the fields that may be set under another type, to which their struct converts.
	shared map[string]bool
	// constructors lists, by the type that they return, the functions that other packages can call.
	constructors map[*types.TypeName][]*ssa.Function
}

// A usage is what the package does with one field or variable.
type usage struct {
	stores    []*ssa.Store
	addressed bool
	// made says that the package makes a struct with the field, and inLiteral that some code sets the field as it does so.
	made, inLiteral bool
	// updated says that it may be set after other code has seen the struct.
	updated bool
	// testers holds the functions that compare it with something, or ask whether it is empty.
	testers map[*ssa.Function]bool
	// complete caches the answer of seesAllStores.
	complete *bool
	// shadow is the first local variable that hides a package variable and has its type.
	shadow token.Pos
}

func (u *usage) isSet() bool { return u.addressed || len(u.stores) > 0 }

// Survey looks through a package.
func Survey(pkg *lower.Package, origins *origin.Analysis) *Index {
	x := &Index{pkg, origins, map[*types.Var]*usage{}, map[string]bool{}, map[*types.TypeName][]*ssa.Function{}}
	for instr, operand := range ssaquery.Operands(pkg.Functions) {
		if variable := variableAt(*operand); variable != nil {
			x.noteAccess(variable, *operand, instr)
		} else if empty, ok := (*operand).(*ssa.Const); ok && empty.Value == nil {
			x.noteMade(empty.Type())
		}
	}
	for _, obj := range pkg.Info.Defs {
		if local, ok := obj.(*types.Var); ok && local.Kind() == types.LocalVar {
			x.noteShadow(local)
		}
	}
	for _, member := range pkg.SSA.Members {
		if g, ok := member.(*ssa.Global); ok {
			x.noteMade(typeset.Elem(g.Type()))
		}
	}
	for _, fn := range pkg.Functions {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				x.note(instr)
			}
		}
		if results := fn.Signature.Results(); results.Len() > 0 && fn.Signature.Recv() == nil && token.IsExported(fn.Name()) && !pkg.ServesTests(fn) {
			if name := nameOf(results.At(0).Type()); name != nil {
				x.constructors[name] = append(x.constructors[name], fn)
			}
		}
	}
	return x
}

func (x *Index) usageOf(variable *types.Var) *usage {
	if x.usages[variable] == nil {
		x.usages[variable] = &usage{testers: map[*ssa.Function]bool{}}
	}
	return x.usages[variable]
}

func (x *Index) note(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Field:
		if isTested(instr) {
			x.usageOf(fieldOf(instr)).testers[instr.Parent()] = true
		}
	case *ssa.FieldAddr:
		if variable := variableAt(instr); variable != nil && !isDeclared(typeset.Elem(instr.X.Type())) {
			x.shared[variable.Name()] = true
		}
	case *ssa.ChangeType:
		x.noteConverted(instr.Type())
	case *ssa.Convert:
		x.noteConverted(instr.Type())
	case *ssa.MultiConvert:
		x.noteConverted(instr.Type())
	case *ssa.Alloc:
		if firstCopy(instr) == nil {
			x.noteMade(typeset.Elem(instr.Type()))
		}
	case *ssa.Store:
		switch instr.Addr.(type) {
		case *ssa.Alloc, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Global:
		default:
			for field := range fieldsOf(instr.Val.Type()) {
				x.usageOf(field).updated = true
			}
		}
	}
}

func (x *Index) noteShadow(local *types.Var) {
	if hidden, ok := x.pkg.Types.Scope().Lookup(local.Name()).(*types.Var); ok && types.Identical(hidden.Type(), local.Type()) {
		if u := x.usageOf(hidden); !u.shadow.IsValid() || x.pkg.Fset.Position(local.Pos()).String() < x.pkg.Fset.Position(u.shadow).String() {
			u.shadow = local.Pos()
		}
	}
}

func isDeclared(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.Named)
	return ok
}

// fieldsOf yields the fields of t if it is a struct, and those of the structs in it.
func fieldsOf(t types.Type) iter.Seq[*types.Var] {
	return func(yield func(*types.Var) bool) {
		for queue := []types.Type{t}; len(queue) > 0; queue = queue[1:] {
			s, ok := typeset.Core(queue[0]).(*types.Struct)
			for i := 0; ok && i < s.NumFields(); i++ {
				if queue = append(queue, s.Field(i).Type()); !yield(s.Field(i).Origin()) {
					return
				}
			}
		}
	}
}

func (x *Index) noteMade(t types.Type) {
	for field := range fieldsOf(t) {
		x.usageOf(field).made = true
	}
}

func (x *Index) noteConverted(t types.Type) {
	for _, member := range typeset.Of(t) {
		if pointer, ok := member.(*types.Pointer); ok {
			member = pointer.Elem()
		}
		for field := range fieldsOf(member) {
			x.shared[field.Name()] = true
		}
	}
}

func (x *Index) noteAccess(variable *types.Var, addr ssa.Value, instr ssa.Instruction) {
	u := x.usageOf(variable)
	if load, ok := instr.(*ssa.UnOp); ok {
		if isTested(load) {
			u.testers[instr.Parent()] = true
		}
	} else if store, ok := instr.(*ssa.Store); ok && store.Addr == addr {
		isNew := x.pkg.Census.FillsFresh(store)
		u.stores, u.inLiteral, u.updated = append(u.stores, store), u.inLiteral || isNew, u.updated || !isNew
	} else {
		u.addressed = true
	}
}

// seesAllStores reports whether the stores of its usage are all that set the field or package variable which v reads.
// The census takes structs with the same field names for one, as some may convert. Only those that do are one here.
func (x *Index) seesAllStores(v ssa.Value) bool {
	var f record.Field
	var ok bool
	switch v := v.(type) {
	case *ssa.UnOp:
		f, ok = x.pkg.Census.FieldAt(v.X)
	case *ssa.Field:
		if s, isStruct := typeset.Core(v.X.Type()).(*types.Struct); isStruct {
			f, ok = x.pkg.Census.FieldOf(s, v.Field)
		}
	}
	u := x.usageOf(variableRead(v))
	if ok && u.complete == nil {
		hasTwin := x.shared[f.Name] && len(x.pkg.Census.Writers(f)) > 0
		u.complete = new(x.pkg.Census.Tracked(f) && !hasTwin && !x.pkg.InOtherBuilds(f.Name))
	}
	return ok && *u.complete
}
