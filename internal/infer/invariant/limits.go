package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// maxLimits limits the comparisons of one loop that widening tries to keep.
const maxLimits = 12

// limits returns the comparisons of a loop that relate one of its variables to others, in terms of the values at its head.
// Each is an expression that should not be positive, and comes a second time as it would be one lap later.
func (f *flow) limits(head int, l *loop, counters []state.Counter, live varSet) (limits []linear.Expr) {
	add := func(e linear.Expr) {
		if e.Len() > 1 && len(limits) < maxLimits && !slices.Contains(limits, e) {
			limits = append(limits, e)
		}
	}
	for _, c := range l.comparisons {
		e := f.atHead(c.Expr, head, live)
		if c.Rel != linear.LE || !slices.ContainsFunc(e.Terms(), func(t linear.Term) bool { return l.Changes(t.Var) }) {
			continue
		}
		e = linear.Cond{Expr: e}.Normal().Expr
		lap := e.Range(func(v linear.Var) interval.Interval {
			if i := slices.IndexFunc(counters, func(c state.Counter) bool { return c.Var == v && c.Divisor == 0 }); i >= 0 {
				return counters[i].Step
			}
			return interval.Of(0, 0)
		}).Hi().Sub(e.Const)
		add(e)
		if lap.Sign() > 0 {
			add(e.Offset(lap.Neg()))
		}
	}
	return limits
}

// atHead rewrites e in the variables that are live at a loop's head, wraps aside. The result may be invalid.
func (f *flow) atHead(e linear.Expr, head int, live varSet) linear.Expr {
	const depth = 4
	for range depth {
		i := slices.IndexFunc(e.Terms(), func(t linear.Term) bool { return !live.Has(t.Var) })
		if i < 0 {
			return e
		}
		v := e.Terms()[i].Var
		if len(f.sources[v]) != 1 || !f.inside(f.sources[v][0].edge, head) {
			break
		}
		e = e.Replace(v, *f.sources[v][0].expr)
	}
	return linear.Invalid()
}
