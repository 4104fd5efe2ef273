package generate

// rarity writes one of the constructs that real code seldom has.
func (g *generator) rarity() {
	pick(g, g.unsetFloat, g.unsetFloat, g.channel, g.match)()
}

// unsetFloat uses a first zero in floating-point arithmetic, which neither panics nor stays at zero.
func (g *generator) unsetFloat() {
	name, other := g.name("v"), g.atom(word)
	if g.oneIn(3) {
		g.line("var %s int\n_ = 1 / float64(%[1]s)", name)
		return
	}
	g.line("var %s float64", name)
	g.line(pick(g, "%s /= float64(%s)", "%[1]s = %[1]s / float64(%[2]s)", "_, _ = %s, %s"), name, other)
	g.line("_ = %s * 2", name)
}

// channel makes a small channel, or one whose elements alone would just fit in memory.
func (g *generator) channel() {
	size := g.smallCount()
	if g.oneIn(2) {
		size = g.define(map[int]string{32: "1<<30 - 1", 64: "1 << 46"}[word.bits], "int")[0]
		g.ints = g.ints[:len(g.ints)-1]
	}
	g.line("_ = make(chan int32, %s)", size)
}

func (g *generator) shiftBy(count variable) { g.define(g.atom(word)+" << "+count.text, "int") }

// pattern declares a regular expression, and may give it a second name through which it can be replaced.
func (g *generator) pattern() {
	name := g.global("pattern")
	g.line("var %s = regexp.MustCompile(`(a*)(b*)`)", name)
	if g.patterns = []string{name}; g.oneIn(2) {
		g.patterns = append(g.patterns, g.global("Pattern"))
		g.line("var %s = %s", g.patterns[1], name)
	}
}

func (g *generator) match() {
	if len(g.patterns) == 0 {
		g.line("_ = new(regexp.Regexp).SubexpNames()[0]")
		return
	}
	if len(g.patterns) > 1 {
		g.line("%s.UnmarshalText([]byte(`a*`))", g.patterns[1])
	}
	g.line("if m := %s.FindStringSubmatch(%s); m != nil {\n_ = m[%d]\n}", g.patterns[0], g.value("string"), 1+g.IntN(3))
}
