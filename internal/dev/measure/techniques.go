package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"runtime"
	"strings"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

var variants = []string{
	"", "-domain=constant", "-domain=sign", "-domain=interval",
	"-iteration=kleene", "-iteration=round-robin", "-iteration=worklist",
	"-widening=plain", "-widening=lookahead", "-delay=0", "-delay=2", "-delay=5", "-narrowing=0", "-narrowing=3",
}

// techniques prints the proof rate, time and steps of each variant of the solver.
// Dependencies use the variant too, and the time leaves out type checking and SSA.
func techniques(_ *bench, patterns []string) error {
	roots, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, patterns...)
	if err != nil {
		return err
	}
	if packages.PrintErrors(roots) > 0 {
		return errors.New("the packages have errors")
	}
	var sources []lower.Source
	for p := range packages.Postorder(roots) {
		if len(p.Syntax) > 0 && p.PkgPath != "unsafe" {
			src := lower.Source{Fset: p.Fset, Files: p.Syntax, Types: p.Types, Info: p.TypesInfo, Sizes: p.TypesSizes}
			src.Built = lower.BuildSSA(src)
			sources = append(sources, src)
		}
	}
	fmt.Println("| Variant | Proved | Time | Solver steps | Functions past the budget |")
	fmt.Println("|---|---|---|---|---|")
	for _, v := range variants {
		var settings settings.Tuning
		flags := flag.NewFlagSet("", flag.ContinueOnError)
		settings.Register(flags)
		if err := flags.Parse(strings.Fields(v)); err != nil {
			return err
		}
		runtime.GC()
		start := time.Now()
		t := analyse(sources, settings.Tune)
		fmt.Printf("| %s | %s | %.1f s | %d | %d of %d |\n", cmp.Or(v, "default"), percent(t.proved, t.checks), time.Since(start).Seconds(), t.steps, t.givenUp, t.functions)
	}
	return nil
}

type totals struct{ proved, checks, steps, givenUp, functions int }

func analyse(sources []lower.Source, tune func(*invariant.Options)) (t totals) {
	summaries := map[*types.Package]engine.Facts{}
	for _, src := range sources {
		imported := map[*types.Package]engine.Facts{}
		for _, pkg := range src.Types.Imports() {
			imported[pkg] = summaries[pkg]
		}
		p := engine.New(engine.Config{Source: src, Imported: imported, Tune: tune})
		summaries[src.Types] = p.Export()
		for _, f := range p.Analyzed() {
			t.add(f)
		}
	}
	return t
}

func (t *totals) add(f *engine.Function) {
	if t.functions++; f.Err != nil || f.Invariants.Weakened {
		t.givenUp++
	}
	if f.Err == nil {
		t.steps += f.Invariants.Steps
	}
	if f.Lowered == nil {
		return
	}
	proved := map[token.Pos]bool{}
	for _, c := range f.Lowered.Checks {
		if c.Kind == cfa.Index || c.Kind == cfa.Slice {
			earlier, seen := proved[c.Pos]
			proved[c.Pos] = (earlier || !seen) && f.Err == nil && f.Invariants.Checks[c.ID].Verdict <= invariant.Safe
		}
	}
	for _, safe := range proved {
		if t.checks++; safe {
			t.proved++
		}
	}
}
