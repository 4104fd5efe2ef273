package lower

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An invariant of a type holds for all its values at all times, with two exceptions that no other code can
// notice: between the stores of one update, and in an allocation whose address nothing has been given yet.
// So it is assumed wherever else a field is read, and must be shown where either exception ends.

// An Assumption is an operation that states invariants.
type Assumption struct {
	Op *cfa.Call
	// Invariants holds the one that each clause of Op comes from.
	Invariants []*record.Invariant
}

// A holder is a struct of type s, or a pointer to one. The zero holder has the package's variables for fields.
type holder struct {
	whole *term
	s     *types.Struct
}

// An instance is an invariant of one struct.
type instance struct {
	holder
	*record.Invariant
}

type statement struct {
	invariant *record.Invariant
	cond      linear.Cond
}

// invariants holds the state of a lowering with respect to the invariants of types.
type invariants struct {
	// broken lists those whose fields the present update has stored to.
	broken []instance
	stated map[statement]point
	// debuts holds the allocations that other code may first see at an instruction.
	debuts map[ssa.Instruction][]*ssa.Alloc
}

// invariantsOf returns those that this lowering may assume of structs of type s or, if that is nil, of the package's variables.
func (l *lowerer) invariantsOf(s *types.Struct) []*record.Invariant {
	if l.Invariants == nil || l.Portable != nil {
		return nil
	}
	if s == nil {
		return l.Invariants(record.Variables, l.pkg.Types)
	}
	if owner := record.OwnerOf(s); owner != nil {
		return l.Invariants(l.pkg.Census.LayoutOf(s), owner)
	}
	return nil
}

// An access is a load or store of a field that has invariants.
type access struct {
	holder
	name       string
	invariants []*record.Invariant
}

func (l *lowerer) accessAt(addr ssa.Value) (a access, ok bool) {
	var pointer ssa.Value
	switch addr := addr.(type) {
	case *ssa.Global:
		a.name, ok = addr.Name(), addr.Pkg == l.pkg.SSA
	case *ssa.FieldAddr:
		if a.s, ok = typeset.Core(typeset.Elem(addr.X.Type())).(*types.Struct); ok {
			a.name, pointer = a.s.Field(addr.Field).Name(), addr.X
		}
	}
	if ok {
		a.invariants = mentioning(l.invariantsOf(a.s), a.name)
	}
	if a.invariants != nil && pointer != nil {
		a.whole = l.term(pointer)
	}
	return a, a.invariants != nil
}

func mentioning(all []*record.Invariant, field string) (found []*record.Invariant) {
	for _, inv := range all {
		if inv.Mentions(field) {
			found = append(found, inv)
		}
	}
	return found
}

// keepInvariants does what the invariants of types call for just before instr.
func (l *lowerer) keepInvariants(instr ssa.Instruction, at point) {
	if l.Invariants == nil || l.Portable != nil {
		return
	}
	l.endUpdate(instr, at)
	l.debut(instr, at)
	switch instr := instr.(type) {
	case *ssa.UnOp:
		if a, ok := l.accessAt(instr.X); ok && instr.Op == token.MUL && !l.isUnshared(instr.X, instr) {
			l.state(a.holder, l.intact(a.invariants), at, l.term(instr))
		}
	case *ssa.Field:
		if s, ok := typeset.Core(instr.X.Type()).(*types.Struct); ok && mentioning(l.invariantsOf(s), s.Field(instr.Field).Name()) != nil {
			l.assumeOfField(holder{l.term(instr.X), s}, instr.Field, at)
		}
	case *ssa.Store:
		a, ok := l.accessAt(instr.Addr)
		switch unshared := l.isUnshared(instr.Addr, instr); {
		case ok && !unshared:
			// Before its declaration, a variable has none of the invariants that this gives it.
			if declares := a.s == nil && l.SSA == l.pkg.SSA.Func("init"); !declares {
				l.state(a.holder, l.intact(a.invariants), at, nil)
			}
			for _, inv := range a.invariants {
				l.broken = appendMissing(l.broken, instance{a.holder, inv})
			}
		case unshared:
			// The fields of a copy are not assumed anything of when they are read.
			if _, zero := instr.Val.(*ssa.Const); !zero {
				l.nested(instr.Val.Type(), func() *term { return l.term(instr.Val) }, func(h holder) { l.state(h, l.invariantsOf(h.s), at, nil) })
			}
		}
	}
}

// isUnshared reports whether only fields lie between addr and an allocation that no other code has seen before instr.
func (l *lowerer) isUnshared(addr ssa.Value, instr ssa.Instruction) bool {
	for {
		switch v := addr.(type) {
		case *ssa.FieldAddr:
			addr = v.X
		case *ssa.Alloc:
			return l.hasInvariants(typeset.Elem(v.Type())) && l.pkg.Census.Freshness(v).Before(instr)
		default:
			return false
		}
	}
}

// hasInvariants reports whether t is a struct that has some, or has such a struct among its fields.
func (l *lowerer) hasInvariants(t types.Type) bool {
	s, ok := typeset.Core(t).(*types.Struct)
	if !ok {
		return false
	}
	for field := range s.Fields() {
		if l.hasInvariants(field.Type()) {
			return true
		}
	}
	return l.invariantsOf(s) != nil
}

// nested visits the structs with invariants that a value of type t is, or has among its fields.
func (l *lowerer) nested(t types.Type, value func() *term, visit func(holder)) {
	s, ok := typeset.Core(t).(*types.Struct)
	if !ok {
		return
	}
	if l.invariantsOf(s) != nil {
		visit(holder{value(), s})
	}
	for i := range s.NumFields() {
		l.nested(s.Field(i).Type(), func() *term { return l.member(value(), step{field: i}, s.Field(i).Type()) }, visit)
	}
}

// intact returns those of some invariants that the present update has not broken.
func (l *lowerer) intact(all []*record.Invariant) []*record.Invariant {
	return slices.DeleteFunc(slices.Clone(all), func(inv *record.Invariant) bool {
		return slices.ContainsFunc(l.broken, func(in instance) bool { return in.Invariant == inv })
	})
}

// assumeOfField states the invariants of one field of a struct.
func (l *lowerer) assumeOfField(h holder, field int, at point) {
	l.state(h, mentioning(l.invariantsOf(h.s), h.s.Field(field).Name()), at, nil)
}

// state assumes some invariants of h at a point. For those about a single field, loaded stands for it unless it is nil.
func (l *lowerer) state(h holder, all []*record.Invariant, at point, loaded *term) {
	a := Assumption{Op: &cfa.Call{Name: cfa.Fact, Library: true}}
	for _, inv := range all {
		cond := inv.Cond.Map(func(v linear.Var) linear.Expr {
			if len(inv.Members) == 1 && loaded != nil {
				return l.aspect(loaded, slotFor(inv.Members[0]), at)
			}
			return l.memberOf(h, inv.Members[v], at)
		})
		key := statement{inv, cond}
		if earlier, repeated := l.stated[key]; !cond.Expr.Valid() || decided(cond) == linear.Always || repeated && l.dominates(earlier, at) {
			continue
		}
		if l.stated == nil {
			l.stated = map[statement]point{}
		}
		l.stated[key] = at
		a.Op.Ensures, a.Invariants = append(a.Op.Ensures, linear.Clause{Then: cond}), append(a.Invariants, inv)
	}
	if a.Invariants != nil {
		l.emit(at, a.Op)
		l.Assumptions = append(l.Assumptions, a)
	}
}

func slotFor(m record.Member) contract.Slot { return contract.Slot{Part: m.Part, Measure: m.Measure} }

// memberOf returns a member of h just before a point.
func (l *lowerer) memberOf(h holder, m record.Member, at point) linear.Expr {
	if h.s == nil {
		variable := l.pkg.SSA.Var(m.Name)
		return l.aspect(l.load(l.term(variable), typeset.Elem(variable.Type()), at), slotFor(m), at)
	}
	for i := range h.s.NumFields() {
		switch field := h.s.Field(i); {
		case field.Name() != m.Name:
		case l.shapeOf(h.whole).form == aggregate:
			return l.aspect(l.member(h.whole, step{field: i}, field.Type()), slotFor(m), at)
		default:
			return l.aspect(l.load(l.addressOf(h.whole, step{field: i}, field.Type()), field.Type(), at), slotFor(m), at)
		}
	}
	return linear.Invalid()
}

// A Use is a variable that stands for a member of some struct or of the package.
type Use struct {
	record.Layout
	record.Member
	Var linear.Var
}

// Uses returns the variables that stand for members which only the package can write.
func (f *Function) Uses() (uses []Use) {
	l := f.lowerer
	for i, t := range l.origins {
		member := record.Member{Part: l.Vars[i].Part}
		if own, _ := t.lookup(member.Part); own != linear.Of(linear.Var(i)) {
			continue
		}
		if t.measure.Kind != 0 {
			member, t = record.Member{Measure: t.measure}, t.base
		}
		field, ok := l.fieldRead(t)
		isNumber := l.shapeOf(t).form == integer || l.shapeOf(t).form == text || l.shapeOf(t).form == slice && member.Measure.Kind == 0
		if member.Name = field.Name; ok && isNumber && member.Part <= cfa.Cap && l.pkg.Census.Tracked(field) {
			uses = append(uses, Use{field.Layout, member, linear.Var(i)})
		}
	}
	return uses
}

// fieldRead returns the field or package variable that t was read from.
func (l *lowerer) fieldRead(t *term) (f record.Field, ok bool) {
	switch {
	case t.base == nil || t.kind != unknown && t.kind != merge:
		return f, false
	case t.isLoad():
		return l.fieldAt(t.base)
	}
	if s, isStruct := typeset.Core(t.base.typ).(*types.Struct); isStruct && t.index == nil {
		return l.pkg.Census.FieldOf(s, t.field)
	}
	return f, false
}

// fieldAt returns the unexported field or variable of the package that addr points to.
func (l *lowerer) fieldAt(addr *term) (f record.Field, ok bool) {
	if addr.kind != address {
		variable, isVariable := addr.computedBy().(*ssa.Global)
		if !isVariable {
			return f, false
		}
		return l.pkg.Census.FieldAt(variable)
	}
	if s, isStruct := typeset.Core(pointee(addr.base)).(*types.Struct); isStruct && addr.index == nil {
		return l.pkg.Census.FieldOf(s, addr.field)
	}
	return f, false
}
