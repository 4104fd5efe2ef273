package uninit

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/witness"
	"github.com/rangevet/rangevet/passes/internal/finding"
)

// A place is an instruction of the function. The zero place is none.
type place struct {
	block *ssa.BasicBlock
	index int
}

// A flow answers which places of a function can follow which.
type flow struct {
	f      *engine.Function
	places map[token.Pos]place
	// ends holds the index of the first call in a block that does not return.
	ends   map[*ssa.BasicBlock]int
	budget *witness.Budget
}

func newFlow(ctx *finding.Context, f *engine.Function) *flow {
	fl := &flow{f, map[token.Pos]place{}, map[*ssa.BasicBlock]int{}, witness.NewBudget(f.Lowered.Automaton)}
	for _, b := range f.SSA.Blocks {
		for i, instr := range slices.Backward(b.Instrs) {
			var pos token.Pos
			switch instr := instr.(type) {
			case *ssa.DebugRef:
				pos = namePos(instr.Expr)
			case *ssa.Return:
				pos = instr.Pos()
			case *ssa.Call:
				if !ctx.Returns(instr.Common()) {
					fl.ends[b] = i
				}
			}
			if _, seen := fl.places[pos]; pos.IsValid() && !seen {
				fl.places[pos] = place{b, i}
			}
		}
	}
	return fl
}

func namePos(e ast.Expr) token.Pos {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Pos()
	case *ast.SelectorExpr:
		return e.Sel.Pos()
	}
	return token.NoPos
}

func (fl *flow) at(e ast.Expr) place { return fl.places[namePos(e)] }

// after holds, for each block that can follow some places, the first instruction that can.
type after map[*ssa.BasicBlock]int

func (a after) has(p place) bool {
	first, ok := a[p.block]
	return ok && first <= p.index
}

// following returns what can run after the sources without passing the barrier.
func (fl *flow) following(barrier place, sources ...place) after {
	reached := after{}
	var queue []place
	for _, p := range sources {
		if p.block != nil {
			queue = append(queue, place{p.block, p.index + 1})
		}
	}
	left := map[*ssa.BasicBlock]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		blocked := p.block == barrier.block && p.index <= barrier.index
		// Before its declaration a variable has no reads, so a blocked entry marks nothing.
		if first, ok := reached[p.block]; !blocked && (!ok || p.index < first) {
			reached[p.block] = p.index
		}
		if end, stops := fl.ends[p.block]; blocked || left[p.block] || stops && end >= p.index {
			continue
		}
		left[p.block] = true
		for _, succ := range p.block.Succs {
			queue = append(queue, place{succ, 0})
		}
	}
	return reached
}

// isReachable reports whether the invariants allow a run to get to p.
func (fl *flow) isReachable(p place) bool {
	st := fl.f.Invariants.At(fl.f.Lowered.Heads[p.block.Index])
	end, stops := fl.ends[p.block]
	return !st.IsBottom() && (!stops || end > p.index)
}

// reachesWithout reports whether a replayed run gets to target past none of the writes.
func (fl *flow) reachesWithout(target place, writes []place) bool {
	model := fl.f.Model()
	if model == nil || slices.ContainsFunc(writes, func(w place) bool { return w.block == target.block && w.index < target.index }) {
		return false
	}
	return witness.Reaches(model.Invariants, model.Heads[target.block.Index], func(e *cfa.Edge) bool {
		return slices.ContainsFunc(writes, func(w place) bool { return w.block != nil && model.Heads[w.block.Index] == e.From })
	}, fl.budget)
}
