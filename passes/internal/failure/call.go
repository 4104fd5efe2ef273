package failure

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// needs says what a callee needs and what it gets, in the names of its parameters.
func (s *story) needs() string {
	params := parameters(s.Instr.(*ssa.Call))
	name := func(slot linear.Var) string {
		i := s.Callee.Slots[slot].Index
		if name := params[i].Name(); name != "" && name != "_" {
			return s.slotName(slot, name)
		}
		return s.slotName(slot, fmt.Sprint("argument", i+1))
	}
	text := "it needs " + s.Requirement.Cond.Format(name)
	if place := s.Requirement.Place; place != "" {
		text = "its check at " + place + " needs " + s.Requirement.Cond.Format(name)
	}
	if passed := s.passed(name); passed != "" {
		text += ", and gets " + passed
	}
	return text
}

// arguments returns the values that break a callee's requirement, in the words of the call. Literals speak for themselves.
func (s *story) arguments(call ast.Node) string {
	written, ok := call.(*ast.CallExpr)
	if !ok {
		return ""
	}
	args, params := s.argumentsOf(written), parameters(s.Instr.(*ssa.Call))
	return s.passed(func(slot linear.Var) string {
		i := s.Callee.Slots[slot].Index
		isSpread := i == len(params)-1 && s.Instr.(*ssa.Call).Call.Signature().Variadic() && !written.Ellipsis.IsValid()
		if isSpread || len(args) < len(params) || s.Info.Types[args[i]].Value != nil || s.Info.Types[args[i]].IsNil() {
			return ""
		}
		return s.slotName(slot, strings.TrimPrefix(lint.Text(args[i]), "&"))
	})
}

// argumentsOf returns the arguments of a call, with its receiver first.
func (s *story) argumentsOf(call *ast.CallExpr) []ast.Expr {
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		if selection := s.Info.Selections[selector]; selection != nil && selection.Kind() == types.MethodVal {
			return append([]ast.Expr{selector.X}, call.Args...)
		}
	}
	return call.Args
}

// passed returns the value of each named slot of the requirement, as far as it is known.
func (s *story) passed(name func(linear.Var) string) string {
	var quantities []quantity
	for _, t := range s.Requirement.Cond.Expr.Terms() {
		if e := s.fn.Argument(s.check, t.Var); e.IsConst() {
			quantities = append(quantities, quantity{name(t.Var), e.Const})
		} else if s.Witness != nil {
			quantities = append(quantities, quantity{name(t.Var), e.Eval(s.Witness.Value)})
		}
	}
	return equations(quantities...)
}

// slotName follows the path of a slot from the name of its argument.
func (s *story) slotName(v linear.Var, name string) string {
	slot, call := s.Callee.Slots[v], s.Instr.(*ssa.Call).Common()
	if call.IsInvoke() {
		return naming.OfPart(name, slot.Part)
	}
	return naming.OfSlot(name, call.Args[slot.Index].Type(), slot)
}

// parameters returns those of the function that a call runs, with its receiver first.
func parameters(call *ssa.Call) []*types.Var {
	signature := call.Call.Signature()
	if fn := ssaquery.Callee(call.Common()); fn != nil {
		signature = fn.Signature
	}
	params := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		return append([]*types.Var{signature.Recv()}, params...)
	}
	return params
}
