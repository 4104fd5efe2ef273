package evidence

import (
	"math"
	"slices"

	"github.com/rangevet/rangevet/internal/judge/origin"
)

// A rule is one kind of evidence. A value of the package's own is often tied to others by rules that no one
// function shows, and the tests on its way may stand for them. So each rule says how free the value must be.
type rule struct {
	name string
	fits func(clue) bool
	// direct is the least freedom if no other test comes between the cause and the check, and otherwise that if one does.
	direct, otherwise origin.Kind
}

const (
	anyone  = origin.Constant
	outside = origin.Promised
	never   = origin.Kind(math.MaxUint8)
)

// rules lists those of docs/levels.md. The first that fits a lead decides.
var rules = []rule{
	{"flag", clue.usesFlag, never, never},
	{"setting", clue.usesSetting, outside, outside},
	{"parsed-number", clue.trustsParsedNumber, origin.Foreign, origin.Foreign},
	{"outside-number", clue.trustsNumber, outside, outside},
	{"clamp-to-last", clue.clampsToLast, origin.Caller, origin.Caller},
	{"short-input", clue.trustsLength, outside, outside},

	{"shortened", clue.shortensAfterGuard, origin.Foreign, origin.Foreign},
	{"mistested-search", clue.mistestsSearch, anyone, anyone},
	{"unreported-edge", clue.failsToReportEdge, origin.Foreign, origin.Foreign},
	{"common-edge", clue.ignoresCommonEdge, origin.Program, origin.Program},
	{"other-edge", clue.ignoresLibraryEdge, origin.Caller, origin.Caller},
	{"wrapped-edge", clue.wrapsEdge, anyone, anyone},
	{"helper-edge", clue.ignoresHelperEdge, origin.Caller, origin.Caller},

	{"unique-key", clue.deletesOwnByKey, never, never},
	{"shrinking-range", clue.shrinksInRange, anyone, anyone},
	{"same-condition", clue.indexesInSameCondition, origin.Foreign, origin.Foreign},
	{"nil-for-empty", clue.testsNilForEmpty, origin.Caller, origin.Caller},
	{"cut-after-test", clue.cutsAfterTest, origin.Caller, origin.Caller},
	{"pairs", clue.walksInSteps, never, never},
	{"off-by-one", clue.isOffByOne, anyone, anyone},
	{"some-text", clue.asksOnlyForSomeText, outside, outside},
	{"short-guard", clue.guardsTooLittle, origin.Foreign, origin.Foreign},
	{"near-miss", clue.justMisses, anyone, origin.Program},
	{"loose-guard", clue.guardsLoosely, origin.Caller, origin.Caller},

	{"zero-divisor", clue.leavesDivisorZero, anyone, anyone},
	{"first-value", clue.keepsFirstValue, anyone, origin.Caller},
	{"wrong-side", clue.isOnWrongSide, anyone, origin.Caller},
	{"after-warning", clue.goesOnAfterTest, origin.Caller, origin.Caller},
}

// rule returns the first that fits the lead, and the least freedom that it asks for.
func (c clue) rule() (name string, least origin.Kind) {
	switch i := slices.IndexFunc(rules, func(r rule) bool { return r.fits(c) }); {
	case i < 0:
		return "", never
	case c.isDirect():
		return rules[i].name, rules[i].direct
	default:
		return rules[i].name, rules[i].otherwise
	}
}

// counts reports whether the lead is evidence by its rule.
func (c clue) counts() bool {
	_, least := c.rule()
	return least == anyone || least != never && c.freedom() >= least
}
