package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// symbols turns the named constants of one function into unknowns.
//
// SSA keeps only a constant's value, so the value is what identifies it. If the function
// spells a value in one way only, all its uses share an unknown; otherwise each has its own.
type symbols struct {
	spellings map[spelled]*spelling
	arrays    map[*types.Array]*term
	// outer holds the symbols of the functions around a closure.
	outer map[*ssa.Function]*symbols
}

type spelled struct {
	value string
	// typ tells the constants of a defined type from plain numbers.
	typ types.Type
}

type spelling struct {
	text      string
	named     bool
	ambiguous bool
	shared    *term
}

func spelledAs(value constant.Value, t types.Type) spelled {
	if n := constant.ToInt(value); n.Kind() == constant.Int {
		value = n
	}
	key := spelled{value: value.ExactString()}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		key.typ = named
	}
	return key
}

func (p *Package) findSymbols(fn *ssa.Function) *symbols {
	s := &symbols{map[spelled]*spelling{}, map[*types.Array]*term{}, map[*ssa.Function]*symbols{}}
	if fn.Syntax() == nil {
		return s
	}
	own := p.Fset.File(fn.Syntax().Pos())
	ast.PreorderStack(fn.Syntax(), nil, func(n ast.Node, stack []ast.Node) bool {
		if decl, ok := n.(*ast.GenDecl); ok && decl.Tok == token.CONST {
			return false
		}
		e, ok := n.(ast.Expr)
		if !ok || p.Info.Types[e].Value == nil {
			return true
		}
		tv, text := p.Info.Types[e], types.ExprString(ast.Unparen(e))
		named, identity := p.namesIn(e)
		named = named && !(usesAsName(stack[len(stack)-1]) && p.isEnumerator(e, own))
		key := spelledAs(tv.Value, tv.Type)
		if s.spellings[key] == nil {
			// The language supplies some values that no one spells.
			implicit := key.value == "0" || key.value == "1" || key.value == "-1" || key.value == "false" || key.value == "true" || key.value == `""`
			s.spellings[key] = &spelling{text: text + identity, ambiguous: implicit}
		}
		found := s.spellings[key]
		found.named = found.named || named
		found.ambiguous = found.ambiguous || found.text != text+identity
		return false
	})
	return s
}

// namesIn reports whether the value of a constant expression may differ in
// another build, and returns a text that tells apart constants of one name.
func (p *Package) namesIn(e ast.Expr) (varies bool, identity string) {
	ast.Inspect(e, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			switch obj := p.Info.Uses[id].(type) {
			case *types.Const:
				varies = varies || !p.isUniversal(obj)
				identity += p.Fset.Position(obj.Pos()).String()
			case *types.Builtin:
				varies = varies || obj.Name() != "min" && obj.Name() != "max"
			case *types.TypeName:
				// Complementing or shifting within a word depends on its size.
				varies = varies || obj.Name() == "uint" || obj.Name() == "uintptr"
			}
		}
		return true
	})
	return varies, identity
}

// isUniversal reports whether a constant has one value in every build, and is not the user's to change.
func (p *Package) isUniversal(c *types.Const) bool {
	if c.Pkg() == nil {
		return true
	}
	if c.Pkg() == p.Types {
		return false
	}
	switch path := c.Pkg().Path(); path {
	case "math":
		return !strings.HasSuffix(c.Name(), "Int") && c.Name() != "MaxUint"
	default:
		return path == "time" || path == "net/http" || path == "unicode" || path == "unicode/utf8"
	}
}

// symbol returns the unknown that stands for c in a portable lowering, or nil.
func (l *lowerer) symbol(c *ssa.Const) *term {
	if l.symbols == nil {
		return nil
	}
	value := c.Value
	if value == nil {
		return nil
	}
	found := l.symbols.spellings[spelledAs(value, c.Type())]
	if found == nil || !found.named {
		return nil
	}
	if found.shared == nil || found.ambiguous || l.sizes.shape(found.shared.typ) != l.sizes.shape(c.Type()) {
		found.shared = &term{kind: unknown, source: cfa.Opaque, typ: c.Type()}
	}
	return found.shared
}

// arrayLen returns the length of x, which is an array or points to one.
// In a portable lowering it is unknown, unless x only holds a list of values.
func (l *lowerer) arrayLen(x ssa.Value, array *types.Array) linear.Expr {
	if alloc, ok := x.(*ssa.Alloc); l.symbols == nil || ok && (alloc.Comment == "slicelit" || alloc.Comment == "varargs") {
		return linear.Int(array.Len())
	}
	if l.symbols.arrays[array] == nil {
		l.symbols.arrays[array] = &term{kind: unknown, source: cfa.Opaque, typ: types.NewSlice(array.Elem())}
	}
	return l.part(l.symbols.arrays[array], cfa.Len)
}

// capturedConstant returns the constant that a captured variable always holds, or nil.
func (l *lowerer) capturedConstant(v *ssa.FreeVar) *ssa.Const {
	c, declarer := l.pkg.captured.Constant(v)
	if c == nil || c.Value == nil || l.symbols == nil {
		return c
	}
	if l.symbols.outer[declarer] == nil {
		l.symbols.outer[declarer] = l.pkg.findSymbols(declarer)
	}
	if found := l.symbols.outer[declarer].spellings[spelledAs(c.Value, c.Type())]; found != nil && found.named {
		return nil
	}
	return c
}
