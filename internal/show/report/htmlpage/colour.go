package htmlpage

import (
	"fmt"
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
	"unicode/utf16"
)

// A colour is a class of tokens, as the letter that page.js knows it by.
type colour byte

const (
	plain       colour = 'p'
	keyword     colour = 'k'
	predeclared colour = 't'
	quoted      colour = 's'
	number      colour = 'n'
	comment     colour = 'c'
)

// colours divides Go source into runs, each written as its length in UTF-16 code units and its colour:
// "var x" gives "4k1p". That is far smaller than markup, and leaves the source plain text.
// White space joins the run before it.
func colours(source string) string {
	var runs strings.Builder
	start, current := 0, plain
	endRun := func(end int) {
		if end > start {
			fmt.Fprintf(&runs, "%d%c", len(utf16.Encode([]rune(source[start:end]))), current)
		}
		start = end
	}

	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for previous := token.ILLEGAL; ; {
		pos, tok, literal := s.Scan()
		if tok == token.EOF {
			endRun(len(source))
			return runs.String()
		}
		if tok == token.SEMICOLON && literal == "\n" {
			continue // not in the source, and may be placed inside a comment
		}
		if next := colourOf(previous, tok, literal); next != current {
			endRun(file.Offset(pos))
			current = next
		}
		previous = tok
	}
}

func colourOf(previous, tok token.Token, literal string) colour {
	switch {
	case tok.IsKeyword():
		return keyword
	case tok == token.COMMENT:
		return comment
	case tok == token.STRING || tok == token.CHAR:
		return quoted
	case tok == token.INT || tok == token.FLOAT || tok == token.IMAG:
		return number
	case tok == token.IDENT && previous != token.PERIOD:
		// Built-in functions stay plain, since min, max and cap so often name variables.
		switch types.Universe.Lookup(literal).(type) {
		case *types.TypeName, *types.Const, *types.Nil:
			return predeclared
		}
	}
	return plain
}
