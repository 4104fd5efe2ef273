// Package typeset answers questions about a type that must hold for every type argument.
package typeset

import (
	"go/types"
	"slices"
)

// Of returns the underlying types that t may stand for. It is nil if they could be any.
func Of(t types.Type) []types.Type {
	if !IsParameter(t) {
		return []types.Type{t.Underlying()}
	}
	return underlyingTypes(t)
}

// Core returns the one underlying type that t stands for, or nil.
func Core(t types.Type) types.Type {
	if !IsParameter(t) {
		return t.Underlying()
	}
	all := underlyingTypes(t)
	for _, other := range all {
		if !types.Identical(all[0], other) {
			return nil
		}
	}
	if all == nil || isEndless(all[0], []types.Type{types.Unalias(t)}) {
		return nil
	}
	return all[0]
}

// isEndless reports whether t is made of one of the type parameters that it stands in for. No type argument can satisfy such a constraint.
func isEndless(t types.Type, open []types.Type) bool {
	if t = types.Unalias(t); IsParameter(t) {
		return slices.Contains(open, t) || slices.ContainsFunc(underlyingTypes(t), func(term types.Type) bool { return isEndless(term, append(slices.Clip(open), t)) })
	}
	switch t := t.Underlying().(type) {
	case *types.Array:
		return isEndless(t.Elem(), open)
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return isEndless(field.Type(), open) })
	}
	return false
}

// Elem returns the type that t points to or holds elements of, or nil.
func Elem(t types.Type) types.Type {
	switch t := Core(t).(type) {
	case *types.Pointer:
		return t.Elem()
	case *types.Slice:
		return t.Elem()
	case *types.Array:
		return t.Elem()
	}
	return nil
}

// Array returns the array type that t is or points to, or nil.
func Array(t types.Type) *types.Array {
	core := Core(t)
	if pointer, ok := core.(*types.Pointer); ok {
		core = Core(pointer.Elem())
	}
	array, _ := core.(*types.Array)
	return array
}

// Is reports whether the underlying type t is a basic one with some of the given properties.
func Is(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.(*types.Basic)
	return ok && basic.Info()&info != 0
}

// Field returns field i of the struct that t stands for, or nil. t may be nil.
func Field(t types.Type, i int) *types.Var {
	if t == nil {
		return nil
	}
	if s, ok := Core(t).(*types.Struct); ok {
		return s.Field(i)
	}
	return nil
}

// IsParameter reports whether t is a type parameter.
func IsParameter(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}
