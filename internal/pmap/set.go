package pmap

import (
	"iter"
	"math/bits"
)

// A Set is an immutable set of non-negative integers. The zero value is empty.
type Set[K ~int32] struct{ words Map[K, uint64] }

func word(w *uint64) uint64 {
	if w == nil {
		return 0
	}
	return *w
}

// Has reports whether key is in s.
func (s Set[K]) Has(key K) bool { return word(s.words.Get(key>>6))>>(key&63)&1 != 0 }

// With returns s and key.
func (s Set[K]) With(key K) Set[K] {
	old := word(s.words.Get(key >> 6))
	return s.update(key>>6, old, old|1<<(key&63))
}

// Without returns s less key.
func (s Set[K]) Without(key K) Set[K] {
	old := word(s.words.Get(key >> 6))
	return s.update(key>>6, old, old&^(1<<(key&63)))
}

func (s Set[K]) update(index K, old, next uint64) Set[K] {
	switch next {
	case old:
		return s
	case 0:
		return Set[K]{s.words.Delete(index)}
	}
	return Set[K]{s.words.Set(index, next)}
}

// Union returns the members of s or t.
func (s Set[K]) Union(t Set[K]) Set[K] {
	if t.SubsetOf(s) {
		return s
	}
	union := t
	Diff(s.words, t.words, func(index K, inS, inT *uint64) bool {
		union = union.update(index, word(inT), word(inS)|word(inT))
		return true
	})
	return union
}

// SubsetOf reports whether every member of s is in t.
func (s Set[K]) SubsetOf(t Set[K]) bool {
	return Diff(s.words, t.words, func(_ K, inS, inT *uint64) bool { return word(inS)&^word(inT) == 0 })
}

// Minus yields, in order, the members of s that are not in t.
func (s Set[K]) Minus(t Set[K]) iter.Seq[K] {
	return func(yield func(K) bool) {
		Diff(s.words, t.words, func(index K, inS, inT *uint64) bool {
			for w := word(inS) &^ word(inT); w != 0; w &= w - 1 {
				if !yield(index<<6 | K(bits.TrailingZeros64(w))) {
					return false
				}
			}
			return true
		})
	}
}
