package generate

import (
	"bytes"
	"fmt"
	"strings"
)

func (g *generator) loop() {
	pick(g, g.countUp, g.countUp, g.countDown, g.countFreely, g.rangeLoop, g.rangeLoop, g.consume, g.converge, g.tangle, g.while, g.countToCopy)()
}

// loopBlock writes a loop. First come the statements that use its variables, unless others get in before.
func (g *generator) loopBlock(header string, first, last func()) {
	label, out := g.name("L"), g.out
	g.out = new(bytes.Buffer)
	g.block(header, func() {
		g.jumps = append(g.jumps, "break "+label, "continue "+label)
		if g.oneIn(3) {
			g.statements(1)
		}
		first()
		if g.oneIn(10) {
			g.halt()
		}
		g.filler()
		last()
	})
	loop := g.out.String()
	// Go rejects a label that nothing uses.
	if g.out = out; strings.Contains(loop, label+"\n") {
		g.line("%s:", label)
	}
	g.out.WriteString(loop)
	g.observe()
}

func nothing() {}

// counted writes a loop with a new variable, which often outlives it.
func (g *generator) counted(t intType, start, test, step string, use func(i string)) {
	i := g.name("i")
	init := fmt.Sprintf("%s := %s(%s)", i, t.name, start)
	if g.oneIn(2) {
		g.line("%s", init)
		g.ints, init = append(g.ints, variable{i, t}), ""
	}
	header := fmt.Sprintf("for %s; %s %s; %[2]s%[4]s", init, i, test, step)
	g.loopBlock(header, func() {
		g.ints = append(g.ints, variable{i, t})
		use(i)
	}, nothing)
}

func (g *generator) countUp() {
	s, stride := recent(g, g.sequences), pick(g, 1, 1, 1, 2, 3, 4)
	test := pick(g, "< ", "< ", "< ", "<= ", "!= ", fmt.Sprintf("+%d <= ", stride)) + s.length() + g.jitter()
	g.counted(word, pick(g, "0", "0", "0", "1", g.index()), test, fmt.Sprint(" += ", stride), func(i string) {
		g.access(s, i+pick(g, g.jitter(), fmt.Sprint("+", stride-1)))
	})
}

func (g *generator) countDown() {
	s, t := g.resliceable(), pick(g, word, word, g.intType())
	g.counted(t, s.length()+pick(g, "-1", "-1", ""), pick(g, ">= 0", "> 0", "!= 0"), pick(g, "--", "--", " -= 2"), func(i string) {
		g.access(s, "("+i+g.jitter()+")")
	})
}

func (g *generator) countFreely() {
	t := pick(g, intTypes...)
	step := pick(g, "++", "++", "--", " += "+g.operand(t, 0), " -= "+g.literal(t), " *= 2", " <<= 1", " >>= 1", " /= 3")
	g.counted(t, g.operand(t, 0), g.relation()+" "+g.operand(t, 0), step, func(i string) { g.line("_ = %s", i) })
}

func (g *generator) rangeLoop() {
	s, i, t := recent(g, g.sequences), g.name("i"), word
	over := s.text
	switch n := g.IntN(6); {
	case n == 0 || s.typ == "T":
		over = s.length() + g.jitter()
	case n == 1:
		t = g.intType()
		over = g.integer(t, g.IntN(2))
	case n == 2:
		over = pick(g, "upTo("+s.length()+")", "slices.Backward("+g.value("[]int")+")")
	}
	g.loopBlock(fmt.Sprintf("for %s := range %s", i, over), func() {
		if g.ints = append(g.ints, variable{i, t}); g.oneIn(4) {
			g.interfere()
		}
		g.access(s, "("+i+g.jitter()+")")
	}, nothing)
}

// consume writes a loop that takes a few elements at a time.
func (g *generator) consume() {
	s, k := g.resliceable(), 1+g.IntN(3)
	g.loopBlock(fmt.Sprintf("for %s %s %d", s.length(), pick(g, ">=", ">=", ">", "!="), k),
		func() { g.line("_ = %s[%d]", s.text, g.IntN(k+1)) },
		func() { g.line("%s = %[1]s[%d%s:]", s.text, k, g.jitter()) })
}

// converge writes a loop in which two indices meet.
func (g *generator) converge() {
	s := recent(g, g.sequences)
	ends := g.define("0, "+s.length()+pick(g, "", "-1"), "int", "int")
	lo, hi := ends[0], ends[1]
	header := fmt.Sprintf("for %s %s %s", lo, pick(g, "<", "<="), hi)
	if g.oneIn(2) {
		g.loopBlock(header, func() { g.access(s, pick(g, lo, hi)) }, func() { g.line("%s, %s = %[1]s+1, %[2]s-1", lo, hi) })
		return
	}
	var mid string
	g.loopBlock(header, func() {
		mid = g.define(fmt.Sprintf(pick(g, "(%s+%s)/2", "int(uint(%s+%s)>>1)", "%[1]s+(%[2]s-%[1]s)/2", "(%s+%s+1)>>1"), lo, hi), "int")[0]
		g.access(s, mid)
	}, func() {
		g.line("if %s {\n%s = %s+1\n} else {\n%s = %[3]s%[5]s\n}", g.condition(), lo, mid, hi, g.jitter())
	})
}

func (g *generator) while() { g.loopBlock("for "+g.condition(), g.change, g.change) }

// tangle writes a loop with two entries.
func (g *generator) tangle() {
	a, b := g.name("L"), g.name("L")
	g.block("", func() {
		g.line("if %s {\ngoto %s\n}", g.condition(), b)
		g.jumps = append(g.jumps, "goto "+a, "goto "+b)
		g.block(a+":", g.filler)
		g.block(b+":", func() {
			g.change()
			g.filler()
		})
		g.line("if %s {\ngoto %s\n}", g.condition(), a)
	})
	g.observe()
}

// countToCopy writes a loop whose limit is a copy of something that has changed since.
func (g *generator) countToCopy() {
	s, v := g.resliceable(), g.wordVariable()
	limit := g.define(pick(g, s.length(), v), "int")[0]
	g.resize(s)
	g.line("%s = %s", v, g.literal(word))
	g.counted(word, "0", "< "+limit, "++", func(i string) { g.line("_ = %s", i) })
}
