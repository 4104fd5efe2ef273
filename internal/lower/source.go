package lower

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/referent"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// Referent returns the Go value of which v is a part.
func (f *Function) Referent(v linear.Var) *referent.Referent { return f.lowerer.origins[v].referent() }

// ReferentOf returns how the code got to v, which an operation of the automaton uses.
func (f *Function) ReferentOf(v ssa.Value) *referent.Referent { return f.lowerer.terms[v].referent() }

func (t *term) referent() *referent.Referent {
	if t == nil {
		return nil
	}
	if t.measure.Kind != 0 {
		return &referent.Referent{From: t.base.referent()}
	}
	r := &referent.Referent{Value: t.value, From: t.base.referent()}
	switch {
	case t.base == nil && t.value == nil && t.source == cfa.Result:
		r.Step, r.Result = referent.Returned, t.field
	case t.base == nil:
	case t.kind == result || t.kind == snapshot:
		r.Step = referent.Member
	case t.isLoad():
		r.Step = referent.Load
	case t.index != nil:
		r.Step, r.Index = referent.Element, t.index.referent()
	default:
		whole := t.base.typ
		if t.kind == address {
			whole = pointee(t.base)
		}
		r.Step, r.Field = referent.Field, typeset.Field(whole, t.field)
	}
	if t.kind == address {
		r.Value = nil
	}
	return r
}

// Assignment returns the position at which the source of a pair of a Move got its value, or none.
func (f *Function) Assignment(move *cfa.Move, dst linear.Var) token.Pos {
	l := f.lowerer
	phi := l.origins[dst]
	if phi.kind != merge {
		return token.NoPos
	}
	edge := slices.IndexFunc(l.blockAt[phi.at].moves, func(pairs []cfa.Pair) bool { return &pairs[0] == &move.Pairs[0] })
	source := phi.operand(edge).value
	if v, ok := phi.value.(*ssa.Phi); ok {
		source = v.Edges[edge]
	}
	if e := f.Syntax(source); e != nil {
		return e.Pos()
	}
	if source == nil {
		return token.NoPos
	}
	return source.Pos()
}

// Origin returns the SSA value of which v is a part, or nil.
func (f *Function) Origin(v linear.Var) ssa.Value { return f.lowerer.origins[v].value }

// Needle reports whether call is one of a library function that looks for a text, and gives that text if it is constant.
func (f *Function) Needle(call *cfa.Call) (text string, searches bool) {
	text, searches = f.lowerer.needles[call]
	return text, searches
}

// Inspected returns the values that a Match looks at, or a Call that stands for an operation of the language.
func (f *Function) Inspected(op cfa.Op) []ssa.Value { return f.lowerer.inspected[op] }

// IsSequence reports whether v is a string or a slice.
func (f *Function) IsSequence(v ssa.Value) bool {
	form := f.lowerer.sizes.shape(v.Type()).form
	return form == text || form == slice
}

// IsMeasure reports whether v is a fact about a text, such as how often a separator occurs in it.
func (f *Function) IsMeasure(v linear.Var) bool { return f.lowerer.origins[v].measure.Kind != 0 }

// IsInteger reports whether v is an integer.
func (f *Function) IsInteger(v ssa.Value) bool {
	return f.lowerer.sizes.shape(v.Type()).form == integer
}

// Package returns the package of the function.
func (f *Function) Package() *Package { return f.lowerer.pkg }

// Argument returns what a call passes for a slot that the requirement of its check mentions.
func (f *Function) Argument(precondition *cfa.Check, slot linear.Var) linear.Expr {
	return f.lowerer.arguments[precondition](slot)
}

// Part returns a part of v, if the automaton has it.
func (f *Function) Part(v ssa.Value, p cfa.Part) (linear.Expr, bool) {
	if t := f.lowerer.terms[v]; t != nil {
		if t.kind == zero {
			return linear.Expr{}, true
		}
		return t.lookup(p)
	}
	return linear.Expr{}, false
}

// nameOf returns what the user would call v, or "".
func (l *lowerer) nameOf(v linear.Var) string {
	switch t := l.origins[v]; {
	case t.leftIn != nil:
		return "new " + l.SlotName(*t.leftIn)
	case t.measure.Kind == 0:
		return l.PartName(t.referent(), l.Vars[v].Part)
	case l.PartName(t.base.referent(), cfa.Value) != "":
		return t.measure.Name(l.PartName(t.base.referent(), cfa.Value))
	}
	return ""
}
