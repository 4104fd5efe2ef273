package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/linear"
	"github.com/rangevet/rangevet/internal/typeset"
)

// name returns what the user would call v, or "".
func (l *lowerer) name(v linear.Var) string {
	name := l.termName(l.origins[v])
	if name == "" {
		return ""
	}
	switch l.Vars[v].Part {
	case cfa.Len:
		return "len(" + name + ")"
	case cfa.Cap:
		return "cap(" + name + ")"
	case cfa.NonNil:
		return "(" + name + " != nil)"
	case cfa.Address:
		return "&" + name + "[0]"
	case cfa.Table:
		return ""
	}
	return name
}

func (l *lowerer) termName(t *term) string {
	if t == nil {
		return ""
	}
	if t.kind == address {
		return l.memberName(t, pointee(t.base))
	}
	if name := l.ValueName(t.value); name != "" {
		return name
	}
	switch {
	case t.isLoad() && t.base != nil:
		return l.termName(t.base)
	case t.base != nil && t.kind != result:
		return l.memberName(t, t.base.typ)
	case t.value == nil && t.base == nil && t.source == cfa.Result:
		if name := l.SSA.Signature.Results().At(t.field).Name(); name != "" && name != "_" {
			return name
		}
		return "result" + ordinal(t.field, l.SSA.Signature.Results().Len())
	}
	return ""
}

func ordinal(i, of int) string {
	if of == 1 {
		return ""
	}
	return string(rune('1' + i))
}

func (l *lowerer) memberName(t *term, whole types.Type) string {
	base := l.termName(t.base)
	if s, ok := typeset.Core(whole).(*types.Struct); ok && base != "" && t.index == nil {
		return base + "." + s.Field(t.field).Name()
	}
	if index := l.termName(t.index); base != "" && index != "" {
		return base + "[" + index + "]"
	}
	return ""
}

// ValueName returns the variable that holds v, or else the user's expression for it, or "".
func (f *Function) ValueName(v ssa.Value) string {
	switch v := v.(type) {
	case nil:
		return ""
	case *ssa.Parameter, *ssa.FreeVar, *ssa.Global:
		return v.Name()
	case *ssa.Const:
		if v.Value != nil {
			return v.Value.String()
		}
	case *ssa.Phi:
		if token.IsIdentifier(v.Comment) && v.Comment != "rangeindex" {
			return v.Comment
		}
	}
	if e := f.Syntax(v); e != nil {
		return types.ExprString(e)
	}
	return ""
}

// Syntax returns the first variable that holds v, or else an expression for it, or nil.
func (f *Function) Syntax(v ssa.Value) ast.Expr {
	l := f.lowerer
	if l.names == nil {
		l.names = map[ssa.Value]ast.Expr{}
		for _, b := range l.SSA.Blocks {
			for _, instr := range b.Instrs {
				if ref, ok := instr.(*ssa.DebugRef); ok {
					_, have := l.names[ref.X].(*ast.Ident)
					if _, ident := ref.Expr.(*ast.Ident); l.names[ref.X] == nil || ident && !have && !isField(ref) {
						l.names[ref.X] = ref.Expr
					}
				}
			}
		}
	}
	return l.names[v]
}

func isField(ref *ssa.DebugRef) bool {
	v, ok := ref.Object().(*types.Var)
	return ok && v.IsField()
}

// subject numbers the object that v is part of, or was read or sliced from.
func (l *lowerer) subject(v ssa.Value) int32 {
	for next := v; next != nil; next = owner(v) {
		v = next
	}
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
		*ssa.Convert, *ssa.ChangeType, *ssa.MakeInterface, *ssa.TypeAssert, *ssa.Extract:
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

// Assignment returns the position at which the source of a pair of a Move got its value, or none.
func (f *Function) Assignment(move *cfa.Move, dst linear.Var) token.Pos {
	l := f.lowerer
	phi := l.origins[dst]
	if phi.kind != merge {
		return token.NoPos
	}
	edge := slices.IndexFunc(l.blockAt[phi.at].moves, func(pairs []cfa.Pair) bool { return &pairs[0] == &move.Pairs[0] })
	source := phi.operand(edge).value
	if v, ok := phi.value.(*ssa.Phi); ok {
		source = v.Edges[edge]
	}
	if e := f.Syntax(source); e != nil {
		return e.Pos()
	}
	if source == nil {
		return token.NoPos
	}
	return source.Pos()
}

// Origin returns the SSA value of which v is a part, or nil.
func (f *Function) Origin(v linear.Var) ssa.Value { return f.lowerer.origins[v].value }
