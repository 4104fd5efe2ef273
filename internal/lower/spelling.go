package lower

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Speller names variables by expressions that have their values just before one instruction.
// The name of a variable elsewhere is that of its first holder, which may have been assigned since.
type Speller struct {
	l  *lowerer
	at point
	// locals names the terms that local variables hold.
	locals  map[*term]string
	visible func(name string, declared token.Pos) bool
}

// A Local is a variable that is an SSA value.
type Local struct {
	Name  string
	Value ssa.Value
}

// SpellerAt takes the local variables at instr, and a test for whether a name there means the variable declared at a position.
func (f *Function) SpellerAt(instr ssa.Instruction, locals []Local, visible func(name string, declared token.Pos) bool) Speller {
	s := Speller{f.lowerer, f.lowerer.place(instr), map[*term]string{}, visible}
	for _, local := range slices.Backward(locals) {
		if t := s.l.terms[local.Value]; t != nil {
			s.locals[t] = local.Name
		}
	}
	return s
}

// Name returns an expression for v, or "".
func (s Speller) Name(v linear.Var) string {
	if name := s.term(s.l.origins[v]); name != "" {
		if e, _ := s.l.origins[v].lookup(s.l.Vars[v].Part); e == linear.Of(v) {
			return naming.OfPart(name, s.l.Vars[v].Part)
		}
	}
	// Another variable may have the same number, as n has after n := len(s).
	var names []string
	for t, name := range s.locals {
		for _, p := range t.parts {
			if p.expr == linear.Of(v) && p.part <= cfa.Len {
				names = append(names, naming.OfPart(name, p.part))
			}
		}
	}
	if names == nil {
		return ""
	}
	return slices.Min(names)
}

func (s Speller) term(t *term) string {
	if name, held := s.locals[t]; held {
		return name
	}
	if n, fixed := s.l.constantIndex(t); fixed && s.l.shapeOf(t).form == integer {
		return n.String()
	}
	switch {
	case t.base == nil || t.kind == result || t.kind == address || t.kind == snapshot:
		return ""
	case !t.isLoad():
		return s.member(s.term(t.base), t)
	case t.base.cell == nil || !s.l.dominates(t.base.at, s.at) || s.l.lookup(t.base.cell, s.at) != t:
		return ""
	}
	return s.variable(t.base)
}

// variable names what addr points to.
func (s Speller) variable(addr *term) string {
	if addr.kind == address {
		whole := s.term(addr.base)
		if whole == "" && s.l.shapeOf(addr.base).form == nilable {
			whole = s.variable(addr.base)
		}
		return s.member(whole, addr)
	}
	switch v := addr.computedBy().(type) {
	case *ssa.Alloc:
		if s.visible(v.Comment, v.Pos()) {
			return v.Comment
		}
	case *ssa.Global, *ssa.FreeVar:
		if s.visible(v.Name(), v.Pos()) {
			return v.Name()
		}
	}
	if pointer := s.term(addr); pointer != "" {
		return "*" + pointer
	}
	return ""
}

func (s Speller) member(whole string, t *term) string {
	if strings.HasPrefix(whole, "*") {
		whole = "(" + whole + ")"
	}
	if t.index != nil {
		if index := s.term(t.index); whole != "" && index != "" {
			return whole + "[" + index + "]"
		}
	} else if field := t.referent().Field; whole != "" && field != nil {
		return whole + "." + field.Name()
	}
	return ""
}
