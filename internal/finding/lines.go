package finding

import (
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
