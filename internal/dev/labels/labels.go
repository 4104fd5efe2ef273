// Package labels reads the marks in the labelled cases. A line marked want:NAME
// must get a finding from that analyzer, and one marked may:NAME may get one.
package labels

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
)

// A Mark is a finding of one analyzer on one line.
type Mark struct {
	File     string
	Line     int
	Analyzer string
}

func (m Mark) String() string { return fmt.Sprintf("%s:%d %s", m.File, m.Line, m.Analyzer) }

// A Set holds the marks of a tree of cases.
type Set struct{ Wanted, Allowed []Mark }

// Read returns the marks of the Go files in a tree, other than its tests.
func Read(tree fs.FS) (set Set, err error) {
	pattern := regexp.MustCompile(`\b(want|may):(\w+)`)
	err = fs.WalkDir(tree, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(tree, name)
		for i, line := range strings.Split(string(text), "\n") {
			_, comment, _ := strings.Cut(line, "//")
			for _, match := range pattern.FindAllStringSubmatch(comment, -1) {
				if mark := (Mark{name, i + 1, match[2]}); match[1] == "want" {
					set.Wanted = append(set.Wanted, mark)
				} else {
					set.Allowed = append(set.Allowed, mark)
				}
			}
		}
		return err
	})
	return set, err
}

// Compare returns the wanted marks that were not found, and the findings on lines with no mark.
func (s Set) Compare(found []Mark) (missed, falseAlarms []Mark) {
	marks := slices.Concat(s.Wanted, s.Allowed)
	missed = slices.DeleteFunc(slices.Clone(s.Wanted), func(m Mark) bool { return slices.Contains(found, m) })
	falseAlarms = slices.DeleteFunc(slices.Clone(found), func(f Mark) bool {
		return slices.ContainsFunc(marks, func(m Mark) bool { return m.File == f.File && m.Line == f.Line })
	})
	return missed, falseAlarms
}
