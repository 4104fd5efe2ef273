package verify

import (
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An instance is the signature of a function for some type arguments.
type instance struct {
	signature *types.Signature
	typeArgs  []types.Type
}

// maxChoices limits the lists of type arguments that are tried.
const maxChoices = 2000

// instances yields fn for plain type arguments that satisfy its constraints, or as it is if it has none.
func instances(fn *ssa.Function) iter.Seq[instance] {
	return func(yield func(instance) bool) {
		params := fn.TypeParams()
		if params.Len() == 0 {
			yield(instance{signature: fn.Signature})
			return
		}
		stack := [][]types.Type{nil}
		for tried := 0; len(stack) > 0 && tried < maxChoices; tried++ {
			args := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; len(args) < params.Len() {
				for _, t := range slices.Backward(candidates(params.At(len(args)))) {
					stack = append(stack, append(slices.Clip(args), t))
				}
			} else if sig := instantiate(fn, args); sig != nil && !yield(instance{sig, args}) {
				return
			}
		}
	}
}

// candidates lists the type arguments to try for a parameter, the plainest first.
func candidates(param *types.TypeParam) []types.Type {
	number := types.Typ[types.Int]
	// A slice comes before a string, which has no spare capacity.
	plain := []types.Type{number, types.NewSlice(number), types.NewSlice(types.Universe.Lookup("byte").Type()), types.Typ[types.String]}
	members := typeset.Of(param)
	if members == nil {
		return append(plain, types.Typ[types.Uint], types.Typ[types.Float64])
	}
	var all []types.Type
	for _, t := range plain {
		// A member such as []E is only a pattern.
		if slices.ContainsFunc(members, func(member types.Type) bool { return types.Identical(member, t) || isPattern(member) }) {
			all = append(all, t)
		}
	}
	return append(all, slices.DeleteFunc(members, isPattern)...)
}

// isPattern reports whether t may mention a type parameter.
func isPattern(t types.Type) bool {
	for {
		switch inner := types.Unalias(t).(type) {
		case *types.Basic:
			return false
		case *types.Named:
			return inner.TypeArgs().Len() > 0
		case *types.Slice, *types.Array, *types.Pointer:
			t = typeset.Elem(inner)
		default:
			return true
		}
	}
}

// instantiate returns nil if the arguments do not satisfy the constraints of fn.
func instantiate(fn *ssa.Function, args []types.Type) *types.Signature {
	generic := types.Type(fn.Signature)
	if recv := fn.Signature.Recv(); recv != nil {
		if generic = types.Unalias(recv.Type()); isPointer(generic) {
			generic = types.Unalias(generic.(*types.Pointer).Elem())
		}
		generic = generic.(*types.Named).Origin()
	}
	instance, err := types.Instantiate(nil, generic, args, true)
	if err != nil {
		return nil
	}
	if sig, ok := instance.(*types.Signature); ok {
		return sig
	}
	if method, _, _ := types.LookupFieldOrMethod(instance, true, fn.Pkg.Pkg, fn.Name()); method != nil {
		return method.Type().(*types.Signature)
	}
	return nil
}
