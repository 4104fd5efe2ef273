package explain

import (
	"fmt"
	"strconv"
	"strings"
)

// A Target is a line of a Go file.
type Target struct {
	File string
	Line int
}

// ParseTarget reads FILE:LINE. It also takes FILE:LINE:COLUMN, with or without
// a last colon, so that the start of a finding can be pasted.
func ParseTarget(arg string) (Target, error) {
	file, line, ok := cutNumber(strings.TrimSuffix(arg, ":"))
	if !ok {
		return Target{}, fmt.Errorf("%q is not FILE:LINE, as in main.go:12", arg)
	}
	if before, number, ok := cutNumber(file); ok {
		file, line = before, number
	}
	switch {
	case !strings.HasSuffix(file, ".go"):
		return Target{}, fmt.Errorf("%q does not name a .go file", arg)
	case line == 0:
		return Target{}, fmt.Errorf("%q: lines count from 1", arg)
	}
	return Target{file, line}, nil
}

// cutNumber splits off a final colon and number.
func cutNumber(s string) (before string, number int, ok bool) {
	colon := strings.LastIndexByte(s, ':')
	n, err := strconv.ParseUint(s[colon+1:], 10, 31)
	if colon < 0 || err != nil {
		return "", 0, false
	}
	return s[:colon], int(n), true
}

func (t Target) String() string { return t.File + ":" + strconv.Itoa(t.Line) }
