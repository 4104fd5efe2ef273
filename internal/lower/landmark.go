package lower

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A landmark is a literal that a text is known to have at some position. Two of them cannot overlap where they differ.
type landmark struct {
	literal  string
	position linear.Expr
	// since is the point from which that is known. If searched is set, the position may also be -1.
	since    point
	searched bool
}

// These limit the earlier landmarks that a new one is compared with, and the distances that are ruled out for each.
const (
	maxLandmarks = 3
	maxClashes   = 8
)

// markBranch records what the test that ends b has seen at one end of a text, for the successor that it then takes.
func (l *lowerer) markBranch(b *block, cond ssa.Value) {
	var text ssa.Value
	var mark landmark
	var read point
	then := b.Succs[0]
	switch test := cond.(type) {
	case *ssa.Call:
		c := l.contractOf(test.Common())
		if c.Affix == cfa.Whole || l.calls[test] != nil {
			return
		}
		text, read, mark.literal = test.Call.Args[0], l.place(test), l.needle(test.Call.Args[1])
		if c.Affix == cfa.Suffix {
			mark.position = l.partOf(text, cfa.Len).Plus(-int64(len(mark.literal)))
		}
	case *ssa.BinOp:
		if test.Op == token.NEQ {
			then = b.Succs[1]
		}
		var index ssa.Value
		if text, index = l.elementOf(test.X); text == nil || test.Op != token.EQL && test.Op != token.NEQ {
			return
		}
		read, mark.literal, mark.position = l.pointOf(test.X), l.wholeNeedle(test.Y), l.value(index)
		if fromEnd := mark.position.Sub(l.partOf(text, cfa.Len)); !mark.position.IsConst() && !fromEnd.IsConst() {
			return
		}
	}
	if text != nil && len(then.Preds) == 1 {
		mark.since = l.blocks[then.Index].head
		l.mark(l.term(text), read, mark)
	}
}

// elementOf returns the text of which v is a byte, and its index, or nil.
func (l *lowerer) elementOf(v ssa.Value) (text, index ssa.Value) {
	switch v := v.(type) {
	case *ssa.Index:
		text, index = v.X, v.Index
	case *ssa.UnOp:
		if element, ok := v.X.(*ssa.IndexAddr); ok && v.Op == token.MUL && l.term(v).base == l.term(element) {
			text, index = element.X, element.Index
		}
	}
	if text == nil || !l.canMeasure(l.term(text)) {
		return nil, nil
	}
	return text, index
}

// mark adds a landmark of t as it is just before the point read.
func (l *lowerer) mark(t *term, read point, mark landmark) {
	if mark.literal == "" || !l.canMeasure(t) {
		return
	}
	_, facts := l.textAt(t, read)
	compared := 0
	for _, earlier := range slices.Backward(latest(facts.landmarks)) {
		if compared < maxLandmarks && l.dominates(earlier.since, mark.since) && !mark.position.Sub(earlier.position).IsConst() {
			compared++
			l.stateFact(mark.since, slices.Concat(clashes(earlier, mark), clashes(mark, earlier)[1:])...)
		}
	}
	facts.landmarks = append(facts.landmarks, mark)
}

// clashes says, for each distance from 0 up, whether b can start that far after a.
func clashes(a, b landmark) []linear.Clause {
	clauses := slices.Repeat([]linear.Clause{{Then: linear.Cond{Expr: linear.Invalid()}}}, min(len(a.literal), maxClashes))
	for distance := range clauses {
		shared := min(len(a.literal)-distance, len(b.literal))
		if a.literal[distance:][:shared] == b.literal[:shared] {
			continue
		}
		// If b is not there, its -1 is no distance after a position.
		if clauses[distance].Then = linear.Ne(b.position, a.position.Plus(int64(distance))); a.searched {
			clauses[distance].When = nonNegative(a.position)
		}
	}
	return clauses
}
