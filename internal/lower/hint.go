package lower

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/typeset"
)

// addHints describes a call for the search for witnesses. No proof depends on any of it.
func (l *lowerer) addHints(op *cfa.Call, call *ssa.CallCommon) {
	op.Name = calleeName(call)
	op.Subjects = l.subjectsOf(call.Args)
	if _, declared := call.Value.(*ssa.Function); !declared {
		op.Subjects = append(op.Subjects, l.subjectsOf(captured(call.Value))...)
	}
	name := strings.ToLower(op.Name)
	op.Fatal = call.Signature().Results().Len() == 0 && (soundsFatal(name) || failsTest(name, call))
	op.Asserts = soundsLikeAssertion(name, call)
}

func captured(callee ssa.Value) []ssa.Value {
	if closure, ok := callee.(*ssa.MakeClosure); ok {
		return closure.Bindings
	}
	return []ssa.Value{callee}
}

func calleeName(call *ssa.CallCommon) string {
	if call.IsInvoke() {
		return call.Method.Name()
	}
	switch callee := call.Value.(type) {
	case *ssa.Function:
		if obj := callee.Object(); obj != nil {
			return obj.Name()
		}
	case *ssa.UnOp:
		if field, ok := callee.X.(*ssa.FieldAddr); ok {
			if s, ok := typeset.Core(typeset.Elem(field.X.Type())).(*types.Struct); ok {
				return s.Field(field.Field).Name()
			}
		}
		return callee.X.Name()
	}
	return call.Value.Name()
}

func soundsFatal(name string) bool {
	return slices.ContainsFunc([]string{"fatal", "panic", "exit", "abort", "die", "failnow", "skip", "throw", "bail", "usage"}, func(word string) bool {
		rest, ok := strings.CutPrefix(name, word)
		return ok && len(rest) <= len("depthf") || strings.HasSuffix(name, word)
	})
}

// failsTest reports whether a call marks a test as failed, after which a panic is no surprise.
func failsTest(name string, call *ssa.CallCommon) bool {
	recv := call.Signature().Recv()
	return (name == "error" || name == "errorf" || name == "fail") && recv != nil && (call.IsInvoke() || recv.Pkg() != nil && recv.Pkg().Path() == "testing")
}

func soundsLikeAssertion(name string, call *ssa.CallCommon) bool {
	if fn := call.StaticCallee(); fn != nil && fn.Object() != nil && fn.Object().Pkg() != nil {
		name += " " + fn.Object().Pkg().Name()
	}
	return slices.ContainsFunc([]string{"assert", "require", "check", "must", "expect", "ensure", "valid", "verify", "test"}, func(word string) bool {
		return strings.Contains(name, word)
	})
}
