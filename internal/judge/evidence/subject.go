package evidence

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// subject returns the object that v is part of, or was read or sliced from. A constant has none.
func subject(v ssa.Value) ssa.Value {
	root := rootOf(v)
	if _, constant := root.(*ssa.Const); constant {
		return nil
	}
	return root
}

func (j *judge) subjectOf(v linear.Var) ssa.Value {
	if text := j.matched(v); text != nil {
		return subject(text)
	}
	return subject(j.fn.Referent(v).Root().Value)
}

// matched returns the text of the Match that sets v, or nil.
func (j *judge) matched(v linear.Var) ssa.Value {
	if j.matches == nil {
		j.matches = map[linear.Var]ssa.Value{}
		for _, e := range j.fn.Edges {
			for _, op := range e.Ops {
				if match, ok := op.(*cfa.Match); ok {
					j.matches[match.Dst] = j.fn.Inspected(op)[0]
				}
			}
		}
	}
	return j.matches[v]
}

// subjects lists the objects that a callee was given.
func (j *judge) subjects(op *cfa.Call) (subjects []ssa.Value) {
	for _, v := range j.given(op) {
		if test, ok := v.(*ssa.BinOp); ok {
			subjects = append(subjects, subject(test.X), subject(test.Y))
		} else if !j.isScalarElement(v) {
			subjects = append(subjects, subject(v))
		}
	}
	return slices.DeleteFunc(subjects, func(s ssa.Value) bool { return s == nil })
}

func (j *judge) given(op *cfa.Call) []ssa.Value {
	instr := j.fn.Calls[op]
	if instr == nil {
		return j.fn.Inspected(op)
	}
	args := slices.Clone(instr.Call.Args)
	if op.Library {
		// What a library function finds in a reader says nothing about what it finds next.
		args = slices.DeleteFunc(args, func(arg ssa.Value) bool { return !j.fn.IsSequence(arg) })
	}
	switch callee := instr.Call.Value.(type) {
	case *ssa.Function:
		return args
	case *ssa.MakeClosure:
		return append(args, callee.Bindings...)
	default:
		return append(args, callee)
	}
}

// isScalarElement reports whether v is one number out of a sequence, which tells a callee nothing of the rest.
func (j *judge) isScalarElement(v ssa.Value) bool {
	if !j.fn.IsInteger(v) {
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

func rootOf(v ssa.Value) ssa.Value {
	for next := v; next != nil; next = owner(v) {
		v = next
	}
	return v
}
