// Package lint holds what the five analyzers have in common: it runs each
// over the functions of a package and turns what it finds into diagnostics.
package lint

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/finding/suppress"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/passes/internal/ranges"
)

// A Finding is one fault.
type Finding struct {
	Pos, End token.Pos
	Level    level.Level
	Message  string
	// Cause is the line that lets the bad value through, if there is one.
	Cause *analysis.RelatedInformation
	// Fixes lists edits to try. The first that compiles and removes the finding is offered.
	Fixes []Fix
	// Panics says that the fault is a run-time panic, which a test may provoke on purpose.
	Panics bool
}

// A Finder looks at one function, for findings up to the context's level.
type Finder func(*Context, *engine.Function) []Finding

// NewAnalyzer returns an analyzer that reports what find finds. Its help text comes from
// the package comment in doc, which has a section "# Analyzer NAME" that starts "NAME: ".
func NewAnalyzer(name, doc string, find Finder) *analysis.Analyzer {
	upTo := level.Likely
	a := &analysis.Analyzer{
		Name:     name,
		Doc:      helpText(name, doc),
		URL:      "https://github.com/rangevet/rangevet/blob/main/docs/analyzers/" + name + ".md",
		Requires: []*analysis.Analyzer{ranges.Analyzer, suppress.Analyzer},
		Run: func(pass *analysis.Pass) (any, error) {
			run(pass, upTo, find)
			return nil, nil
		},
	}
	a.Flags.Var(&upTo, "level", "report findings up to this level: certain, likely or possible")
	return a
}

func helpText(name, doc string) string {
	_, section, _ := strings.Cut(doc, "// "+name+": ")
	section, _, _ = strings.Cut(section, "\npackage ")
	return strings.NewReplacer("\n// ", "\n", "\n//", "\n").Replace(section)
}

func run(pass *analysis.Pass, upTo level.Level, find Finder) {
	p := pass.ResultOf[ranges.Analyzer].(*engine.Package)
	p.Lock()
	defer p.Unlock()
	ctx := newContext(p, upTo)
	var diagnostics []analysis.Diagnostic
	for _, f := range p.Analyzed() {
		findings, err := ctx.examine(f, find)
		if err != nil && !(errors.Is(err, fixpoint.ErrBudget) && ctx.isGenerated(f.SSA.Pos())) {
			diagnostics = append(diagnostics, ctx.incomplete(f, err))
		}
		for _, found := range findings {
			d := analysis.Diagnostic{Pos: found.Pos, End: found.End, Category: found.Level.String(), Message: found.Message}
			if found.Cause != nil {
				d.Related = []analysis.RelatedInformation{*found.Cause}
			}
			d.SuggestedFixes = ctx.verifiedFix(pass, f, found, find)
			diagnostics = append(diagnostics, d)
		}
	}
	slices.SortStableFunc(diagnostics, func(a, b analysis.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	// Several calls can lead to one check in a callee.
	diagnostics = slices.CompactFunc(diagnostics, func(a, b analysis.Diagnostic) bool { return a.Pos == b.Pos && a.End == b.End })
	report(pass, diagnostics)
}

// report is the one way out for diagnostics.
func report(pass *analysis.Pass, diagnostics []analysis.Diagnostic) {
	for _, d := range suppress.Apply(pass, diagnostics) {
		pass.Report(d)
	}
}

// examine returns the findings in f that are worth reporting, or why f could not be analysed.
// A panic here is this analyzer's alone, and leaves f as it was for the others.
func (c *Context) examine(f *engine.Function, find Finder) (findings []Finding, err error) {
	if f.Err != nil || c.isGenerated(f.SSA.Pos()) {
		return nil, f.Err
	}
	err = engine.Recover(func() { findings = find(c, f) })
	return slices.DeleteFunc(findings, func(found Finding) bool {
		return found.Level > c.Level || !found.Pos.IsValid() || c.isGenerated(found.Pos) || found.Panics && c.isProvoked(found.Pos)
	}), err
}

func (c *Context) incomplete(f *engine.Function, err error) analysis.Diagnostic {
	pos := f.SSA.Pos()
	if !pos.IsValid() {
		pos = c.Files[0].Name.Pos()
	}
	return analysis.Diagnostic{
		Pos: pos, End: pos + 1, Category: "incomplete",
		Message: fmt.Sprintf("%s was not analysed: %v", f.SSA.RelString(c.Types), err),
	}
}
