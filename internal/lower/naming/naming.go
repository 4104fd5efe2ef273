// Package naming gives values the names that the user would, for messages.
package naming

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/referent"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// Names names the values of one function.
type Names struct {
	fn     *ssa.Function
	syntax map[ssa.Value]ast.Expr
}

// For returns the names of fn, which are looked up on demand.
func For(fn *ssa.Function) *Names { return &Names{fn: fn} }

// PartName returns what the user would call a part of r, or "".
func (n *Names) PartName(r *referent.Referent, part cfa.Part) string {
	return OfPart(n.referentName(r), part)
}

// OfPart returns the name of a part of the value that has the given name, or "".
func OfPart(name string, part cfa.Part) string {
	if name == "" {
		return ""
	}
	switch part {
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

func (n *Names) referentName(r *referent.Referent) string {
	if r == nil {
		return ""
	}
	if name := n.ValueName(r.Value); name != "" {
		return name
	}
	if r.Step == referent.Returned {
		return n.resultName(r.Result)
	}
	switch whole := n.referentName(r.From); {
	case whole == "":
	case r.Step == referent.Load:
		return whole
	case r.Step == referent.Field && r.Field != nil:
		return whole + "." + r.Field.Name()
	case r.Step == referent.Element:
		if index := n.referentName(r.Index); index != "" {
			return whole + "[" + index + "]"
		}
	}
	return ""
}

func (n *Names) resultName(i int) string {
	results := n.fn.Signature.Results()
	if name := results.At(i).Name(); name != "" && name != "_" {
		return name
	}
	if results.Len() == 1 {
		return "result"
	}
	return "result" + strconv.Itoa(i+1)
}

// ValueName returns the variable that holds v, or else the user's expression for it, or "".
func (n *Names) ValueName(v ssa.Value) string {
	switch v := v.(type) {
	case nil:
		return ""
	case *ssa.Parameter:
		// The body of a range over a function has parameters that the user never named.
		if n.fn.Synthetic == "" {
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
	if e := n.Syntax(v); e != nil {
		return Text(ast.Unparen(e))
	}
	return ""
}

// Syntax returns the first variable that holds v, or else an expression for it, or nil.
func (n *Names) Syntax(v ssa.Value) ast.Expr {
	if n.syntax == nil {
		n.syntax = map[ssa.Value]ast.Expr{}
		for _, b := range n.fn.Blocks {
			for _, instr := range b.Instrs {
				if ref, ok := instr.(*ssa.DebugRef); ok {
					_, have := n.syntax[ref.X].(*ast.Ident)
					if _, ident := ref.Expr.(*ast.Ident); n.syntax[ref.X] == nil || ident && !have && !isField(ref) {
						n.syntax[ref.X] = ref.Expr
					}
				}
			}
		}
	}
	return n.syntax[v]
}

func isField(ref *ssa.DebugRef) bool {
	v, ok := ref.Object().(*types.Var)
	return ok && v.IsField()
}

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
	return Printable(string(text))
}

// Printable escapes the characters of source text that a terminal would obey, or that would hide or reorder others.
func Printable(text string) string { return Escape(text, unicode.IsGraphic) }

// Escape spells out, as Go would, the characters that do not show.
func Escape(text string, shows func(rune) bool) string {
	var b strings.Builder
	for _, r := range text {
		if shows(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return b.String()
}

// SlotName returns the name of one of the function's own slots.
func (n *Names) SlotName(slot contract.Slot) string {
	switch {
	case slot.Result:
		return OfSlot(n.resultName(slot.Index), n.fn.Signature.Results().At(slot.Index).Type(), slot)
	case slot.Captured:
		variable := n.fn.FreeVars[slot.Index]
		slot.Path = slot.Path[1:]
		return OfSlot(variable.Name(), typeset.Elem(variable.Type()), slot)
	}
	return OfSlot(n.fn.Params[slot.Index].Name(), n.fn.Params[slot.Index].Type(), slot)
}

// OfSlot follows the path of a slot from the name and type of its argument.
func OfSlot(name string, t types.Type, slot contract.Slot) string {
	for i, step := range []byte(slot.Path) {
		if step != contract.Deref {
			field := typeset.Field(t, int(step))
			name, t = name+"."+field.Name(), field.Type()
		} else if t = typeset.Elem(t); i == len(slot.Path)-1 {
			name = "*" + name
		}
	}
	return OfPart(name, slot.Part)
}
