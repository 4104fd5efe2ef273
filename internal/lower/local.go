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
	first = math.MaxInt32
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
		at := l.place(instr)
		if _, phi := instr.(*ssa.Phi); phi {
			at = l.blockAt[at].head
		}
		// A loop that does not allocate afresh carries the leak back to its start.
		home := alloc.Block().Index
		for head := l.order.Innermost(instr.Block().Index); head >= 0 && !l.order.InLoop(home, head); head = l.order.Enclosing(head) {
			at = l.blocks[head].head
		}
		if first = min(first, at); l.irreducible {
			first = prologue
		}
	})
	l.escapes[alloc] = first
	return first
}

// isExposed reports whether the address of alloc becomes an unsafe.Pointer, through which a store of any type may reach it.
func (l *lowerer) isExposed(alloc *ssa.Alloc) bool {
	l.escapePoint(alloc)
	return l.exposed[alloc]
}
