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
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/suppress"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/passes/internal/ranges"
)

// A Finding is one fault.
type Finding struct {
	Pos, End token.Pos
	Level    level.Level
	Message  string
	// Cause is the line that lets the bad value through, if there is one.
	Cause *analysis.RelatedInformation
	// Inside is the check in a callee that a call makes fail, if it is in this package.
	Inside *analysis.RelatedInformation
	// Dead is the code that never runs, if there is some.
	Dead *analysis.RelatedInformation
	// Way lists the calls that lead to the function, and where outside input enters.
	Way []analysis.RelatedInformation
	// Fix, if set, returns the one edit that must have been meant, or nil.
	Fix func() *Fix
	// Incomplete says that this is no fault, but a place at which the analyzer gave up.
	Incomplete bool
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
			run(pass, *cmp.Or(levelOf(pass.Analyzer), &upTo), find)
			return nil, nil
		},
	}
	a.Flags.Var(&upTo, "level", "report findings up to this level: certain, likely or possible")
	return a
}

// levelOf returns the level flag of a, which may be a host's copy of the analyzer, or nil.
func levelOf(a *analysis.Analyzer) (upTo *level.Level) {
	if f := a.Flags.Lookup("level"); f != nil {
		upTo, _ = f.Value.(*level.Level)
	}
	return upTo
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
	var all []Finding
	for _, f := range p.Analyzed() {
		findings, err := ctx.examine(f, find)
		if err != nil && !(errors.Is(err, fixpoint.ErrBudget) && ctx.isGenerated(f.SSA.Pos())) {
			all = append(all, ctx.Incomplete(f, err))
		}
		all = append(all, findings...)
	}
	slices.SortStableFunc(all, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.End, b.End), cmp.Compare(a.Level, b.Level))
	})
	// Several calls can lead to one check in a callee. The surest stays.
	all = slices.CompactFunc(all, func(a, b Finding) bool { return a.Pos == b.Pos && a.End == b.End })
	diagnostics := make([]analysis.Diagnostic, len(all))
	for i, found := range all {
		diagnostics[i] = ctx.diagnostic(found)
	}
	report(pass, diagnostics)
}

func (c *Context) diagnostic(found Finding) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: found.Pos, End: found.End, Category: found.Level.String(), Message: naming.Printable(found.Message)}
	if found.Incomplete {
		d.Category = finding.Incomplete
	}
	for _, note := range [...]*analysis.RelatedInformation{found.Cause, found.Inside, found.Dead} {
		if note != nil {
			d.Related = append(d.Related, *note)
		}
	}
	d.Related = append(d.Related, found.Way...)
	d.SuggestedFixes = c.suggest(found)
	return d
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

// Incomplete returns the notice that f could not be analysed.
func (c *Context) Incomplete(f *engine.Function, err error) Finding {
	pos := f.SSA.Pos()
	if !pos.IsValid() {
		pos = c.Files[0].Name.Pos()
	}
	return Finding{Pos: pos, End: pos + 1, Incomplete: true, Message: fmt.Sprintf("%s was not analysed: %v", f.SSA.RelString(c.Types), err)}
}
