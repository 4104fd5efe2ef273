package deadbranch

import (
	"go/ast"
	"go/types"

	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// dependsOnPlatform reports whether a function uses an integer whose type another build may declare differently.
func dependsOnPlatform(ctx *lint.Context, syntax ast.Node) bool {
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
			depends = ctx.VariesByBuild(obj, own) || ok && named.Obj().Pkg() != nil && ctx.VariesByBuild(named.Obj(), own)
		}
		return !depends
	})
	return depends
}
