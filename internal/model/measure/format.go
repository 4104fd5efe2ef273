package measure

import (
	"strconv"
	"strings"
)

// A Verb is one directive of a format for package fmt.
type Verb struct {
	Letter byte
	Width  int
}

// ParseFormat returns the pieces that a format prints as they are, and the verbs between them.
// It stops at a directive that is not flags, a width, a precision and a letter.
func ParseFormat(format string) (pieces []string, verbs []Verb) {
	for {
		piece, rest, found := strings.Cut(format, "%")
		if pieces = append(pieces, piece); !found {
			return pieces, verbs
		}
		if after, ok := strings.CutPrefix(rest, "%"); ok {
			pieces, format = append(pieces, "%"), after
			continue
		}
		const digits = "0123456789"
		rest = strings.TrimLeft(rest, "+-# 0")
		afterWidth := strings.TrimLeft(rest, digits)
		width, _ := strconv.Atoi(rest[:len(rest)-len(afterWidth)])
		format = afterWidth
		if precision, ok := strings.CutPrefix(afterWidth, "."); ok {
			format = strings.TrimLeft(precision, digits)
		}
		// Package fmt gives up on the rest of a format after a huge number.
		const maxDigits = 6
		if format == "" || len(rest)-len(format) > maxDigits || !isLetter(format[0]) {
			return pieces, verbs
		}
		verbs, format = append(verbs, Verb{format[0], width}), format[1:]
	}
}

func isLetter(b byte) bool { return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' }
