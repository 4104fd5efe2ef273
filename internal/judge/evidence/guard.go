package evidence

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// The rules in this file are for the last value that a guard lets through.

// deletesOwnByKey: the next rule needs a second match, and the package mostly keeps the keys of its own lists apart. So this is no evidence.
//
//	for i, s := range sessions {
//		if s == closed { sessions = append(sessions[:i], sessions[i+1:]...) }
func (c clue) deletesOwnByKey() bool {
	if !c.shrinksInRange() || c.value().Kind > origin.Own {
		return false
	}
	tests, _ := c.between()
	return slices.ContainsFunc(c.fn.Branches, func(b lower.Branch) bool {
		test, ok := b.If.Cond.(*ssa.BinOp)
		if !ok || test.Op != token.EQL && test.Op != token.NEQ || partOf(test.X).object == nil || partOf(test.Y).object == nil {
			return false
		}
		return slices.ContainsFunc(tests, func(at cfa.Point) bool { return at.Edge == b.True || at.Edge == b.False })
	})
}

// shrinksInRange: a range goes on to the length that its slice had at the start.
//
//	for i, item := range items {
//		if item.Done { items = append(items[:i], items[i+1:]...) }
func (c clue) shrinksInRange() bool {
	isLaterPass := c.is(witness.Boundary) && c.guard() != nil && c.guard().Implicit && c.lead.Laps > 0
	if !isLaterPass || c.kind() == cfa.Overflow || c.lead.Goal.Expr.Const.Sign() != 0 {
		return false
	}
	head := c.inv.Order.Innermost(int(c.points[c.lead.Target.ID].Edge.From))
	shrinks := func(t linear.Term) bool {
		return c.fn.Vars[t.Var].Part == cfa.Len && c.inv.Changes(cfa.Loc(head), t.Var)
	}
	return head >= 0 && slices.ContainsFunc(c.lead.Target.Conds[c.lead.Cond].Expr.Terms(), shrinks)
}

// indexesInSameCondition: the first half of a condition is meant to protect the second, and picks out the shortest lengths instead.
//
//	if len(s) < 2 && s[0] != '-' {
func (c clue) indexesInSameCondition() bool {
	block := c.site().Block()
	isOperand := slices.Contains([]string{"cond.true", "cond.false", "binop.rhs"}, block.Comment)
	isNext := c.cause().At.Edge.To == c.fn.Heads[block.Index]
	return isOperand && isNext && c.cause().Empty
}

// testsNilForEmpty: a slice that is not nil may still be empty.
//
//	if queue == nil { return 0 }
//	return queue[0]
func (c clue) testsNilForEmpty() bool {
	return c.is(witness.Boundary) && c.guard() != nil && c.cause().At.Index > 0
}

// cutsAfterTest: the code takes more from a text than a test of its form has shown to be there.
//
//	if strings.HasPrefix(s, `"`) && strings.HasSuffix(s, `"`) { s = s[1 : len(s)-1] }
func (c clue) cutsAfterTest() bool { return c.is(witness.Boundary) && c.guard() == nil }

// walksInSteps: the last group may be incomplete. In real code the length nearly always fits, so this is no evidence.
//
//	for i := 0; i < len(pairs); i += 2 { set(pairs[i], pairs[i+1]) }
func (c clue) walksInSteps() bool {
	side := c.cause().Cond
	if !c.is(witness.Boundary) || isInclusive(side) {
		return false
	}
	st := c.inv.At(c.cause().At.Edge.From)
	return slices.ContainsFunc(side.Expr.Terms(), func(t linear.Term) bool {
		strides := !st.Range(t.Var).IsPoint() && st.Class(linear.Of(t.Var)) != congruence.Top()
		return t.Coef > 1 || t.Coef > 0 && strides && side.Expr.Len() > 1
	})
}

// isOffByOne: the guard is about this very check, and admits one value too many.
//
//	if i <= len(s) { return s[i] }
//	if current >= removed { current-- }; return items[current]
func (c clue) isOffByOne() bool {
	cause := c.cause()
	if !c.is(witness.Boundary) || c.lead.Goal.Expr != (linear.Expr{}) || c.isEmptinessTest() || cause.Empty || c.guard() == nil {
		return false
	}
	if c.lead.LeftLoop && c.lead.Laps > 0 && c.inv.LoopLeftAt(cause.At.Edge.From) >= 0 {
		return false // A search that finds nothing has run its course, with no fault in its guard.
	}
	stepsBelowZero := c.lead.Cond == 0 && isInclusive(cause.Cond) && !c.lead.Has(witness.Forced)
	return stepsBelowZero || len(c.lead.Causes) == 1 && (isInclusive(cause.Cond) || c.isOnlyLimit())
}

// asksOnlyForSomeText: the code makes sure that a text is not empty, and takes more. Such a text mostly has a form that its source keeps.
//
//	for len(data) > 0 { sum += binary.BigEndian.Uint32(data); data = data[4:] }
func (c clue) asksOnlyForSomeText() bool { return c.isEmptinessTest() && c.isOnBytes() }

// guardsTooLittle: the code asks for some elements, and uses more.
//
//	if len(args) == 0 { return errUsage }
//	if args[0] == "add" { add(args[1]) }
func (c clue) guardsTooLittle() bool {
	return c.leastLength().Sign() > 0 && (c.isEmptinessTest() || !c.isDirect() || !c.isNearMiss())
}

// justMisses: the value that fails is within a few of one that would not.
//
//	for i := range args { use(args[i+1]) }
func (c clue) justMisses() bool {
	return (c.isLimit() || c.isStepOfRange() && !c.isDirect()) && c.isNearMiss() && (c.kind() != cfa.Overflow || c.isDirect())
}

// guardsLoosely: the guard is far from what the check needs. A loop's guard is no sign that its count overflows.
//
//	if size >= 0 { body = buf[10:size] }
func (c clue) guardsLoosely() bool {
	return (c.isLimit() || c.isStepOfRange()) && (c.kind() != cfa.Overflow || c.inv.LoopLeftAt(c.cause().At.Edge.From) < 0)
}

// guard returns the user's test at the cause, or nil if that is a call or no test at all.
func (c clue) guard() *cfa.Assume {
	guard, _ := c.cause().At.Op().(*cfa.Assume)
	return guard
}

// isLimit reports whether the value is the last that a guard, a min or a mask lets through.
func (c clue) isLimit() bool {
	return c.is(witness.Boundary) && !c.cause().Empty || c.is(witness.Extreme)
}

// isStepOfRange reports whether the value is the first or last index of a range over a text.
// The steps of one are unrelated in the automaton, so no other may be on the way.
func (c clue) isStepOfRange() bool {
	return c.is(witness.Returned) && c.call().Name == cfa.RangeStep && c.lead.Laps == 0
}

// leastLength returns the least length that the guard lets through, or 0 if it is no lower limit on one.
func (c clue) leastLength() num.Int {
	if e := c.cause().Cond.Expr; c.is(witness.Boundary) && e.Len() == 1 && c.fn.Vars[e.Terms()[0].Var].Part == cfa.Len && e.Terms()[0].Coef < 0 {
		return e.Const
	}
	return num.Int{}
}

// isEmptinessTest reports whether the guard asks only whether there is an element. Its author had no need to think about how many.
func (c clue) isEmptinessTest() bool { return c.leastLength() == num.Of(1) }

func (c clue) isNearMiss() bool { return c.lead.Goal.Expr.Const.Abs().Less(num.Of(8)) }

// isOnlyLimit reports whether the guard compares one number with a constant, and no later guard compares that number with anything.
// A loop that stops short of its constant has the usual form, and its last pass may have tests of its own.
func (c clue) isOnlyLimit() bool {
	cause := c.cause()
	stopsShort := c.guard().Implicit || c.inv.LoopLeftAt(cause.At.Edge.From) >= 0 && !c.runsUpToLimit()
	if cause.Cond.Expr.Len() != 1 || c.leastLength().Sign() > 0 || stopsShort {
		return false
	}
	return !slices.ContainsFunc(c.lead.Passed[:c.lead.PassedAtCause], func(at cfa.Point) bool {
		return slices.ContainsFunc(at.Op().(*cfa.Assume).Cond.Expr.Terms(), func(t linear.Term) bool { return slices.Contains(c.lead.Involved, t.Var) })
	})
}

// runsUpToLimit reports whether the guard is written with <= or >=, and holds.
func (c clue) runsUpToLimit() bool {
	return slices.ContainsFunc(c.fn.Branches, func(b lower.Branch) bool {
		test, compares := b.If.Cond.(*ssa.BinOp)
		return b.True == c.cause().At.Edge && compares && (test.Op == token.LEQ || test.Op == token.GEQ)
	})
}

// isInclusive reports whether a guard lets its limit itself through, as x <= y and x >= 0 do.
func isInclusive(c linear.Cond) bool { return c.Rel == linear.LE && c.Expr.Const.Sign() == 0 }
