package lower

import (
	"go/token"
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
	args := call.Args
	if op.Library {
		// What a library function finds in a reader says nothing about what it finds next.
		args = slices.DeleteFunc(slices.Clone(args), func(arg ssa.Value) bool {
			form := l.sizes.shape(arg.Type()).form
			return form != text && form != slice
		})
	}
	op.Subjects = l.subjectsOf(args)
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

// subject numbers the object that v is part of, or was read or sliced from.
func (l *lowerer) subject(v ssa.Value) int32 {
	v = rootOf(v)
	if _, ok := v.(*ssa.Const); ok || v == nil {
		return 0
	}
	if l.subjects[v] == 0 {
		l.subjects[v] = int32(len(l.subjects) + 1)
	}
	return l.subjects[v]
}

// owner returns the value that v was taken from, or nil.
func owner(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return v.X
		}
	case *ssa.FieldAddr, *ssa.Field, *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.Lookup,
		*ssa.Convert, *ssa.ChangeType, *ssa.MakeInterface, *ssa.TypeAssert, *ssa.Extract, *ssa.Next, *ssa.Range:
		var operands [4]*ssa.Value
		return *v.(ssa.Instruction).Operands(operands[:0])[0]
	case *ssa.Call:
		if builtin, ok := v.Call.Value.(*ssa.Builtin); ok && (builtin.Name() == "len" || builtin.Name() == "cap") {
			return v.Call.Args[0]
		}
	case *ssa.Alloc:
		// A parameter that lives in memory is still that parameter.
		for _, ref := range (*v.Referrers())[:min(2, len(*v.Referrers()))] {
			if store, ok := ref.(*ssa.Store); ok && store.Addr == v {
				if param, ok := store.Val.(*ssa.Parameter); ok {
					return param
				}
			}
		}
	}
	return nil
}

func (l *lowerer) subjectOfTerm(t *term) int32 {
	for t.base != nil {
		t = t.base
	}
	return l.subject(t.value)
}

func (l *lowerer) subjectsOf(values []ssa.Value) []int32 {
	var subjects []int32
	for _, v := range values {
		if test, ok := v.(*ssa.BinOp); ok {
			subjects = append(subjects, l.subject(test.X), l.subject(test.Y))
			subjects = slices.DeleteFunc(subjects, func(s int32) bool { return s == 0 })
		} else if s := l.subject(v); s != 0 && !l.isScalarElement(v) {
			subjects = append(subjects, s)
		}
	}
	return subjects
}

// isScalarElement reports whether v is one number out of a sequence, which tells a callee nothing of the rest.
func (l *lowerer) isScalarElement(v ssa.Value) bool {
	if l.sizes.shape(v.Type()).form != integer {
		return false
	}
	for ; v != nil; v = owner(v) {
		switch v.(type) {
		case *ssa.Index, *ssa.IndexAddr:
			return true
		}
	}
	return false
}

// isPublic reports whether t is a parameter, or is reached from one through elements and exported fields.
func isPublic(t *term) bool {
	for ; t.base != nil; t = t.base {
		whole := t.base.typ
		if t.kind == address {
			whole = pointee(t.base)
		}
		if t.kind != result && t.kind != snapshot && !t.isLoad() && t.index == nil && !isExportedField(whole, t.field) {
			return false
		}
	}
	return isPublicValue(t.value, 3)
}

func isPublicValue(v ssa.Value, depth int) bool {
	for next := v; next != nil; next = owner(v) {
		switch field := next.(type) {
		case *ssa.FieldAddr:
			if !isExportedField(typeset.Elem(field.X.Type()), field.Field) {
				return false
			}
		case *ssa.Field:
			if !isExportedField(field.X.Type(), field.Field) {
				return false
			}
		}
		v = next
	}
	if phi, ok := v.(*ssa.Phi); ok && depth > 0 {
		return slices.ContainsFunc(phi.Edges[:min(len(phi.Edges), 3)], func(edge ssa.Value) bool { return isPublicValue(edge, depth-1) })
	}
	_, ok := v.(*ssa.Parameter)
	return ok
}

func isExportedField(whole types.Type, i int) bool {
	if whole == nil {
		return false
	}
	s, ok := typeset.Core(whole).(*types.Struct)
	return ok && s.Field(i).Exported()
}

func (l *lowerer) isLibraryResult(v ssa.Value) bool {
	call, ok := rootOf(v).(*ssa.Call)
	return ok && l.pkg.contractOf(call.Common(), true).Library
}

// isFromEnviron reports whether v is an entry of the environment, which has the form key=value.
func isFromEnviron(v ssa.Value) bool {
	call, ok := rootOf(v).(*ssa.Call)
	return ok && calleeName(call.Common()) == "Environ"
}

func rootOf(v ssa.Value) ssa.Value {
	for next := v; next != nil; next = owner(v) {
		v = next
	}
	return v
}
