package deadbranch

import (
	"go/ast"
	"go/build/constraint"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// dependsOnPlatform reports whether a function uses an integer whose type another build may declare differently.
func dependsOnPlatform(ctx *lint.Context, syntax ast.Node) bool {
	if syntax == nil {
		return true
	}
	own, depends := ctx.Fset.File(syntax.Pos()), false
	ast.Inspect(syntax, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && !depends {
			obj := ctx.Info.Uses[id]
			if _, constant := obj.(*types.Const); obj == nil || obj.Pkg() == nil || constant {
				return false
			}
			t := obj.Type()
			if signature, ok := t.(*types.Signature); ok && signature.Results().Len() > 0 {
				t = signature.Results().At(0).Type()
			}
			if !typeset.Is(t.Underlying(), types.IsInteger) || t == types.Typ[types.Int] {
				return false
			}
			named, ok := t.(interface{ Obj() *types.TypeName })
			depends = variesByBuild(ctx, obj, own) || ok && named.Obj().Pkg() != nil && variesByBuild(ctx, named.Obj(), own)
		}
		return !depends
	})
	return depends
}

func variesByBuild(ctx *lint.Context, obj types.Object, own *token.File) bool {
	file := ctx.Fset.File(obj.Pos())
	switch path := obj.Pkg().Path(); {
	case file == own:
		return false
	case path == "syscall" || strings.Contains(path, "golang.org/x/sys/") || strings.HasPrefix(obj.Name(), "_Ctype_"):
		return true
	case file == nil:
		return false
	}
	if syntax := ctx.File(obj.Pos()); syntax != nil && obj.Pkg() == ctx.Types {
		for _, group := range syntax.Comments {
			if group.Pos() < syntax.Package && slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return constraint.IsGoBuild(c.Text) }) {
				return true
			}
		}
	}
	name := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(file.Name()), ".go"), "_test")
	return slices.ContainsFunc(strings.Fields(platforms), func(platform string) bool { return strings.HasSuffix(name, "_"+platform) })
}

// platforms lists the endings of file names that mark one build.
const platforms = "unix posix aix android darwin dragonfly freebsd illumos ios js linux netbsd openbsd plan9 solaris wasip1 windows zos " +
	"386 amd64 arm arm64 loong64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x wasm"
