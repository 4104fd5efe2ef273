package lower

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// An offset is an integer plus or minus a constant.
type offset struct {
	base *term
	op   token.Token
	by   num.Int
}

// sameSum gives offsets that are written alike one term, so that a[i+1] is one element wherever it stands. It returns nil for other values.
func (l *lowerer) sameSum(v *ssa.BinOp, at point) *term {
	c, fixed := v.Y.(*ssa.Const)
	if !fixed || v.Op != token.ADD && v.Op != token.SUB || !l.IsInteger(v) || l.symbols != nil || !isIndex(v) {
		return nil
	}
	by, _ := ssaquery.Integer(c.Value)
	return l.shared(offset{l.term(v.X), v.Op, by}, v, at)
}

// sameLength does as much for the length of a string or slice, as in a[len(a)-1].
func (l *lowerer) sameLength(call *ssa.Call, at point) *term {
	if !ssaquery.IsBuiltin(call, "len") || !l.IsSequence(call.Call.Args[0]) || l.symbols != nil {
		return nil
	}
	return l.shared(offset{base: l.term(call.Call.Args[0])}, call, at)
}

func (l *lowerer) shared(key offset, v ssa.Value, at point) *term {
	if earlier := l.offsets[key]; earlier == nil || !l.dominates(earlier.at, at) {
		l.offsets[key] = &term{kind: computed, at: at, typ: v.Type(), value: v}
	}
	return l.offsets[key]
}

func isIndex(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		switch user.(type) {
		case *ssa.Index, *ssa.IndexAddr:
			return true
		}
		return false
	})
}
