package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"math"
	"regexp"
	"slices"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/probe"
	"github.com/rangevet/rangevet/internal/show/explain"
)

// assertLaps counts the iterations of a loop, and evaluates its bound in the printed names as the loop is entered.
func (r *rewriter) assertLaps(c *claim.Claim, stack []ast.Node) {
	home, start := bodyAround(stack), c.Node.Pos()
	if labelled, ok := stack[len(stack)-1].(*ast.LabeledStmt); ok {
		if start = labelled.Pos(); isGotoTarget(home, labelled.Label) {
			return
		}
	}
	terms, ok := termsOf(c)
	if !ok {
		return
	}
	counter := fmt.Sprint(alias, "Laps", len(r.Claims))
	enter := counter + ".Enter(" + terms + ")"
	var body *ast.BlockStmt
	switch loop := c.Node.(type) {
	case *ast.RangeStmt:
		// Go reads the operand after its calls, which would make the names mean something else.
		if body = loop.Body; r.unitOf(loop.X, append(slices.Clip(stack), loop)).lastCall.IsValid() {
			return
		}
		r.statement(start, 0, enter+";")
	case *ast.ForStmt:
		switch body = loop.Body; {
		case loop.Init == nil:
			r.statement(start, 0, enter+";")
		case loop.Cond == nil:
			return
		default:
			r.statement(start, 0, counter+".Entered = false;")
			r.wrap(loop.Cond, levels*(len(stack)+1)-1, fmt.Sprintf("(%s.Entered || %s) && (", counter, enter), ")")
		}
	}
	r.statement(home.Lbrace+1, -1, fmt.Sprintf("%s := %s.Loop{ID: %d};", counter, alias, len(r.Claims)))
	r.statement(body.Lbrace+1, -1, counter+".Lap();")
	r.Claims = append(r.Claims, c)
}

func bodyAround(stack []ast.Node) *ast.BlockStmt {
	for _, n := range slices.Backward(stack) {
		switch function := n.(type) {
		case *ast.FuncLit:
			return function.Body
		case *ast.FuncDecl:
			return function.Body
		}
	}
	return nil
}

func isGotoTarget(body *ast.BlockStmt, label *ast.Ident) bool {
	for n := range ast.Preorder(body) {
		if jump, ok := n.(*ast.BranchStmt); ok && jump.Tok == token.GOTO && jump.Label.Name == label.Name {
			return true
		}
	}
	return false
}

// harmless matches the names that can be evaluated with no effect: a variable or a field, or the length of one.
var harmless = regexp.MustCompile(`^(len\()?\(*\*?[\w.]+\)*$`)

// termsOf returns the summands of a bound's formula as arguments, or false if evaluating them could change the run.
func termsOf(c *claim.Claim) (list string, ok bool) {
	if c.Loop.Formula == nil {
		return "", true
	}
	for _, t := range c.Loop.Formula.Room.Terms() {
		name := c.Loop.Automaton.Name(t.Var)
		if !harmless.MatchString(name) {
			return "", false
		}
		list += fmt.Sprintf("%d*float64(%s),", t.Coef, name)
	}
	return list, true
}

func limitsOf(b explain.LoopBound) probe.Limits {
	limits := probe.Limits{Max: math.MaxFloat64}
	if most, ok := b.Max.Int64(); ok {
		limits.Max = float64(most)
	}
	if f := b.Formula; f != nil {
		offset, _ := f.Room.Const.Int64()
		limits.Offset, limits.Stride, limits.Least = float64(offset), float64(f.Stride), float64(f.Least)
	}
	return limits
}
