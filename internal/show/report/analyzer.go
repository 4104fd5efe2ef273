// Package report lists every run-time check of a package with its verdict.
package report

import (
	"encoding/json"
	"errors"
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/bounds"
)

// Shared is the pass whose result, an *engine.Package, all the analyzers read.
var Shared = bounds.Analyzer.Requires[0]

// Analyzer emits a diagnostic for each check, whose message is a Check in JSON.
// It has the flags of package variant.
var Analyzer = newAnalyzer()

func newAnalyzer() *analysis.Analyzer {
	var settings settings.Tuning
	a := &analysis.Analyzer{
		Name:     "rangevetreport",
		Doc:      "list every run-time check with its verdict, for rangevet report",
		Requires: []*analysis.Analyzer{Shared},
		Run: func(pass *analysis.Pass) (any, error) {
			p := pass.ResultOf[Shared].(*engine.Package)
			if !settings.IsDefault() {
				p = retuned(p, settings.Tune)
			}
			return nil, run(pass, p)
		},
	}
	settings.Register(&a.Flags)
	return a
}

// SharedWith returns a pass like Shared that solves the package's own functions with other options.
// The summaries of its imports stay those of the default analysis.
func SharedWith(tune func(*invariant.Options)) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "retuned",
		Doc:        "compute ranges with other options",
		Requires:   []*analysis.Analyzer{Shared},
		ResultType: Shared.ResultType,
		Run: func(pass *analysis.Pass) (any, error) {
			return retuned(pass.ResultOf[Shared].(*engine.Package), tune), nil
		},
	}
}

func retuned(p *engine.Package, tune func(*invariant.Options)) *engine.Package {
	config := p.Config()
	config.Tune = tune
	return engine.New(config)
}

// A Check is one run-time check with its verdict.
type Check struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Col     int    `json:"col"`
	Func    string `json:"func"`
	Kind    string `json:"kind"`
	Verdict string `json:"verdict"`
	Level   string `json:"level,omitempty"`
	Reason  string `json:"reason,omitempty"`
}

func run(pass *analysis.Pass, p *engine.Package) error {
	p.Lock()
	defer p.Unlock()
	for _, f := range p.Analyzed() {
		for _, row := range rows(p, f) {
			position := pass.Fset.Position(row.pos)
			row.File, row.Line, row.Col = position.Filename, position.Line, position.Column
			row.Func = pass.Pkg.Name() + "." + f.SSA.RelString(pass.Pkg)
			message, err := json.Marshal(row.Check)
			if err != nil {
				return err
			}
			pass.Report(analysis.Diagnostic{Pos: row.pos, Message: string(message)})
		}
	}
	return nil
}

type row struct {
	Check
	pos token.Pos
}

func rows(p *engine.Package, f *engine.Function) (rows []row) {
	err := f.Err
	if err == nil {
		if err = engine.Recover(func() { rows = judged(f) }); err == nil {
			return rows
		}
	}
	unknown := Check{Verdict: invariant.Unknown.String(), Reason: "internal error"}
	if errors.Is(err, fixpoint.ErrBudget) {
		unknown.Reason = "budget"
	}
	add := func(kind cfa.CheckKind, pos token.Pos) {
		unknown.Kind = kind.String()
		rows = append(rows, row{unknown, pos})
	}
	if f.Lowered != nil {
		for _, c := range f.Lowered.Checks {
			if c.Kind.IsRange() && c.Pos.IsValid() {
				add(c.Kind, c.Pos)
			}
		}
	} else if syntax := f.SSA.Syntax(); syntax != nil {
		// With no automaton, the syntax still shows the commonest checks.
		for n := range ast.Preorder(syntax) {
			if e, ok := n.(*ast.IndexExpr); ok && p.Checked(e.Lbrack) != nil {
				add(cfa.Index, e.Lbrack)
			} else if e, ok := n.(*ast.SliceExpr); ok && p.Checked(e.Lbrack) != nil {
				add(cfa.Slice, e.Lbrack)
			}
		}
	}
	return rows
}

// judged returns one row for each operation, with the worst verdict of its checks:
// a call may have several preconditions, and a[i]++ indexes twice.
func judged(f *engine.Function) (rows []row) {
	type operation struct {
		pos  token.Pos
		kind cfa.CheckKind
	}
	index := map[operation]int{}
	var worst []invariant.Verdict
	for id, c := range f.Lowered.Checks {
		if !c.Kind.IsRange() || !c.Pos.IsValid() {
			continue
		}
		verdict, r := f.Invariants.Checks[id].Verdict, row{Check{Kind: c.Kind.String()}, c.Pos}
		if sureness, fails := f.Fails(id); fails {
			verdict, r.Level = invariant.Fails, sureness.String()
		} else if verdict == invariant.Unknown {
			r.Reason = f.Reason(id)
		}
		r.Verdict = verdict.String()
		if i, seen := index[operation{c.Pos, c.Kind}]; !seen {
			index[operation{c.Pos, c.Kind}] = len(rows)
			rows, worst = append(rows, r), append(worst, verdict)
		} else if verdict > worst[i] || verdict == worst[i] && r.Level == level.Certain.String() {
			rows[i], worst[i] = r, verdict
		}
	}
	return rows
}
