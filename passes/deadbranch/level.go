package deadbranch

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// A verdict is a settled condition, with why it is settled and what is lost by that.
type verdict struct {
	*lint.Context
	candidate
	view   *view
	branch lower.Branch
	test   *ssa.BinOp
	// earlier is the condition that has taken the missing outcome away, or nil.
	earlier ast.Expr
	// live is the code that always follows, and dead the code that never does.
	live, dead []ast.Stmt
}

// levelOf tells work that cannot happen from a spare precaution.
func levelOf(ctx *lint.Context, v *view, c candidate) level.Level {
	if c.partial {
		return level.Possible
	}
	d := newVerdict(ctx, v, c)
	_, isLoop := c.parents[0].(*ast.ForStmt)
	switch {
	case isLoop, d.contradictsItself(), d.isSwallowed() && !d.repeatsOutcome():
		return level.Certain
	case ctx.InTest(c.expr.Pos()):
		return level.Possible // Tests are meant to check what cannot happen.
	case d.isSlip() || !d.isPrecaution():
		return level.Likely
	}
	return level.Possible
}

func newVerdict(ctx *lint.Context, v *view, c candidate) *verdict {
	b := v.branches[c.leaf]
	d := &verdict{Context: ctx, candidate: c, view: v, branch: b, test: b.If.Cond.(*ssa.BinOp)}
	d.live, d.dead = sides(c)
	if settledByType(v, b) {
		return d
	}
	earlier, outcome, repeated := settledBy(v, b)
	if twin, ok := testedBefore(v, b); ok && !(repeated && v.decides(earlier, outcome, b)) {
		d.earlier = twin.Expr
	} else if repeated {
		d.earlier = earlier.Expr
	}
	return d
}

// isSlip reports whether the reason why the condition is settled shows a mistake, whatever the dead side does.
func (d *verdict) isSlip() bool {
	return d.ignoresType() || d.isStuck() || d.isCopied() || d.missesLastPass() || d.misreadsLibrary()
}

// isPrecaution reports whether nothing is lost with the dead side.
func (d *verdict) isPrecaution() bool {
	return d.repeatsOutcome() || d.rechecksLibrary() || d.onlyProtects() && !d.singlesOut()
}

// contradictsItself reports whether one part of the condition settles another.
//
//	if month < 1 && month > 12 {
func (d *verdict) contradictsItself() bool { return contains(d.expr, d.earlier) }

// isSwallowed reports whether an earlier arm of the same chain or switch takes all the cases of this one.
//
//	case units >= 10:
//	case units >= 100:
func (d *verdict) isSwallowed() bool {
	return !d.holds && slices.ContainsFunc(earlierArms(d.parents), func(a arm) bool { return a.tests(d.earlier) })
}

// ignoresType reports whether no value of the operand's type could give the missing outcome.
//
//	if free-party < 0 {        // unsigned
//	if n != Offset(uint32(n)) { // Offset is a uint32
func (d *verdict) ignoresType() bool {
	c := guard(d.branch.True)
	if c.Expr.IsConst() {
		comparison, ok := d.leaf.(*ast.BinaryExpr)
		return unconverted(d.test.X) == unconverted(d.test.Y) || ok && sameCode(comparison.X, comparison.Y)
	}
	if x, y := d.view.Operands(d.branch); !isPlain(x) || !isPlain(y) || !d.view.IsInteger(d.test.X) {
		return false
	}
	// A variable's own range may be narrower than its type's, as after a mask.
	ofType := func(v linear.Var) interval.Interval {
		if origin := d.view.Origin(v); origin != nil && d.view.Vars[v].Part == cfa.Value && typeset.Is(origin.Type().Underlying(), types.IsInteger) {
			return rangeOfType(d.Context, origin.Type())
		}
		return d.view.RangeOf(v)
	}
	return c.Rel.Decide(c.Expr.Range(ofType)) != linear.Maybe
}

// isStuck reports whether an operand has no values to guard against: it is
// computed and yet has only one, or the function picks it from a few constants. A length is so only if work is lost by that.
//
//	streak := 0
//	if dry { streak++ }
//	if streak > 2 { return errDrought }
func (d *verdict) isStuck() bool {
	if d.earlier != nil || len(d.dead) == 0 && measured(d.test.X) != nil {
		return false
	}
	st := d.view.inv.At(d.branch.True.From)
	x, y := d.view.Operands(d.branch)
	if d.view.IsInteger(d.test.X) && (isVariable(d.test.X) && st.Bounds(x).IsPoint() || isVariable(d.test.Y) && st.Bounds(y).IsPoint()) {
		return true
	}
	operand, limit := d.againstConstant()
	if limit == nil {
		return false
	}
	if s := measured(operand); s != nil {
		// A sequence of a fixed size is usual, but not one that is never filled.
		return isChosen(s)
	}
	return isChosen(operand)
}

// isCopied reports whether the condition repeats an earlier one word for word where another
// variable was due: it is in the same run of guards, or follows a new variable that it ignores.
//
//	if open < 0 { return }
//	end := strings.Index(s, ">")
//	if open < 0 { return }
func (d *verdict) isCopied() bool {
	stmt, ok := d.parents[0].(*ast.IfStmt)
	if !ok || d.earlier == nil || !sameCode(ast.Unparen(d.earlier), d.leaf) {
		return false
	}
	before, _ := around(stmt, d.parents[1])
	if stmt.Init != nil {
		before = append(slices.Clip(before), stmt.Init)
	}
	for _, previous := range slices.Backward(before) {
		other, ok := previous.(*ast.IfStmt)
		if !ok {
			return previous == before[len(before)-1] && d.ignores(previous)
		}
		if sameCode(other.Cond, stmt.Cond) {
			return !d.repeatsOutcome()
		}
	}
	return false
}

// missesLastPass reports whether the condition compares a loop's counter with the
// loop's own bound, and protects no index by that. It was meant for the last pass.
//
//	for i := range rows {
//		if i < len(rows) { print(",") }
func (d *verdict) missesLastPass() bool {
	comparison, ok := d.leaf.(*ast.BinaryExpr)
	if !ok {
		return false
	}
	return slices.ContainsFunc(d.parents, func(loop ast.Node) bool {
		counter, bound := d.countsTo(loop)
		return counter != nil && sameCode(comparison.X, counter) && sameCode(comparison.Y, bound) && !indexesWith(d.live, counter)
	})
}

// misreadsLibrary reports whether the condition looks for "nothing there" where the library does
// not put it. Split makes one part of an empty text, and a search's -1 is its least result and does not survive an addition.
//
//	if len(strings.Split(s, ",")) == 0 { return nil }
//	if strings.Index(s, "@") < -1 { return nil }
//	if strings.Index(s, "@")+1 < 0 { return nil }
func (d *verdict) misreadsLibrary() bool {
	operand, limit := d.againstConstant()
	if limit == nil || d.earlier != nil {
		return false
	}
	if strings.Contains(textFunction(operand), "Index") && constant.Compare(limit, token.EQL, constant.MakeInt64(-1)) {
		return d.test.Op != token.EQL && d.test.Op != token.NEQ
	}
	if sum, ok := operand.(*ssa.BinOp); ok && sum.Op == token.ADD {
		return meansNone(limit) && (strings.Contains(textFunction(sum.X), "Index") || strings.Contains(textFunction(sum.Y), "Index"))
	}
	parts := measured(operand)
	if !strings.HasPrefix(textFunction(parts), "Split") || constant.Compare(limit, token.GTR, constant.MakeInt64(1)) {
		return false
	}
	if d.holds && d.onlyProtects() {
		return false // It only guards the use of the first part.
	}
	if d.refuses(d.dead) {
		return false // The code that reads the empty part refuses it as well.
	}
	length, known := d.view.Part(parts.(*ssa.Call).Call.Args[0], cfa.Len)
	st := d.view.inv.At(d.branch.True.From)
	return !known || !st.Entails(linear.Lt(linear.Int(0), length))
}

// repeatsOutcome reports whether the earlier test does with its cases just what the dead side would.
//
//	if len(b) < 8 { return nil }
//	if len(b) == 0 { return nil }
func (d *verdict) repeatsOutcome() bool {
	if d.earlier == nil {
		return false
	}
	for _, n := range d.Enclosing(d.earlier.Pos(), d.earlier.End()) {
		if a, ok := armOf(n); ok {
			return !d.holds && a.tests(d.earlier) && slices.EqualFunc(a.body, d.dead, sameCode)
		}
	}
	return false
}

// rechecksLibrary reports whether the condition makes sure that a call has succeeded, by a result that
// comes with an error, or by one that is empty or negative. Only a library's contract can settle that.
//
//	n, err := io.ReadFull(r, buf)
//	if err != nil { return err }
//	if n < len(buf) { ... }
func (d *verdict) rechecksLibrary() bool {
	if d.earlier != nil {
		return false
	}
	if comesWithError(d.test.X) || comesWithError(d.test.Y) {
		return true
	}
	operand, limit := d.againstConstant()
	if s := measured(operand); s != nil {
		operand = s
	}
	return limit != nil && meansNone(limit) && callee(operand) != nil
}

// onlyProtects reports whether the dead side does no work of its own: it
// is empty, it pulls the tested value back into range, or it gives up.
//
//	if left > 0 { left-- }
//	if width < 0 { width = 0 }
//	if n > len(buf) { return nil, errShort }
func (d *verdict) onlyProtects() bool {
	return len(d.dead) == 0 || d.clamps(d.dead) || d.givesUp(d.dead)
}

// singlesOut reports whether the dead side is for one particular value. That is a
// case to handle, whereas a precaution looks for a limit or for the lack of a value.
//
//	if c == '\t' { return false }
func (d *verdict) singlesOut() bool {
	_, limit := d.againstConstant()
	holds := d.view.inv.Feasible(d.branch.True)
	return len(d.dead) > 0 && limit != nil && !meansNone(limit) && (d.test.Op == token.EQL && !holds || d.test.Op == token.NEQ && holds)
}

// againstConstant returns the two sides of a comparison with a constant, or nils.
func (d *verdict) againstConstant() (operand ssa.Value, limit constant.Value) {
	if c, ok := d.test.Y.(*ssa.Const); ok {
		return d.test.X, c.Value
	}
	if c, ok := d.test.X.(*ssa.Const); ok {
		return d.test.Y, c.Value
	}
	return nil, nil
}
