package uninit

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/internal/lint"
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
	ends map[*ssa.BasicBlock]int
	// fuel keeps the cost of all the questions linear in the size of the function.
	fuel   int
	budget *witness.Budget
}

const (
	minimumFuel  = 1_000_000
	fuelPerBlock = 500
)

func newFlow(ctx *lint.Context, f *engine.Function) *flow {
	fl := &flow{f, map[token.Pos]place{}, map[*ssa.BasicBlock]int{}, minimumFuel + fuelPerBlock*len(f.SSA.Blocks), witness.NewBudget(f.Lowered.Automaton, evidence.MaxRuns)}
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

// follows reports whether target can run after one of the sources without the barrier in between. Out of fuel, it gives the answer unsure.
func (fl *flow) follows(target, barrier place, sources []place, unsure bool) bool {
	return fl.search(target, sources, []place{barrier}, nil) || fl.fuel < 0 && unsure
}

// leads reports whether target is known to be able to run after source with none of the barriers in between.
func (fl *flow) leads(source, target place, barriers []place) bool {
	return fl.connects(source, target, barriers, nil)
}

// connects is like leads, but takes none of the shut ways out of a block.
func (fl *flow) connects(source, target place, barriers []place, shut ways) bool {
	if source.block == nil {
		source = place{fl.f.SSA.Blocks[0], -1}
	}
	return target.block != nil && fl.search(target, []place{source}, barriers, shut)
}

// ways marks successors of the blocks that end in a branch.
type ways map[*ssa.BasicBlock][2]bool

// search looks backward from target, which is mostly a short way, for one of the sources.
func (fl *flow) search(target place, sources, barriers []place, shut ways) bool {
	const beforeAll = -2
	seen := map[*ssa.BasicBlock]bool{}
	for queue := []place{target}; len(queue) > 0; queue = queue[1:] {
		p, floor := queue[0], beforeAll
		if fl.fuel -= 1 + (len(sources)+len(barriers))/8; fl.fuel < 0 {
			return false
		}
		for _, barrier := range barriers {
			if p.block == barrier.block && barrier.index < p.index {
				floor = max(floor, barrier.index)
			}
		}
		if end, stops := fl.ends[p.block]; stops && end < p.index {
			floor = max(floor, end)
		}
		if slices.ContainsFunc(sources, func(s place) bool { return s.block == p.block && floor < s.index && s.index < p.index }) {
			return true
		}
		if floor != beforeAll {
			continue
		}
		for _, pred := range p.block.Preds {
			if !seen[pred] && !shut[pred][slices.Index(pred.Succs, p.block)] {
				seen[pred], queue = true, append(queue, place{pred, len(pred.Instrs)})
			}
		}
	}
	return false
}

// before returns the blocks of some places, and those that lead to them without passing through one of the limits.
func (fl *flow) before(places []place, limits ...*ssa.BasicBlock) map[*ssa.BasicBlock]bool {
	found := map[*ssa.BasicBlock]bool{}
	var queue []*ssa.BasicBlock
	for _, p := range places {
		queue = append(queue, p.block)
	}
	for ; len(queue) > 0 && fl.fuel >= 0; queue = queue[1:] {
		if b := queue[0]; !found[b] {
			if found[b], fl.fuel = true, fl.fuel-1; !slices.Contains(limits, b) {
				queue = append(queue, b.Preds...)
			}
		}
	}
	return found
}

// isReachable reports whether the invariants allow a run to get to p.
func (fl *flow) isReachable(p place) bool {
	st := fl.f.Invariants.At(fl.f.Lowered.Heads[p.block.Index])
	end, stops := fl.ends[p.block]
	return !st.IsBottom() && (!stops || end > p.index)
}

// reachesWithout reports whether a replayed run gets to target past none of the writes.
// If shut is set, it takes none of those ways, and is one that the function's callers can start.
func (fl *flow) reachesWithout(target place, writes []place, shut ways) bool {
	model := fl.f.Model()
	if model == nil || slices.ContainsFunc(writes, func(w place) bool { return w.block == target.block && w.index < target.index }) {
		return false
	}
	avoided := map[*cfa.Edge]bool{}
	for _, b := range model.Branches {
		avoided[b.True], avoided[b.False] = shut[b.If.Block()][0], shut[b.If.Block()][1]
	}
	for _, w := range writes {
		for _, e := range model.Locs[model.Heads[w.block.Index]].Out {
			avoided[e] = true
		}
	}
	return model.Finder(fl.budget).Reaches(model.Heads[target.block.Index], shut != nil, func(e *cfa.Edge) bool { return avoided[e] })
}
