package measure

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestParseFormat(t *testing.T) {
	for _, test := range []struct {
		format string
		pieces []string
		verbs  []Verb
	}{
		{"", []string{""}, nil},
		{"%s:%d", []string{"", ":", ""}, []Verb{{'s', 0}, {'d', 0}}},
		{"#%-08.3x!", []string{"#", "!"}, []Verb{{'x', 8}}},
		{"a%%b", []string{"a", "%", "b"}, nil},
		{"a%vb%[1]dc", []string{"a", "b"}, []Verb{{'v', 0}}},
		{"a%*db", []string{"a"}, nil},
		{"a%99999999db", []string{"a"}, nil},
		{"a%", []string{"a"}, nil},
	} {
		if pieces, verbs := ParseFormat(test.format); !slices.Equal(pieces, test.pieces) || !slices.Equal(verbs, test.verbs) {
			t.Errorf("%q gives %q and %v, want %q and %v", test.format, pieces, verbs, test.pieces, test.verbs)
		}
	}
}

func (g generator) format() string {
	return g.join(8, "%", "%", "%", "%d", "%x", "%s", "d", "v", "b", "T", "p", "w", ",", "é", "\xff", " ", "-", "+", "#", "0", "3", "12", ".", "*", "[1]", "99999999")
}

// isHuge reports whether digits run together in a format, to a width that would take long to print.
func isHuge(format string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(format, func(r rune) bool { return r < '0' || r > '9' }), func(digits string) bool {
		significant := len(strings.TrimLeft(digits, "0"))
		return 3 < significant && significant < 8
	})
}

// A probe notes the first verb that it is printed with, and prints nothing.
type probe struct{ first *Verb }

func (p *probe) Format(s fmt.State, letter rune) {
	if p.first == nil {
		width, _ := s.Width()
		p.first = &Verb{byte(letter), width}
	}
}

func TestVerbsAgainstFmt(t *testing.T) {
	g, compared := newGenerator(), 0
	for range 10 * trials {
		format := g.format()
		if isHuge(format) {
			continue
		}
		_, verbs := ParseFormat(format)
		var operands []any
		for range verbs {
			operands = append(operands, new(probe))
		}
		printed := fmt.Sprintf(format, operands...)
		for i, verb := range verbs {
			// Package fmt handles these without asking the operand.
			if strings.IndexByte("Tpw", verb.Letter) >= 0 {
				continue
			}
			if compared++; operands[i].(*probe).first == nil || *operands[i].(*probe).first != verb {
				t.Fatalf("%q prints %q, and operand %d with %v, not %v", format, printed, i, operands[i].(*probe).first, verb)
			}
		}
	}
	if compared < trials {
		t.Errorf("only %d verbs were compared", compared)
	}
}

func TestPiecesAgainstFmt(t *testing.T) {
	g := newGenerator()
	for range 10 * trials {
		format := g.format()
		if isHuge(format) {
			continue
		}
		pieces, verbs := ParseFormat(format)
		operands := make([]any, g.IntN(4))
		least := len(strings.Join(pieces, ""))
		for i := range operands {
			operands[i] = oneOf[any](g, 0, -7, uint8(200), "", nil)
			if _, isInt := operands[i].(int); isInt && i < len(verbs) && strings.IndexByte("bdx", verbs[i].Letter) >= 0 {
				least += verbs[i].Width
			}
		}
		printed := fmt.Sprintf(format, operands...)
		if len(printed) < least {
			t.Fatalf("%q prints %v as %q, which has fewer than %d bytes", format, operands, printed, least)
		}
		rest, found := printed, true
		for _, piece := range pieces {
			if _, rest, found = strings.Cut(rest, piece); !found {
				t.Fatalf("%q prints %v as %q, which does not have %q in order", format, operands, printed, pieces)
			}
		}
	}
}
