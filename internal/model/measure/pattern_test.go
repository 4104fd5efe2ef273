package measure

import (
	"regexp"
	"slices"
	"testing"
)

func TestPatternAgainstRegexp(t *testing.T) {
	g, matched := newGenerator(), 0
	for range trials {
		source := g.pattern(4)
		re, p := regexp.MustCompile(source), ParsePattern(source)
		if p.Groups() != int64(re.NumSubexp()) {
			t.Fatalf("%#q has %d groups, not %d", source, re.NumSubexp(), p.Groups())
		}
		if g.IntN(4) == 0 {
			re.Longest()
		}
		for range 12 {
			text := g.text()
			matches := re.FindAllString(text, -1)
			if matches == nil {
				if p.AlwaysMatches() {
					t.Fatalf("%#q does not match %q", source, text)
				}
				continue
			}
			matched++
			checkMatches(t, p, text, matches)
		}
	}
	if matched < trials {
		t.Errorf("only %d texts matched", matched)
	}
}

func checkMatches(t *testing.T, p *Pattern, text string, matches []string) {
	// A measure that compiles a pattern is slow, so it is taken only when something is claimed of it.
	atLeast := func(m Measure, text string, least int64) {
		if least > 0 && m.Of(text) < least {
			t.Fatalf("%#q gives %s at least %d, but it is %d for %q", p.Source, m.Name("s"), least, m.Of(text), text)
		}
	}
	matches = slices.Compact(matches)
	for _, match := range matches {
		if int64(len(match)) < p.Shortest() {
			t.Fatalf("%#q matches %q, which has fewer than %d bytes", p.Source, match, p.Shortest())
		}
	}
	for _, m := range append(slices.Clip(measures), p.Measure()) {
		atLeast(m, text, p.InMatched(m))
		for _, match := range matches {
			atLeast(m, match, p.InMatch(m))
		}
	}
}

func TestPatternIsPrecise(t *testing.T) {
	type facts struct {
		shortest, commas, filled, matchesItself int64
		always                                  bool
	}
	for source, want := range map[string]facts{
		``:                {0, 0, 0, 1, true},
		`^\s*`:            {0, 0, 0, 1, true},
		`a|(b?)$`:         {0, 0, 0, 1, true},
		`^\s*$`:           {0, 0, 0, 1, false},
		`(\w+),(\w+),x?`:  {4, 2, 1, 1, false},
		`(?:\d,){3,}|,a,`: {3, 2, 1, 1, false},
		`\b +`:            {1, 0, 0, 0, false},
	} {
		p := ParsePattern(source)
		got := facts{p.Shortest(), p.InMatched(Measure{Count, ","}), p.InMatched(Measure{Kind: Filled}), p.InMatch(p.Measure()), p.AlwaysMatches()}
		if got != want {
			t.Errorf("%#q gives %+v, want %+v", source, got, want)
		}
	}
}

func TestParsePatternAcceptsWhatCompiles(t *testing.T) {
	g := newGenerator()
	for range trials {
		source := g.join(4, "a", "(", ")", "[", "]", "*", "|", `\`, "{2}", "{1001}", "(?i)", `\pL`, "\xff")
		if _, err := regexp.Compile(source); (err == nil) != (ParsePattern(source) != nil) {
			t.Fatalf("%q parses as %v, and compiles with the error %v", source, ParsePattern(source), err)
		}
	}
}
