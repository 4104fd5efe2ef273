package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// noteEnumeration records the constants of a group if they name the cases of something, and so are no settings to tune:
// they count, with iota or by hand, or they are texts or of a type of their own. One that is given in terms of another constant is none.
func (p *Package) noteEnumeration(decl *ast.GenDecl) {
	if decl.Tok != token.CONST {
		return
	}
	var members []*types.Const
	var values []ast.Expr
	counts, derived, byHand := false, false, p.countsByHand(decl)
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		if spec.Values != nil {
			values = spec.Values
			counts, derived = p.readEnumerator(values)
		}
		for _, name := range spec.Names {
			c, ok := p.Info.Defs[name].(*types.Const)
			if !ok || derived || c.Val().Kind() == constant.Bool {
				continue
			}
			if counts || byHand || hasOwnType(c) || c.Val().Kind() == constant.String {
				members = append(members, c)
			}
		}
	}
	for _, c := range members {
		isFellow := func(other *types.Const) bool { return other != c && types.Identical(other.Type(), c.Type()) }
		p.enumerators[c] = slices.ContainsFunc(members, isFellow)
	}
}

// countsByHand reports whether each constant of a group is one more than the one before.
func (p *Package) countsByHand(decl *ast.GenDecl) bool {
	var next constant.Value
	for _, spec := range decl.Specs {
		c, ok := p.Info.Defs[spec.(*ast.ValueSpec).Names[0]].(*types.Const)
		if !ok || c.Val().Kind() != constant.Int || next != nil && constant.Compare(c.Val(), token.NEQ, next) {
			return false
		}
		next = constant.BinaryOp(c.Val(), token.ADD, constant.MakeInt64(1))
	}
	return len(decl.Specs) > 1
}

// readEnumerator says whether the values of a constant declaration use iota, and whether they use anything that may vary.
func (p *Package) readEnumerator(values []ast.Expr) (counts, derived bool) {
	for _, value := range values {
		varies, _ := p.namesIn(value)
		derived = derived || varies
		for n := range ast.Preorder(value) {
			id, _ := n.(*ast.Ident)
			counts = counts || p.Info.Uses[id] == types.Universe.Lookup("iota")
		}
	}
	return counts, derived
}

func hasOwnType(c *types.Const) bool {
	named, ok := types.Unalias(c.Type()).(*types.Named)
	return ok && named.Obj().Pkg() == c.Pkg()
}

// isEnumerator reports whether e names a constant of an enumeration that every build shares with the file own.
func (p *Package) isEnumerator(e ast.Expr, own *token.File) bool {
	id, _ := ast.Unparen(e).(*ast.Ident)
	if qualified, ok := ast.Unparen(e).(*ast.SelectorExpr); ok {
		id = qualified.Sel
	}
	c, ok := p.Info.Uses[id].(*types.Const)
	if !ok || c.Pkg() == nil {
		return false
	}
	if _, known := p.enumerators[c]; !known && c.Pkg() != p.Types {
		p.enumerators[c] = p.isImportedEnumerator(c)
	}
	return p.enumerators[c] && !p.VariesByBuild(c, own)
}

// isImportedEnumerator has no declaration to go by. It asks for fellows, all with other values, and for the file of the type.
func (p *Package) isImportedEnumerator(c *types.Const) bool {
	if !hasOwnType(c) || c.Val().Kind() == constant.Bool {
		return false
	}
	fellows := 0
	for _, name := range c.Pkg().Scope().Names() {
		if other, ok := c.Pkg().Scope().Lookup(name).(*types.Const); ok && other != c && other.Exported() && types.Identical(other.Type(), c.Type()) {
			if fellows++; constant.Compare(other.Val(), token.EQL, c.Val()) {
				return false
			}
		}
	}
	return fellows > 0 && p.Fset.File(c.Pos()) == p.Fset.File(types.Unalias(c.Type()).(*types.Named).Obj().Pos())
}

// usesAsName reports whether all that matters of a constant below parent is which one it is, and not how large.
func usesAsName(parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		return parent.Op == token.EQL || parent.Op == token.NEQ
	case *ast.AssignStmt:
		return parent.Tok == token.ASSIGN || parent.Tok == token.DEFINE
	case *ast.IndexExpr, *ast.SliceExpr:
		return false
	}
	return true
}
