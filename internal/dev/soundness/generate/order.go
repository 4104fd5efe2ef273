package generate

import "fmt"

// unordered writes a statement whose checks, loads and calls Go may make in several orders.
func (g *generator) unordered() {
	s, i := g.resliceable(), g.atom(word)
	element := func() string {
		return "int(" + s.text + "[" + pick(g, fmt.Sprint(g.IntN(3)), fmt.Sprint(g.IntN(3)), i+g.jitter()) + "])"
	}
	operand := func() string {
		return fmt.Sprintf(pick(g, "%[1]s", "%[1]s", "%[1]s", "same(%[1]s)", "same(%[1]s)", "len(%[2]s[%[3]s:])", "7/%[3]s", "same(7%%%[3]s)", "1<<%[3]s"), element(), s.text, i)
	}
	switch a, b := operand(), operand(); g.IntN(9) {
	case 0:
		g.line("_ = Box{N: %s, In: Inner{N: %s}}", a, b)
	case 1:
		g.line("_ = %s", fmt.Sprintf(pick(g, "[]int{%s, %s}", "map[int]int{%s: %s}", "[2]int{1: %s, 0: %s}"), a, b))
	case 2:
		g.define(a+", "+b, "int", "int")
	case 3:
		g.define(fmt.Sprintf("%s, %s && %s > 0", a, g.comparison(), b), "int", "bool")
	case 4:
		ints := g.define(g.value("[]int"), "[]int")[0]
		g.line(pick(g, "%[1]s[%[2]s] += %[1]s[%[3]s]", "%[1]s[%[2]s] = %[1]s[%[3]s]", "%[1]s[%[2]s], %[1]s[%[3]s] = %[1]s[%[3]s], %[1]s[%[2]s]"), ints, pick(g, "0", "1", i), pick(g, "1", "2", i))
	case 5:
		text := g.define(g.value("string"), "string")[0]
		g.line("_ = %s[1:][func() int { %[1]s = %[1]s[:0]; return 0 }()]\n_ = %[1]s[0]", text)
	case 6:
		names := g.define("0, [2]int{}", "int", "[2]int")
		g.line("for %[2]s[%[1]s], %[2]s[func() int { %[1]s = 9; return 0 }()] = range []int{1} {\nbreak\n}", names[0], names[1])
	default:
		g.define(a+" + "+b, "int")
	}
}
