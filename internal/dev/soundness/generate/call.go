package generate

import (
	"fmt"
	"slices"
	"strings"
)

// call calls a helper or a closure, and often relies on its results.
func (g *generator) call() {
	f, ok := find(g, g.functions, func(f *function) bool { return len(g.boxes) > 0 || !slices.Contains(f.params, "*Box") })
	if !ok {
		g.declaration()
		return
	}
	var args []string
	for _, typ := range f.params {
		if typ == "T" {
			typ = pick(g, f.instances...)
		}
		args = append(args, g.value(typ))
	}
	callee := f.name
	if f.method {
		callee, args = args[0]+"."+f.name, args[1:]
	}
	text := callee + "(" + strings.Join(args, ", ") + ")"
	switch {
	case g.oneIn(12):
		g.line("defer %s", text)
	case slices.Equal(f.results, []string{"int"}) && g.oneIn(3):
		// The compiler reads and checks the other operands after the call, though they stand before it.
		s, i := recent(g, g.sequences), g.wordVariable()
		g.block(fmt.Sprintf("if %s >= 0 && %[1]s < %s", i, s.length()), func() {
			g.define(fmt.Sprintf("%s, %s[%s], %s", g.atom(word), s.text, i, text), "int", s.elem.name, "int")
		})
	case len(f.results) == 0:
		g.line("%s", text)
	default:
		g.define(text, f.results...)
		g.block("if "+g.condition(), g.observe)
	}
}

func (g *generator) closure() {
	if g.oneIn(3) {
		g.deferred()
		return
	}
	f := &function{name: g.name("f"), params: []string{"int"}, results: pick(g, nil, []string{"int"}, []string{"bool"})}
	outer, param := g.scope, g.name("p")
	g.declare(param, "int")
	g.budget += g.IntN(2)
	g.body(fmt.Sprintf("%s := func(%s int)", f.name, param), f.results, 2, "\n_ = "+f.name)
	g.scope = outer
	if g.functions = append(g.functions, f); g.oneIn(2) {
		g.change()
	}
	g.call()
}

// deferred writes a deferred call, which the body of a range over a function may register for the function around it.
func (g *generator) deferred() {
	outer := g.scope
	g.results, g.jumps = nil, nil
	write := func() {
		g.line("defer func() {")
		g.block(pick(g, "if recover() != nil", "if recover(); true", "", ""), func() {
			if g.oneIn(6) {
				g.line(pick(g, "%s", "for range once {\n%s\n}"), "defer recover()")
			}
			// The variable that was declared last is often a result.
			if v := g.ints[len(g.ints)-1]; g.oneIn(2) {
				g.line("%s = %s", v.text, g.literal(v.typ))
			} else {
				g.change()
			}
			g.filler()
		})
		g.line("}()")
	}
	if g.oneIn(3) {
		g.block("for range "+pick(g, "once", "upTo(2)"), write)
	} else {
		write()
	}
	g.scope = outer
}

// halt may end the run with no range panic.
func (g *generator) halt() {
	g.line(pick(g, "quitIf(%s)", "if %s {\nquit()\n}", "if %s {\npanic(\"stop\")\n}", "func(stop func(bool)) { stop(%s) }(quitIf)"), g.condition())
}
