// Package claim restates what the engine concluded about a package as claims about its syntax, which a run can contradict.
package claim

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/show/explain"
)

// A Kind says what is claimed.
type Kind uint8

// The kinds of claim.
const (
	Range       Kind       = iota // an integer or a length lies in Bounds and Class
	Safe                          // a check never fails
	Unreachable                   // a check is never made
	Fails                         // a check never passes
	Doomed                        // a check fails on an iteration that its loop cannot avoid
	Wraps                         // arithmetic or a conversion always wraps
	Zero                          // a variable that was never set is 0 or empty
	Dead                          // a condition is never true, or never false
	Laps                          // a loop runs no more often than its bound
	Holds                         // an invariant of a type or of a package variable holds where one of its members is read
	Fixed                         // a variable or field is nil, false or some other one value where a finding says so
	Unrun                         // a statement that a finding greys out never starts
	Open                          // nothing is claimed of a check, though it may have a witness
	Kinds       = iota - 1        // the number of kinds that claim something
)

func (k Kind) String() string {
	return [...]string{"range", "safe", "unreachable", "fails", "doomed", "always wraps", "always zero", "dead branch", "loop bound", "invariant", "one value", "dead code", "open"}[k]
}

// A Claim is about one node of the syntax.
type Claim struct {
	Kind Kind
	Func *engine.Function
	Node ast.Node
	// Pos is the operator or bracket of a check, and otherwise the start of Node.
	Pos token.Pos
	// Step orders the claims of one function as the automaton evaluates them.
	Step Step

	// Bounds and Class hold the values of a Range claim. For a conversion that Wraps, Bounds holds those that would fit.
	Bounds interval.Interval
	Class  congruence.Congruence
	// Part says whether a Range claim is about a value or a length.
	Part cfa.Part
	// InMemory says that a call could change the variable of a Range claim.
	InMemory bool

	// NeverTrue and NeverFalse are the outcomes that a Dead claim excludes.
	NeverTrue, NeverFalse bool
	// Value is that of a Fixed claim, as Go source.
	Value string
	// Loop is the bound of a Laps claim.
	Loop explain.LoopBound
	// Invariant is that of a Holds claim.
	Invariant *record.Invariant
	// Check is the kind of the check, if the claim is about one.
	Check cfa.CheckKind
	// InCallee says that a call which breaks a precondition is claimed to end in a range panic.
	InCallee bool
	// Witness holds arguments of Func that make the check fail, if they alone do.
	Witness []Argument
}

// A Step is the place of an instruction: its block and its index there.
type Step struct{ Block, Index int }

// IsCheck reports whether c is about an operation that can panic.
func (c *Claim) IsCheck() bool {
	return !c.IsValue() && !slices.Contains([]Kind{Dead, Wraps, Laps, Holds, Fixed, Unrun}, c.Kind)
}

// IsValue reports whether c is about the values of a variable.
func (c *Claim) IsValue() bool { return c.Kind == Range || c.Kind == Zero }

// IsProved reports whether c says that a check cannot fail.
func (c *Claim) IsProved() bool { return c.Kind == Safe || c.Kind == Unreachable }

func (c *Claim) String() string {
	switch c.Kind {
	case Range:
		return fmt.Sprintf("range %v, %v", c.Bounds, c.Class)
	case Dead:
		return fmt.Sprintf("never true: %t, never false: %t", c.NeverTrue, c.NeverFalse)
	case Laps:
		if f := c.Loop.Formula; f != nil {
			return fmt.Sprintf("at most %v laps, and max((%s)/%d, %d)", c.Loop.Max, f.Room.Format(c.Loop.Automaton.Name), f.Stride, f.Least)
		}
		return fmt.Sprintf("at most %v laps", c.Loop.Max)
	case Holds:
		return "invariant " + c.Invariant.String()
	case Fixed:
		return "always " + c.Value
	case Wraps, Zero, Unrun:
		return c.Kind.String()
	}
	return fmt.Sprintf("%v check %v", c.Check, c.Kind)
}

// A Ruling is what an analysis says of one check.
type Ruling struct {
	Verdict invariant.Verdict
	// Doomed says that the check fails on an iteration that its loop cannot avoid.
	Doomed bool
	// Trace, if set, is a run of the automaton of Model that fails the check.
	Trace *cfa.Trace
	Model *lower.Function
}

// A Judge rules on the check of f.Lowered with the given ID.
type Judge func(f *engine.Function, id int) Ruling

// UpTo returns the engine's own Judge, which looks for failures up to a level.
func UpTo(limit level.Level) Judge {
	return func(f *engine.Function, id int) Ruling {
		r := Ruling{Verdict: f.Invariants.Checks[id].Verdict}
		if failure := f.Examine(id, limit); failure != nil {
			r.Doomed = failure.Level == level.Certain && !failure.Always
			if failure.Witness != nil {
				r.Trace, r.Model = failure.Witness.Trace, f.Model().Function
			}
		}
		return r
	}
}
