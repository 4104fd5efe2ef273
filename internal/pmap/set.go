package pmap

import (
	"math/bits"
)

// A Set is an immutable set of non-negative integers. The zero value is empty.
type Set[K ~int32] struct {
	// first is word 0, so that small sets allocate nothing.
	first uint64
	words Map[K, uint64]
}

func deref(w *uint64) uint64 {
	if w == nil {
		return 0
	}
	return *w
}

func (s Set[K]) word(index K) uint64 {
	if index == 0 {
		return s.first
	}
	return deref(s.words.Get(index))
}

// Has reports whether key is in s.
func (s Set[K]) Has(key K) bool { return s.word(key>>6)>>(key&63)&1 != 0 }

// With returns s and key.
func (s Set[K]) With(key K) Set[K] {
	old := s.word(key >> 6)
	return s.update(key>>6, old, old|1<<(key&63))
}

// Without returns s less key.
func (s Set[K]) Without(key K) Set[K] {
	old := s.word(key >> 6)
	return s.update(key>>6, old, old&^(1<<(key&63)))
}

func (s Set[K]) update(index K, old, next uint64) Set[K] {
	switch {
	case next == old:
	case index == 0:
		s.first = next
	case next == 0:
		s.words = s.words.Delete(index)
	default:
		s.words = s.words.Set(index, next)
	}
	return s
}

// compare visits the words that s and t do not share, until visit returns false.
func (s Set[K]) compare(t Set[K], visit func(index K, inS, inT uint64) bool) bool {
	return visit(0, s.first, t.first) && Diff(s.words, t.words, func(index K, inS, inT *uint64) bool { return visit(index, deref(inS), deref(inT)) })
}

// Union returns the members of s or t.
func (s Set[K]) Union(t Set[K]) Set[K] {
	if t.SubsetOf(s) {
		return s
	}
	union := t
	s.compare(t, func(index K, inS, inT uint64) bool {
		union = union.update(index, inT, inS|inT)
		return true
	})
	return union
}

// SubsetOf reports whether every member of s is in t.
func (s Set[K]) SubsetOf(t Set[K]) bool {
	return s.compare(t, func(_ K, inS, inT uint64) bool { return inS&^inT == 0 })
}

// AppendMinus appends, in order, the members of s that are not in t.
func (s Set[K]) AppendMinus(list []K, t Set[K]) []K {
	s.compare(t, func(index K, inS, inT uint64) bool {
		for w := inS &^ inT; w != 0; w &= w - 1 {
			list = append(list, index<<6|K(bits.TrailingZeros64(w)))
		}
		return true
	})
	return list
}
