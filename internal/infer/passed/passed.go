// Package passed gathers what the callers of a function pass it.
package passed

import (
	"iter"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Entries yields each way in which fn may start a function of its package, with what holds then.
func Entries(fn *lower.Function, inv *invariant.Result) iter.Seq2[lower.Entry, *state.State] {
	return func(yield func(lower.Entry, *state.State) bool) {
		for call, before := range inv.Calls(func(call *cfa.Call) bool { return fn.Entries[call] != nil }) {
			for _, e := range fn.Entries[call] {
				st := before
				for _, premise := range e.Premises {
					st.AssumeClause(premise)
				}
				if !st.IsBottom() && !yield(e, &st) {
					return
				}
			}
		}
	}
}

// Bounds holds the values that some sums of a function's inputs have at the entries added so far.
type Bounds struct {
	fn *lower.Function
	// sums lists single inputs first, so that the zone can leave out what their bounds imply.
	sums   []linear.Expr
	values []interval.Interval
	// Widens makes a bound that moves go at once to -1, 0, 1 or away.
	Widens bool
}

// maxWishes limits the sums that are not just an input or the difference of two.
const maxWishes = 6

// NewBounds bounds each input of fn, their differences, and the other sums that its open checks ask about.
func NewBounds(fn *lower.Function, inv *invariant.Result) *Bounds {
	b := &Bounds{fn: fn}
	for _, slot := range fn.Inputs() {
		b.sums = append(b.sums, fn.VariableOf(slot))
	}
	singles := slices.Clip(b.sums)
	for i, x := range singles {
		for _, y := range singles[:i] {
			b.sums = append(b.sums, x.Sub(y))
		}
	}
	limit := len(b.sums) + maxWishes
	for _, wish := range inv.Wishes(func(v linear.Var) bool { return slices.Contains(singles, linear.Of(v)) }) {
		sum := wish.Expr.Offset(wish.Expr.Const.Neg())
		if len(b.sums) < limit && !slices.Contains(b.sums, sum) && !slices.Contains(b.sums, sum.Neg()) {
			b.sums = append(b.sums, sum)
		}
	}
	b.values = slices.Repeat([]interval.Interval{interval.Bottom()}, len(b.sums))
	return b
}

var thresholds = []num.Int{num.Of(-1), num.Of(0), num.Of(1)}

// Add takes in one more entry.
func (b *Bounds) Add(e lower.Entry, st *state.State) {
	input := func(v linear.Var) linear.Expr {
		if x, known := e.Inputs[b.fn.Slots[slices.Index(b.fn.Interface, v)]]; known {
			return x
		}
		return linear.Invalid()
	}
	for i, sum := range b.sums {
		old, value := b.values[i], interval.Top()
		if old == value {
			continue
		}
		if sum = sum.Map(input); sum.Valid() {
			value = old.Join(st.Bounds(sum))
		}
		if b.Widens && !old.IsBottom() {
			value = old.Widen(value, thresholds)
		}
		b.values[i] = value
	}
}

// Forget takes in an entry of which nothing is known.
func (b *Bounds) Forget() { b.values = slices.Repeat([]interval.Interval{interval.Top()}, len(b.sums)) }

// Entered reports whether an entry has been added.
func (b *Bounds) Entered() bool { return len(b.values) == 0 || !b.values[0].IsBottom() }

// Conds returns the bounds that say more than the declared ranges do.
func (b *Bounds) Conds() (conds []linear.Cond) {
	for i, r := range b.values {
		if r.IsBottom() {
			continue
		}
		sum := b.sums[i]
		declared := sum.Range(b.fn.RangeOf)
		isTelling := func(bound num.Int) bool { return sum.Len() == 1 || bound.Abs().Less(num.Pow2(32)) }
		if declared.Lo().Less(r.Lo()) && isTelling(r.Lo()) {
			conds = append(conds, linear.Le(linear.Const(r.Lo()), sum))
		}
		if r.Hi().Less(declared.Hi()) && isTelling(r.Hi()) {
			conds = append(conds, linear.Le(sum, linear.Const(r.Hi())))
		}
	}
	return conds
}

// Translate puts conditions on the inputs of one lowering of a function in terms of another.
func Translate(conds []linear.Cond, from, to *lower.Function) (translated []linear.Cond) {
	slotOf := func(v linear.Var) contract.Slot { return from.Slots[slices.Index(from.Interface, v)] }
	for _, c := range conds {
		if c = c.Map(func(v linear.Var) linear.Expr { return to.VariableOf(slotOf(v)) }); c.Expr.Valid() {
			translated = append(translated, c)
		}
	}
	return translated
}
