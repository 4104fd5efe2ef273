package finding

import (
	"cmp"
	"go/scanner"
	"go/token"
	"strings"
	"unicode/utf16"
)

// Lines gives the source lines of findings, and reads each file once.
type Lines struct {
	read  func(name string) ([]byte, error)
	files map[string][]string
}

// NewLines returns a Lines that gets its files from read.
func NewLines(read func(name string) ([]byte, error)) *Lines {
	return &Lines{read: read, files: make(map[string][]string)}
}

// Text returns a line without its ending, or "" if it cannot be read.
func (l *Lines) Text(file string, line int) string {
	lines, ok := l.files[file]
	if !ok {
		if data, err := l.read(file); err == nil {
			lines = strings.Split(string(data), "\n")
		}
		l.files[file] = lines
	}
	if line < 1 || line > len(lines) {
		return ""
	}
	return strings.TrimSuffix(lines[line-1], "\r")
}

// UTF16Offset returns how many UTF-16 code units of line precede a byte column.
// Editors count that way, and do not count a byte-order mark.
func UTF16Offset(line string, col int) int {
	units := 0
	for _, r := range strings.TrimPrefix(line[:max(0, min(col-1, len(line)))], "\uFEFF") {
		units += utf16.RuneLen(r)
	}
	return units
}

// Code returns the tokens of a line with one space where the line has any, so
// that indentation, alignment and comments do not matter.
func (l *Lines) Code(name string, number int) string {
	line := l.Text(name, number)
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(line))
	s.Init(file, []byte(line), nil, 0)
	var text strings.Builder
	for end := 0; ; {
		pos, tok, literal := s.Scan()
		if tok == token.EOF || tok == token.SEMICOLON && literal == "\n" {
			return strings.ToValidUTF8(text.String(), "\uFFFD")
		}
		if file.Offset(pos) > end && text.Len() > 0 {
			text.WriteByte(' ')
		}
		literal = cmp.Or(literal, tok.String())
		text.WriteString(literal)
		end = file.Offset(pos) + len(literal)
	}
}
