package suppress

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	prefix = "//rangevet:"
	usage  = prefix + "ignore NAME[,NAME] reason"
)

// analyzerNames repeats the names of analyzer.All, which imports this package.
var analyzerNames = []string{"bounds", "deadbranch", "divzero", "overflow", "uninit"}

// Format returns the comment that suppresses analyzers.
func Format(analyzers []string, reason string) string {
	return prefix + "ignore " + strings.Join(analyzers, ",") + " " + reason
}

// parseComment returns the analyzers that a comment suppresses, which are none
// for an ordinary comment.
func parseComment(text string) ([]string, error) {
	rest, exact := strings.CutPrefix(text, prefix)
	if loose := looseDirective.FindStringSubmatch(text); !exact && loose != nil && !isProse(loose[1]) {
		if strings.HasPrefix(text, "/*") {
			return nil, errors.New("a directive must be a // comment: want " + usage)
		}
		rest = "ignore " + loose[1]
	} else if isNolint(text) {
		return analyzerNames, nil
	} else if !exact {
		return nil, nil
	}
	words := strings.Fields(rest)
	if len(words) == 0 || words[0] != "ignore" {
		return nil, errors.New("unknown rangevet directive: want " + usage)
	}
	if len(words) == 1 {
		return nil, errors.New("this directive names no analyzer: want " + usage)
	}
	names := strings.Split(words[1], ",")
	for _, name := range names {
		if name == "" {
			return nil, errors.New("this directive has a stray comma, or a space after one: want " + usage)
		}
		if !slices.Contains(analyzerNames, name) {
			return nil, fmt.Errorf("this directive names an unknown analyzer %q: want one of %s", name, strings.Join(analyzerNames, ", "))
		}
	}
	isWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	if !strings.ContainsFunc(strings.Join(words[2:], ""), isWord) {
		return nil, errors.New("this directive gives no reason: want " + usage)
	}
	return names, nil
}

// looseDirective allows the spaces that people and formatters put into a comment.
var looseDirective = regexp.MustCompile(`^/[/*] *rangevet: *ignore\b(.*)`)

// isProse reports whether the text after "rangevet:ignore" talks about the directive,
// as it does unless it is missing or starts like the name of an analyzer.
func isProse(text string) bool {
	const stem = 3
	text = strings.ToLower(strings.TrimSpace(text))
	return text != "" && !slices.ContainsFunc(analyzerNames, func(name string) bool { return strings.HasPrefix(text, name[:stem]) })
}

// isNolint reports whether text is a golangci-lint directive that names rangevet.
func isNolint(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, "/ "), "nolint:")
	if !ok {
		return false
	}
	linters, _, _ := strings.Cut(rest, "//")
	for linter := range strings.SplitSeq(linters, ",") {
		words := strings.Fields(linter)
		if len(words) > 0 && words[0] == "rangevet" {
			return true
		}
		if len(words) > 1 {
			break // an explanation has begun
		}
	}
	return false
}
