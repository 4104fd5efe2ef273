// Package effect describes, by type, the memory that code may write.
//
// Pointers convert between types with identical underlying types, so memory
// is classed by underlying type and field name alone. Classes are hashed into
// a fixed set of bits: a collision only makes two cells seem to alias.
package effect

import (
	"go/types"

	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Set is a set of classes of memory. The zero value is empty.
type Set [7]uint64

// Everything returns the set of all memory.
func Everything() Set {
	const all = 1<<64 - 1
	return Set{all, all, all, all, all, all, all}
}

// Union returns the classes of s or t.
func (s Set) Union(t Set) Set {
	for i := range s {
		s[i] |= t[i]
	}
	return s
}

// Overlaps reports whether s and t share a class.
func (s *Set) Overlaps(t *Set) bool {
	for i := range s {
		if s[i]&t[i] != 0 {
			return true
		}
	}
	return false
}

// The words of a Set. In the first four, each bit is a kind of value.
const (
	viaPointer = iota // written through a bare pointer, which may point to a field, element or global
	viaElement
	viaAnything // written in any way, which a bare pointer may see
	inMap       // the value of an entry that is added, changed or deleted
	named       // the rest: fields and globals, by the hash of their names
)

// A Place says how an address was formed.
type Place struct {
	word int
	hash uint32
}

// Pointer returns the place of an address whose origin is unknown.
func Pointer() Place { return Place{word: viaPointer} }

// Element returns the place of an element of an array or slice.
func Element() Place { return Place{word: viaElement} }

// Field returns the place of field i of a struct.
func Field(s *types.Struct, i int) Place {
	return Place{named, hash(s.Field(i).Name(), uint32(i<<8+s.NumFields()))}
}

// Global returns the place of a package-level variable.
func Global(name string) Place { return Place{named, hash(name, 0)} }

// hash is FNV-1a, since summaries need the same value in every process.
func hash(name string, seed uint32) uint32 {
	h := 2166136261 ^ seed
	for i := range len(name) {
		h = (h ^ uint32(name[i])) * 16777619
	}
	return h ^ h>>15
}

func (s *Set) add(p Place, kind uint64) {
	if p.word != named {
		s[p.word] |= kind
		return
	}
	bit := p.hash % uint32(64*(len(s)-named))
	s[named+bit/64] |= 1 << (bit % 64)
}

// Store returns what a store of a value of type t at p writes.
func Store(p Place, t types.Type) Set {
	var s Set
	s.store(p, t)
	return s
}

func (s *Set) store(p Place, t types.Type) {
	if t == nil {
		*s = Everything()
		return
	}
	switch core := typeset.Core(t).(type) {
	case nil:
		*s = Everything()
	case *types.Struct:
		for i := range core.NumFields() {
			s.store(Field(core, i), core.Field(i).Type())
		}
	case *types.Array:
		s.store(Element(), core.Elem())
	default:
		s.add(p, kinds(core))
		s[viaAnything] |= kinds(core)
	}
}

// Threats returns the classes of the stores that may change a cell at p, whose type t is no struct or array.
func Threats(p Place, t types.Type) Set {
	core := typeset.Core(t)
	if core == nil {
		return Everything()
	}
	var s Set
	s.add(p, kinds(core))
	s[viaPointer] |= kinds(core)
	if p.word == viaPointer {
		s[viaAnything] |= kinds(core)
	}
	return s
}

// ThreatsByName returns the classes of the stores that may change a field or global at p, to which no pointer leads.
func ThreatsByName(p Place) Set {
	var s Set
	s.add(p, 0)
	return s
}

// Entries returns the class of the entries of maps of type t, or those of all maps if a type argument decides it.
func Entries(t types.Type) Set {
	s := Set{inMap: 1<<64 - 1}
	if m, ok := typeset.Core(t).(*types.Map); ok && typeset.Core(m.Elem()) != nil {
		s[inMap] = kinds(typeset.Core(m.Elem()))
	}
	return s
}

// kinds returns the bits of the kinds of value that an underlying type may be.
func kinds(core types.Type) uint64 {
	const slices = 32 // Slices take the upper half, by the kind of their elements.
	slice, ok := core.(*types.Slice)
	if !ok {
		return 1 << kind(core)
	}
	if elem := typeset.Core(slice.Elem()); elem != nil {
		return 1 << (slices + kind(elem))
	}
	return (1<<slices - 1) << slices
}

func kind(core types.Type) types.BasicKind {
	const composite = types.UntypedNil + 1
	switch core := core.(type) {
	case *types.Basic:
		return core.Kind()
	case *types.Pointer:
		return composite
	case *types.Interface:
		return composite + 1
	case *types.Struct:
		return composite + 2
	case *types.Slice:
		return composite + 3
	}
	return composite + 4
}
