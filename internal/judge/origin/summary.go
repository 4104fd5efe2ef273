package origin

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A summary holds the flows of a function's results, and what it puts into the memory that its parameters refer to.
type summary struct {
	results, fills []flow
	written        inputs
}

func (b *body) summarize() *summary {
	s := &summary{results: make([]flow, b.fn.Signature.Results().Len()), written: b.written}
	for _, param := range b.fn.Params {
		s.fills = append(s.fills, b.stored[cell{object: param}])
	}
	for _, block := range b.fn.Blocks {
		if ret, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return); ok {
			for i, v := range ret.Results {
				s.results[i] = s.results[i].or(b.handedOn(v))
			}
		}
	}
	return s
}

// handedOn returns the flow of a value that is returned, or put into a list. A number or a length that the
// function has had its say on is no longer free, since no contract may tell all that it has made sure of.
func (b *body) handedOn(v ssa.Value) flow {
	f := b.of(v)
	isNumber, isFree := typeset.Is(v.Type().Underlying(), types.IsInteger), !isSettled(v, comparisonReach)
	switch {
	case isNumber && isFree:
		f[extent] = f[content]
	case isNumber:
		f = uniform(Origin{Kind: Own})
	case !isFree:
		f[extent] = Origin{Kind: Own}
	}
	return f
}

// apply returns the flow of a result by a summary, and records what the call fills.
func (b *body) apply(s *summary, call *ssa.Call, args []ssa.Value, result int) flow {
	here := func(o Origin) Origin {
		if o.Kind.IsOutside() && (o.Source == nil || !o.Source.Pos.IsValid() && !o.IsCommandLine()) {
			o.Source = b.enteringAt(o.Kind, Source{Name: calleeText(call.Common()), Pos: call.Pos(), Relayed: true}).Source
		}
		return o.given(b.passed(args))
	}
	for i, filled := range s.fills[:min(len(s.fills), len(args))] {
		if filled != (flow{}) || s.written&bit(i, content) != 0 {
			b.fill(args[i], filled.each(here))
		}
	}
	if result >= len(s.results) {
		return flow{}
	}
	return s.results[result].each(func(o Origin) Origin { return here(o).atLeast(Own) })
}

func (b *body) passed(args []ssa.Value) func(int) flow {
	return func(i int) flow {
		if i >= len(args) {
			return uniform(Origin{Kind: Own})
		}
		return b.of(args[i])
	}
}

// comparisonReach limits the conversions and sums between a number and a test of it.
const comparisonReach = 3

// isSettled reports whether the function tests a number or a length, or one that it is computed from, or chooses it.
func isSettled(v ssa.Value, depth int) bool {
	if _, fixed := v.(*ssa.Const); fixed || depth == 0 {
		return false
	}
	if isTested(v, comparisonReach, func(test *ssa.BinOp) bool { return !comparesNil(test) }) {
		return true
	}
	switch v := v.(type) {
	case *ssa.Convert:
		return isSettled(v.X, depth-1)
	case *ssa.BinOp:
		return isSettled(v.X, depth-1) || isSettled(v.Y, depth-1)
	case *ssa.Slice:
		return v.High != nil || isSettled(v.X, depth-1)
	case *ssa.Phi, *ssa.MakeSlice:
		return true
	}
	return false
}

func comparesNil(test *ssa.BinOp) bool {
	_, isBasic := test.X.Type().Underlying().(*types.Basic)
	return !isBasic
}

// isTested reports whether v, its length or a number that is computed from those is in a comparison that counts.
func isTested(v ssa.Value, depth int, counts func(*ssa.BinOp) bool) bool {
	const maxUsers = 32
	if depth == 0 || v.Referrers() == nil {
		return false
	}
	users := *v.Referrers()
	return slices.ContainsFunc(users[:min(len(users), maxUsers)], func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.BinOp:
			if typeset.Is(user.Type().Underlying(), types.IsBoolean) {
				return counts(user)
			}
			return isTested(user, depth-1, counts)
		case *ssa.Convert, *ssa.ChangeType, *ssa.UnOp:
			return isTested(user.(ssa.Value), depth-1, counts)
		case *ssa.Call:
			return ssaquery.IsBuiltin(user, "len") && isTested(user, depth-1, counts)
		}
		return false
	})
}

// Opens reports whether a call is one of a function in view that returns what is in a file which an argument names.
func (a *Analysis) Opens(call *ssa.CallCommon) bool {
	s := a.summaryOf(call)
	return s != nil && len(s.results) > 0 && s.results[0][content].paths != 0
}
