package ssaquery

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Places finds instructions in their blocks, in constant time also where a literal has made one huge.
type Places map[ssa.Instruction]int

// Of returns the index of instr in its block.
func (p Places) Of(instr ssa.Instruction) int {
	const few = 128
	instrs := instr.Block().Instrs
	if len(instrs) <= few {
		return slices.Index(instrs, instr)
	}
	if _, known := p[instr]; !known {
		for i, other := range instrs {
			p[other] = i
		}
	}
	return p[instr]
}
