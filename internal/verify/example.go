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

// newExample writes a counterexample as a call.
func newExample(p *engine.Package, s *setting, found *refine.Counterexample) outcome {
	fn := s.root.SSA
	var w *writer
	var call string
	// Any type arguments will do in which the input's numbers fit.
	for instance := range instances(fn) {
		w = s.newWriter(found)
		if call = w.call(fn, instance); !w.misfit {
			break
		}
	}
	if w == nil || w.misfit {
		return outcome{reason: "no type arguments were found for the failing run"}
	}
	e := &example{root: s.root, call: call, imports: w.imports, private: s.root.Private()}
	switch {
	case w.unwritable:
		e.untestable = "an argument cannot be written as a literal"
	case w.hollow && slices.ContainsFunc(found.Calls, func(call *cfa.Call) bool { return s.handed[call] }):
		e.untestable = "an argument needs a working value that no literal gives"
	case mayBePreempted(p, s.owners[found.Check.ID].Function, found.Check.Pos):
		e.untestable = "another part of the statement may end the run first"
	case recovers(s.root):
		e.untestable = "a deferred call may recover from the panic"
	case fn.Object() == nil || fn.Object().Name() == "_" || fn.Object().Name() == "init" && fn.Signature.Recv() == nil:
		e.untestable = "the function cannot be called"
	}
	return outcome{example: e}
}

func (s *setting) newWriter(found *refine.Counterexample) *writer {
	w := newWriter(s.root.SSA.Pkg.Pkg, s.root.Lowered.Package().Sizes)
	for at, i := range s.arguments.index {
		w.values[at] = found.Values[i]
	}
	for queue := mapped(s.frames, func(fr *frame) *ssa.Function { return fr.SSA }); len(queue) > 0; queue = queue[1:] {
		queue = append(queue, queue[0].AnonFuncs...)
		for _, b := range queue[0].Blocks {
			for _, instr := range b.Instrs {
				w.noteField(instr)
			}
		}
	}
	return w
}

// call writes a call of fn.
func (w *writer) call(fn *ssa.Function, in instance) string {
	sig, typeArgs := in.signature, in.typeArgs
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

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}
