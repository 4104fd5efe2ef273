package origin

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/contract"
)

func (b *body) global(v *ssa.Global) flow {
	variable, _ := v.Object().(*types.Var)
	if variable != nil && variable.Pkg().Path()+"."+v.Name() == contract.Arguments {
		return uniform(Origin{Kind: Input, Source: &commandLine})
	}
	return b.held(variable, Origin{Kind: Own})
}

var commandLine = Source{Name: "the command line"}

func (b *body) field(whole flow, field *types.Var) flow {
	if field == nil || !field.Exported() {
		return b.held(field, Origin{Kind: Own})
	}
	if b.isValidated(field, b.fn) && !b.decodesItself(whole[content]) {
		return b.held(field, Origin{Kind: Foreign})
	}
	o := Origin{Kind: Foreign}
	if b.isLeftToCallers(field) && whole[content].IsOpen() {
		o.Kind = Caller
	}
	return b.held(field, either(o, whole[content].member()))
}

// decodesItself reports whether o is that of a structure which the function has just decoded, so that no other has seen it.
func (b *body) decodesItself(o Origin) bool {
	syntax := b.fn.Syntax()
	return o.Kind == Decoded && syntax != nil && syntax.Pos() <= o.Source.Pos && o.Source.Pos < syntax.End() && !o.Source.Relayed
}

// held returns the flow of a field or package variable that has the given origin unless more is known.
func (b *body) held(variable *types.Var, o Origin) flow {
	if variable == nil {
		return uniform(o)
	}
	if isReader(variable.Type()) {
		return uniform(b.entering(Input, variable.Name(), token.NoPos))
	}
	if b.isSetting(variable, b.fn) {
		o = either(o, b.entering(b.settingKind(variable), variable.Name(), variable.Pos()))
	}
	f := uniform(o)
	if u := b.usages[variable.Origin()]; u != nil && u.receives {
		f[content] = b.entering(Input, "a read into "+variable.Name(), variable.Pos())
	} else if u != nil && u.kernelPath {
		f = uniform(Origin{Kind: Fixed})
	}
	filled := b.stored[cell{variable: variable.Origin()}]
	isUntestedFlag := filled[content].Kind == Flag && !hasOther(b.usageOf(variable).testers, b.fn)
	if filled[content].Kind == Decoded || isUntestedFlag {
		return f.or(filled)
	}
	return f
}
