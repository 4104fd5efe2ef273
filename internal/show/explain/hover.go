package explain

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
)

// A Hint is what is known of the word at one place.
type Hint struct {
	Lines []string
	// Col is the word's first byte column, and EndCol the one after its last.
	Col, EndCol int
}

// Hover returns the range of the integer, string or slice whose name covers a byte
// column of a line, or the bound of the loop whose "for" does. For a struct type, a field or a
// package variable it adds the invariants. Elsewhere it returns nil.
func Hover(p *engine.Package, at Target, col int) (hint *Hint, err error) {
	err = inspect(p, at.File, func(s source) error {
		word, size := s.wordAt(at.Line, col)
		if word == nil {
			return nil
		}
		lines, err := s.rangeOf(word, at.Line)
		if name, ok := word.(*ast.Ident); ok {
			lines = append(lines, s.invariantHint(name)...)
		}
		if start := s.position(word.Pos()).Column; err == nil && lines != nil {
			hint = &Hint{lines, start, start + size}
		}
		return err
	})
	return hint, err
}

// rangeOf describes a word of a line in the first function that has it.
func (s source) rangeOf(word ast.Node, line int) ([]string, error) {
	for _, f := range s.Analyzed() {
		if syntax := f.SSA.Syntax(); f.Err != nil || syntax != nil && !s.spans(syntax, line) {
			continue
		}
		if lines, err := s.describe(f, word); err != nil || lines != nil {
			return lines, err
		}
	}
	return nil, nil
}

// wordAt returns an identifier or a loop, and the size of its first word.
func (s source) wordAt(line, col int) (ast.Node, int) {
	for n := range ast.Preorder(s.file) {
		var size int
		switch n := n.(type) {
		case *ast.Ident:
			size = len(n.Name)
		case *ast.ForStmt, *ast.RangeStmt:
			size = len(token.FOR.String())
		default:
			continue
		}
		if start := s.position(n.Pos()); start.Line == line && start.Column <= col && col < start.Column+size {
			return n, size
		}
	}
	return nil, 0
}

// describe returns nil if the word is not in f, or has no range.
func (s source) describe(f *engine.Function, word ast.Node) ([]string, error) {
	name, ok := word.(*ast.Ident)
	if !ok {
		for _, l := range s.loopsOf(f) {
			if l.Stmt == word {
				return []string{"the loop " + s.bound(f, l)}, nil
			}
		}
		return nil, nil
	}
	p, assigns := s.probeName(f.SSA, name)
	if p == nil {
		return nil, nil
	}
	switch err := s.look(f, p); {
	case err != nil || !p.tracksFirst():
		return nil, err
	case p.state.IsBottom():
		return []string{unreached}, nil
	case assigns:
		return append([]string{"once assigned:"}, p.ofFirst()...), nil
	}
	return p.ofFirst(), nil
}

// probeName returns a probe for the variable, field or parameter of fn that name stands for, or nil.
func (s source) probeName(fn *ssa.Function, name *ast.Ident) (p *probe, assigns bool) {
	variables := s.scopeOf(fn)
	if found := variables.where(func(m *mention) bool { return m.word == name }); len(found) > 0 {
		return variables.probe(found[0]), found[0].assigns
	}
	for _, param := range fn.Params {
		if _, body := partsOf(fn); body != nil && param.Pos() == name.Pos() {
			entry := fn.Blocks[0].Instrs[0]
			return &probe{at: entry, bindings: append([]binding{{name.Name, param}}, variables.before(entry, body.Lbrace)...)}, false
		}
	}
	return nil, false
}
