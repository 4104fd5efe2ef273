package verify

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/verify/refine"
)

// An example is a call that fails a check.
type example struct {
	root *engine.Function
	// call is a Go expression, in the function's package.
	call    string
	imports map[string]string // names by path
	// untestable says why a test of the call might not panic at the check, if it might not.
	untestable string
	// private says that the callers in the package are not known to make such a call.
	private bool
}

func newExample(s *setting, found *refine.Counterexample) *example {
	fn := s.root.SSA
	w := newWriter(fn.Pkg.Pkg)
	for at, i := range s.arguments.index {
		w.values[at] = found.Values[i]
	}
	assertsTypes := false
	for queue := mapped(s.frames, func(fr *frame) *ssa.Function { return fr.SSA }); len(queue) > 0; queue = queue[1:] {
		queue = append(queue, queue[0].AnonFuncs...)
		for _, b := range queue[0].Blocks {
			for _, instr := range b.Instrs {
				w.noteField(instr)
				assertion, ok := instr.(*ssa.TypeAssert)
				assertsTypes = assertsTypes || ok && !assertion.CommaOk
			}
		}
	}
	e := &example{root: s.root, call: w.call(fn), imports: w.imports, private: s.root.Private()}
	switch {
	case w.unwritable:
		e.untestable = "an argument cannot be written as a literal"
	case w.hollow && (assertsTypes || slices.ContainsFunc(found.Calls, func(call *cfa.Call) bool { return !call.Library })):
		e.untestable = "an argument needs a working value that no literal gives"
	case recovers(s.root):
		e.untestable = "a deferred call may recover from the panic"
	case fn.Object() == nil || fn.Object().Name() == "_" || fn.Object().Name() == "init" && fn.Signature.Recv() == nil:
		e.untestable = "the function cannot be called"
	}
	return e
}

// call writes a call of fn.
func (w *writer) call(fn *ssa.Function) string {
	sig, typeArgs := instantiate(fn)
	if sig == nil {
		sig, w.unwritable = fn.Signature, true
	}
	callee, first := fn.Name(), 0
	if recv := sig.Recv(); recv != nil {
		callee, first = w.operand(recv.Type(), place{})+"."+callee, 1
	} else if len(typeArgs) > 0 {
		callee += "[" + strings.Join(mapped(typeArgs, w.typeName), ", ") + "]"
	}
	var args []string
	for i := range sig.Params().Len() {
		args = append(args, w.at(sig.Params().At(i).Type(), place{param: first + i}))
	}
	if last := len(args) - 1; sig.Variadic() && args[last] == "nil" {
		args = args[:last]
	} else if sig.Variadic() {
		args[last] += "..."
	}
	return callee + "(" + strings.Join(args, ", ") + ")"
}

func mapped[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// instantiate returns the signature of fn for some plain type arguments that satisfy its constraints, or nil.
func instantiate(fn *ssa.Function) (*types.Signature, []types.Type) {
	count := fn.TypeParams().Len()
	if count == 0 {
		return fn.Signature, nil
	}
	const maxTypeParams = 3
	if count > maxTypeParams {
		return nil, nil
	}
	generic := types.Type(fn.Signature)
	if recv := fn.Signature.Recv(); recv != nil {
		if generic = types.Unalias(recv.Type()); isPointer(generic) {
			generic = types.Unalias(generic.(*types.Pointer).Elem())
		}
		generic = generic.(*types.Named).Origin()
	}
	number, text := types.Typ[types.Int], types.Typ[types.String]
	candidates := []types.Type{number, types.NewSlice(number), text, types.NewSlice(types.Typ[types.Byte]), types.Typ[types.Uint], types.Typ[types.Float64]}
	for choices := [][]types.Type{nil}; len(choices) > 0; choices = choices[1:] {
		args := choices[0]
		if len(args) < count {
			for _, t := range candidates {
				choices = append(choices, append(slices.Clip(args), t))
			}
		} else if instance, err := types.Instantiate(nil, generic, args, true); err == nil {
			if sig, ok := instance.(*types.Signature); ok {
				return sig, args
			}
			if method, _, _ := types.LookupFieldOrMethod(instance, true, fn.Pkg.Pkg, fn.Name()); method != nil {
				return method.Type().(*types.Signature), args
			}
		}
	}
	return nil, nil
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}
