// Package fix applies the fixes that findings suggest.
package fix

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
)

// A Change is a file before and after its fixes.
type Change struct {
	File     string
	Old, New []byte
}

// Plan works out the first fix of each finding, and writes nothing. It leaves
// out a fix that clashes with an earlier one, and returns the findings that it
// did not fix. Bytes outside the edits stay as they are, so that a file keeps
// its formatting, line endings and byte-order mark.
func Plan(findings []finding.Finding, read func(name string) ([]byte, error)) (changes []Change, unfixed []finding.Finding, err error) {
	accepted := make(map[string][]finding.Edit)
	for _, f := range findings {
		if len(f.Fixes) == 0 || !accept(accepted, f.Fixes[0]) {
			unfixed = append(unfixed, f)
		}
	}
	for _, file := range slices.Sorted(maps.Keys(accepted)) {
		old, err := read(file)
		if err != nil {
			return nil, nil, err
		}
		fixed, err := apply(old, accepted[file])
		if err != nil {
			return nil, nil, fmt.Errorf("cannot fix %s: %w", file, err)
		}
		changes = append(changes, Change{file, old, fixed})
	}
	return changes, unfixed, nil
}

// accept adds all the edits of fix, or none. Findings may share an edit.
func accept(accepted map[string][]finding.Edit, fix finding.Fix) bool {
	var fresh []finding.Edit
	for _, edit := range fix.Edits {
		earlier := accepted[edit.File]
		if slices.Contains(earlier, edit) {
			continue
		}
		if slices.ContainsFunc(earlier, func(e finding.Edit) bool {
			return e.Start == edit.Start || e.Start < edit.End && edit.Start < e.End
		}) {
			return false
		}
		fresh = append(fresh, edit)
	}
	for _, edit := range fresh {
		accepted[edit.File] = append(accepted[edit.File], edit)
	}
	return true
}

func apply(old []byte, edits []finding.Edit) ([]byte, error) {
	slices.SortStableFunc(edits, func(a, b finding.Edit) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	newline := LineEnding(old)
	var fixed []byte
	copied := 0
	for _, edit := range edits {
		if edit.FileSize != len(old) {
			return nil, errors.New("it changed while it was being analysed")
		}
		if edit.Start < copied {
			return nil, errors.New("the edits of one fix overlap")
		}
		fixed = append(fixed, old[copied:edit.Start]...)
		fixed = append(fixed, strings.ReplaceAll(edit.New, "\n", newline)...)
		copied = edit.End
	}
	fixed = append(fixed, old[copied:]...)
	if _, err := parser.ParseFile(token.NewFileSet(), "", fixed, parser.SkipObjectResolution); err != nil {
		return nil, fmt.Errorf("the result would not parse: %w", err)
	}
	return fixed, nil
}

// LineEnding returns the ending of the first line of text, "\n" or "\r\n".
func LineEnding(text []byte) string {
	if first, _, _ := bytes.Cut(text, []byte("\n")); bytes.HasSuffix(first, []byte("\r")) {
		return "\r\n"
	}
	return "\n"
}
