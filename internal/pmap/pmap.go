// Package pmap provides persistent maps from small integers.
//
// A map is a Patricia tree. Maps derived from one another share most of their
// nodes, so copying is free and comparing two of them costs only their difference.
package pmap

import (
	"iter"
	"math/bits"
)

// A Map is an immutable map with non-negative keys. The zero value is empty.
type Map[K ~int32, V any] struct{ root *node[V] }

// A node is a leaf when bit is 0. Otherwise its keys share the bits of key above bit.
type node[V any] struct {
	key, bit    uint32
	left, right *node[V]
	value       *V
}

// A leaf keeps its node and its value in one allocation.
type leaf[V any] struct {
	node  node[V]
	value V
}

func (n *node[V]) covers(key uint32) bool { return key&^(n.bit<<1-1) == n.key }

// Get returns the value at key, which must not be changed, or nil.
func (m Map[K, V]) Get(key K) *V {
	n := m.root
	for n != nil && n.bit != 0 {
		if uint32(key)&n.bit == 0 {
			n = n.left
		} else {
			n = n.right
		}
	}
	if n == nil || n.key != uint32(key) {
		return nil
	}
	return n.value
}

// Set returns m with value at key.
func (m Map[K, V]) Set(key K, value V) Map[K, V] {
	l := &leaf[V]{value: value}
	l.node = node[V]{key: uint32(key), value: &l.value}
	return Map[K, V]{insert(m.root, &l.node)}
}

func insert[V any](n, l *node[V]) *node[V] {
	switch {
	case n == nil || n.bit == 0 && n.key == l.key:
		return l
	case n.bit == 0 || !n.covers(l.key):
		bit := uint32(1) << (bits.Len32(n.key^l.key) - 1)
		if l.key&bit == 0 {
			n, l = l, n
		}
		return &node[V]{key: l.key &^ (bit<<1 - 1), bit: bit, left: n, right: l}
	case l.key&n.bit == 0:
		return &node[V]{key: n.key, bit: n.bit, left: insert(n.left, l), right: n.right}
	}
	return &node[V]{key: n.key, bit: n.bit, left: n.left, right: insert(n.right, l)}
}

// Delete returns m without key.
func (m Map[K, V]) Delete(key K) Map[K, V] {
	if m.Get(key) == nil {
		return m
	}
	return Map[K, V]{remove(m.root, uint32(key))}
}

func remove[V any](n *node[V], key uint32) *node[V] {
	if n.bit == 0 {
		return nil
	}
	left, right := n.left, n.right
	if key&n.bit == 0 {
		if left = remove(left, key); left == nil {
			return right
		}
	} else if right = remove(right, key); right == nil {
		return left
	}
	return &node[V]{key: n.key, bit: n.bit, left: left, right: right}
}

// All yields the entries in the order of their keys.
func (m Map[K, V]) All() iter.Seq2[K, *V] {
	return func(yield func(K, *V) bool) {
		Diff(m, Map[K, V]{}, func(key K, value, _ *V) bool { return yield(key, value) })
	}
}

// Diff calls visit, in the order of the keys and until it returns false, for each
// entry that a and b do not share. A side that lacks the key is passed as nil.
// It reports whether it reached the end.
func Diff[K ~int32, V any](a, b Map[K, V], visit func(key K, inA, inB *V) bool) bool {
	return diff(a.root, b.root, visit)
}

func diff[K ~int32, V any](a, b *node[V], visit func(K, *V, *V) bool) bool {
	switch {
	case a == b:
		return true
	case b == nil && a.bit == 0:
		return visit(K(a.key), a.value, nil)
	case a == nil && b.bit == 0:
		return visit(K(b.key), nil, b.value)
	case b == nil:
		return diff(a.left, nil, visit) && diff(a.right, nil, visit)
	case a == nil:
		return diff(nil, b.left, visit) && diff(nil, b.right, visit)
	case a.bit == b.bit && a.key == b.key:
		if a.bit == 0 {
			return visit(K(a.key), a.value, b.value)
		}
		return diff(a.left, b.left, visit) && diff(a.right, b.right, visit)
	case a.bit > b.bit && a.covers(b.key):
		if b.key&a.bit == 0 {
			return diff(a.left, b, visit) && diff(a.right, nil, visit)
		}
		return diff(a.left, nil, visit) && diff(a.right, b, visit)
	case b.bit > a.bit && b.covers(a.key):
		if a.key&b.bit == 0 {
			return diff(a, b.left, visit) && diff(nil, b.right, visit)
		}
		return diff(nil, b.left, visit) && diff(a, b.right, visit)
	case a.key < b.key:
		return diff(a, nil, visit) && diff(nil, b, visit)
	}
	return diff(nil, b, visit) && diff(a, nil, visit)
}
