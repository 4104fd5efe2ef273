package measure

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"unicode/utf8"
)

// A Pattern is a regular expression that is known before the program runs.
type Pattern struct {
	Source string
	tree   *syntax.Regexp
}

// ParsePattern returns nil unless source compiles.
func ParsePattern(source string) *Pattern {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil
	}
	return &Pattern{source, tree}
}

// Measure returns the one that tells whether p matches a text.
func (p *Pattern) Measure() Measure { return Measure{Matches, p.Source} }

// Groups returns the number of groups.
func (p *Pattern) Groups() int64 { return int64(p.tree.MaxCap()) }

func (p *Pattern) matches(text string) bool { return regexp.MustCompile(p.Source).MatchString(text) }

// AlwaysMatches reports whether p is sure to match every text, because it matches the empty one at its start or end.
func (p *Pattern) AlwaysMatches() bool {
	return matchesEmpty(p.tree, syntax.OpBeginText, syntax.OpBeginLine) || matchesEmpty(p.tree, syntax.OpEndText, syntax.OpEndLine)
}

func matchesEmpty(re *syntax.Regexp, anchors ...syntax.Op) bool {
	empty := func(sub *syntax.Regexp) bool { return matchesEmpty(sub, anchors...) }
	switch re.Op {
	case syntax.OpEmptyMatch, syntax.OpStar, syntax.OpQuest:
		return true
	case syntax.OpRepeat:
		return re.Min == 0 || empty(re.Sub[0])
	case syntax.OpAlternate:
		return slices.ContainsFunc(re.Sub, empty)
	case syntax.OpCapture, syntax.OpPlus, syntax.OpConcat:
		return !slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return !empty(sub) })
	}
	return slices.Contains(anchors, re.Op)
}

// Shortest returns a number of bytes that every match has.
func (p *Pattern) Shortest() int64 {
	return least(p.tree, func(re *syntax.Regexp) int64 {
		switch re.Op {
		case syntax.OpLiteral:
			return int64(len(re.Rune))
		case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
			return 1
		}
		return 0
	})
}

// InMatch returns the least measure of a match of p, taken as a text of its own.
func (p *Pattern) InMatch(m Measure) int64 {
	if m == p.Measure() && !looksAround(p.tree) {
		return 1
	}
	return p.InMatched(m)
}

// InMatched returns the least measure of a text in which p finds a match.
func (p *Pattern) InMatched(m Measure) int64 {
	n := least(p.tree, func(re *syntax.Regexp) int64 {
		// The replacement character matches any invalid byte too.
		if re.Op != syntax.OpLiteral || re.Flags&syntax.FoldCase != 0 || slices.Contains(re.Rune, utf8.RuneError) {
			return 0
		}
		return m.Around(string(re.Rune))
	})
	if m.IsFlag() {
		return min(n, 1)
	}
	return n
}

// least returns the smallest sum of what the leaves of re contribute to one match.
func least(re *syntax.Regexp, ofLeaf func(*syntax.Regexp) int64) (n int64) {
	switch re.Op {
	case syntax.OpStar, syntax.OpQuest:
	case syntax.OpRepeat:
		return int64(re.Min) * least(re.Sub[0], ofLeaf)
	case syntax.OpAlternate:
		for i, sub := range re.Sub {
			if own := least(sub, ofLeaf); i == 0 || own < n {
				n = own
			}
		}
	case syntax.OpCapture, syntax.OpPlus, syntax.OpConcat:
		for _, sub := range re.Sub {
			n += least(sub, ofLeaf)
		}
	default:
		return ofLeaf(re)
	}
	return n
}

// looksAround reports whether a match of re may depend on the text next to it. The ends of a text are ends of a part of it too.
func looksAround(re *syntax.Regexp) bool {
	return re.Op == syntax.OpWordBoundary || re.Op == syntax.OpNoWordBoundary || slices.ContainsFunc(re.Sub, looksAround)
}
