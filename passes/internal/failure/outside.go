package failure

import (
	"cmp"
	"fmt"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// choice says where a value comes from that may be anything.
func (s *story) choice(c witness.Cause) cause {
	// Beside an edge result, the origin is that of the call's data.
	if s.Witness.Has(witness.Returned) || !s.Origin.Kind.IsOutside() && !s.Origin.Parsed {
		return cause{}
	}
	r := s.fn.Referent(c.Var)
	told := cause{pos: s.check.Pos}
	for from := r; from != nil; from = from.From {
		if from.Value != nil && from.Value.Pos().IsValid() {
			if told.pos = from.Value.Pos(); s.fn.Vars[c.Var].Part == cfa.Value {
				break
			}
		}
	}
	name := cmp.Or(s.fn.PartName(r, cfa.Value), "the value")
	switch source := s.Origin.Source; {
	case !s.Origin.Kind.IsOutside():
		told.text = name + " is parsed from a text that a caller chooses"
	case source != nil && source.Of == s.fn.SSA.Name() && source.Name == name:
		told.text = fmt.Sprintf("%s takes %s as input, and does not reject that", source.Of, name)
	default:
		told.text = fmt.Sprintf("%s comes from %s", name, s.sourceText())
	}
	return told
}

// sourceText names the outside input that the value comes from.
func (s *story) sourceText() string {
	switch source := s.Origin.Source; {
	case source == nil:
		return "outside input"
	case source.Of != "":
		return fmt.Sprintf("the input %s of %s", source.Name, source.Of)
	case s.Origin.Kind == origin.Setting:
		return "a setting that nothing checks"
	case s.Origin.Kind == origin.Flag:
		return "a flag that nothing checks"
	case s.Fset.File(source.Pos) == s.Fset.File(s.check.Pos):
		return fmt.Sprintf("%s at line %d", source.Name, s.Line(source.Pos))
	default:
		return source.Name
	}
}

// way returns the lines by which the run gets to the function: its calls from the innermost outward, and then the place at which outside input enters.
func (s *story) way() (lines []analysis.RelatedInformation) {
	callee := s.fn.SSA
	for _, call := range s.Chain {
		if pos := call.Common().Pos(); pos.IsValid() {
			lines = append(lines, *lint.Because(pos, "%s calls %s here", call.Parent().RelString(s.Types), callee.RelString(s.Types)))
		}
		callee = call.Parent()
	}
	if s.Origin.Kind.IsOutside() {
		pos := cmp.Or(s.fn.SSA.Pos(), s.check.Pos)
		if s.Origin.Source != nil && s.File(s.Origin.Source.Pos) != nil {
			pos = s.Origin.Source.Pos
		}
		lines = append(lines, *lint.Because(pos, "%s%s", finding.OutsideInput, s.sourceText()))
	}
	return lines
}
