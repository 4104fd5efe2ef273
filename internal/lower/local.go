package lower

import (
	"math"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/escape"
)

// escapePoint returns the first point at which something other than a direct store may write alloc.
func (l *lowerer) escapePoint(alloc *ssa.Alloc) point {
	first, known := l.escapes[alloc]
	if known {
		return first
	}
	first = never
	escape.Visit(alloc, func(instr ssa.Instruction, how escape.Access) {
		if how != escape.Leaks {
			return
		}
		if _, converted := instr.(*ssa.Convert); converted {
			if l.exposed == nil {
				l.exposed = map[*ssa.Alloc]bool{}
			}
			l.exposed[alloc] = true
		}
		first = min(first, l.firstAfter(instr, alloc.Block()))
	})
	l.escapes[alloc] = first
	return first
}

// never is later than every point.
const never point = math.MaxInt32

// firstAfter returns the first point that a run may come to after instr, without passing the block home again.
func (l *lowerer) firstAfter(instr ssa.Instruction, home *ssa.BasicBlock) point {
	if l.irreducible {
		return prologue
	}
	at := l.place(instr)
	if _, phi := instr.(*ssa.Phi); phi {
		at = l.blockAt[at].head
	}
	for head := l.order.Innermost(instr.Block().Index); head >= 0 && !l.order.InLoop(home.Index, head); head = l.order.Enclosing(head) {
		at = l.blocks[head].head
	}
	return at
}

// isExposed reports whether the address of alloc becomes an unsafe.Pointer, through which a store of any type may reach it.
func (l *lowerer) isExposed(alloc *ssa.Alloc) bool {
	l.escapePoint(alloc)
	return l.exposed[alloc]
}
