// Package verify spends solver time on the checks that the invariants leave open.
// Each ends up proved, refuted by a call that fails it, or unknown for a stated reason.
package verify

import (
	"cmp"
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/show/report"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// Options say what to verify, and how.
type Options struct {
	Solver smt.Program
	// Timeout limits the time for each check.
	Timeout time.Duration
	// Func, if set, chooses functions by their names, such as p.(*T).F.
	Func *regexp.Regexp
	// Shown, if set, chooses them by their files.
	Shown func(file string) bool
	// Panics makes each explicit panic a check.
	Panics bool
	// Progress, if set, is told how many of the open checks are done. Calls may be concurrent.
	Progress func(done, total int)
}

// A Package holds the chosen functions of a package, in source order.
type Package struct {
	Types     *types.Package
	Functions []*Function

	dir string
}

// A Function is the result for one function.
type Function struct {
	Name     string
	Position token.Position
	Checks   []*Check
	// Risk names a function of the package that this one leads to and that is not proved, if there is one.
	Risk string
	// FailsIn names a private function in which a call of this one is known to fail, if there is one.
	FailsIn string
	// Err says why the function could not be analysed.
	Err error

	analysis *engine.Function
}

// A Check is a run-time check with its verdict.
type Check struct {
	report.Check
	// Input is a call that fails the check.
	Input string `json:"input,omitempty"`
	// Private says that Input calls a private function in a way that its callers are not known to.
	Private bool `json:"private,omitempty"`
	// Static is the verdict of rangevet report, if the solver was asked.
	Static string `json:"static,omitempty"`

	pos     token.Pos
	text    string
	example *example
	broken  bool
}

var (
	safe    = invariant.Safe.String()
	fails   = invariant.Fails.String()
	unknown = invariant.Unknown.String()
)

func (c *Check) open() bool { return c.Verdict == unknown || c.Verdict == fails }

func (c *Check) record(o outcome) {
	reported := c.Level
	c.Static, c.Level, c.Reason, c.example, c.broken = c.Verdict, "", o.reason, o.example, o.broken
	switch {
	case o.proved():
		c.Verdict = safe
	case o.example != nil:
		c.Verdict, c.Level, c.Input, c.Private = fails, cmp.Or(reported, level.Possible.String()), o.example.call, o.example.private
	default:
		c.Verdict = unknown
	}
}

// Run verifies packages, with a solver process for each processor. It fails only if ctx ends.
func Run(ctx context.Context, analysed []*engine.Package, options Options) ([]*Package, error) {
	var done atomic.Int64
	var total int
	var jobs []func(*worker)
	packages := make([]*Package, len(analysed))
	for i, p := range analysed {
		packages[i] = list(p, options)
		for _, f := range packages[i].Functions {
			open := slices.DeleteFunc(slices.Clone(f.Checks), func(c *Check) bool { return !c.open() || f.Err != nil })
			total += len(open)
			jobs = append(jobs, func(w *worker) {
				w.job = nil
				for _, c := range open {
					if ctx.Err() != nil {
						return
					}
					c.record(w.decide(ctx, p, c, f.analysis.SSA))
					if options.Progress != nil {
						options.Progress(int(done.Add(1)), total)
					}
				}
			})
		}
	}
	work(jobs, options)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, p := range packages {
		p.findRisks(options)
	}
	return packages, nil
}

func nameOf(f *engine.Function) string {
	pkg := f.SSA.Pkg.Pkg
	return pkg.Name() + "." + f.SSA.RelString(pkg)
}

// list returns the chosen functions, with the verdicts of the invariants.
func list(p *engine.Package, options Options) *Package {
	p.Lock()
	defer p.Unlock()
	result := &Package{Types: p.Types}
	if len(p.Files) > 0 {
		result.dir = filepath.Dir(p.Fset.Position(p.Files[0].Package).Filename)
	}
	for _, f := range p.Analyzed() {
		if options.Func != nil && !options.Func.MatchString(nameOf(f)) {
			continue
		}
		// A package's initializer is in no one file.
		if at := p.Fset.Position(f.SSA.Pos()); options.Shown != nil && at.IsValid() && !options.Shown(at.Filename) {
			continue
		}
		function := &Function{Name: nameOf(f), Position: p.Fset.Position(f.SSA.Pos()), Err: f.Err, analysis: f}
		for pos, c := range report.Checks(p, f) {
			function.add(p, pos, c)
		}
		if options.Panics && f.Err == nil {
			for _, c := range f.Lowered.Checks {
				if c.Kind == cfa.Panic {
					function.add(p, c.Pos, report.Check{Kind: c.Kind.String(), Verdict: f.Invariants.Checks[c.ID].Verdict.String()})
				}
			}
		}
		slices.SortStableFunc(function.Checks, func(a, b *Check) int { return cmp.Compare(a.pos, b.pos) })
		if _, declared := f.SSA.Syntax().(*ast.FuncDecl); declared || len(function.Checks) > 0 || f.Err != nil {
			result.Functions = append(result.Functions, function)
		}
	}
	return result
}

// add keeps one entry for the checks of one kind at one position, as x[i]++ has two.
func (f *Function) add(p *engine.Package, pos token.Pos, c report.Check) {
	position := p.Fset.Position(pos)
	c.File, c.Line, c.Col, c.Func = position.Filename, position.Line, position.Column, f.Name
	for _, other := range slices.Backward(f.Checks) {
		if other.pos == pos && other.Kind == c.Kind {
			if !other.open() && c.Verdict != invariant.Unreachable.String() {
				other.Check = c
			}
			return
		}
	}
	check := &Check{Check: c, pos: pos, text: subjects[c.Kind]}
	if e := p.Checked(pos); e != nil {
		check.text = naming.Printable(types.ExprString(e))
	}
	f.Checks = append(f.Checks, check)
}

// subjects names the checks that are not index or slice expressions.
var subjects = map[string]string{
	"index": "the index", "slice": "the slice expression", "convert": "the conversion to an array", "make": "make",
	"shift": "the shift", "divide": "the division", "call": "the call", "panic": "the assertion",
}

// findRisks notes the functions whose own checks are safe, but that call one whose checks are not.
func (p *Package) findRisks(options Options) {
	verified := map[*engine.Function]*Function{}
	for _, f := range p.Functions {
		verified[f.analysis] = f
	}
	unproved := func(f *engine.Function) bool {
		if v := verified[f]; v != nil && f.Err == nil {
			return slices.ContainsFunc(v.Checks, (*Check).open)
		}
		return hasOpenCheck(f, options.Panics)
	}
	for _, f := range p.Functions {
		if risk := reaches(f.analysis, unproved); risk != nil && risk != f.analysis {
			f.Risk = nameOf(risk)
		}
		for _, c := range f.Checks {
			if c.Fails() && verified[c.example.root] != nil && c.example.root != f.analysis {
				verified[c.example.root].FailsIn = f.Name
			}
		}
	}
}
