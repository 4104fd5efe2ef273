package generate

import (
	"fmt"
	"math/big"
	"strings"
)

// literal returns a constant that fits t, most often a small one.
func (g *generator) literal(t intType) string {
	switch {
	case t.bits == 0 || !g.oneIn(5):
		if t.signed && g.oneIn(6) {
			return fmt.Sprintf("(-%d)", 1+g.IntN(4))
		}
		return fmt.Sprint(pick(g, 0, 1, 1, 2, 2, 3, 4, 5, 7, 8))
	case g.oneIn(3):
		return fmt.Sprint(pick(g, 15, 16, 31, 63, 64, 100, 127))
	}
	bits := min(t.bits, pick(g, 8, 32, 64, 64))
	if t.signed {
		bits--
	}
	n := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	if n.Sub(n, big.NewInt(int64(1+g.IntN(3)))); t.signed && g.oneIn(3) {
		n.Not(n)
	}
	return "(" + n.String() + ")"
}

func (g *generator) nonZero(t intType) string {
	if literal := g.literal(t); literal != "0" {
		return literal
	}
	return "6"
}

// jitter returns an offset to append to an expression, which is most often none.
func (g *generator) jitter() string { return pick(g, "", "", "", "", "", "", "+1", "-1") }

func convert(text string, from, to intType) string {
	if from == to {
		return text
	}
	return to.name + "(" + text + ")"
}

// atom returns a variable or a length, as a t. Like every expression here, it is not a constant.
func (g *generator) atom(t intType) string {
	if g.oneIn(5) {
		s := g.resliceable()
		if s.isSlice() && g.oneIn(5) {
			return convert("cap("+s.text+")", word, t)
		}
		return convert(s.length(), word, t)
	}
	v, ok := find(g, g.ints, func(v variable) bool { return v.typ == t })
	if !ok || g.oneIn(4) {
		v = recent(g, g.ints)
	}
	return convert(v.text, v.typ, t)
}

func (g *generator) operand(t intType, depth int) string {
	if g.oneIn(2) {
		return g.literal(t)
	}
	return g.integer(t, depth)
}

// integer returns an expression of type t with operators to the given depth.
func (g *generator) integer(t intType, depth int) string {
	if depth == 0 {
		return g.atom(t)
	}
	x := func() string { return g.integer(t, g.IntN(depth)) }
	switch g.IntN(20) {
	case 0, 1, 2, 3, 4, 5:
		return fmt.Sprintf("(%s %s %s)", x(), pick(g, "+", "-"), g.operand(t, depth-1))
	case 6:
		return fmt.Sprintf("(%s - %s)", g.literal(t), x())
	case 7, 8:
		return fmt.Sprintf("(%s * %s)", x(), g.operand(t, depth-1))
	case 9, 10, 11:
		return fmt.Sprintf("(%s %s %s)", x(), pick(g, "/", "%"), g.divisor(t))
	case 12, 13:
		return fmt.Sprintf("(%s %s %s)", x(), pick(g, "&", "&", "|", "^", "&^"), g.operand(t, depth-1))
	case 14, 15:
		return fmt.Sprintf("(%s %s %s)", x(), pick(g, "<<", ">>"), g.shiftCount())
	case 16:
		return fmt.Sprintf("%s(%s, %s)", pick(g, "min", "max"), x(), g.operand(t, depth-1))
	case 17:
		return fmt.Sprintf("(%s%s)", pick(g, "-", "^"), x())
	case 18:
		if g.oneIn(2) {
			return fmt.Sprintf("(%s(1) << %s)", t.name, g.integer(g.intType(), 0))
		}
		s := recent(g, g.sequences)
		return convert(s.text+"["+pick(g, "0", "1", g.atom(word))+"]", s.elem, t)
	}
	from := g.intType()
	return convert(g.integer(from, depth), from, t)
}

func (g *generator) divisor(t intType) string {
	if g.oneIn(4) {
		return g.integer(t, g.IntN(2))
	}
	return g.nonZero(t)
}

func (g *generator) shiftCount() string {
	if g.oneIn(3) {
		return fmt.Sprintf("(%s & %d)", g.atom(g.intType()), pick(g, 3, 7, 63, 127))
	}
	if g.oneIn(5) {
		return g.atom(g.intType())
	}
	return fmt.Sprint(pick(g, 1, 1, 2, 3, 4, 7, 8, 31, 32, 63, 64))
}

// index returns an int that is likely to be small.
func (g *generator) index() string {
	switch g.IntN(8) {
	case 0:
		return g.integer(word, 2)
	case 1, 2:
		return g.integer(word, 1)
	}
	return g.atom(word)
}

type comparison struct{ x, op, y string }

func (c comparison) String() string { return c.x + " " + c.op + " " + c.y }

func (g *generator) relation() string { return pick(g, "<", "<", "<=", ">", ">=", "==", "!=") }

func (g *generator) comparison() string {
	if len(g.tests) > 0 && g.oneIn(3) {
		c := recent(g, g.tests)
		if g.oneIn(2) {
			c.op = g.relation()
		}
		c.x += g.jitter()
		return c.String()
	}
	t := recent(g, g.ints).typ
	c := comparison{g.integer(t, pick(g, 0, 0, 0, 1)), g.relation(), g.operand(t, pick(g, 0, 0, 1))}
	g.tests = append(g.tests, c)
	return c.String()
}

func (g *generator) condition() string {
	switch g.IntN(12) {
	case 0, 1:
		return fmt.Sprintf("(%s %s %s)", g.comparison(), pick(g, "&&", "||"), g.condition())
	case 2:
		return "!(" + g.condition() + ")"
	case 3, 4, 5:
		if len(g.flags) > 0 {
			return pick(g, "", "!") + recent(g, g.flags)
		}
	case 6:
		switch s := recent(g, g.sequences); {
		case s.typ == "string":
			return s.text + pick(g, " == ", " != ") + pick(g, `""`, `"a"`, `"ab"`, g.value("string"))
		case s.isSlice():
			return s.text + pick(g, " == nil", " != nil")
		}
	}
	return g.comparison()
}

// value returns an expression of any type that the generator uses.
func (g *generator) value(typ string) string {
	if t, ok := intTypeNamed(typ); ok {
		return convert(g.operand(t, g.IntN(2)), intType{}, t)
	}
	switch typ {
	case "bool":
		return pick(g, "true", "false", g.condition())
	case "error":
		return pick(g, "nil", "nil", "errBad")
	case "*Box":
		return recent(g, g.boxes)
	case "[4]int":
		return "[4]int{1: " + g.index() + "}"
	}
	if s, ok := find(g, g.sequences, func(s sequence) bool { return s.typ == typ && !s.frozen }); ok && !g.oneIn(5) {
		return s.text + pick(g, "", "", "", "", "[1:]", "[:"+s.length()+"/2]")
	}
	n := g.IntN(6)
	switch typ {
	case "string":
		return `string("` + "ab,aé"[:min(n, 4)] + `")`
	case "[]byte":
		return "[]byte(" + g.value("string") + ")"
	}
	if g.oneIn(2) {
		return fmt.Sprintf("make(%s, %s)", typ, g.smallCount())
	}
	return typ + "{" + strings.Repeat("2, ", n) + "}"
}

// smallCount returns a size that may be negative, but is never large.
func (g *generator) smallCount() string {
	return fmt.Sprintf(pick(g, "%s&7", "%s&7+1", "uint8(%s)", "min(%s, 9)", "%s%%10"), g.index())
}
