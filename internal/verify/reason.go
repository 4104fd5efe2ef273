package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/verify/refine"
)

const outOfTime = "the time limit was reached"

// explain says, in the user's names, why a check stays unknown.
func (s *setting) explain(err error) string {
	if madeUp, ok := errors.AsType[*refine.MadeUp](err); ok {
		return "the failing run depends on " + s.describe(madeUp)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return outOfTime
	}
	return err.Error()
}

func (s *setting) describe(m *refine.MadeUp) string {
	at := func(call *cfa.Call) string {
		position := s.root.SSA.Prog.Fset.Position(call.Pos)
		return fmt.Sprintf("%s at %s:%d", call.Name, filepath.Base(position.Filename), position.Line)
	}
	call, isCall := m.Op.(*cfa.Call)
	switch {
	case isCall && m.Var < 0:
		return "whether " + at(call) + " returns"
	case isCall && call.Pos.IsValid():
		return "the result of " + at(call)
	case m.Var == s.recovered:
		return "a recovered panic"
	}
	if _, isMatch := m.Op.(*cfa.Match); isMatch {
		return "text that is not part of the input"
	}
	fr := s.frameOf(m.Var)
	name := cmp.Or(fr.Namer(m.Var-fr.first), "a value")
	switch s.Vars[m.Var].Source {
	case cfa.Parameter, cfa.Memory:
		return name + ", which no argument decides"
	case cfa.Element:
		return name + ", an element that is not tracked"
	case cfa.Forgotten:
		return name + ", which may have been overwritten"
	case cfa.Result:
		return name + ", which comes from a call"
	}
	return name + ", which is not modelled"
}
