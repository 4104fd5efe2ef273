package deadbranch

import (
	"go/constant"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// meansNone reports whether a constant is one that usually stands for no value.
func meansNone(c constant.Value) bool {
	return slices.Contains([]string{"0", "-1", `""`, "false"}, c.ExactString())
}

// isPlain reports whether e is a constant or a single variable.
func isPlain(e linear.Expr) bool { return e.IsConst() || e == linear.Of(e.Terms()[0].Var) }

// measured returns s if v is len(s), and otherwise nil.
func measured(v ssa.Value) ssa.Value {
	if call, ok := v.(*ssa.Call); ok && ssaquery.IsBuiltin(call, "len") {
		return call.Call.Args[0]
	}
	return nil
}

// callee returns the function of which v is the only result, or nil.
func callee(v ssa.Value) types.Object {
	if call, ok := v.(*ssa.Call); ok && call.Call.StaticCallee() != nil {
		return call.Call.StaticCallee().Object()
	}
	return nil
}

// textFunction returns the name of the function of strings or bytes that gave v, or "".
func textFunction(v ssa.Value) string {
	if fn := callee(v); fn != nil && fn.Pkg() != nil && (fn.Pkg().Path() == "strings" || fn.Pkg().Path() == "bytes") {
		return fn.Name()
	}
	return ""
}

// comesWithError reports whether v is a result of a call that returns an error too.
func comesWithError(v ssa.Value) bool {
	result, ok := ssaquery.Unconverted(v).(*ssa.Extract)
	if !ok {
		return false
	}
	_, isCall := result.Tuple.(*ssa.Call)
	results := result.Tuple.Type().(*types.Tuple)
	return isCall && isError(results.At(results.Len()-1).Type())
}

func isError(t types.Type) bool {
	return t != nil && types.Implements(t, types.Universe.Lookup("error").Type().Underlying().(*types.Interface))
}

// isVariable reports whether the function's own arithmetic or assignments give v, so that it was meant to vary.
func isVariable(v ssa.Value) bool {
	switch v := ssaquery.Unconverted(v).(type) {
	case *ssa.BinOp, *ssa.Phi:
		return true
	case *ssa.Call:
		return ssaquery.IsBuiltin(v, "min") || ssaquery.IsBuiltin(v, "max")
	}
	return false
}

// isChosen reports whether v is made of constants alone, and no loop builds it up.
func isChosen(v ssa.Value) bool {
	chosen := map[ssa.Value]bool{}
	var visit func(v ssa.Value) bool
	visit = func(v ssa.Value) bool {
		if known, seen := chosen[v]; seen {
			return known
		}
		chosen[v] = false
		switch op := v.(type) {
		case *ssa.Const:
			chosen[v] = true
		case *ssa.BinOp:
			chosen[v] = visit(op.X) && visit(op.Y)
		case *ssa.Phi:
			chosen[v] = !slices.ContainsFunc(op.Edges, func(e ssa.Value) bool { return !visit(e) })
		}
		return chosen[v]
	}
	return visit(v)
}

// isMapEntry reports whether v is an entry of a map, or says whether there is one.
func isMapEntry(v ssa.Value) bool {
	if result, ok := v.(*ssa.Extract); ok {
		v = result.Tuple
	}
	_, ok := v.(*ssa.Lookup)
	return ok
}
