package lower

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
)

// assemble builds the locations and edges from the placed operations.
func (l *lowerer) assemble() {
	slices.SortStableFunc(l.ops, func(a, b placedOp) int { return int(a.at - b.at) })
	ops := make([]cfa.Op, len(l.ops))
	for i, placed := range l.ops {
		ops[i] = placed.op
	}
	next := 0
	upTo := func(end point) []cfa.Op {
		first := next
		for next < len(ops) && l.ops[next].at < end {
			next++
		}
		return slices.Clip(ops[first:next])
	}

	l.Heads = make([]cfa.Loc, len(l.blocks))
	for _, index := range l.order.Nodes {
		l.Heads[index] = l.AddLoc()
	}
	l.AddEdge(cfa.Entry, l.Heads[0], upTo(prologue+1)...)
	for _, index := range l.order.Nodes {
		b := &l.blocks[index]
		b.ops.first = next
		l.connect(b, upTo(b.at(len(b.Instrs))))
		b.ops.end = next
	}
	if r := l.SSA.Recover; r != nil && l.order.Index(r.Index) >= 0 {
		// A recovered panic comes from anywhere, and only the inputs are known then.
		l.AddEdge(l.Heads[0], l.Heads[r.Index])
	}
	l.findShortcuts()
	l.ops = nil
}

func (l *lowerer) connect(b *block, body []cfa.Op) {
	from := l.Heads[b.Index]
	switch last := b.Instrs[len(b.Instrs)-1].(type) {
	case *ssa.Jump:
		b.body = l.AddEdge(from, l.Heads[b.Succs[0].Index], l.withMoves(body, b, 0)...)
	case *ssa.If:
		if len(body) > 0 || b.Index == 0 {
			end := l.AddLoc()
			b.body = l.AddEdge(from, end, body...)
			from = end
		}
		l.Branches = append(l.Branches, Branch{
			Expr:    l.conditionSyntax(last),
			If:      last,
			Decided: b.decided,
			True:    l.AddEdge(from, l.Heads[b.Succs[0].Index], l.withMoves(b.guards[0], b, 0)...),
			False:   l.AddEdge(from, l.Heads[b.Succs[1].Index], l.withMoves(b.guards[1], b, 1)...),
		})
	case *ssa.Return:
		if len(b.results) > 0 {
			body = append(body, &cfa.Move{Pairs: b.results})
		}
		b.body = l.AddEdge(from, cfa.Exit, body...)
	default:
		b.body = l.AddEdge(from, l.AddLoc(), body...)
	}
}

// withMoves appends the phi assignments of the edge from b to its successor.
func (l *lowerer) withMoves(ops []cfa.Op, b *block, successor int) []cfa.Op {
	to := &l.blocks[b.Succs[successor].Index]
	if to.moves == nil {
		return ops
	}
	return append(ops, &cfa.Move{Pairs: to.moves[l.predecessorIndex(to, b.BasicBlock)]})
}

// predecessorIndex finds from among the predecessors of b, in constant time when there are many.
func (l *lowerer) predecessorIndex(b *block, from *ssa.BasicBlock) int {
	const few = 16
	if len(b.Preds) <= few {
		return slices.Index(b.Preds, from)
	}
	if b.predecessors == nil {
		b.predecessors = make(map[*ssa.BasicBlock]int, len(b.Preds))
		for i, pred := range b.Preds {
			b.predecessors[pred] = i
		}
	}
	return b.predecessors[from]
}
