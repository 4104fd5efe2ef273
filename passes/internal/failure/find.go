package failure

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// Find returns the findings for the run-time checks of f that wanted accepts.
// A callee's precondition counts as the kind of check that needs it.
func Find(ctx *lint.Context, f *engine.Function, wanted func(cfa.CheckKind) bool) (findings []lint.Finding) {
	var checks []int
	for id, check := range f.Lowered.Checks {
		kind := check.Kind
		if r := f.Lowered.Sites[id].Requirement; r != nil {
			kind = r.Kind
		}
		if kind.IsRange() && wanted(kind) {
			checks = append(checks, id)
		}
	}
	// The checks of one call, of one line, with one cause or that lack one guard fail for one reason, and the surest stands for them.
	failing := slices.DeleteFunc(slices.Clone(checks), func(id int) bool { return f.Examine(id, ctx.Level) == nil })
	slices.SortStableFunc(failing, func(a, b int) int { return cmp.Compare(f.Examine(a, ctx.Level).Level, f.Examine(b, ctx.Level).Level) })
	instrs, lines, roots := map[ssa.Instruction]bool{}, map[int]bool{}, map[token.Pos]bool{}
	var unchecked [][]ssa.Value
	for _, id := range failing {
		s := newStory(ctx, f, id, f.Examine(id, ctx.Level))
		line, root := ctx.Line(s.pos()), s.root()
		isTold := roots[root] || !root.IsValid() && slices.ContainsFunc(unchecked, func(values []ssa.Value) bool { return slices.Equal(values, s.Unchecked) })
		if !instrs[s.Instr] && !lines[line] && (s.Failure.Level == level.Certain || !isTold) {
			findings = append(findings, s.tell())
			lines[line], roots[root] = true, root.IsValid()
		}
		if s.Unchecked != nil {
			unchecked = append(unchecked, s.Unchecked)
		}
		instrs[s.Instr] = true
	}
	return append(findings, Gaps(ctx, f, checks, ctx.Level)...)
}

// Gaps returns one line, or none, for those of some checks with which the search up to a level could not finish.
func Gaps(ctx *lint.Context, f *engine.Function, checks []int, upTo level.Level) []lint.Finding {
	var worst evidence.Gap
	var first token.Pos
	count := 0
	for _, id := range checks {
		gap, pos := f.Gap(id, upTo), f.Lowered.Checks[id].Pos
		if gap.Kind == evidence.NoGap || !pos.IsValid() {
			continue
		}
		if count == 0 || gap.Level < worst.Level || gap.Level == worst.Level && gap.Kind > worst.Kind {
			worst, first, count = gap, pos, 0
		}
		if gap == worst {
			first, count = min(first, pos), count+1
		}
	}
	if count == 0 {
		return nil
	}
	name, these := f.SSA.RelString(ctx.Types), "this check"
	if count > 1 {
		these += fmt.Sprintf(" and %d more", count-1)
	}
	found := lint.Finding{Pos: first, End: first + 1, Level: worst.Level, Panics: true}
	switch worst.Kind {
	case evidence.Crowded:
		found.Message = fmt.Sprintf("the search in %s stopped at %d failing checks, and left out %s", name, evidence.MaxRuns, these)
	case evidence.Starved:
		found.Message, found.Incomplete = fmt.Sprintf("%s is past its budget, so the search left out %s", name, these), worst.Level < level.Possible
	default:
		found.Message = fmt.Sprintf("the search for a failing run gave up on %s in %s", these, name)
	}
	return []lint.Finding{found}
}
