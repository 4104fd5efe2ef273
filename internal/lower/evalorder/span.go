package evalorder

import (
	"go/ast"
	"go/token"
	"slices"
)

type span struct{ pos, end token.Pos }

func spanOf(n ast.Node) span { return span{n.Pos(), n.End()} }

func (s span) has(pos token.Pos) bool { return s.pos <= pos && pos < s.end }

// within reports whether pos lies in one of some spans, which are sorted and do not overlap.
func within(spans []span, pos token.Pos) bool {
	i, _ := slices.BinarySearchFunc(spans, pos, func(s span, pos token.Pos) int { return int(s.end - 1 - pos) })
	return i < len(spans) && spans[i].has(pos)
}

// addSpan keeps spans fit for within.
func addSpan(spans []span, s span) []span {
	if within(spans, s.pos) {
		return spans
	}
	i, _ := slices.BinarySearchFunc(spans, s, func(a, b span) int { return int(a.pos - b.pos) })
	return slices.Insert(spans, i, s)
}
