package measure

import (
	"math/rand/v2"
	"strings"
)

// A generator makes short texts from few pieces, so that they often overlap and match.
type generator struct{ *rand.Rand }

func newGenerator() generator { return generator{rand.New(rand.NewPCG(1, 2))} }

func oneOf[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) join(most int, pieces ...string) string {
	var b strings.Builder
	for range g.IntN(most + 1) {
		b.WriteString(oneOf(g, pieces...))
	}
	return b.String()
}

// text has letters whose other case is of another length, wide spaces, and the parts of those as invalid bytes.
func (g generator) text() string {
	return g.join(5, "a", "a", "b", "A", ",", ",", " ", "\n", "k", "\u212a", "é", "\u00a0", "\xc2", "\xa0", "\u2003", "\xe2\x80", "\x83", "\ufffd")
}

// fragment is mostly white space, or a part of a wide space that its neighbours may complete.
func (g generator) fragment() string { return g.join(1, " ", "\xc2", "\xa0") }

// measures has separators that overlap themselves, that have a case, and that are not whole runes.
var measures = []Measure{
	{Kind: Filled},
	{Count, ","}, {Count, ",,"}, {Count, ", "}, {Count, " "}, {Count, "a"}, {Count, "A"}, {Count, "aa"}, {Count, "ab"}, {Count, "k"},
	{Count, "é"}, {Count, "\u00a0"}, {Count, "\xa0"}, {Count, "\ufffd"},
	{Matches, `^a`}, {Matches, `a,`}, {Matches, `^[^,]*$`},
}

func (g generator) pattern(depth int) string {
	if depth == 0 {
		return oneOf(g,
			``, `a`, `a`, `b`, `ab`, `aa`, `,`, `,`, ` `, `k`, `é`, `\x{a0}`, `\x{212a}`, `\x{fffd}`, `a\x{fffd}`, `\x{d800}`,
			`.`, `(?s:.)`, `[ab]`, `[aA]`, `[^a]`, `\s`, `[^\x00-\x{10ffff}]`, `^`, `$`, `(?m:^)`, `(?m:$)`, `\b`, `\B`,
		)
	}
	sub := func() string { return g.pattern(g.IntN(depth)) }
	switch g.IntN(5) {
	case 0:
		return "(?:" + sub() + "|" + sub() + ")"
	case 1:
		return "(?:" + sub() + ")" + oneOf(g, "*", "+", "?", "*?", "+?", "{0}", "{2}", "{0,2}", "{1,2}", "{2,}")
	case 2:
		return oneOf(g, "(", "(", "(?i:") + sub() + ")"
	}
	return sub() + sub()
}
