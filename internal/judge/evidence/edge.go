package evidence

import (
	"slices"

	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// The rules in this file are for the edge results of calls.

// shortensAfterGuard: a text is trimmed between the test for its prefix and the cut.
//
//	if !strings.HasPrefix(key, dir) { continue }
//	name := strings.TrimRight(key, "/")[len(dir):]
func (c clue) shortensAfterGuard() bool {
	if !c.ignoresLibraryEdge() || !c.lead.Has(witness.Found) || c.cause().Outcome.Rare {
		return false
	}
	cut, test := c.given(c.call()), c.given(c.lead.Causes[1].At.Op().(*cfa.Call))
	return len(cut) > 0 && len(test) > 0 && cut[0] == test[0]
}

// mistestsSearch: the code tests the result of a search, but not for -1.
//
//	if at := strings.Index(s, "@"); at != 0 { user = s[:at] }
func (c clue) mistestsSearch() bool {
	if !c.ignoresCommonEdge() || c.cause().Outcome.Gives != "-1" {
		return false
	}
	tests, _ := c.between()
	return slices.ContainsFunc(tests, func(at cfa.Point) bool {
		e := at.Op().(*cfa.Assume).Cond.Expr
		return e.Len() == 1 && e.Const.Sign() == 0 && slices.Contains(c.call().Results, e.Terms()[0].Var)
	})
}

// failsToReportEdge: a function that can refuse its argument takes its form for granted, though it comes from code that is not in view.
//
//	func check(path string) error {
//		if strings.Fields(path)[0] == ".." {
func (c clue) failsToReportEdge() bool {
	if !c.ignoresCommonEdge() || !origin.ReturnsError(c.fn.SSA.Signature) || c.value().Kind >= origin.Program {
		return false
	}
	text := c.behind(c.call())
	return text.IsOpen() && text.Kind == origin.Constant
}

// ignoresCommonEdge: a constant separator is missing, or a text is blank.
//
//	value := strings.Split(line, "=")[1]
func (c clue) ignoresCommonEdge() bool {
	if !c.ignoresLibraryEdge() || len(c.lead.Causes) > 1 {
		return false
	}
	o := c.cause().Outcome
	isNoMatch := o.Gives == "nil"
	return !o.Rare && !isNoMatch && !(o.Absent && c.searchesForUnknown(c.call()))
}

// ignoresLibraryEdge: a pattern does not match, or a search ends at the first or last place. Callers within one program mostly know better.
//
//	open := strings.IndexByte(s, '(')
//	if open >= 0 { inner = s[open+1 : len(s)-1] }
func (c clue) ignoresLibraryEdge() bool {
	return c.is(witness.Returned) && c.call().Library && c.call().Name != cfa.RangeStep
}

// wrapsEdge: the largest result of a function in view wraps round on its way to the check.
//
//	share := cost / int(guests()+1) // guests stops at 255
func (c clue) wrapsEdge() bool {
	return c.ignoresHelperEdge() && c.lead.Wraps && c.cause().Outcome.Gives != "0"
}

// ignoresHelperEdge: a function in view returns -1 or nothing for some data.
//
//	lines, err := readLines(name)
//	if err == nil { first = lines[0] }
func (c clue) ignoresHelperEdge() bool {
	return c.is(witness.Returned) && !c.call().Library && !c.lead.Has(witness.Forced) && !c.startsLoop()
}
