package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/loopbound"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A LoopBound limits the iterations of a loop.
type LoopBound struct {
	loopbound.Bound
	Loop ast.Stmt
	// Automaton names the variables of the formula.
	Automaton *cfa.Automaton
}

// LoopBounds returns the bounds that the invariants give for the loops of f. Its package p must be locked.
func LoopBounds(p *engine.Package, f *engine.Function) (bounds []LoopBound) {
	for _, file := range p.Files {
		if f.SSA.Pos() < file.FileStart || file.FileEnd < f.SSA.Pos() {
			continue
		}
		s := source{Package: p, file: file}
		for _, l := range s.loopsOf(f) {
			if l.head == nil {
				continue
			}
			if b, err := s.findBound(f, l); err == nil {
				bounds = append(bounds, b)
			}
		}
	}
	return bounds
}

func (s source) findBound(f *engine.Function, l *loop) (LoopBound, error) {
	a := *f.Lowered.Automaton
	a.Namer = s.namesOnEntry(f, l)
	b, err := loopbound.Find(&a, loopbound.Loop{Head: f.Lowered.Heads[l.head.Index], Starts: starts(f, l)}, f.Options(f.Lowered))
	return LoopBound{b, l.Stmt, &a}, err
}

// namesOnEntry returns names for variables that mean them as l is entered.
func (s source) namesOnEntry(f *engine.Function, l *loop) func(linear.Var) string {
	entries := slices.DeleteFunc(slices.Clone(l.head.Preds), l.head.Dominates)
	if len(entries) != 1 {
		return func(linear.Var) string { return "" }
	}
	entry, scope := entries[0].Instrs[len(entries[0].Instrs)-1], s.Types.Scope().Innermost(l.repeated)
	visible := func(name string, declared token.Pos) bool {
		_, obj := scope.LookupParent(name, l.repeated)
		return obj != nil && obj.Pos() == declared
	}
	var locals []lower.Local
	variables := s.scopeOf(f.SSA)
	for _, v := range variables.locals {
		if value := variables.valueOf(v, entry); value != nil && visible(v.Name(), v.Pos()) {
			locals = append(locals, lower.Local{Name: v.Name(), Value: value})
		}
	}
	speller := f.Lowered.SpellerAt(entry, locals, visible)
	return func(v linear.Var) string {
		if isFlag(f.Lowered.Automaton, v) {
			return "" // Go cannot count with it.
		}
		if name := speller.Name(v); name != "" {
			return name
		}
		// What the loop's own test computes is as fresh as can be.
		if e := f.Lowered.Syntax(f.Lowered.Origin(v)); e != nil && isCompound(e) && l.tests(e.Pos()) {
			return f.Lowered.Namer(v)
		}
		return ""
	}
}

func isCompound(e ast.Expr) bool {
	_, plain := e.(*ast.Ident)
	return !plain
}

// bound says how often l can run, from each time that it is entered.
func (s source) bound(f *engine.Function, l *loop) string {
	const unbounded = "has no known bound"
	r, isRange := l.Stmt.(*ast.RangeStmt)
	switch {
	case l.head == nil && neverRepeats(f, l):
		return "runs at most once"
	case isRange && typeset.Is(s.Info.TypeOf(r.X), types.IsString):
		// The automaton does not say that such a loop advances, but the language does.
		return "runs at most len(" + text(r.X) + ") times"
	case l.head == nil && isRange && s.Info.Types[r.X].Value != nil:
		return "runs at most " + text(r.X) + " times"
	case l.head == nil:
		return unbounded
	}
	b, err := s.findBound(f, l)
	switch most, _ := b.Max.Int64(); {
	case err != nil:
		return unbounded + ": " + err.Error()
	case b.Formula == nil && b.Max.IsInf():
		return unbounded
	case b.Formula == nil && !b.Modest():
		return unbounded + " below " + b.Max.String()
	case b.Modest() && most == 0:
		return "never runs"
	case b.Modest() && most == 1 && !b.UnlessOverflow:
		return "runs at most once"
	case b.UnlessOverflow:
		return "runs at most " + b.format() + " times, unless its arithmetic overflows"
	}
	return "runs at most " + b.format() + " times"
}

// neverRepeats reports whether the body of l has code in f, and none of it in a cycle.
func neverRepeats(f *engine.Function, l *loop) (found bool) {
	for _, b := range f.SSA.Blocks {
		if slices.ContainsFunc(mentions(b), l.repeats) {
			if found = true; f.Invariants.Order.Innermost(int(f.Lowered.Heads[b.Index])) >= 0 {
				return false
			}
		}
	}
	return found
}

// starts returns the edges on which the condition of l lets an iteration begin. A loop that tests last, or not at all, has none.
func starts(f *engine.Function, l *loop) (edges []*cfa.Edge) {
	plain, isPlain := l.Stmt.(*ast.ForStmt)
	if !strings.HasSuffix(l.head.Comment, ".loop") || isPlain && (plain.Cond == nil || l.head.Comment != "for.loop") {
		return nil
	}
	head := int(f.Lowered.Heads[l.head.Index])
	// The operands of && and || have blocks of their own.
	for tests := []*ssa.BasicBlock{l.head}; len(tests) > 0; tests = tests[1:] {
		out := f.Lowered.Locs[f.Lowered.Heads[tests[0].Index]].Out
		for _, b := range f.Lowered.Branches {
			if b.If.Block() == tests[0] {
				out = []*cfa.Edge{b.True, b.False}
			}
		}
		for i, next := range tests[0].Succs {
			switch {
			case !f.Invariants.Order.InLoop(int(f.Lowered.Heads[next.Index]), head):
			case !strings.HasPrefix(next.Comment, "cond.") && !strings.HasPrefix(next.Comment, "binop."):
				edges = append(edges, out[i])
			case !slices.Contains(tests, next):
				tests = append(tests, next)
			}
		}
	}
	return edges
}

// format prefers a number to a formula in values that the function itself computes.
func (b LoopBound) format() string {
	a, f := b.Automaton, b.Formula
	if f == nil || b.Modest() && slices.ContainsFunc(f.Room.Terms(), func(t linear.Term) bool {
		return a.Vars[t.Var].Source == cfa.Computed && a.Vars[t.Var].Part != cfa.Len
	}) {
		return b.Max.String()
	}
	formula := f.Room.Format(func(v linear.Var) string { return operand(a.Name(v)) })
	v, _ := f.Room.Shifted()
	switch alone := f.Room == linear.Of(v); {
	case f.Stride > 1 && alone:
		formula = fmt.Sprintf("%s/%d", formula, f.Stride)
	case f.Stride > 1:
		formula = fmt.Sprintf("(%s)/%d", formula, f.Stride)
	case alone:
		formula = a.Name(v)
	}
	if f.Least > 0 {
		formula = fmt.Sprintf("max(%s, %d)", formula, f.Least)
	}
	if b.Modest() {
		formula = fmt.Sprintf("min(%s, %v)", formula, b.Max)
	}
	return formula
}
