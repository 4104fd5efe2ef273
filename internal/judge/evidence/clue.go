package evidence

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A clue is a lead, with the calls through which its values are known to come, the innermost first.
// Beyond those it is taken to come by whichever way leaves its values the freest.
type clue struct {
	*judge
	lead  *witness.Lead
	calls []ssa.CallInstruction
}

// originOf returns who chooses v, in terms of the function's inputs.
func (j *judge) originOf(v linear.Var) origin.Origin {
	if text := j.matched(v); text != nil {
		return j.origins().Content(j.fn.SSA, text)
	}
	o := j.origins().Of(j.fn.SSA, j.fn.Referent(v), j.fn.Vars[v].Part)
	if o == (origin.Origin{}) && j.fn.Vars[v].Source != cfa.Computed {
		o.Kind = origin.Own
	}
	return o
}

// chooser returns who may set v to anything.
func (j *judge) chooser(v linear.Var) origin.Origin {
	if j.fn.Vars[v].Part == cfa.Value {
		return j.origins().Number(j.fn.SSA, j.fn.Referent(v))
	}
	return j.originOf(v)
}

// carry returns o in terms of the inputs of the outermost caller.
func (c clue) carry(o origin.Origin) origin.Origin {
	callee := c.fn.SSA
	for _, call := range c.calls {
		o, callee = c.origins().Through(o, callee, call), call.Parent()
	}
	return o
}

func (c clue) outermost() *ssa.Function {
	if len(c.calls) > 0 {
		return c.calls[len(c.calls)-1].Parent()
	}
	return c.fn.SSA
}

// resolve returns o with no regard to any function's inputs. A test's data is its author's own.
func (c clue) resolve(o origin.Origin) origin.Origin {
	resolved := c.origins().Resolve(c.carry(o), c.outermost())
	if resolved.Kind == origin.Constant && o.IsOpen() || c.fixed {
		return origin.Origin{Kind: origin.Own}
	}
	return resolved
}

// cause returns the most telling one.
func (c clue) cause() witness.Cause { return ranked(c.lead.Causes)[0] }

// call returns the operation of the cause, if it is a call.
func (c clue) call() *cfa.Call {
	call, _ := c.cause().At.Op().(*cfa.Call)
	return call
}

// needed returns the origins of the values that must be free for the run to come about, in terms of the function's inputs.
func (c clue) needed() (found []origin.Origin) {
	switch {
	case len(c.lead.Causes) == 0:
	case c.cause().Kind == witness.Chosen:
		found = append(found, c.chooser(c.cause().Var))
	case c.cause().Kind == witness.Returned:
		found = append(found, c.behind(c.call()))
	default:
		for _, v := range c.lead.Involved {
			found = append(found, c.originOf(v))
		}
	}
	return found
}

// behind returns who chooses the data of which a call gives an edge result.
func (j *judge) behind(call *cfa.Call) origin.Origin {
	instr := j.fn.Calls[call]
	if instr == nil {
		return j.origins().Content(j.fn.SSA, j.fn.Inspected(call)[0])
	}
	return j.origins().Behind(instr)
}

// value returns the least free of the needed values. It is Constant if the function computes them all.
func (c clue) value() origin.Origin { return c.leastFree(c.needed()) }

func (c clue) leastFree(origins []origin.Origin) (least origin.Origin) {
	for _, o := range origins {
		if o = c.resolve(o); o.Kind != origin.Constant && (least.Kind == origin.Constant || o.Kind < least.Kind) {
			least = o
		}
	}
	return least
}

// between returns the tests that the run passes from its earliest cause to the check, other than its causes and those that keep it in a loop.
func (c clue) between() (tests []cfa.Point, loopGuards int) {
	for _, at := range c.lead.Passed[:c.lead.PassedAtCause] {
		switch head := c.inv.LoopLeftAt(at.Edge.From); {
		case slices.ContainsFunc(c.lead.Causes, func(c witness.Cause) bool { return c.At.Edge == at.Edge && c.Kind != witness.Assigned }):
		case head >= 0 && c.inv.Order.InLoop(int(at.Edge.To), head):
			loopGuards++
		default:
			tests = append(tests, at)
		}
	}
	return tests, loopGuards
}

// steering returns the least free origin of what the tests between the cause and the check look at.
func (c clue) steering() origin.Kind {
	var origins []origin.Origin
	tests, _ := c.between()
	for _, at := range tests {
		for _, t := range at.Op().(*cfa.Assume).Cond.Expr.Terms() {
			if v := c.fn.Vars[t.Var]; v.Part != cfa.NonNil || v.Source != cfa.Result {
				origins = append(origins, c.originOf(t.Var))
			}
		}
	}
	return c.leastFree(origins).Kind
}

// isDirect reports whether nothing but its causes decides that the run gets from them to the check.
func (c clue) isDirect() bool {
	tests, loopGuards := c.between()
	return len(tests) == 0 && (loopGuards == 0 || len(c.lead.Causes) == 1)
}

// freedom returns who can bring the run about. Where the way that it takes supplies the value, that is also whoever steers it.
func (c clue) freedom() origin.Kind {
	kind := c.value().Kind
	if kind == origin.Fixed && c.ignoresHelperEdge() && c.origins().Opens(c.fn.Calls[c.call()].Common()) {
		return origin.Input // A known format does not make a file readable.
	}
	if by := c.cause().Kind; by == witness.Assigned || by == witness.Forced || kind == origin.Constant {
		if steering := c.steering(); kind == origin.Constant || steering != origin.Constant && steering < kind {
			kind = steering
		}
	}
	return kind
}

func (c clue) is(kind witness.CauseKind) bool { return c.cause().Kind == kind }

// site returns the instruction that has the check.
func (c clue) site() ssa.Instruction { return c.fn.Sites[c.lead.Target.ID].Instr }

// kind returns that of the check, or of the one in a callee that it stands for.
func (c clue) kind() cfa.CheckKind {
	if r := c.fn.Sites[c.lead.Target.ID].Requirement; r != nil {
		return r.Kind
	}
	return c.lead.Kind
}

// startsLoop reports whether a loop's first value is among the causes.
func (c clue) startsLoop() bool {
	return slices.ContainsFunc(c.lead.Causes, func(cause witness.Cause) bool {
		return cause.Kind == witness.Assigned && c.inv.Order.IsHead(int(cause.At.Edge.To))
	})
}
