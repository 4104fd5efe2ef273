package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

func (l *lowerer) newCheck(kind cfa.CheckKind, instr ssa.Instruction, pos token.Pos, conds ...linear.Cond) *cfa.Check {
	l.Sites = append(l.Sites, Site{Instr: instr})
	return l.NewCheck(kind, pos, conds...)
}

func (l *lowerer) check(kind cfa.CheckKind, instr ssa.Instruction, conds ...linear.Cond) *cfa.Check {
	c := l.newCheck(kind, instr, position(instr), conds...)
	l.emit(l.place(instr), c)
	return c
}

func nonNegative(e linear.Expr) linear.Cond { return linear.Le(linear.Expr{}, e) }

func (l *lowerer) checkIndex(instr ssa.Value, x, index ssa.Value) {
	// The indexing that literals and range loops stand for is in range, and is not the user's.
	if _, written := l.pkg.checked[instr.Pos()].(*ast.IndexExpr); !written || isRangeIndex(index, instr) {
		return
	}
	i, length := l.value(index), l.extent(l.site(instr), x, cfa.Len)
	// An array with no elements stands for a feature that this build lacks, and is no evidence of a bug.
	if array := typeset.Array(x.Type()); array != nil && array.Len() == 0 {
		length = l.anyCount(l.site(instr), l.sizes.word.Max())
	}
	l.check(cfa.Index, instr.(ssa.Instruction), nonNegative(i), linear.Lt(i, length))
}

// isRangeIndex reports whether instr fetches the element of a range loop, whose position is borrowed from the operand.
func isRangeIndex(index, instr ssa.Value) bool {
	counter, ok := index.(*ssa.BinOp)
	if !ok || counter.Block().Comment != "rangeindex.loop" {
		return false
	}
	body := counter.Block().Succs[0]
	var operands [2]*ssa.Value
	x := *instr.(ssa.Instruction).Operands(operands[:0])[0]
	return body.Instrs[0] == instr.(ssa.Instruction) && x.Pos() == instr.Pos()
}

// site returns a term that only lends its place to helper variables.
func (l *lowerer) site(v ssa.Value) *term { return &term{at: l.pointOf(v), value: v} }

func (l *lowerer) checkSlice(instr *ssa.Slice) {
	t := l.site(instr)
	if alloc, ok := instr.X.(*ssa.Alloc); ok && alloc.Comment == "makeslice" {
		l.checkMake(instr, instr.High, l.extent(t, alloc, cfa.Cap))
		return
	}
	if _, written := l.pkg.checked[instr.Pos()].(*ast.SliceExpr); !written {
		return
	}
	// The bounds rise from zero to a limit, which is the length unless the user gave a high bound.
	chain := []linear.Expr{{}}
	for _, bound := range [...]ssa.Value{instr.Low, instr.High, instr.Max} {
		if bound != nil {
			chain = append(chain, l.value(bound))
		}
	}
	last, length := chain[len(chain)-1], l.extent(t, instr.X, cfa.Len)
	limit := length
	if instr.High != nil && l.sizes.shape(instr.X.Type()).form == slice {
		limit = l.partOf(instr.X, cfa.Cap)
	}
	var conds []linear.Cond
	for i, bound := range append(chain, limit)[1:] {
		conds = append(conds, linear.Le(chain[i], bound))
	}
	if c := l.check(cfa.Slice, instr, conds...); limit != length {
		byLen := linear.Le(last, length)
		c.ByLen = &byLen
	}
}

// isModestChannelSize reports whether a channel of this size fits on every target. Its elements are under 64 KB.
func isModestChannelSize(size ssa.Value) bool {
	c, fixed := size.(*ssa.Const)
	return fixed && c.Int64() <= 1<<14
}

// maxChannelHeader covers the bytes that the runtime allocates along with a channel's elements.
const maxChannelHeader = 1024

func (l *lowerer) checkMake(instr ssa.Value, length ssa.Value, capacity linear.Expr) {
	elem, header := typeset.Elem(instr.Type()), int64(0)
	if channel, ok := typeset.Core(instr.Type()).(*types.Chan); ok {
		elem, header = channel.Elem(), maxChannelHeader
	}
	n, size := l.value(length), l.sizes.sizeof(elem)
	fitting := interval.New(l.sizes.fitting(l.sizes.largest.Plus(-header), size), l.sizes.maxElements(size))
	if size < 0 {
		// A type argument decides how many elements fit, though at least one does.
		fitting = interval.New(num.Of(1), l.sizes.word.Max())
	}
	l.check(cfa.Make, instr.(ssa.Instruction), nonNegative(n), linear.Le(n, capacity), linear.Le(capacity, l.anyOf(l.site(instr), fitting)))
}

func (l *lowerer) checkConversion(instr, x ssa.Value) {
	isArray := func(t types.Type) bool { return typeset.Array(t) != nil }
	isSlice := func(t types.Type) bool { return l.sizes.shape(t).form == slice }
	if _, generic := instr.(*ssa.MultiConvert); generic && !(slices.ContainsFunc(typeset.Of(instr.Type()), isArray) && slices.ContainsFunc(typeset.Of(x.Type()), isSlice)) {
		return
	}
	t := l.site(instr)
	l.check(cfa.Convert, instr.(ssa.Instruction), linear.Le(l.extent(t, instr, cfa.Len), l.extent(t, x, cfa.Len)))
}

// position returns where instr is in the source. That of a conversion may be only on the load that follows, or in the syntax.
func position(instr ssa.Instruction) token.Pos {
	switch instr.(type) {
	case *ssa.SliceToArrayPointer, *ssa.MultiConvert:
		users := *instr.(ssa.Value).Referrers()
		if instr.Pos().IsValid() || len(users) == 0 {
			break
		}
		if ref, ok := users[0].(*ssa.DebugRef); ok {
			if call, ok := ref.Expr.(*ast.CallExpr); ok {
				return call.Lparen
			}
		}
		return users[0].Pos()
	}
	return instr.Pos()
}

// checkOperand checks a divisor or a shift count.
func (l *lowerer) checkOperand(instr *ssa.BinOp) {
	divides := instr.Op == token.QUO || instr.Op == token.REM
	if !divides && instr.Op != token.SHL && instr.Op != token.SHR {
		return
	}
	if c, ok := instr.Y.(*ssa.Const); ok {
		if n, _ := ssaquery.Integer(c.Value); n.Sign() > 0 || n.Sign() == 0 && !divides || n.Sign() < 0 && divides {
			return
		}
	}
	sh := l.sizes.shape(instr.Y.Type())
	switch {
	case divides && sh.form == integer:
		l.check(cfa.Divide, instr, linear.Ne(l.value(instr.Y), linear.Expr{}))
	case divides && slices.ContainsFunc(typeset.Of(instr.Y.Type()), func(t types.Type) bool { return typeset.Is(t, types.IsInteger) }):
		// Only some type arguments make this an integer division.
		l.check(cfa.Divide, instr, linear.Ne(l.anyCount(l.site(instr), l.sizes.word.Max()), linear.Expr{}))
	case !divides && (sh.machine.Signed || sh.machine.Bits == 0):
		l.check(cfa.Shift, instr, nonNegative(l.value(instr.Y)))
	}
}

// checkObstacle adds a check for a panic of instr that is not about a range.
func (l *lowerer) checkObstacle(instr ssa.Instruction) {
	switch needed, always := ssaquery.Obstacle(instr); {
	case always:
		l.check(cfa.Panic, instr, isSet(l.anyCount(&term{at: l.place(instr)}, num.Of(1))))
	case needed != nil:
		if set := isSet(l.partOf(needed, cfa.NonNil)); decided(set) != linear.Always {
			l.check(cfa.Panic, instr, set)
		}
	}
}
