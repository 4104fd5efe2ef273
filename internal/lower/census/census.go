// Package census looks through a whole package for who can write its unexported fields and variables.
package census

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/evalorder"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Source is what a census is taken of.
type Source struct {
	Package *ssa.Package
	Bodies  []*ssa.Function
	Info    *types.Info
	Order   *evalorder.Index
	// SetElsewhere reports whether something other than the package's Go code may set a variable.
	SetElsewhere func(name string) bool
	// Opaque says that this may be true of any memory of the package.
	Opaque bool
}

// A Census says how the fields and variables of one package are used.
type Census struct {
	Source
	Places  ssaquery.Places
	layouts map[*types.Struct]record.Layout
	fields  map[record.Field]*field
	structs map[record.Layout]*layout
	fresh   map[*ssa.Alloc]*escape.Freshness
	exposure
}

type field struct {
	writers []*ssa.Function
	// addressed says that its address is used for more than a load or a store, or that it is stored to at a time which is not known.
	addressed bool
	// updated says that it is set after other code may have seen it.
	updated bool
	// initialized marks a package variable whose declaration gives it a value.
	initialized bool
}

type layout struct {
	makers []*ssa.Function
	// raw says that unsafe code, C or assembly has its hands on such a value.
	raw bool
	// replaced says that such a value may be overwritten as a whole.
	replaced bool
	// zeroed says that the package makes zero values of it other than one at a time.
	zeroed bool
	// reachable says that code which the package does not call by name may get at such a value.
	reachable bool
}

// Take looks through the bodies of src.
func Take(src Source) *Census {
	c := &Census{
		Source: src, Places: ssaquery.Places{},
		layouts: map[*types.Struct]record.Layout{}, fields: map[record.Field]*field{}, structs: map[record.Layout]*layout{},
		fresh: map[*ssa.Alloc]*escape.Freshness{},
	}
	c.noteDeclarations()
	for _, fn := range src.Bodies {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				c.note(instr)
				c.noteHandover(instr)
			}
		}
	}
	for instr, operand := range ssaquery.Operands(src.Bodies) {
		switch v := (*operand).(type) {
		case *ssa.Global:
			if f, ok := c.FieldAt(v); ok {
				c.noteAccess(f, v, instr)
			}
		case *ssa.Const:
			// Next to an error, a zero result is a placeholder.
			if _, returned := instr.(*ssa.Return); v.Value == nil && !returned && !c.FillsFresh(instr) {
				c.within(v.Type(), func(l *layout) { l.zeroed = true })
			}
		}
	}
	return c
}

func (c *Census) noteDeclarations() {
	for _, member := range c.Package.Members {
		if g, ok := member.(*ssa.Global); ok {
			c.within(typeset.Elem(g.Type()), func(l *layout) { l.zeroed = true })
			c.markReachable(g.Type())
			if c.SetElsewhere(g.Name()) {
				c.markRaw(g.Type())
			}
		}
	}
	for _, obj := range c.Info.Defs {
		if fn, ok := obj.(*types.Func); ok && c.isForeign(fn) {
			c.markRaw(fn.Type())
			if recv := fn.Signature().Recv(); recv != nil {
				c.markRaw(recv.Type())
			}
		}
	}
	c.exposeDeclarations()
}

// isForeign reports whether the work of a declared function is done by code that is not Go.
func (c *Census) isForeign(fn *types.Func) bool {
	if strings.HasPrefix(fn.Name(), "_C") {
		return true
	}
	declared := c.Package.Prog.FuncValue(fn)
	return declared != nil && declared.Blocks == nil
}

func (c *Census) note(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		if f, ok := c.FieldAt(instr); ok {
			for _, user := range *instr.Referrers() {
				c.noteAccess(f, instr, user)
			}
		} else if structOf(typeset.Elem(instr.X.Type())) == nil {
			c.Opaque = true
		}
	case *ssa.Alloc:
		if instr.Comment != "varargs" {
			c.within(typeset.Elem(instr.Type()), func(l *layout) { l.makers = appendOnce(l.makers, instr.Parent()) })
		}
	case *ssa.MakeSlice:
		if length, fixed := instr.Len.(*ssa.Const); !fixed || length.Int64() != 0 {
			c.within(typeset.Elem(instr.Type()), func(l *layout) { l.zeroed = true })
		}
	case *ssa.Store:
		if !c.FillsFresh(instr) {
			c.markReplaced(instr.Val.Type())
		}
	case *ssa.Convert:
		c.noteConversion(instr.X.Type(), instr.Type())
	case *ssa.MultiConvert:
		c.noteConversion(instr.X.Type(), instr.Type())
	case *ssa.MakeInterface:
		c.noteBoxed(instr)
	case ssa.CallInstruction:
		builtin, ok := instr.Common().Value.(*ssa.Builtin)
		if ok && slices.Contains([]string{"append", "copy", "clear"}, builtin.Name()) {
			for _, sequence := range typeset.Of(instr.Common().Args[0].Type()) {
				c.markReplaced(typeset.Elem(sequence))
			}
		}
	}
}

func (c *Census) noteConversion(from, to types.Type) {
	if slices.Contains(slices.Concat(typeset.Of(from), typeset.Of(to)), types.Type(types.Typ[types.UnsafePointer])) {
		c.markRaw(from)
		c.markRaw(to)
	}
}

func (c *Census) noteAccess(f record.Field, addr ssa.Value, user ssa.Instruction) {
	use := c.field(f)
	switch user := user.(type) {
	case *ssa.DebugRef:
	case *ssa.UnOp:
	case *ssa.Store:
		declares := f.Layout == record.Variables && user.Parent() == c.Package.Func("init")
		use.writers = appendOnce(use.writers, user.Parent())
		use.addressed = use.addressed || user.Val == addr || c.Order.Interruptible(user.Pos())
		use.initialized = use.initialized || declares
		use.updated = use.updated || !c.FillsFresh(user)
	default:
		use.addressed = true
	}
}

func appendOnce(functions []*ssa.Function, fn *ssa.Function) []*ssa.Function {
	if len(functions) > 0 && functions[len(functions)-1] == fn {
		return functions
	}
	return append(functions, fn)
}

// FillsFresh reports whether instr is a store into an allocation that no other code has seen.
func (c *Census) FillsFresh(instr ssa.Instruction) bool {
	store, ok := instr.(*ssa.Store)
	if !ok {
		return false
	}
	alloc, ok := escape.ObjectOf(store.Addr).(*ssa.Alloc)
	return ok && c.Freshness(alloc).Before(store)
}

// Freshness tells where alloc is unshared.
func (c *Census) Freshness(alloc *ssa.Alloc) *escape.Freshness {
	if c.fresh[alloc] == nil {
		c.fresh[alloc] = escape.FreshnessOf(alloc, c.Places)
	}
	return c.fresh[alloc]
}

func (c *Census) field(f record.Field) *field {
	if c.fields[f] == nil {
		c.fields[f] = new(field)
	}
	return c.fields[f]
}

func (c *Census) layout(name record.Layout) *layout {
	if c.structs[name] == nil {
		c.structs[name] = new(layout)
	}
	return c.structs[name]
}

// LayoutOf is [record.LayoutOf] with a cache.
func (c *Census) LayoutOf(s *types.Struct) record.Layout {
	name, known := c.layouts[s]
	if !known {
		name = record.LayoutOf(s)
		c.layouts[s] = name
	}
	return name
}

func structOf(t types.Type) *types.Struct {
	if t == nil {
		return nil
	}
	s, _ := typeset.Core(t).(*types.Struct)
	return s
}

// FieldAt returns the unexported field or variable of the package of which addr is the address.
func (c *Census) FieldAt(addr ssa.Value) (f record.Field, ok bool) {
	switch addr := addr.(type) {
	case *ssa.Global:
		return record.Field{Layout: record.Variables, Name: addr.Name()}, addr.Pkg == c.Package && !token.IsExported(addr.Name())
	case *ssa.FieldAddr:
		if s := structOf(typeset.Elem(addr.X.Type())); s != nil {
			return c.FieldOf(s, addr.Field)
		}
	}
	return f, false
}

// FieldOf returns field i of s, if that is an unexported one of the package.
func (c *Census) FieldOf(s *types.Struct, i int) (f record.Field, ok bool) {
	v := s.Field(i)
	if v.Exported() || v.Pkg() != c.Package.Pkg || v.Name() == "_" {
		return f, false
	}
	f = record.Field{Layout: c.LayoutOf(s), Name: v.Name()}
	if v.Embedded() && isUsedByPromotion(v.Type()) {
		c.field(f).addressed = true
	}
	return f, true
}

// isUsedByPromotion reports whether the methods that an embedded field of type t promotes may write it or call it, in code that no body shows.
func isUsedByPromotion(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.NumMethods() > 0 && structOf(t) == nil
}

// Tracked reports whether f changes only by the stores of its Writers, and by copies of whole structs.
func (c *Census) Tracked(f record.Field) bool {
	return !c.Opaque && !c.field(f).addressed && !c.layout(f.Layout).raw && !(f.Layout == record.Variables && c.SetElsewhere(f.Name))
}

// Frozen reports whether the field f of a struct never changes once other code can see it.
func (c *Census) Frozen(f record.Field) bool {
	return f.Layout != record.Variables && c.Tracked(f) && !c.field(f).updated && !c.layout(f.Layout).replaced
}

// Writers returns the functions that store to f.
func (c *Census) Writers(f record.Field) []*ssa.Function { return c.field(f).writers }

// Makers returns the functions that allocate a struct with the given layout.
func (c *Census) Makers(name record.Layout) []*ssa.Function { return c.layout(name).makers }

// Initialized reports whether f is a package variable that is never seen before its declaration has set it.
func (c *Census) Initialized(f record.Field) bool { return c.field(f).initialized }

// AlwaysConstructed reports whether each value of a layout that the package uses starts in one of its Makers.
func (c *Census) AlwaysConstructed(name record.Layout) bool {
	return len(c.layout(name).makers) > 0 && !c.layout(name).zeroed
}
