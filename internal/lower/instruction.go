package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// instruction lowers what instr does besides defining a value, which waits for a use.
func (l *lowerer) instruction(b *block, at point, instr ssa.Instruction, results int) {
	if l.Observe != nil {
		l.Observe(instr, Observer{l, at})
	}
	if _, isValue := instr.(ssa.Value); isValue && l.pkg.Order.Unevaluated(position(instr)) {
		return
	}
	switch instr := instr.(type) {
	case *ssa.IndexAddr:
		l.checkIndex(instr, instr.X, instr.Index)
	case *ssa.Index:
		l.checkIndex(instr, instr.X, instr.Index)
	case *ssa.Slice:
		l.checkSlice(instr)
	case *ssa.MakeSlice:
		l.checkMake(instr, instr.Len, l.value(instr.Cap))
	case *ssa.MakeChan:
		if _, fixed := instr.Size.(*ssa.Const); !fixed {
			l.checkMake(instr, instr.Size, l.value(instr.Size))
		}
	case *ssa.SliceToArrayPointer:
		l.checkConversion(instr, instr.X)
	case *ssa.MultiConvert:
		l.checkConversion(instr, instr.X)
	case *ssa.BinOp:
		l.checkOperand(instr)
	case *ssa.Call:
		l.call(instr)
	case *ssa.Panic:
		if instr.Pos().IsValid() {
			l.check(cfa.Panic, instr, linear.False())
		}
	case *ssa.If:
		l.branch(b, instr)
	case *ssa.Return:
		for i, slot := range l.Slots[:results] {
			b.results = append(b.results, cfa.Pair{Dst: l.Interface[i], Src: l.partOf(instr.Results[slot.Index], slot.Part)})
		}
	}
	if v, ok := instr.(ssa.Value); ok && l.Watch != nil && l.Watch(v) {
		l.value(v)
	}
}

// declareResults gives the interface a variable for each part of a result that callers can use, and returns their number.
func (l *lowerer) declareResults() int {
	results := l.SSA.Signature.Results()
	for i := range results.Len() {
		t := &term{kind: unknown, typ: results.At(i).Type(), step: step{field: i}, source: cfa.Result}
		var parts []cfa.Part
		switch l.shapeOf(t).form {
		case integer, boolean:
			parts = []cfa.Part{cfa.Value}
		case text:
			parts = []cfa.Part{cfa.Len}
		case slice:
			parts = []cfa.Part{cfa.Len, cfa.NonNil}
		case nilable:
			parts = []cfa.Part{cfa.NonNil}
		}
		for _, part := range parts {
			if len(l.Slots) < maxSlots/2 && (part != cfa.NonNil || typeset.Core(t.typ) != nil) {
				l.Slots = append(l.Slots, contract.Slot{Result: true, Index: i, Part: part})
				l.Interface = append(l.Interface, l.newVar(t, part, cfa.Computed))
			}
		}
	}
	return len(l.Slots)
}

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

func (l *lowerer) checkMake(instr ssa.Value, length ssa.Value, capacity linear.Expr) {
	elem := typeset.Elem(instr.Type())
	if channel, ok := typeset.Core(instr.Type()).(*types.Chan); ok {
		elem = channel.Elem()
	}
	n := l.value(length)
	limit := linear.Const(l.sizes.maxElements(l.sizes.sizeof(elem)))
	if l.sizes.sizeof(elem) < 0 {
		// A type argument decides how many elements fit, though at least one does.
		limit = l.anyCount(l.site(instr), l.sizes.word.Max()).Plus(1)
	}
	l.check(cfa.Make, instr.(ssa.Instruction), nonNegative(n), linear.Le(n, capacity), linear.Le(capacity, limit))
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
	case !divides && sh.form == integer && (sh.machine.Signed || sh.machine.Bits == 0):
		l.check(cfa.Shift, instr, nonNegative(l.value(instr.Y)))
	}
}
