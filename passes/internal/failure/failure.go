// Package failure describes a failing check in the user's terms: the values
// that make it fail, the line that lets them through, and a fix.
package failure

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A story is one failure that is being put into words.
type story struct {
	*lint.Context
	*evidence.Failure
	f *engine.Function
	// id is that of the check in f.Lowered.
	id int
	// fn is the lowering that the witness runs on, if there is one, and check and Site are of that.
	fn    *lower.Function
	check *cfa.Check
	lower.Site
}

func newStory(ctx *lint.Context, f *engine.Function, id int, failure *evidence.Failure) *story {
	s := &story{Context: ctx, Failure: failure, f: f, id: id, fn: f.Lowered, check: f.Lowered.Checks[id]}
	if s.Witness != nil {
		s.fn, s.check = f.Model().Function, s.Witness.Check
	}
	s.Site = s.fn.Sites[s.check.ID]
	return s
}

// pos returns the operator at which the fault is reported. That is in the callee, if it is private.
func (s *story) pos() token.Pos {
	if s.Requirement != nil && s.Requirement.Private {
		return s.Requirement.Origin
	}
	return s.check.Pos
}

// Describe returns the finding for a failure of the check with the given ID.
func Describe(ctx *lint.Context, f *engine.Function, id int, failure *evidence.Failure) lint.Finding {
	return newStory(ctx, f, id, failure).tell()
}

func (s *story) tell() lint.Finding {
	node, subject := s.subject(s.pos())
	found := lint.Finding{Pos: s.pos(), End: s.pos() + 1, Level: s.Failure.Level, Panics: s.check.Kind != cfa.Overflow}
	if node != nil {
		found.Pos, found.End = node.Pos(), node.End()
	}
	cause, blamed := s.cause()
	var reasons []string
	verdict, when := verdicts[s.check.Kind], cause.when
	switch r := s.Requirement; {
	case s.check.Kind == cfa.Overflow:
		verdict += " " + s.TypeName(s.Instr.(ssa.Value).Type())
		when = cmp.Or(when, s.operands(node))
	case r != nil && r.Private:
		call, text := s.subject(s.check.Pos)
		verdict = fmt.Sprintf("%s in the call %s at line %d", verdicts[r.Kind], text, s.Line(s.check.Pos))
		when = cmp.Or(when, s.arguments(call))
	case r != nil:
		reasons = append(reasons, s.needs())
		if r.Origin.IsValid() {
			_, text := s.subject(r.Origin)
			found.Inside = lint.Because(r.Origin, "%s %s", text, verdicts[r.Kind])
		}
	default:
		when = cmp.Or(when, s.values(node, blamed))
	}
	if blamed {
		found.Cause, found.Fix, reasons = lint.Because(cause.pos, "%s", cause.text), cause.fix, append(reasons, cause.text)
	}
	if s.Failure.Level == level.Possible && s.Origin.Kind.IsOutside() {
		reasons = append(reasons, "that depends on "+s.sourceText())
	}
	found.Message = subject + " " + verdict
	switch {
	case s.Always && (when == "" || strings.Contains(cause.text, " "+when+" ")):
		found.Message += " every time"
	case s.Always:
		found.Message += " every time, for example when " + when
	case when != "":
		found.Message += " when " + when
	}
	if reasons != nil {
		found.Message += ": " + strings.Join(reasons, "; ")
	}
	found.Way = s.way()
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
