package evidence

import (
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// The rules in this file are for values that follow from the way that a run takes.

// leavesDivisorZero: one branch sets a divisor, and another does not.
//
//	count := 0
//	if reuse { count = len(old) }
//	return i % count
func (c clue) leavesDivisorZero() bool {
	return c.kind() == cfa.Divide && c.is(witness.Assigned) && len(c.lead.Causes) == 1 && !c.startsLoop() && c.lead.Laps == 0
}

// keepsFirstValue: a variable is used before the branch or the pass that gives it a fit value.
//
//	for _, row := range rows {
//		if isHeading(row) { counts = append(counts, 0) } else { counts[len(counts)-1]++ }
func (c clue) keepsFirstValue() bool { return c.is(witness.Assigned) }

// isOnWrongSide: the check is in the branch that takes just the values with which it fails.
//
//	if len(paths) == 0 { stat(paths[0]) }
func (c clue) isOnWrongSide() bool { return c.is(witness.Forced) && !c.cause().AfterJoin }

// goesOnAfterTest: the code notices the bad value, and goes on with it.
//
//	if len(s) == 0 { warn() }
//	return s[0]
func (c clue) goesOnAfterTest() bool { return c.is(witness.Forced) && c.kind() != cfa.Overflow }
