package lower

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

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
	if l.Obstacles {
		l.checkObstacle(instr)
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
		if !isModestChannelSize(instr.Size) {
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
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			l.wait(at, instr)
		}
	case *ssa.Send:
		l.wait(at, instr)
	case *ssa.Select:
		if instr.Blocking {
			l.wait(at, instr)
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

// wait marks an operation on a channel, which may never end.
func (l *lowerer) wait(at point, instr ssa.Instruction) {
	l.emit(at, &cfa.Call{Name: "<-", Pos: instr.Pos(), Library: true, Halts: cfa.Waits})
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
