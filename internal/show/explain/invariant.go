package explain

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A subject is what some invariants are about: a struct type, or the package's variables if fields is nil.
type subject struct {
	title  string
	fields *types.Struct
}

// subjectOf returns the struct that a name stands for or is a field of, or the package if it is one of its variables.
// For a field or a variable, it returns the name as the member.
func (s source) subjectOf(name *ast.Ident) (about subject, member string, ok bool) {
	switch obj := s.Info.ObjectOf(name).(type) {
	case *types.TypeName:
		about, ok = s.structSubject(obj.Type())
	case *types.Var:
		if member = obj.Name(); obj.IsField() {
			about, ok = s.structSubject(s.ownerOf(name))
		} else {
			about, ok = subject{title: "the package's variables"}, obj.Parent() == s.Types.Scope()
		}
	}
	return about, member, ok
}

func (s source) structSubject(t types.Type) (about subject, ok bool) {
	if t == nil {
		return about, false
	}
	if pointer, isPointer := t.Underlying().(*types.Pointer); isPointer {
		t = pointer.Elem()
	}
	about.title = "the struct"
	if named, isNamed := types.Unalias(t).(*types.Named); isNamed {
		about.title = named.Obj().Name()
	}
	about.fields, ok = t.Underlying().(*types.Struct)
	return about, ok
}

// ownerOf returns the type of which name selects, sets or declares a field, or nil.
func (s source) ownerOf(name *ast.Ident) (owner types.Type) {
	ast.PreorderStack(s.file, nil, func(n ast.Node, stack []ast.Node) bool {
		if n != name {
			return n.Pos() <= name.Pos() && name.End() <= n.End()
		}
		for i, outer := range slices.Backward(stack) {
			switch outer := outer.(type) {
			case *ast.SelectorExpr:
				owner = holderOf(s.Info.Selections[outer])
			case *ast.CompositeLit:
				owner = s.Info.TypeOf(outer)
			case *ast.StructType:
				owner = s.Info.TypeOf(outer)
				if declared, ok := stack[i-1].(*ast.TypeSpec); ok {
					owner = s.Info.TypeOf(declared.Name)
				}
			default:
				continue
			}
			break
		}
		return false
	})
	return owner
}

// holderOf follows a selection through embedded fields to the type that has the field itself.
func holderOf(selection *types.Selection) types.Type {
	t := selection.Recv()
	for _, i := range selection.Index()[:len(selection.Index())-1] {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			t = pointer.Elem()
		}
		t = typeset.Field(t, i).Type()
	}
	return t
}

// invariantsOf puts those of a subject into words: all of them, or those about one member.
func (s source) invariantsOf(about subject, member string) (lines []string) {
	s.Analyzed()
	layout, owner := record.Variables, s.Types
	if about.fields != nil {
		layout, owner = record.LayoutOf(about.fields), record.OwnerOf(about.fields)
	}
	for _, inv := range s.Respected(layout, owner) {
		if member != "" && !inv.Mentions(member) || huge.Less(inv.Cond.Expr.Const.Abs()) {
			continue
		}
		text := inv.String()
		if inv.Constructed {
			text += " once constructed"
		}
		lines = append(lines, naming.Printable(text))
	}
	return lines
}

// explainInvariants adds those of the types and variables that a line names or has fields of.
func (s source) explainInvariants(out *Page, line int) {
	var subjects []subject
	var variables []string
	for n := range ast.Preorder(s.file) {
		name, isName := n.(*ast.Ident)
		if !isName || s.line(n.Pos()) != line {
			continue
		}
		switch about, member, ok := s.subjectOf(name); {
		case !ok || slices.Contains(subjects, about):
		case about.fields == nil:
			variables = append(variables, slices.DeleteFunc(s.invariantsOf(about, member), func(text string) bool { return slices.Contains(variables, text) })...)
		default:
			subjects = append(subjects, about)
			out.section("Invariants of "+about.title, s.invariantsOf(about, "")...)
		}
	}
	out.section("Invariants of the package's variables", variables...)
}

// invariantHint returns the invariants that concern a name, under a title, or nil.
func (s source) invariantHint(name *ast.Ident) []string {
	if about, member, ok := s.subjectOf(name); ok {
		if lines := s.invariantsOf(about, member); lines != nil {
			return append([]string{"invariants of " + about.title + ":"}, lines...)
		}
	}
	return nil
}
