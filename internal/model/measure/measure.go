// Package measure turns facts about a text into numbers, so that they can be
// tested, related and passed between functions like any other integer.
package measure

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Measure gives each text a number that is never negative. The zero value is none.
type Measure struct {
	Kind Kind
	// Text is the separator or the pattern.
	Text string
}

// A Kind says what is measured.
type Kind uint8

// The kinds.
const (
	Count   Kind = iota + 1 // how often a separator occurs, without overlap
	Filled                  // 0 if the text is all white space, and otherwise 1
	Matches                 // 1 if a regular expression matches it, and otherwise 0
)

// IsFlag reports whether m is always 0 or 1.
func (m Measure) IsFlag() bool { return m.Kind != Count }

// Of returns the measure of a text.
func (m Measure) Of(text string) int64 {
	switch {
	case m.Kind == Count:
		return int64(strings.Count(text, m.Text))
	case m.Kind == Filled && strings.TrimSpace(text) != "", m.Kind == Matches && ParsePattern(m.Text).matches(text):
		return 1
	}
	return 0
}

// Around returns the least measure of a text that contains the given pieces, with no overlap.
func (m Measure) Around(pieces ...string) (least int64) {
	for _, piece := range pieces {
		switch {
		case m.Kind == Count:
			least += m.Of(piece)
		case m.Kind == Filled && strings.ContainsFunc(piece, isWholeAndVisible):
			return 1
		}
	}
	return least
}

// isWholeAndVisible leaves out the bytes that their neighbours could complete to a space.
func isWholeAndVisible(r rune) bool { return r != utf8.RuneError && !unicode.IsSpace(r) }

// Adds reports whether the measure of two texts joined is the sum of theirs.
func (m Measure) Adds() bool { return m.Kind == Count && len(m.Text) == 1 }

// SurvivesTrimming reports whether m stays the same when runes that satisfy a test are cut from the ends of a text.
func (m Measure) SurvivesTrimming(cuts func(rune) bool) bool {
	return m.Kind == Count && isASCII(m.Text) && !strings.ContainsFunc(m.Text, cuts)
}

// SurvivesCase reports whether m stays the same when a text is put in upper or lower case.
func (m Measure) SurvivesCase() bool { return m.Kind == Filled || m.SurvivesTrimming(unicode.IsLetter) }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// Name says, for the user, what m is of the text with the given name.
func (m Measure) Name(text string) string {
	switch m.Kind {
	case Count:
		return fmt.Sprintf("count(%s, %q)", text, m.Text)
	case Filled:
		return "nonblank(" + text + ")"
	}
	return fmt.Sprintf("matches(%s, %q)", text, m.Text)
}
