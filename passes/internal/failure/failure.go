// Package failure describes a failing check in the user's terms: the values
// that make it fail, the line that lets them through, and a fix.
package failure

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// Find returns the findings for the run-time checks of f that wanted accepts.
// A callee's precondition counts as the kind of check that needs it.
func Find(ctx *lint.Context, f *engine.Function, wanted func(cfa.CheckKind) bool) (findings []lint.Finding) {
	var reported ssa.Instruction
	for id, check := range f.Lowered.Checks {
		site, kind := f.Lowered.Sites[id], check.Kind
		if site.Requirement != nil {
			kind = site.Requirement.Kind
		}
		if !kind.IsRange() || !wanted(kind) || site.Instr == reported || f.Invariants.Checks[id].Verdict <= invariant.Safe {
			continue
		}
		if failure := f.Examine(id, ctx.Level); failure != nil {
			// The checks of one line, or with one cause, fail for one reason.
			found := Describe(ctx, f, id, failure)
			i := slices.IndexFunc(findings, func(earlier lint.Finding) bool {
				return ctx.Line(earlier.Pos) == ctx.Line(found.Pos) ||
					found.Level > level.Certain && earlier.Cause != nil && found.Cause != nil && earlier.Cause.Pos == found.Cause.Pos
			})
			if i < 0 {
				findings = append(findings, found)
			} else if found.Level < findings[i].Level {
				findings[i] = found
			}
			reported = site.Instr
		}
	}
	return findings
}

// A story is one failure that is being put into words.
type story struct {
	*lint.Context
	*evidence.Failure
	f     *engine.Function
	check *cfa.Check // in the model, if there is a witness
	instr ssa.Instruction
}

// Describe returns the finding for a failure of the check with the given ID.
func Describe(ctx *lint.Context, f *engine.Function, id int, failure *evidence.Failure) lint.Finding {
	site := f.Lowered.Sites[id]
	s := story{ctx, failure, f, f.Lowered.Checks[id], site.Instr}
	if s.Witness != nil {
		s.check = s.Witness.Check
	}
	node, subject := s.subject(s.check.Pos)
	verdict := verdicts[s.check.Kind]
	switch r := site.Requirement; {
	case s.check.Kind == cfa.Overflow:
		verdict += " " + ctx.TypeName(site.Instr.(ssa.Value).Type())
	case r != nil && r.Private:
		// The fault shows in the private callee, and the call is what leads to it.
		call := subject
		node, subject = s.subject(r.Origin)
		verdict = fmt.Sprintf("%s in the call %s at line %d", verdicts[r.Kind], call, ctx.Line(s.check.Pos))
	case r != nil:
		verdict = "needs " + s.check.Conds[0].Format(s.name) + ", and panics"
	}
	found := lint.Finding{Pos: s.check.Pos, End: s.check.Pos + 1, Level: failure.Level, Panics: s.check.Kind != cfa.Overflow}
	if node != nil {
		found.Pos, found.End = node.Pos(), node.End()
	}
	when := s.values(node)
	if cause, ok := s.cause(); ok {
		found.Cause, found.Fixes = lint.Because(cause.pos, "%s", cause.text), cause.fixes
		if cause.when != "" {
			when = cause.when
		}
	}
	found.Message = subject + " " + verdict
	switch {
	case s.Always && when != "":
		found.Message += " every time, as when " + when
	case s.Always:
		found.Message += " every time"
	case when != "":
		found.Message += " when " + when
	}
	if found.Cause != nil {
		found.Message += ": " + found.Cause.Message
	}
	return found
}

var verdicts = [...]string{
	cfa.Index: "is out of range", cfa.Slice: "is out of range", cfa.Convert: "converts too short a slice",
	cfa.Make: "has an impossible size", cfa.Shift: "shifts by a negative count", cfa.Divide: "divides by zero",
	cfa.Precondition: "panics", cfa.Overflow: "overflows",
}

// subject returns the expression or statement whose operator or bracket is at pos, and its text.
func (s *story) subject(pos token.Pos) (ast.Node, string) {
	for _, n := range s.Enclosing(pos, pos+1) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
				return n, fmt.Sprintf("%s %v %s", lint.Text(n.Lhs[0]), n.Tok, lint.Text(n.Rhs[0]))
			}
		case *ast.IncDecStmt:
			return n, lint.Text(n.X) + n.Tok.String()
		case ast.Expr:
			if operatorPos(n) == pos {
				return n, lint.Text(n)
			}
		}
	}
	return nil, "this operation"
}

func operatorPos(e ast.Expr) token.Pos {
	switch e := e.(type) {
	case *ast.IndexExpr:
		return e.Lbrack
	case *ast.SliceExpr:
		return e.Lbrack
	case *ast.CallExpr:
		return e.Lparen
	case *ast.BinaryExpr:
		return e.OpPos
	}
	return token.NoPos
}

func (s *story) name(v linear.Var) string {
	automaton := s.f.Lowered.Automaton
	if s.Witness != nil {
		automaton = s.f.Model().Automaton
	}
	if name := automaton.Namer(v); name != "" {
		return name
	}
	return "its argument"
}

// A quantity is one of the numbers that a check compares. It has no text if it is a literal.
type quantity struct {
	text  string
	value num.Int
}

func equations(quantities ...quantity) string {
	var parts []string
	for _, q := range quantities {
		if text := q.text + " == " + q.value.String(); q.text != "" && !slices.Contains(parts, text) {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " and ")
}

func label(e ast.Expr) string {
	if _, literal := e.(*ast.BasicLit); literal || e == nil {
		return ""
	}
	return lint.Text(ast.Unparen(e))
}

// values returns the values with which the witness fails, or "".
func (s *story) values(node ast.Node) string {
	if s.Witness == nil {
		return ""
	}
	switch s.check.Kind {
	case cfa.Precondition:
		return s.variables(&s.check.Conds[0].Expr)
	case cfa.Overflow:
		op := s.f.Model().Points[s.check.ID].Op().(*cfa.Assign)
		return s.variables(&op.X, &op.Y)
	}
	// The conditions of a check compare each of its quantities with the next.
	labels := s.labels(node)
	if len(labels) != len(s.check.Conds)+1 {
		return s.variables(&s.check.Conds[s.Witness.Cond].Expr)
	}
	chain := []quantity{{}}
	if s.check.Kind == cfa.Convert {
		chain[0].value = s.arrayLength()
	}
	for i, c := range s.check.Conds {
		next := chain[i].value.Sub(c.Expr.Eval(s.Witness.Value))
		if s.check.Kind == cfa.Index && i == 1 {
			next = next.Plus(1)
		}
		chain = append(chain, quantity{labels[i+1], next})
	}
	low, high := chain[s.Witness.Cond], chain[s.Witness.Cond+1]
	if low.text != "" && high.text != "" && low.value == high.value && s.check.Conds[s.Witness.Cond].Expr.Len() == 2 {
		return low.text + " == " + high.text
	}
	return equations(low, high)
}

func (s *story) arrayLength() num.Int {
	return num.Of(typeset.Array(s.instr.(ssa.Value).Type()).Len())
}

// labels returns the texts of the quantities that the check at node compares.
func (s *story) labels(node ast.Node) []string {
	switch n := node.(type) {
	case *ast.IndexExpr:
		return []string{"", label(n.Index), "len(" + lint.Text(n.X) + ")"}
	case *ast.SliceExpr:
		labels := []string{""}
		for _, bound := range [...]ast.Expr{n.Low, n.High, n.Max} {
			if bound != nil {
				labels = append(labels, label(bound))
			}
		}
		if s.check.ByLen != nil {
			return append(labels, "cap("+lint.Text(n.X)+")")
		}
		return append(labels, "len("+lint.Text(n.X)+")")
	case *ast.CallExpr:
		if s.check.Kind == cfa.Make {
			return []string{"", label(n.Args[1]), label(n.Args[len(n.Args)-1]), ""}
		} else if typeset.Array(s.instr.(ssa.Value).Type()) != nil {
			return []string{"", "len(" + lint.Text(n.Args[0]) + ")"}
		}
	case *ast.BinaryExpr:
		return []string{"", label(n.Y)}
	case *ast.AssignStmt:
		return []string{"", label(n.Rhs[0])}
	}
	return nil
}

// variables returns the witness's values for the named variables of some expressions.
func (s *story) variables(exprs ...*linear.Expr) string {
	var quantities []quantity
	for _, e := range exprs {
		for _, t := range e.Terms() {
			quantities = append(quantities, quantity{s.f.Model().Namer(t.Var), s.Witness.Value(t.Var)})
		}
	}
	return equations(quantities...)
}
