package lower

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"slices"
	"strings"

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
	case *ssa.Parameter:
		// The body of a range over a function has parameters that the user never named.
		if f.SSA.Synthetic == "" {
			return v.Name()
		}
	case *ssa.FreeVar, *ssa.Global:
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
		return Text(e)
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

// Text returns e as gofmt writes it, on one line and shortened to fit a message.
func Text(e ast.Expr) string {
	const limit = 80
	var b strings.Builder
	if err := printer.Fprint(&b, token.NewFileSet(), e); err != nil {
		return types.ExprString(e)
	}
	var text []rune
	for line := range strings.Lines(b.String()) {
		text = append(text, []rune(strings.TrimSpace(line))...)
	}
	if len(text) > limit {
		text = append(text[:limit-1], '…')
	}
	return string(text)
}
