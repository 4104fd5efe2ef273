package explain

import (
	"slices"
	"strings"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// summarize returns what the callers of f are told, and what they are all seen to pass.
func summarize(f *engine.Function) (lines []string) {
	a, summary := f.Lowered.Automaton, f.Summary
	inVariables := func(slot linear.Var) linear.Expr { return linear.Of(a.Interface[slot]) }
	var requires, ensures []linear.Cond
	var cases []string
	for _, r := range summary.Requires {
		requires = append(requires, r.Cond.Map(inVariables))
	}
	for _, c := range slices.Concat(summary.Ensures, summary.Leaves) {
		switch c = c.Map(inVariables); {
		case !c.Conditional():
			ensures = append(ensures, c.Then)
		case c.Then.Expr.Const.Abs().Less(huge) && !isFlagArithmetic(a, c.Then):
			cases = append(cases, formatCond(a, c.Then, a.Name)+" if "+formatCond(a, c.When, a.Name))
		}
	}
	add := func(verb string, texts []string) {
		for _, text := range texts {
			lines = append(lines, verb+" "+text)
		}
	}
	required := conjunction(a, requires)
	add("every caller passes", conjunction(a, f.Given))
	add("requires", required)
	add("ensures", slices.DeleteFunc(conjunction(a, ensures), func(text string) bool { return slices.Contains(required, text) }))
	add("ensures", cases)
	switch {
	case summary.NoReturn:
		lines = append(lines, "never returns")
	case summary.Writes == effect.Set{}:
		lines = append(lines, "writes nothing that a caller can see")
	default:
		lines = append(lines, "may write memory that a caller can see")
	}
	return lines
}

// conjunction puts some conditions on the automaton's interface into few words.
func conjunction(a *cfa.Automaton, conds []linear.Cond) []string {
	known := facts{automaton: a, state: state.Top(&state.Env{Vars: a.Vars})}
	for _, c := range conds {
		known.state.Assume(c)
	}
	if known.state.IsBottom() {
		return []string{"what cannot hold"}
	}
	var flags []string
	// Results come first in the interface, and read best as the subject of an equation.
	for _, v := range slices.Backward(a.Interface) {
		if r := known.state.Range(v); !isFlag(a, v) {
			known.add(quantity{name: a.Name(v), expr: linear.Of(v), limits: a.RangeOf(v)})
		} else if r.IsPoint() {
			flags = append(flags, formatValue(a, v, r.Lo()))
		}
	}
	return append(known.all(), flags...)
}

// isFlag reports whether v stands for a boolean, or for whether something is nil.
func isFlag(a *cfa.Automaton, v linear.Var) bool {
	return a.Vars[v].Type.Bits == 0 && a.RangeOf(v) == interval.Of(0, 1)
}

// isFlagArithmetic reports whether c counts a flag as a number, which Go cannot say.
func isFlagArithmetic(a *cfa.Automaton, c linear.Cond) bool {
	return c.Expr.Len() > 1 && slices.ContainsFunc(c.Expr.Terms(), func(t linear.Term) bool { return isFlag(a, t.Var) })
}

// formatCond is like [linear.Cond.Format], but writes a test of a boolean or for nil as Go does.
func formatCond(a *cfa.Automaton, c linear.Cond, name func(linear.Var) string) string {
	if c.Expr.Len() != 1 {
		return c.Format(name)
	}
	v := c.Expr.Terms()[0].Var
	holdsFor := func(n int64) bool { return c.Holds(func(linear.Var) num.Int { return num.Of(n) }) }
	if !isFlag(a, v) || holdsFor(0) == holdsFor(1) {
		return c.Format(name)
	}
	pointer, isNilTest := strings.CutSuffix(strings.TrimPrefix(name(v), "("), " != nil)")
	switch {
	case isNilTest && holdsFor(1):
		return pointer + " != nil"
	case isNilTest:
		return pointer + " == nil"
	case holdsFor(1):
		return name(v) + " is true"
	}
	return name(v) + " is false"
}
