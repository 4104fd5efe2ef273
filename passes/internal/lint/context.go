package lint

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Context is a package as one analyzer sees it.
type Context struct {
	*engine.Package
	// Level is the highest level wanted.
	Level level.Level

	generated map[*ast.File]bool
	provoked  map[ast.Decl]bool
}

func newContext(p *engine.Package, upTo level.Level) *Context {
	return &Context{Package: p, Level: upTo, generated: map[*ast.File]bool{}}
}

// File returns the file of the package that holds pos, or nil.
func (c *Context) File(pos token.Pos) *ast.File {
	if i := slices.IndexFunc(c.Files, func(f *ast.File) bool { return f.FileStart <= pos && pos <= f.FileEnd }); i >= 0 {
		return c.Files[i]
	}
	return nil
}

// Enclosing returns the nodes around the range from pos to end, innermost first.
func (c *Context) Enclosing(pos, end token.Pos) []ast.Node {
	file := c.File(pos)
	if file == nil {
		return nil
	}
	path, _ := astutil.PathEnclosingInterval(file, pos, end)
	return path
}

// Innermost returns the innermost node of type N around pos, and whether there is one.
func Innermost[N ast.Node](c *Context, pos token.Pos) (node N, ok bool) {
	for _, n := range c.Enclosing(pos, pos+1) {
		if node, ok = n.(N); ok {
			break
		}
	}
	return node, ok
}

// Line returns the line that the user sees at pos.
func (c *Context) Line(pos token.Pos) int { return c.Fset.Position(pos).Line }

// InTest reports whether pos is in a test file.
func (c *Context) InTest(pos token.Pos) bool {
	return strings.HasSuffix(c.Fset.Position(pos).Filename, "_test.go")
}

// Text returns e as the user wrote it, shortened to fit a message.
func Text(e ast.Expr) string { return naming.Text(e) }

// Because returns the related information for a cause at pos.
func Because(pos token.Pos, format string, args ...any) *analysis.RelatedInformation {
	return &analysis.RelatedInformation{Pos: pos, End: pos + 1, Message: naming.Printable(fmt.Sprintf(format, args...))}
}

// isGenerated reports whether pos is in generated code.
func (c *Context) isGenerated(pos token.Pos) bool {
	file := c.File(pos)
	if file == nil {
		return false
	}
	generated, known := c.generated[file]
	if !known {
		generated = finding.IsGenerated(c.Fset, file)
		c.generated[file] = generated
	}
	return generated
}

// isProvoked reports whether pos is in a declaration of a test file that
// recovers, uses a helper that does, or is used by such a declaration.
func (c *Context) isProvoked(pos token.Pos) bool {
	if !c.InTest(pos) {
		return false
	}
	if c.provoked == nil {
		c.findProvoked()
	}
	path := c.Enclosing(pos, pos+1)
	decl, _ := path[max(0, len(path)-2)].(ast.Decl)
	return c.provoked[decl]
}

func (c *Context) findProvoked() {
	declOf := map[types.Object]ast.Decl{}
	uses := map[ast.Decl][]types.Object{}
	var decls, recovering []ast.Decl
	for _, file := range c.Files {
		for _, decl := range file.Decls {
			if !c.InTest(decl.Pos()) {
				continue
			}
			decls = append(decls, decl)
			ast.Inspect(decl, func(n ast.Node) bool {
				id, _ := n.(*ast.Ident)
				if obj := c.Info.Defs[id]; obj != nil && (obj.Parent() == nil || obj.Parent() == c.Types.Scope()) {
					declOf[obj] = decl
				}
				switch obj := c.Info.Uses[id].(type) {
				case *types.Builtin:
					if obj.Name() == "recover" {
						recovering = append(recovering, decl)
					}
				case *types.Func:
					if uses[decl] = append(uses[decl], obj.Origin()); strings.Contains(strings.ToLower(obj.Name()), "panic") {
						recovering = append(recovering, decl)
					}
				case *types.Var:
					if obj.Parent() == c.Types.Scope() {
						uses[decl] = append(uses[decl], obj)
					}
				}
				return true
			})
		}
	}
	recovers := map[ast.Decl]bool{}
	for _, decl := range recovering {
		recovers[decl] = true
	}
	for changed := true; changed; {
		changed = false
		for _, decl := range decls {
			if !recovers[decl] && slices.ContainsFunc(uses[decl], func(obj types.Object) bool { return recovers[declOf[obj]] }) {
				recovers[decl], changed = true, true
			}
		}
	}
	c.provoked = map[ast.Decl]bool{}
	for decl := range recovers {
		c.provoked[decl] = true
		for _, obj := range uses[decl] {
			if used := declOf[obj]; used != nil {
				c.provoked[used] = true
			}
		}
	}
}

// TypeName returns t as the user would write it in this package.
func (c *Context) TypeName(t types.Type) string {
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == c.Types {
			return ""
		}
		return pkg.Name()
	})
}

// ZeroOf returns how to write the zero of t.
func ZeroOf(t types.Type) string {
	switch core := typeset.Core(t); {
	case typeset.Is(core, types.IsNumeric):
		return "0"
	case typeset.Is(core, types.IsString):
		return `""`
	case typeset.Is(core, types.IsBoolean):
		return "false"
	default:
		switch core.(type) {
		case nil, *types.Struct, *types.Array:
			return "zero"
		}
		return "nil"
	}
}
