package failure

import (
	"fmt"
	"go/ast"
	"go/token"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A cause is the line that lets the bad value through.
type cause struct {
	pos  token.Pos
	text string
	// when replaces the values, where it describes the input better.
	when string
	fix  func() *lint.Fix
}

// causes yields those of the witness that have a line, the most telling first.
func (s *story) causes() iter.Seq2[witness.Cause, cause] {
	return func(yield func(witness.Cause, cause) bool) {
		if s.Witness == nil {
			return
		}
		for _, c := range evidence.Ranked(s.Witness) {
			if told := s.word(c); told.pos.IsValid() && !yield(c, told) {
				return
			}
		}
	}
}

// cause returns the best cause that is to blame.
func (s *story) cause() (cause, bool) {
	for c, told := range s.causes() {
		if s.f.Model().Blames(s.Witness, c) {
			return told, true
		}
	}
	return cause{}, false
}

// root returns the position of the best cause, to blame or not, or none. Failures with one root are one fault.
func (s *story) root() token.Pos {
	for c, told := range s.causes() {
		if c.Kind == witness.Chosen {
			return s.Guard
		}
		return told.pos
	}
	return token.NoPos
}

func (s *story) word(c witness.Cause) cause {
	if c.Kind == witness.Chosen {
		return s.choice(c)
	}
	switch op := c.At.Op().(type) {
	case *cfa.Assume:
		return s.guard(c, op)
	case *cfa.Move:
		return s.assignment(c, op)
	case *cfa.Call:
		return s.call(c, op)
	case *cfa.Match:
		return s.admits(op.Pos)
	case *cfa.Test:
		return s.admits(s.fn.Origin(op.Dst).Pos())
	case *cfa.Assign:
		pos := s.fn.Origin(op.Dst).Pos()
		_, text := s.subject(pos)
		return cause{pos: pos, text: fmt.Sprintf("%s at line %d can be as much as that", text, s.Line(pos))}
	}
	return cause{}
}

func (s *story) admits(pos token.Pos) cause {
	_, text := s.subject(pos)
	return cause{pos: pos, text: fmt.Sprintf("%s at line %d lets that through", text, s.Line(pos))}
}

func (s *story) guard(c witness.Cause, op *cfa.Assume) cause {
	b := s.branchOf(c.At.Edge)
	if b.Expr == nil {
		loop, ok := lint.Innermost[*ast.RangeStmt](s.Context, op.Guard)
		if !ok {
			return cause{}
		}
		return cause{pos: loop.Pos(), text: fmt.Sprintf("the loop at line %d ranges over all of %s", s.Line(loop.Pos()), lint.Text(loop.X))}
	}
	taken := b.True == c.At.Edge
	format := "the test at line %d lets %s through"
	if loop, ok := lint.Innermost[*ast.ForStmt](s.Context, op.Guard); ok && loop.Cond != nil && loop.Cond.Pos() <= op.Guard && op.Guard < loop.Cond.End() {
		if format = "the loop at line %d ends when %s"; taken {
			format = "the loop at line %d runs while %s"
		}
	}
	told := cause{pos: op.Guard, text: fmt.Sprintf(format, s.Line(op.Guard), s.GuardText(b, taken))}
	if c.Kind == witness.Boundary {
		told.fix = func() *lint.Fix { return s.offByOne(b.If, taken) }
	}
	return told
}

func (s *story) assignment(c witness.Cause, op *cfa.Move) cause {
	for _, p := range op.Pairs {
		if c.Cond.Expr.Coef(p.Dst) == 0 {
			continue
		}
		name, pos := s.fn.Namer(p.Dst), s.fn.Assignment(op, p.Dst)
		if name != "" && pos.IsValid() {
			return cause{pos: pos, text: fmt.Sprintf("line %d leaves %s at %s", s.Line(pos), name, p.Src.Format(s.name))}
		}
		if loop, ok := lint.Innermost[*ast.RangeStmt](s.Context, s.check.Pos); ok && p.Src.IsConst() {
			return cause{pos: loop.Pos(), text: fmt.Sprintf("the loop at line %d starts at 0", s.Line(loop.Pos()))}
		}
	}
	return cause{}
}

func (s *story) call(c witness.Cause, op *cfa.Call) cause {
	if c.Outcome == nil {
		return s.admits(op.Pos)
	}
	told := cause{pos: op.Pos, when: c.Outcome.When}
	name := op.Name
	if node, _ := s.subject(op.Pos); node != nil && s.fn.Calls[op] != nil {
		call := node.(*ast.CallExpr)
		name = lint.Text(call.Fun)
		for i, arg := range s.argumentsOf(call) {
			told.when = strings.ReplaceAll(told.when, "{"+strconv.Itoa(i)+"}", lint.Text(arg))
		}
	}
	switch line := s.Line(op.Pos); {
	case told.when == "":
		told.text = fmt.Sprintf("%s at line %d can return %s", name, line, c.Outcome.Gives)
	case !s.f.Model().Suffices(s.Witness, c):
		// The result is only part of what it takes, so the message keeps the values.
		told.text, told.when = fmt.Sprintf("%s at line %d returns %s if %s", name, line, c.Outcome.Gives, told.when), ""
	default:
		told.text = fmt.Sprintf("%s at line %d then returns %s", name, line, c.Outcome.Gives)
		told.when += s.bypasses()
	}
	return told
}

func (s *story) branchOf(e *cfa.Edge) lower.Branch {
	return s.fn.Branches[slices.IndexFunc(s.fn.Branches, func(b lower.Branch) bool { return b.True == e || b.False == e })]
}

// bypasses adds the outcomes of the tests by which the bad value gets round code that would change it.
func (s *story) bypasses() (text string) {
	for _, at := range slices.Backward(s.Witness.Passed[:s.Witness.PassedAtCause]) {
		carries := false
		at.Edge.Ops[len(at.Edge.Ops)-1].Defs(func(v linear.Var) { carries = carries || slices.Contains(s.Witness.Involved, v) })
		if b := s.branchOf(at.Edge); carries && at.Index == 0 && b.Expr != nil {
			text += " and " + s.GuardText(b, b.True == at.Edge)
		}
	}
	return text
}
