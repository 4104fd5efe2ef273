package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/lower/naming"
)

// A source is one file of an analysed package.
type source struct {
	*engine.Package
	file *ast.File
	// translated says that file is cgo's copy, whose //line directives lead back to the user's.
	translated bool
}

func findSource(p *engine.Package, name string) (source, error) {
	for _, translated := range [...]bool{false, true} {
		for _, file := range p.Files {
			if p.Fset.PositionFor(file.Package, translated).Filename == name {
				return source{p, file, translated}, nil
			}
		}
	}
	return source{}, fmt.Errorf("%s is not a file of package %s", name, p.Types.Path())
}

// position returns where pos is in the user's file. Outside that file, its line is 0.
func (s source) position(pos token.Pos) token.Position {
	if pos < s.file.FileStart || s.file.FileEnd < pos {
		return token.Position{}
	}
	return s.Fset.PositionFor(pos, s.translated)
}

func (s source) line(pos token.Pos) int { return s.position(pos).Line }

// place returns the line and column of pos.
func (s source) place(pos token.Pos) string {
	return fmt.Sprintf("%d:%d", s.line(pos), s.position(pos).Column)
}

func (s source) spans(n ast.Node, line int) bool {
	return s.line(n.Pos()) <= line && line <= s.line(n.End())
}

// functionsAt returns the functions that start or compute something on a line.
// With none, it returns the innermost one around the line, if there is one.
func (s source) functionsAt(line int) (functions []*engine.Function) {
	var around []*engine.Function
	for _, f := range s.Analyzed() {
		syntax := f.SSA.Syntax()
		if syntax != nil && !s.spans(syntax, line) {
			continue
		}
		if syntax != nil {
			around = []*engine.Function{f}
		}
		if signature, _ := partsOf(f.SSA); s.firstOnLine(f.SSA, line) != nil || signature != nil && s.spans(signature, line) {
			functions = append(functions, f)
		}
	}
	if functions == nil {
		return around
	}
	return functions
}

// partsOf returns the signature and body of a declared function or a function literal, and otherwise nil.
func partsOf(fn *ssa.Function) (*ast.FuncType, *ast.BlockStmt) {
	switch syntax := fn.Syntax().(type) {
	case *ast.FuncDecl:
		return syntax.Type, syntax.Body
	case *ast.FuncLit:
		return syntax.Type, syntax.Body
	}
	return nil, nil
}

// firstOnLine returns the first instruction of fn to run on a line, or nil.
func (s source) firstOnLine(fn *ssa.Function, line int) ssa.Instruction {
	var first ssa.Instruction
	for _, b := range fn.DomPreorder() {
		i := slices.IndexFunc(b.Instrs, func(instr ssa.Instruction) bool { return s.line(writtenAt(instr)) == line })
		// The post statement of a loop may come in any order with the rest of its line.
		if i >= 0 && b != fn.Recover && (first == nil || !first.Block().Dominates(b) && b.Instrs[i].Pos() < first.Pos()) {
			first = b.Instrs[i]
		}
	}
	return first
}

// writtenAt returns the position of an instruction, unless it may have borrowed that from a variable's declaration.
func writtenAt(instr ssa.Instruction) token.Pos {
	switch instr.(type) {
	case *ssa.DebugRef, *ssa.Return, *ssa.Panic, *ssa.Call, *ssa.Go, *ssa.Defer, *ssa.Send, *ssa.Select,
		*ssa.BinOp, *ssa.Slice, *ssa.Index, *ssa.MapUpdate:
		return instr.Pos()
	}
	return token.NoPos
}

// hasCode reports whether a statement or an expression of fn starts on a line.
func (s source) hasCode(fn *ssa.Function, line int) bool {
	if fn.Syntax() == nil {
		return true // The initializer of the package is only ever chosen for its instructions.
	}
	for n := range ast.Preorder(fn.Syntax()) {
		switch n.(type) {
		case *ast.CommentGroup, *ast.Comment:
		default:
			if s.line(n.Pos()) == line {
				return true
			}
		}
	}
	return false
}

// text returns an expression, or a statement that holds one operator, on one line.
func text(n ast.Node) string {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return fmt.Sprintf("%s %v %s", text(n.Lhs[0]), n.Tok, text(n.Rhs[0]))
	case *ast.IncDecStmt:
		return text(n.X) + n.Tok.String()
	}
	return naming.Printable(types.ExprString(n.(ast.Expr)))
}
