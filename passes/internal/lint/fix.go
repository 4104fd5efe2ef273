package lint

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
)

// A Fix replaces one operator with another.
type Fix struct {
	Pos      token.Pos
	Old, New token.Token
}

// suggest returns the fix of a finding, if it has one in text that is the user's own.
func (c *Context) suggest(found Finding) []analysis.SuggestedFix {
	var fix *Fix
	if found.Fix != nil {
		// A fix that cannot be verified is simply not offered.
		_ = engine.Recover(func() { fix = found.Fix() })
	}
	if fix == nil || c.Fset.Position(fix.Pos).Filename != c.Fset.File(fix.Pos).Name() {
		return nil
	}
	before, after := fix.Old.String(), fix.New.String()
	return []analysis.SuggestedFix{{
		Message:   "Change " + before + " to " + after,
		TextEdits: []analysis.TextEdit{{Pos: fix.Pos, End: fix.Pos + token.Pos(len(before)), NewText: []byte(after)}},
	}}
}

// Worsens reports whether a range check that has one of the given verdicts before an edit is open after it.
// The two solutions must be of automata with the same range checks.
func Worsens(before, after *invariant.Result, proofs ...invariant.Verdict) bool {
	return !slices.EqualFunc(rangeVerdicts(before), rangeVerdicts(after), func(old, edited invariant.Verdict) bool {
		return !slices.Contains(proofs, old) || edited <= invariant.Safe
	})
}

func rangeVerdicts(inv *invariant.Result) (verdicts []invariant.Verdict) {
	for _, c := range inv.Automaton.Checks {
		if c.Kind.IsRange() {
			verdicts = append(verdicts, inv.Checks[c.ID].Verdict)
		}
	}
	return verdicts
}
