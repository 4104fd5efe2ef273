package lower

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxCounterWeb limits the values that are looked at to tell whether one is a counter.
const maxCounterWeb = 64

// boundCounter narrows the range of v, which stands for t, if that is a 64-bit integer that starts as a constant or a length and only takes small steps.
func (l *lowerer) boundCounter(t *term, v linear.Var) {
	phi, ok := t.value.(*ssa.Phi)
	isWide := l.Vars[v].Part == cfa.Value && l.Vars[v].Type == num.Type{Bits: 64, Signed: true}
	constantsVary := l.Open != nil || l.Portable != nil
	if !ok || !isWide || constantsVary || l.terms[phi] != t || endsLoop(phi) {
		return
	}
	seen := map[ssa.Value]bool{}
	for queue := []ssa.Value{phi}; len(queue) > 0; queue = queue[1:] {
		if seen[queue[0]] {
			continue
		}
		if seen[queue[0]] = true; len(seen) > maxCounterWeb {
			return
		}
		switch part := queue[0].(type) {
		case *ssa.Phi:
			queue = append(queue, part.Edges...)
		case *ssa.BinOp:
			if part.Op != token.ADD && part.Op != token.SUB || !isWithin(part.Y, cfa.CounterStep) {
				return
			}
			queue = append(queue, part.X)
		case *ssa.Call:
			if !ssaquery.IsBuiltin(part, "len") || !l.takesRoom(part.Call.Args[0]) {
				return
			}
		default:
			if !isWithin(part, cfa.CounterStart) {
				return
			}
		}
	}
	l.Vars[v].Range = l.Vars[v].Range.Meet(interval.Of(-cfa.CounterLimit, cfa.CounterLimit))
}

func isWithin(v ssa.Value, limit int64) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.Value != nil && -limit <= c.Int64() && c.Int64() <= limit
}

// takesRoom reports whether v is a string or slice whose length the size of memory limits.
func (l *lowerer) takesRoom(v ssa.Value) bool {
	return l.IsSequence(v) && l.sizes.variable(l.sizes.shape(v.Type()), cfa.Len).Range.Hi().Less(num.Of(cfa.CounterStart))
}

// endsLoop reports whether the block of phi ends in a test of it, or of its next value. The analysis then finds a better bound.
func endsLoop(phi *ssa.Phi) bool {
	instrs := phi.Block().Instrs
	branch, ok := instrs[len(instrs)-1].(*ssa.If)
	if !ok {
		return false
	}
	test, ok := branch.Cond.(*ssa.BinOp)
	if !ok {
		return false
	}
	next, steps := test.X.(*ssa.BinOp)
	return test.X == phi || test.Y == phi || steps && next.X == phi
}
