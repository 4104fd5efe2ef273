package claim

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// An Argument fixes one part of a parameter.
type Argument struct {
	Index int
	Part  cfa.Part
	Value num.Int
}

// arguments returns the parameters of a failing run, or nil if the run also depends on memory, a call or anything else.
func arguments(fn *lower.Function, trace *cfa.Trace) []Argument {
	args := []Argument{}
	determined := make([]bool, len(fn.Vars))
	isParameter := func(v linear.Var) bool {
		i := slices.Index(fn.Interface, v)
		if i < 0 || fn.Slots[i].Result || fn.Slots[i].Path != "" || !fn.Slots[i].IsPlain() {
			return false
		}
		args = append(args, Argument{fn.Slots[i].Index, fn.Slots[i].Part, trace.Value(v)})
		return true
	}
	known := func(e *linear.Expr) bool {
		return e.Valid() && !slices.ContainsFunc(e.Terms(), func(t linear.Term) bool { return !determined[t.Var] })
	}
	for _, e := range trace.Edges {
		for _, op := range e.Ops {
			operandsKnown := true
			op.Uses(func(e *linear.Expr) { operandsKnown = operandsKnown && known(e) })
			switch op := op.(type) {
			case *cfa.Call:
				return nil
			case *cfa.Havoc:
				determined[op.Dst] = isParameter(op.Dst)
			case *cfa.Assume, *cfa.Check:
				if !operandsKnown {
					return nil
				}
			case *cfa.Assign, *cfa.Test:
				op.Defs(func(v linear.Var) { determined[v] = operandsKnown })
			case *cfa.Move:
				before := make([]bool, len(op.Pairs))
				for i := range op.Pairs {
					before[i] = known(&op.Pairs[i].Src)
				}
				for i, pair := range op.Pairs {
					determined[pair.Dst] = before[i]
				}
			}
		}
	}
	return args
}
