// Package record describes invariants of struct types and of package variables.
package record

import (
	"go/types"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
)

// A Layout stands for all the struct types with the same field names, since values may convert between them.
type Layout string

// Variables is the layout whose fields are the variables of the package being analysed.
const Variables Layout = "var"

// LayoutOf returns the layout of s.
func LayoutOf(s *types.Struct) Layout {
	var b strings.Builder
	var last *types.Package
	for field := range s.Fields() {
		if !field.Exported() && field.Pkg() != last {
			last = field.Pkg()
			b.WriteString(last.Path() + ":")
		}
		b.WriteString(field.Name() + ";")
	}
	return Layout(b.String())
}

// A Field is one of a layout.
type Field struct {
	Layout Layout
	Name   string
}

// A Member is a part of a field, or a measure of its text.
type Member struct {
	Name    string
	Part    cfa.Part
	Measure measure.Measure
}

// An Invariant holds for every value of a layout wherever other code can see it.
type Invariant struct {
	Layout Layout
	// In Cond, variable i stands for Members[i].
	Members []Member
	Cond    linear.Cond
	// Constructed says that it holds only for the values that the type's own package builds, so it proves nothing.
	Constructed bool
}

// Mentions reports whether inv is about the field with the given name.
func (inv *Invariant) Mentions(field string) bool {
	return slices.ContainsFunc(inv.Members, func(m Member) bool { return m.Name == field })
}

// Equal reports whether two invariants say the same of the same members, in whatever strength.
func (inv *Invariant) Equal(other *Invariant) bool {
	return inv.Layout == other.Layout && inv.Cond == other.Cond && slices.Equal(inv.Members, other.Members)
}

// OwnerOf returns the package that can name the unexported fields of s, or nil if there are none.
func OwnerOf(s *types.Struct) *types.Package {
	for field := range s.Fields() {
		if !field.Exported() {
			return field.Pkg()
		}
	}
	return nil
}

func (inv *Invariant) String() string {
	return inv.Cond.Format(func(v linear.Var) string { return inv.Members[v].String() })
}

func (m Member) String() string {
	switch {
	case m.Measure.Kind != 0:
		return m.Measure.Name(m.Name)
	case m.Part == cfa.Len:
		return "len(" + m.Name + ")"
	case m.Part == cfa.Cap:
		return "cap(" + m.Name + ")"
	}
	return m.Name
}
