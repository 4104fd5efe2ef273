// Package changes says which findings are new since a Git revision.
package changes

import (
	"regexp"
	"slices"
	"strings"

	"github.com/bluekeyes/go-gitdiff/gitdiff"

	"github.com/rangevet/rangevet/internal/finding"
)

// Changes is the difference between a revision and the files on disk, by [finding.RealPath].
type Changes struct {
	untracked map[string]bool
	hunks     map[string][]*gitdiff.TextFragment // without context
}

// Filter returns the findings whose line or cause has changed, in place. What was not analysed always stays.
func (c *Changes) Filter(findings []finding.Finding, lines *finding.Lines) []finding.Finding {
	return slices.DeleteFunc(findings, func(f finding.Finding) bool {
		causeChanged := slices.ContainsFunc(f.Related, func(n finding.Note) bool { return n.Message != finding.DeadCode && c.touch(n.Source) })
		return f.Analyzer != finding.Incomplete && !c.touch(f.Source) && !causeChanged && !c.expose(f.Source, lines)
	})
}

// touch reports whether a line of r is new or changed.
func (c *Changes) touch(r finding.Range) bool {
	file := finding.RealPath(r.File)
	return c.untracked[file] || slices.ContainsFunc(c.hunks[file], func(h *gitdiff.TextFragment) bool {
		first, count := int(h.NewPosition), int(h.NewLines)
		return count > 0 && first <= r.EndLine && r.Line < first+count
	})
}

// expose reports whether the function of r has lost, above r, a test of or an assignment to
// a variable that r names. Such a cause has no line left that a finding could point at.
func (c *Changes) expose(r finding.Range, lines *finding.Lines) bool {
	hunks := c.hunks[finding.RealPath(r.File)]
	if len(hunks) == 0 {
		return false
	}
	start := r.Line
	for start > 1 && !declaration.MatchString(lines.Text(r.File, start)) {
		start--
	}
	line := lines.Text(r.File, r.Line)
	if r.EndLine == r.Line {
		line = line[:min(max(r.EndCol-1, 0), len(line))]
	}
	names := variables(line[min(max(r.Col-1, 0), len(line)):])
	lost := 0
	for _, h := range hunks {
		if at := int(h.NewPosition); at < start || at >= r.Line {
			continue
		}
		for _, l := range h.Lines {
			if constrains(l.Line, names) {
				lost += map[gitdiff.LineOp]int{gitdiff.OpDelete: 1, gitdiff.OpAdd: -1}[l.Op]
			}
		}
	}
	return lost > 0
}

var (
	declaration = regexp.MustCompile(`^(func|var)\b`)
	test        = regexp.MustCompile(`^\s*(?:}\s*else\s+)?(?:if|case|switch|for)\b(.*)`)
	assignment  = regexp.MustCompile(`^([^="'(/]*)(?:/?=|\+\+|--)`)
	operand     = regexp.MustCompile(`[\pL_][\pL\pN_.]*\(?`)
)

// constrains reports whether a line of code tests or sets one of the variables.
func constrains(line string, names []string) bool {
	parts := test.FindStringSubmatch(line)
	if parts == nil {
		parts = assignment.FindStringSubmatch(line)
	}
	return parts != nil && slices.ContainsFunc(variables(parts[1]), func(name string) bool { return slices.Contains(names, name) })
}

// variables returns the names and chains of fields in code, but not the functions that it calls.
func variables(code string) []string {
	code, _, _ = strings.Cut(code, "//")
	return slices.DeleteFunc(operand.FindAllString(code, -1), func(name string) bool { return name == "nil" || strings.HasSuffix(name, "(") })
}
