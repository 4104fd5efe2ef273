package lower

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// instruction lowers what instr does besides defining a value, which waits for a use.
func (l *lowerer) instruction(b *block, at point, instr ssa.Instruction, results int) {
	if l.Observe != nil {
		l.Observe(instr, Observer{l, at})
	}
	l.keepInvariants(instr, at)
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
	case *ssa.Defer, *ssa.Go:
		l.enterLater(instr.(ssa.CallInstruction), at)
	case *ssa.MakeClosure:
		l.enterClosure(instr, at)
	case *ssa.Lookup:
		l.lookups = append(l.lookups, instr)
	case *ssa.Next:
		l.countEntries(instr, at)
	case *ssa.Panic:
		if instr.Pos().IsValid() {
			l.check(cfa.Panic, instr, linear.False())
		}
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			l.wait(at, instr)
		}
		l.noteElementLoad(instr)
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
			b.results = append(b.results, cfa.Pair{Dst: l.Interface[i], Src: l.aspect(l.term(instr.Results[slot.Index]), slot, at)})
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
