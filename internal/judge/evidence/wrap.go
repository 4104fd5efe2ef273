package evidence

import (
	"go/constant"
	"go/token"
	"go/types"
	"math/bits"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// SuspiciousWrap returns a test for the operations and conversions in which a wrap would be a surprise.
func SuspiciousWrap(sizes types.Sizes) func(ssa.Value) bool {
	return func(v ssa.Value) bool {
		switch v := v.(type) {
		case *ssa.BinOp:
			t, ok := integerOf(sizes, v)
			return ok && v.Pos().IsValid() && suspiciousOperation(v, t)
		case *ssa.Convert:
			to, ok := integerOf(sizes, v)
			from, fromOK := integerOf(sizes, v.X)
			return ok && fromOK && v.Pos().IsValid() && to.bits < from.bits && !isModular(v) && !isSplit(v, to)
		}
		return false
	}
}

type integer struct {
	bits   int64
	signed bool
	// word says that the width depends on the target.
	word bool
}

func integerOf(sizes types.Sizes, v ssa.Value) (integer, bool) {
	basic, ok := v.Type().Underlying().(*types.Basic)
	if !ok || basic.Info()&types.IsInteger == 0 || basic.Info()&types.IsUntyped != 0 || basic.Kind() == types.Uintptr {
		return integer{}, false
	}
	return integer{8 * sizes.Sizeof(basic), basic.Info()&types.IsUnsigned == 0, basic.Kind() == types.Int || basic.Kind() == types.Uint}, true
}

func constantOf(v ssa.Value) (int64, bool) {
	c, ok := v.(*ssa.Const)
	if !ok || c.Value == nil || c.Value.Kind() != constant.Int {
		return 0, false
	}
	return constant.Int64Val(c.Value)
}

func suspiciousOperation(v *ssa.BinOp, t integer) bool {
	switch v.Op {
	case token.SHL:
		// Only a shift that discards every bit; 1<<n - 1 wants that.
		count, fixed := constantOf(v.Y)
		return fixed && count >= t.bits && !usedBy(v, token.SUB)
	case token.ADD, token.SUB:
		// Nothing but the type's own limit brings a signed word near a wrap.
		if (t.bits == 64 || t.word) && (t.signed || v.Op == token.ADD) && !nearLimit(v.X, t) && !nearLimit(v.Y, t) {
			return false
		}
	case token.MUL:
	default:
		return false
	}
	if !t.signed && (isScrambler(v.X, v.Op, t) || isScrambler(v.Y, v.Op, t) || comesFrom(v, 1, extendsSign)) {
		return false
	}
	return !isModular(v) && !isTestedAfterwards(v) && !isAllOnes(v) && !isUndone(v) && (t.signed || !isFolded(v))
}

// nearLimit reports whether v is, or may be copied from, a constant that nearly fills t.
func nearLimit(v ssa.Value, t integer) bool {
	huge := func(v ssa.Value) bool {
		c, ok := v.(*ssa.Const)
		return ok && c.Value != nil && c.Value.Kind() == constant.Int && int64(constant.BitLen(c.Value)) >= t.bits-2
	}
	phi, ok := v.(*ssa.Phi)
	return huge(v) || ok && slices.ContainsFunc(phi.Edges, huge)
}

// isScrambler reports whether v is a constant of a hash or a modular inverse: odd,
// not a mask, and with bits all over its word or, for a factor, over half of it.
func isScrambler(v ssa.Value, op token.Token, t integer) bool {
	c, ok := v.(*ssa.Const)
	if !ok || c.Value == nil || t.bits < 32 {
		return false
	}
	n, least := c.Uint64(), t.bits*3/4
	if op == token.MUL {
		least = t.bits / 2
	}
	return n%2 == 1 && int64(bits.Len64(n)) > least && bits.OnesCount64(n) < bits.Len64(n)
}

// extendsSign reports whether v makes a narrower signed number into a 64-bit unsigned one, as address arithmetic does.
func extendsSign(v ssa.Value) bool {
	conversion, ok := v.(*ssa.Convert)
	if !ok {
		return false
	}
	from, _ := conversion.X.Type().Underlying().(*types.Basic)
	return from != nil && types.Int8 <= from.Kind() && from.Kind() <= types.Int32 && v.Type().Underlying() == types.Typ[types.Uint64]
}

func users(v ssa.Value) []ssa.Instruction {
	if refs := v.Referrers(); refs != nil {
		return *refs
	}
	return nil
}

func usedBy(v ssa.Value, ops ...token.Token) bool {
	return slices.ContainsFunc(users(v), func(user ssa.Instruction) bool {
		op, ok := user.(*ssa.BinOp)
		return ok && slices.Contains(ops, op.Op)
	})
}

// reach limits how far the tests below follow a value.
const reach = 3

// flowsInto reports whether v, or arithmetic on it, is an operand of an instruction that matches.
func flowsInto(v ssa.Value, depth int, match func(ssa.Instruction) bool) bool {
	const maxUsers = 32
	all := users(v)
	return slices.ContainsFunc(all[:min(len(all), maxUsers)], func(user ssa.Instruction) bool {
		switch user.(type) {
		case *ssa.BinOp, *ssa.Phi, *ssa.Convert:
			return match(user) || depth > 0 && flowsInto(user.(ssa.Value), depth-1, match)
		}
		return match(user)
	})
}

// comesFrom reports whether v is arithmetic on a value that matches.
func comesFrom(v ssa.Value, depth int, match func(ssa.Value) bool) bool {
	if match(v) {
		return true
	}
	switch v := v.(type) {
	case *ssa.BinOp:
		return depth > 0 && (comesFrom(v.X, depth-1, match) || comesFrom(v.Y, depth-1, match))
	case *ssa.Convert:
		return depth > 0 && comesFrom(v.X, depth-1, match)
	}
	return false
}

func isXor(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.BinOp:
		return v.Op == token.XOR
	case *ssa.UnOp:
		return v.Op == token.XOR
	}
	return false
}

// isModular reports whether v is mixed with ^, is masked, or has its sign reinterpreted.
func isModular(v ssa.Value) bool {
	if usedBy(v, token.AND, token.AND_NOT) || comesFrom(v, reach, isXor) {
		return true
	}
	return flowsInto(v, reach, func(user ssa.Instruction) bool {
		value, ok := user.(ssa.Value)
		return ok && isXor(value)
	}) || slices.ContainsFunc(users(v), func(user ssa.Instruction) bool {
		conversion, ok := user.(*ssa.Convert)
		return ok && changesOnlySign(conversion)
	})
}

func changesOnlySign(c *ssa.Convert) bool {
	from, _ := c.X.Type().Underlying().(*types.Basic)
	to, _ := c.Type().Underlying().(*types.Basic)
	const unsignedOffset = types.Uint - types.Int
	return from != nil && to != nil && from.Info()&to.Info()&types.IsInteger != 0 &&
		(from.Kind()-to.Kind() == unsignedOffset || to.Kind()-from.Kind() == unsignedOffset)
}

// isFolded reports whether v feeds a variable that a loop keeps adding data to, with no test of its size.
func isFolded(v *ssa.BinOp) bool {
	return flowsInto(v, reach, func(user ssa.Instruction) bool {
		phi, ok := user.(*ssa.Phi)
		if !ok || usedBy(phi, token.LSS, token.LEQ, token.GTR, token.GEQ) {
			return false
		}
		return slices.ContainsFunc(phi.Edges, func(edge ssa.Value) bool {
			return edge != phi && comesFrom(edge, reach, func(operand ssa.Value) bool { return operand == phi })
		})
	})
}

// isTestedAfterwards reports whether the code compares v with an operand, or
// as in c-'0' <= 9 lets one comparison test both ends of a range.
func isTestedAfterwards(v *ssa.BinOp) bool {
	_, byConstant := v.Y.(*ssa.Const)
	return flowsInto(v, 1, func(user ssa.Instruction) bool {
		test, ok := user.(*ssa.BinOp)
		if !ok {
			return false
		}
		ordered := test.Op == token.LSS || test.Op == token.LEQ || test.Op == token.GTR || test.Op == token.GEQ
		direct := test.X == v || test.Y == v
		operands := []ssa.Value{v.X, v.Y}
		switch {
		case test.Op == token.QUO && v.Op == token.MUL:
			return direct && slices.Contains(operands, test.Y)
		case v.Op == token.SUB && byConstant && !direct:
			// A count down may end its own loop by wrapping, unless it is tested against zero.
			bound, fixed := constantOf(test.Y)
			return ordered && !(fixed && bound == 0)
		case direct && (ordered || test.Op == token.EQL || test.Op == token.NEQ):
			_, againstConstant := constantOf(test.Y)
			return slices.Contains(operands, test.X) || slices.Contains(operands, test.Y) || againstConstant || v.Op == token.SUB
		}
		return false
	})
}

// isAllOnes reports whether v makes a mask, as 1<<n - 1 and 0 - bit do.
func isAllOnes(v *ssa.BinOp) bool {
	shift, ok := v.X.(*ssa.BinOp)
	first, fixed := constantOf(v.X)
	return v.Op == token.SUB && (ok && shift.Op == token.SHL || fixed && first == 0)
}

// isSplit reports whether v takes one piece of a value that is being cut into several.
func isSplit(v *ssa.Convert, to integer) bool {
	if op, ok := v.X.(*ssa.BinOp); ok && (op.Op == token.SHR || op.Op == token.SHL || op.Op == token.OR) {
		return true
	}
	return usedBy(v.X, token.SHR) || to.bits == 8 && usedBy(v.X, token.QUO) || usedBy(v, token.OR) ||
		// Converting back and comparing is a test of whether the value fits.
		flowsInto(v, 1, func(user ssa.Instruction) bool {
			test, ok := user.(*ssa.BinOp)
			return ok && (test.Op == token.EQL || test.Op == token.NEQ) && (test.X == v.X || test.Y == v.X)
		})
}

// isUndone reports whether v is a difference to which one is then added, as in last - first + 1. That is 0 for an empty span, wrap or not.
func isUndone(v *ssa.BinOp) bool {
	uses := ssaquery.Users(v)
	if v.Op != token.SUB || len(uses) != 1 {
		return false
	}
	sum, ok := uses[0].(*ssa.BinOp)
	if !ok || sum.Op != token.ADD {
		return false
	}
	step, _ := constantOf(sum.Y)
	return step == 1
}
