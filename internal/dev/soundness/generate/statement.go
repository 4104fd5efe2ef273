package generate

import (
	"fmt"
	"math"
	"strings"
)

// statements writes up to n statements, as the budget allows.
func (g *generator) statements(n int) {
	for ; n > 0 && g.budget > 0; n-- {
		g.budget--
		pick(g,
			g.guarded, g.guarded, g.guarded, g.loop, g.loop, g.loop, g.branch, g.branch, g.leave, g.leave, g.selection,
			g.declaration, g.declaration, g.declaration, g.change, g.change, g.change, g.call, g.call, g.library, g.closure, g.reload, g.reload,
			g.unordered, g.unordered, g.rarity,
		)()
	}
}

// block writes a block after its header. Its variables go out of scope at the end.
func (g *generator) block(header string, contents func()) {
	outer := g.scope
	g.line("%s {", header)
	contents()
	g.line("}")
	g.scope = outer
}

// filler writes a few statements, and then looks at a variable.
func (g *generator) filler() {
	if g.statements(g.IntN(3)); g.oneIn(3) {
		g.change()
	}
	g.observe()
}

// observe mentions a variable, or a difference that only a relation can bound.
func (g *generator) observe() {
	switch v := recent(g, g.ints); g.IntN(4) {
	case 0:
		g.define(g.atom(word)+" - "+g.atom(word), "int")
	case 1:
		g.line("_ = %s", g.resliceable().text)
	default:
		g.line("_ = %s", v.text)
	}
}

func (g *generator) returning() string {
	var values []string
	for _, typ := range g.results {
		values = append(values, g.value(typ))
	}
	return "return " + strings.Join(values, ", ")
}

func (g *generator) jump() string {
	switch {
	case len(g.jumps) > 0 && !g.oneIn(4):
		return recent(g, g.jumps)
	case g.oneIn(8):
		return pick(g, `panic("stop")`, "quit()")
	}
	return g.returning()
}

func (g *generator) leave() { g.line("if %s {\n%s\n}", g.condition(), g.jump()) }

func (g *generator) branch() {
	flag := ""
	if g.oneIn(3) {
		flag = g.define("false", "bool")[0]
	}
	g.line("if %s {", g.condition())
	tested := g.scope
	if g.filler(); flag != "" {
		g.line("%s = true", flag)
	}
	if g.scope = tested; g.oneIn(2) {
		g.line("} else {")
		g.filler()
	}
	g.line("}")
	if g.scope = tested; g.oneIn(2) {
		g.block("if "+g.condition(), g.observe)
	}
}

func (g *generator) selection() {
	tagged := g.oneIn(2)
	header := "switch"
	if tagged {
		header += " " + g.integer(g.intType(), g.IntN(2))
	}
	g.block(header, func() {
		for _, value := range g.Perm(6)[:1+g.IntN(3)] {
			if tagged {
				g.line("case %d:", value)
			} else {
				g.line("case %s:", g.condition())
			}
			outer := g.scope
			if g.filler(); g.oneIn(6) {
				g.line("fallthrough")
			}
			g.scope = outer
		}
		g.line("default:")
		g.observe()
	})
}

// access uses i as an index or a bound of s.
func (g *generator) access(s sequence, i string) {
	switch n := g.IntN(12); {
	case n < 4 && !s.frozen && !s.indexOnly:
		g.line("_ = %s[%s]", s.text, fmt.Sprintf(pick(g, "%s:", ":%s", "%s+1:", "%[1]s:%[1]s+1", "1:%s"), i))
	case n == 4 && s.isSlice() && !s.frozen:
		g.line("_ = %s[%s]", s.text, fmt.Sprintf(pick(g, ":%[1]s:%[1]s+1", "%s:"+s.length()+":cap("+s.text+")"), i))
	case n == 5 && s.isSlice() && !s.frozen:
		g.line("_ = %s(%s[%s:])", fmt.Sprintf(pick(g, "[%d]%s", "(*[%d]%s)"), 1+g.IntN(2), s.elem.name), s.text, i)
	case n < 8 && (s.isSlice() || s.size > 0) && !s.frozen:
		g.line("%s[%s] %s %s", s.text, i, pick(g, "=", "=", "+="), g.operand(s.elem, 0))
	case n == 8:
		g.define(s.text+"["+i+"]", s.elem.name)
	default:
		g.line("_ = %s[%s]", s.text, i)
	}
}

// guarded writes a guard that nearly or just protects an access, and sometimes a change between the two.
func (g *generator) guarded() {
	s, i := recent(g, g.sequences), g.index()
	n, at := s.length()+g.jitter(), i+g.jitter()
	var guard string
	switch g.IntN(12) {
	case 0:
		guard = fmt.Sprintf("uint(%s) < uint(%s)", i, n)
	case 1:
		k := 1 + g.IntN(3)
		guard, at = fmt.Sprintf("%s >= 0 && %[1]s+%d %s %s", i, k, pick(g, "<", "<="), n), fmt.Sprintf("%s+%d", i, g.IntN(k+1))
	case 2:
		j := g.atom(word)
		guard = fmt.Sprintf(pick(g, "%[1]s >= 0 && %[2]s >= 0 && %[1]s+%[2]s < %[3]s", "%[1]s >= 0 && %[2]s >= 0 && %[1]s < %[3]s-%[2]s"), i, j, "("+n+")")
		at = i + "+" + j
	case 3:
		guard = fmt.Sprintf("0 <= %s && %[1]s %s %s && %[3]s <= %s", i, pick(g, "<", "<="), g.atom(word), n)
	case 4:
		s = g.resliceable()
		guard = fmt.Sprintf("%s %s %d", s.length(), pick(g, ">", ">=", "==", "!="), g.IntN(4))
		at = fmt.Sprintf(pick(g, "%[2]s-1", "%[2]s/2", "%[1]s%%%[2]s", "int(uint(%[1]s)%%uint(%[2]s))", "%[1]s&(%[2]s-1)", "%[1]s&1", "min(max(%[1]s, 0), %[2]s-1)"), i, s.length())
	case 5:
		v, limit := recent(g, g.ints), s.length()
		if s.size > math.MaxInt8 {
			limit += "/2-1" // The length of an array is a constant, which must fit.
		}
		guard, at = fmt.Sprintf("%s >= 0 && %[1]s < %s(%s)", v.text, v.typ.name, limit), "("+v.text+g.jitter()+")"
	case 6:
		k := 2 + g.IntN(3)
		guard, at = fmt.Sprintf("%s >= 0 && %[1]s < (%s)/%d", i, n, k), fmt.Sprintf("%s*%d+%d", i, k, g.IntN(k+1))
	default:
		guard = fmt.Sprintf("%s >= 0 && %[1]s < %s", i, n)
		g.tests = append(g.tests, comparison{i, "<", n})
	}
	if g.oneIn(5) {
		guard = g.define(guard, "bool")[0]
	}
	use := func() {
		if g.oneIn(3) {
			g.interfere()
		} else if g.oneIn(4) {
			g.statements(1)
		}
		g.access(s, at)
	}
	if g.oneIn(4) {
		g.line("if !(%s) {\n%s\n}", guard, g.jump())
		use()
	} else {
		g.block("if "+guard, use)
	}
}

// interfere writes something that may change a variable behind its name.
func (g *generator) interfere() {
	pick(g, g.change, g.change, g.indirectChange, g.indirectChange, g.call)()
}

// reload gives a variable a known value, and looks at it again after something may have changed it.
func (g *generator) reload() {
	inMemory := func(v variable) bool { return v.typ == word && strings.ContainsAny(v.text, "*._[") }
	v, aliased := find(g, g.ints, inMemory)
	if !aliased {
		v = recent(g, g.ints)
	}
	g.line("%s = %s", v.text, g.literal(v.typ))
	if other, ok := find(g, g.ints, func(w variable) bool { return inMemory(w) && w != v }); ok && g.oneIn(2) {
		g.line("%s = %s", other.text, g.literal(word))
	} else {
		g.interfere()
	}
	g.line("_ = %s", v.text)
}

func (g *generator) declaration() {
	switch n := g.IntN(16); {
	case n == 0:
		g.define(g.condition(), "bool")
	case n == 1:
		typ := pick(g, "[]int", "[]byte", "string")
		g.define(g.value(typ), typ)
	case n == 2:
		typ := fmt.Sprintf("[%d]int", pick(g, 2, 4, 8, 16, 256))
		g.define(typ+"{1: "+g.index()+"}", typ)
	case n == 3:
		size := g.smallCount()
		g.define(fmt.Sprintf("make([]int, %s, %s)", pick(g, "0", size, g.smallCount()), size), "[]int")
	case n == 4:
		text := g.value("string")
		g.define(pick(g, "len([]rune("+text+"))", "len(string(rune("+g.index()+")))", "copy("+g.value("[]byte")+", "+text+")"), "int")
	case n < 7:
		g.unset()
	case n < 10 && g.memory:
		g.alias()
	default:
		t := g.intType()
		g.define(g.integer(t, 1+g.IntN(2)), t.name)
	}
}

// unset declares a variable without a value, may set it or one that shadows it, and uses it where zero is suspect.
func (g *generator) unset() {
	name := g.name("v")
	if g.oneIn(4) {
		g.line("var %s Inner", name)
		if g.oneIn(2) {
			g.line("%s.%s", name, pick(g, "Set(3)", "Bump()"))
		}
		name += ".N"
	} else {
		g.line("var %s int", name)
	}
	value := g.index()
	g.declare(name, "int")
	switch n := g.IntN(4); {
	case n == 0 && !strings.Contains(name, "."):
		g.line("if %s {\n%s := %s\n_ = %[2]s\n}", g.condition(), name, value)
	case n == 1:
		g.statements(1)
	case n == 2:
		g.interfere()
	}
	g.define(value+" * "+name, "int")
}

// alias declares another way to reach existing memory, or new memory that points to it.
func (g *generator) alias() {
	switch n := g.IntN(6); {
	case n == 0:
		g.define(fmt.Sprintf("%s[1:]", pick(g, g.value("[]int"), "(&[3]int{})")), "[]int")
		g.ints = append(g.ints, variable{g.sequences[len(g.sequences)-1].text + "[0]", word})
	case n < 3 || len(g.boxes) == 0:
		g.define("&"+g.wordVariable(), "*int")
	case n == 3:
		g.define(pick(g, g.value("*Box"), g.value("*Box")+".Next"), "*Box")
	case n == 4:
		g.define("*"+g.value("*Box"), "Box")
	default:
		g.define(fmt.Sprintf("&Box{N: %s, S: %s, Next: %s}", g.index(), g.value("[]int"), g.value("*Box")), "*Box")
	}
}

func (g *generator) change() {
	v := recent(g, g.ints)
	switch g.IntN(12) {
	case 0, 1:
		g.line("%s%s", v.text, pick(g, "++", "--"))
	case 2, 3:
		g.line("%s %s= %s", v.text, pick(g, "+", "+", "-", "*", "&", "|", "^", "&^"), g.operand(v.typ, 0))
	case 4:
		if g.oneIn(2) {
			g.line("%s %s= %s", v.text, pick(g, "/", "%"), g.divisor(v.typ))
		} else {
			g.line("%s %s= %s", v.text, pick(g, "<<", ">>"), g.shiftCount())
		}
	case 5:
		w := recent(g, g.ints)
		g.line("%s, %s = %s%s, %s", v.text, w.text, convert(w.text, w.typ, v.typ), g.jitter(), convert(v.text, v.typ, w.typ))
	case 6, 7, 8:
		g.resize(g.resliceable())
	case 9:
		if flag, ok := find(g, g.flags, func(flag string) bool { return flag[0] != '(' }); ok {
			g.line("%s = %s", flag, g.value("bool"))
			return
		}
		fallthrough
	default:
		g.line("%s = %s", v.text, g.operand(v.typ, g.IntN(3)))
	}
}

func (g *generator) resize(s sequence) {
	switch n := g.IntN(6); {
	case n < 3 || s.typ == "T":
		bounds := pick(g, "1:", ":"+s.length()+"-1", ":"+s.length()+"/2", ":0", g.index()+":", ":"+g.index())
		// Growing to the capacity before each append would fill the memory.
		g.line("%s = %[1]s[%s]", s.text, strings.ReplaceAll(bounds, "cap(", "len("))
	case n == 3:
		g.line("%s = %s", s.text, g.value(s.typ))
	case n == 4 && s.isSlice():
		g.line("%s = append(%[1]s, %s)", s.text, g.operand(s.elem, 0))
	default:
		longer := s.text + " + " + g.value(s.typ)
		if s.isSlice() {
			longer = "append(" + s.text + ", " + g.value(s.typ) + "...)"
		}
		// Doubling in a loop would fill the memory.
		g.line("if %s < 20 {\n%s = %s\n}", s.length(), s.text, longer)
	}
}

// indirectChange writes memory in a way that names no integer variable.
func (g *generator) indirectChange() {
	ints := g.value("[]int")
	choices := []string{
		"clear(" + ints + ")", "copy(" + ints + ", []int{9, -1})", "_ = append(" + ints + "[:0], -3, 77)",
		"slices.Reverse(" + ints + ")", "func() { " + g.wordVariable() + " -= 2 }()",
	}
	if len(g.pointers) > 0 {
		p := recent(g, g.pointers)
		choices = append(choices, "*"+p+" = "+g.index(), "*"+p+" += 5", p+" = &"+g.wordVariable())
	}
	if len(g.boxes) > 0 {
		b, other := g.value("*Box"), g.value("*Box")
		choices = append(choices,
			"*"+b+" = *"+other+".Next", b+".In = Inner{N: -1}", b+".A = [4]int{9, -9}", b+".Next = "+other, "(*Twin)("+b+").N = 11", "(*Twin)("+b+").S = nil",
			b+".Resize("+g.index()+")", "Resizer("+b+").Resize(-2)", "(*Box).Resize("+b+", 12)", "*(*[2]int)("+b+".A[:]) = [2]int{-5, 50}", b+".Next.S = nil")
	}
	g.line("%s", pick(g, choices...))
}
