package lower

import (
	"go/token"
	"maps"
	"slices"

	"github.com/rangevet/rangevet/internal/lower/evalorder"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A hurdle is an operation that some runs do not get past: a check, or a call that says something of its arguments.
type hurdle struct {
	// index is its place among all the operations.
	index  int
	pos    token.Pos
	isCall bool
}

// reach limits how far a shortcut looks, for hurdles and for operands. Past it, less is assumed.
const reach = 128

// findShortcuts gives a shortcut to each check that SSA puts after a hurdle which Go may take later.
// A call whose callee learns from its arguments gets one too, since it is made even if it breaks a precondition.
func (l *lowerer) findShortcuts() {
	statements := map[token.Pos][]hurdle{}
	for i, placed := range l.ops {
		h, isHurdle, needsProof := classify(placed.op)
		if !h.pos.IsValid() {
			continue
		}
		h.index = i
		around, statement := l.pkg.Order.At(h.pos), h.pos
		if around != nil {
			statement = around.Statement()
		}
		_, isCheck := placed.op.(*cfa.Check)
		for n, earlier := range statements[statement] {
			if !needsProof {
				break
			}
			ownPrecondition := !isCheck && earlier.pos == h.pos
			unordered := around != nil && around.Has(earlier.pos) && !(earlier.isCall && h.isCall)
			if ownPrecondition || unordered || n == reach {
				l.Shortcuts = append(l.Shortcuts, l.shortcut(earlier.index, i, around))
				break
			}
		}
		if isHurdle {
			statements[statement] = append(statements[statement], h)
		}
	}
}

func classify(op cfa.Op) (h hurdle, isHurdle, needsProof bool) {
	switch op := op.(type) {
	case *cfa.Check:
		return hurdle{pos: op.Pos, isCall: op.Kind == cfa.Precondition}, op.Kind.IsRange(), op.Kind.IsRange()
	case *cfa.Call:
		return hurdle{pos: op.Pos, isCall: true}, len(op.Ensures) > 0, op.Args != nil
	}
	return h, false, false
}

// A slicer gathers, backward, the operations that one depends on.
type slicer struct {
	*lowerer
	around    *evalorder.Neighbourhood
	needed    map[linear.Var]bool
	kept      []cfa.Op
	overtaken []*cfa.Check
}

// shortcut returns the way to operation to, from just before operation from.
func (l *lowerer) shortcut(from, to int, around *evalorder.Neighbourhood) cfa.Shortcut {
	s := slicer{lowerer: l, around: around, needed: map[linear.Var]bool{}}
	s.keep(l.ops[to].op)
	b, home := l.blockAt[l.ops[to].at], l.blockAt[l.ops[from].at]
	floor, end := max(from, to-reach), to
	for {
		for i := end - 1; i >= max(floor, b.ops.first); i-- {
			s.consider(l.ops[i])
		}
		if b.Dominates(home.BasicBlock) {
			break
		}
		// The left side of && or || does come first.
		dominator := &l.blocks[b.Idom().Index]
		if len(b.Preds) == 1 {
			for _, guard := range dominator.guards[slices.Index(dominator.Succs, b.BasicBlock)] {
				s.keep(guard)
			}
		}
		b, end = dominator, dominator.ops.end
	}
	start, since := cfa.Point{Edge: b.body, Index: from - b.ops.first}, l.ops[from].at
	if b != home {
		start, since = l.branchOf(b), b.at(len(b.Instrs))
	}
	// What was not met on the way comes from a phi, or from too far back.
	for _, v := range slices.Sorted(maps.Keys(s.needed)) {
		if at := l.origins[v].at; at > since || at == since && floor > from {
			s.kept = append(s.kept, &cfa.Havoc{Dst: v})
		}
	}
	slices.Reverse(s.kept)
	return cfa.Shortcut{From: start, Ops: s.kept[:len(s.kept)-1], To: l.ops[to].op, Overtaken: s.overtaken}
}

// branchOf returns the point at which b chooses a successor.
func (l *lowerer) branchOf(b *block) cfa.Point {
	loc := l.Heads[b.Index]
	if b.body != nil {
		loc = b.body.To
	}
	return cfa.Point{Edge: l.Locs[loc].Out[0]}
}

func (s *slicer) consider(placed placedOp) {
	wanted := false
	placed.op.Defs(func(v linear.Var) { wanted = wanted || s.needed[v] })
	switch op := placed.op.(type) {
	case *cfa.Check:
		if wanted = op.Kind.IsRange() && s.comesFirst(op.Pos); !wanted {
			s.overtaken = append(s.overtaken, op)
		}
	case *cfa.Call:
		wanted = wanted || s.comesFirst(op.Pos) || op.Name == cfa.Fact && op.Library && s.needsOperandOf(op)
	case *cfa.Assume:
		// It states a fact about the value that is made there.
		wanted = slices.ContainsFunc(op.Cond.Expr.Terms(), func(t linear.Term) bool { return s.needed[t.Var] && s.origins[t.Var].at == placed.at })
	}
	if wanted {
		s.keep(placed.op)
	}
}

func (s *slicer) needsOperandOf(op cfa.Op) (needs bool) {
	op.Uses(func(e *linear.Expr) {
		needs = needs || slices.ContainsFunc(e.Terms(), func(t linear.Term) bool { return s.needed[t.Var] })
	})
	return needs
}

// comesFirst reports whether the hurdle at pos is certain to be taken before the end of the shortcut.
func (s *slicer) comesFirst(pos token.Pos) bool {
	if s.around == nil || !s.around.InStatement(pos) || s.around.Has(pos) {
		return false
	}
	call, isCall := s.kept[0].(*cfa.Call)
	return !isCall || call.Pos != pos
}

func (s *slicer) keep(op cfa.Op) {
	s.kept = append(s.kept, op)
	op.Uses(func(e *linear.Expr) {
		for _, t := range e.Terms() {
			s.needed[t.Var] = true
		}
	})
	op.Defs(func(v linear.Var) { delete(s.needed, v) })
}
