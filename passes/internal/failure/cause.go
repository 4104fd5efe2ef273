package failure

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A cause is the line that lets the bad value through.
type cause struct {
	pos  token.Pos
	text string
	// when replaces the values, where it describes the input better.
	when  string
	fixes []lint.Fix
}

// weight ranks the kinds of cause by how much they tell the user.
var weight = [...]int{witness.Returned: 4, witness.Boundary: 3, witness.Extreme: 3, witness.Assigned: 2, witness.Forced: 1}

func (s *story) cause() (cause, bool) {
	if s.Witness == nil {
		return cause{}, false
	}
	causes := slices.Clone(s.Witness.Causes)
	slices.SortStableFunc(causes, func(a, b witness.Cause) int { return cmp.Compare(weight[b.Kind], weight[a.Kind]) })
	for _, c := range causes {
		var told cause
		switch op := c.At.Op().(type) {
		case *cfa.Assume:
			told = s.guard(c, op)
		case *cfa.Move:
			told = s.assignment(c, op)
		case *cfa.Call:
			told = s.call(c, op)
		case *cfa.Match:
			told = s.admits(op.Pos)
		case *cfa.Test:
			told = s.admits(s.f.Model().Origin(op.Dst).Pos())
		case *cfa.Assign:
			told.pos = s.f.Model().Origin(op.Dst).Pos()
			_, text := s.subject(told.pos)
			told.text = fmt.Sprintf("%s at line %d can be as much as that", text, s.Line(told.pos))
		}
		if told.pos.IsValid() {
			return told, true
		}
	}
	return cause{}, false
}

func (s *story) admits(pos token.Pos) cause {
	_, text := s.subject(pos)
	return cause{pos: pos, text: fmt.Sprintf("%s at line %d lets that through", text, s.Line(pos))}
}

func (s *story) guard(c witness.Cause, op *cfa.Assume) cause {
	branches := s.f.Model().Branches
	b := branches[slices.IndexFunc(branches, func(b lower.Branch) bool { return b.True == c.At.Edge || b.False == c.At.Edge })]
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
	if comparison, ok := b.Expr.(*ast.BinaryExpr); ok {
		told.fixes = offByOne(comparison, c.Kind)
	}
	return told
}

// offByOne returns the edits that move the boundary of a comparison by one.
func offByOne(e *ast.BinaryExpr, kind witness.CauseKind) (fixes []lint.Fix) {
	other := map[token.Token]token.Token{token.LEQ: token.LSS, token.LSS: token.LEQ, token.GEQ: token.GTR, token.GTR: token.GEQ}[e.Op]
	if other == token.ILLEGAL || kind != witness.Boundary {
		return nil
	}
	literal, ok := e.Y.(*ast.BasicLit)
	if !ok {
		return []lint.Fix{{Pos: e.OpPos, Old: e.Op.String(), New: other.String()}}
	}
	n, err := strconv.ParseInt(literal.Value, 10, 63)
	if err != nil || n == 0 {
		return []lint.Fix{{Pos: e.OpPos, Old: e.Op.String(), New: other.String()}}
	}
	for _, moved := range [...]int64{n + 1, n - 1} {
		fixes = append(fixes, lint.Fix{Pos: literal.Pos(), Old: literal.Value, New: strconv.FormatInt(moved, 10)})
	}
	return fixes
}

func (s *story) assignment(c witness.Cause, op *cfa.Move) cause {
	model := s.f.Model()
	for _, p := range op.Pairs {
		if c.Cond.Expr.Coef(p.Dst) == 0 {
			continue
		}
		name, pos := model.Namer(p.Dst), model.Assignment(op, p.Dst)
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
	if node, _ := s.subject(op.Pos); node != nil && s.f.Model().Calls[op] != nil {
		call := node.(*ast.CallExpr)
		name = lint.Text(call.Fun)
		args := call.Args
		if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && s.Info.Selections[selector] != nil {
			args = append([]ast.Expr{selector.X}, args...)
		}
		for i, arg := range args {
			told.when = strings.ReplaceAll(told.when, "{"+strconv.Itoa(i)+"}", lint.Text(arg))
		}
	}
	if told.text = fmt.Sprintf("%s at line %d can return %s", name, s.Line(op.Pos), c.Outcome.Gives); told.when != "" {
		told.text = fmt.Sprintf("%s at line %d then returns %s", name, s.Line(op.Pos), c.Outcome.Gives)
	}
	return told
}
