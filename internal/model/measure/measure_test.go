package measure

import (
	"strings"
	"testing"
	"unicode"
)

const trials = 3000

func TestOfAndName(t *testing.T) {
	for _, test := range []struct {
		m    Measure
		text string
		want int64
		name string
	}{
		{Measure{Count, ","}, "a,b,", 2, `count(s, ",")`},
		{Measure{Count, "aa"}, "aaa", 1, `count(s, "aa")`},
		{Measure{Kind: Filled}, " \n\u00a0", 0, "nonblank(s)"},
		{Measure{Kind: Filled}, " \xa0", 1, "nonblank(s)"},
		{Measure{Matches, "a+"}, "baab", 1, `matches(s, "a+")`},
		{Measure{Matches, "^a"}, "ba", 0, `matches(s, "^a")`},
	} {
		if got, name := test.m.Of(test.text), test.m.Name("s"); got != test.want || name != test.name {
			t.Errorf("%s is %d for %q, want %s and %d", name, got, test.text, test.name, test.want)
		}
	}
}

func TestConcatenation(t *testing.T) {
	g := newGenerator()
	for range trials {
		a, b := g.text(), g.text()
		for _, m := range measures {
			sum, joined := m.Of(a)+m.Of(b), m.Of(a+b)
			if m.Kind == Count && joined < sum || m.Adds() && joined != sum || m.IsFlag() && joined > 1 {
				t.Fatalf("%s is %d for %q + %q, whose own add up to %d", m.Name("s"), joined, a, b, sum)
			}
		}
	}
}

func TestAround(t *testing.T) {
	g := newGenerator()
	for range trials {
		part := oneOf(g, g.text, g.fragment)
		first, second := part(), part()
		text := part() + first + part() + second + part()
		for _, m := range measures {
			if least := m.Around(first, second); m.Of(text) < least {
				t.Fatalf("%s is %d for %q, but at least %d around %q and %q", m.Name("s"), m.Of(text), text, least, first, second)
			}
		}
	}
}

func TestSurvival(t *testing.T) {
	g := newGenerator()
	for range trials {
		text, cut := g.text()+g.text(), g.text()
		inCut := func(r rune) bool { return strings.ContainsRune(cut, r) }
		for _, m := range measures {
			var same []string
			if m.SurvivesCase() {
				same = append(same, strings.ToLower(text), strings.ToUpper(text))
			}
			if m.SurvivesTrimming(unicode.IsSpace) {
				same = append(same, strings.TrimSpace(text))
			}
			if m.SurvivesTrimming(inCut) {
				same = append(same, strings.Trim(text, cut), strings.TrimPrefix(text, cut), strings.TrimSuffix(text, cut))
			}
			for _, changed := range same {
				if m.Of(changed) != m.Of(text) {
					t.Fatalf("%s is %d for %q, but %d for %q", m.Name("s"), m.Of(text), text, m.Of(changed), changed)
				}
			}
		}
	}
}

// The properties above would also hold of measures that never claim anything.
func TestCommonCasesAreKnown(t *testing.T) {
	comma, filled := Measure{Count, ","}, Measure{Kind: Filled}
	for claim, holds := range map[string]bool{
		"commas add up":            comma.Adds(),
		"pieces have their commas": comma.Around("a,b", ",") == 2,
		"a letter fills a text":    filled.Around(" ", "a") == 1,
		"commas survive TrimSpace": comma.SurvivesTrimming(unicode.IsSpace),
		"commas have no case":      comma.SurvivesCase(),
		"blanks have no case":      filled.SurvivesCase(),
	} {
		if !holds {
			t.Errorf("it is not known that %s", claim)
		}
	}
}
