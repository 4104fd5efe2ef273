package engine

import (
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// reasons names, for each source of values, what is missing when a check depends on one.
var reasons = [...]string{
	cfa.Computed:  "arithmetic",
	cfa.Parameter: "parameter",
	cfa.Memory:    "field",
	cfa.Element:   "element",
	cfa.Forgotten: "overwritten",
	cfa.Result:    "call result",
	cfa.Opaque:    "unmodelled",
}

// Reason says why the check with the given ID is unknown, by the least known source of the values that it compares.
func (f *Function) Reason(id int) string {
	if f.Invariants.Checks[id].OnlyByOrder {
		return "order"
	}
	return reasons[f.leastKnown(id)]
}

// DependsOnlyOnInputs reports whether the open conditions of a check compare nothing but what the function is given.
func (f *Function) DependsOnlyOnInputs(id int) bool { return f.leastKnown(id) <= cfa.Memory }

func (f *Function) leastKnown(id int) cfa.Source {
	if f.operands == nil {
		f.operands = operands(f.Lowered.Automaton)
	}
	var queue []linear.Var
	for i, c := range f.Lowered.Checks[id].Conds {
		for _, t := range c.Expr.Terms() {
			if f.Invariants.Checks[id].Open&(1<<i) != 0 {
				queue = append(queue, t.Var)
			}
		}
	}
	const maxVisits = 32
	worst := cfa.Computed
	for i := 0; i < min(len(queue), maxVisits); i++ {
		worst, queue = max(worst, f.Lowered.Vars[queue[i]].Source), append(queue, f.operands[queue[i]]...)
	}
	return worst
}

// operands lists, for each variable, a few of those that it is computed from.
func operands(a *cfa.Automaton) [][]linear.Var {
	const few = 4
	from := make([][]linear.Var, len(a.Vars))
	add := func(dst linear.Var, e *linear.Expr) {
		for _, t := range e.Terms() {
			if len(from[dst]) < few {
				from[dst] = append(from[dst], t.Var)
			}
		}
	}
	for _, e := range a.Edges {
		for _, op := range e.Ops {
			switch op := op.(type) {
			case *cfa.Assign:
				op.Uses(func(e *linear.Expr) { add(op.Dst, e) })
			case *cfa.Move:
				for i := range op.Pairs {
					add(op.Pairs[i].Dst, &op.Pairs[i].Src)
				}
			}
		}
	}
	return from
}
