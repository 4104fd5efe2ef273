package escape

import (
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// Freshness tells where only its own function can see an allocation, because nothing has been given its address yet.
type Freshness struct {
	alloc *ssa.Alloc
	// first holds the earliest instruction of each block that shares the address.
	first map[*ssa.BasicBlock]ssa.Instruction
	// shared marks the blocks that a run may enter after that has happened. It is nil until it is needed.
	shared map[*ssa.BasicBlock]bool
	places ssaquery.Places
}

// FreshnessOf follows alloc through its function. A closure that only reads it can see it too.
func FreshnessOf(alloc *ssa.Alloc, places ssaquery.Places) *Freshness {
	f := unshared(alloc, places)
	Visit(alloc, func(instr ssa.Instruction, how Access) {
		switch instr := instr.(type) {
		case *ssa.Phi:
			for i, from := range instr.Block().Preds {
				if ObjectOf(instr.Edges[i]) == alloc {
					f.share(from.Instrs[len(from.Instrs)-1])
				}
			}
		case *ssa.MakeClosure:
			f.share(instr)
		default:
			if how == Leaks {
				f.share(instr)
			}
		}
	})
	return f
}

func unshared(alloc *ssa.Alloc, places ssaquery.Places) *Freshness {
	return &Freshness{alloc: alloc, first: map[*ssa.BasicBlock]ssa.Instruction{}, places: places}
}

func (f *Freshness) share(instr ssa.Instruction) {
	if earlier := f.first[instr.Block()]; earlier == nil || f.places.Of(instr) < f.places.Of(earlier) {
		f.first[instr.Block()] = instr
	}
}

// entersShared reports whether a run may enter b, which the allocation dominates, with its address shared.
func (f *Freshness) entersShared(b *ssa.BasicBlock) bool {
	// Coming back to the allocation makes a new object.
	home := f.alloc.Block()
	if b == home || f.first[home] != nil {
		return b != home
	}
	if f.shared == nil {
		f.shared = map[*ssa.BasicBlock]bool{}
		for queue := slices.Collect(maps.Keys(f.first)); len(queue) > 0; queue = queue[1:] {
			for _, next := range queue[0].Succs {
				if !f.shared[next] && next != home && home.Dominates(next) {
					f.shared[next], queue = true, append(queue, next)
				}
			}
		}
	}
	return f.shared[b]
}

// Before reports whether the allocation is still unshared just before instr.
func (f *Freshness) Before(instr ssa.Instruction) bool {
	first := f.first[instr.Block()]
	return !f.entersShared(instr.Block()) && (first == nil || f.places.Of(instr) <= f.places.Of(first))
}

// Ends returns the instructions before which the allocation is unshared, and after which it may not be.
func (f *Freshness) Ends() (ends []ssa.Instruction) {
	home := f.alloc.Block()
	leadsToShared := func(next *ssa.BasicBlock) bool { return home.Dominates(next) && f.entersShared(next) }
	// What a block that shares the address dominates is shared too.
	for queue := []*ssa.BasicBlock{home}; len(queue) > 0 && len(f.first) > 0; queue = queue[1:] {
		switch b := queue[0]; {
		case f.entersShared(b):
		case f.first[b] != nil:
			ends = append(ends, f.first[b])
		default:
			if queue = append(queue, b.Dominees()...); slices.ContainsFunc(b.Succs, leadsToShared) {
				ends = append(ends, b.Instrs[len(b.Instrs)-1])
			}
		}
	}
	return ends
}
