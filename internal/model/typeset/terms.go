package typeset

import (
	"go/types"
	"slices"
)

// A term is one type or, with tilde, every type that has it as its underlying type.
type term struct {
	typ   types.Type
	tilde bool
}

func (t term) includes(other term) bool {
	if t.tilde {
		return types.Identical(t.typ.Underlying(), other.typ.Underlying())
	}
	return !other.tilde && types.Identical(t.typ, other.typ)
}

// A set is the union of its terms or, unless it is restricted, every type. Methods do not narrow it.
type set struct {
	terms          []term
	restricted     bool
	onlyComparable bool
}

func underlyingTypes(param types.Type) (all []types.Type) {
	s := setOf(param.Underlying())
	for _, t := range s.terms {
		all = append(all, t.typ.Underlying())
	}
	return all
}

func setOf(t types.Type) set {
	if types.Unalias(t) == types.Universe.Lookup("comparable").Type() {
		return set{onlyComparable: true}
	}
	switch under := t.Underlying().(type) {
	case *types.Interface:
		var s set
		for embedded := range under.EmbeddedTypes() {
			s = s.intersect(setOf(embedded))
		}
		return s
	case *types.Union:
		s := set{restricted: true}
		for member := range under.Terms() {
			part := setOf(member.Type())
			if !part.restricted {
				return set{}
			}
			for _, t := range part.terms {
				s.terms = append(s.terms, term{t.typ, t.tilde || member.Tilde()})
			}
		}
		return s
	}
	return set{terms: []term{{typ: t}}, restricted: true}
}

func (s set) intersect(other set) set {
	both := set{restricted: s.restricted || other.restricted, onlyComparable: s.onlyComparable || other.onlyComparable}
	for _, pair := range [...][2]set{{s, other}, {other, s}} {
		for _, t := range pair[0].terms {
			covers := func(wider term) bool { return wider.includes(t) }
			shared := !pair[1].restricted || slices.ContainsFunc(pair[1].terms, covers)
			if shared && (!both.onlyComparable || types.Comparable(t.typ)) && !slices.ContainsFunc(both.terms, covers) {
				both.terms = append(both.terms, t)
			}
		}
	}
	return both
}
