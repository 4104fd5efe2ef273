// Package trial analyses a file, compiles it with assertions of the claims, and calls its exported functions on many inputs.
package trial

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/packages"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
	"github.com/rangevet/rangevet/internal/dev/soundness/loose"
	"github.com/rangevet/rangevet/internal/dev/soundness/trial/driver"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/passes/deadbranch"
	"github.com/rangevet/rangevet/passes/uninit"
)

// sourceName is the name of the file in positions.
const sourceName = "subject.go"

// Options adjust a trial.
type Options struct {
	// Judge rules on each check. The default is the engine, with witnesses at every level.
	Judge claim.Judge
	// Runs is the number of calls of each function. The default is 64.
	Runs int
	// Parallel is the number of batches that Random tries at once. The default is 1.
	Parallel int
}

// A Result says what a trial tested and found.
type Result struct {
	// Functions counts the exported functions, and Witnesses the calls that had to reproduce a panic.
	Functions, Witnesses int
	Counts               instrument.Counts
	Violations           []instrument.Violation
}

// Add adds other to r.
func (r *Result) Add(other *Result) {
	r.Functions += other.Functions
	r.Witnesses += other.Witnesses
	r.Counts.Add(other.Counts)
	r.Violations = append(r.Violations, other.Violations...)
}

// Run tries the claims about one file, which is a whole package. Its functions must use little memory and start no goroutine that outlives them.
func (t *Toolchain) Run(ctx context.Context, text []byte, options Options) (*Result, error) {
	pkg, err := t.check(text)
	if err != nil {
		return nil, fmt.Errorf("the program does not compile: %w", err)
	}
	analysis, findings, err := loose.Analyze(pkg, uninit.Analyzer, deadbranch.Analyzer)
	if err != nil {
		return nil, err
	}
	if options.Judge == nil {
		options.Judge = claim.UpTo(level.Possible)
	}
	claims, err := claim.Collect(analysis, options.Judge, findings)
	if err != nil {
		return nil, err
	}
	program := &instrument.Program{ProbePath: probePath, Fuel: true}
	rewritten := program.Rewrite(instrument.Source{Fset: pkg.Fset, Info: pkg.TypesInfo, File: pkg.Syntax[0], Text: text}, claims)

	entries := entries(pkg.Types)
	plan := driver.Plan{Claims: program.Table(), Source: sourceName, Runs: cmp.Or(options.Runs, 64)}
	for id, c := range program.Claims {
		if args, ok := witnessArguments(c); ok && c.Func.SSA.Signature.Recv() == nil && slices.Contains(entries, c.Func.SSA.Name()) {
			plan.Witnesses = append(plan.Witnesses, driver.Witness{Function: c.Func.SSA.Name(), Claim: id, Args: args})
		}
	}
	stderr, err := t.execute(ctx, rewritten, entries, plan)
	if err != nil {
		return nil, err
	}
	result := &Result{Functions: len(entries), Witnesses: len(plan.Witnesses)}
	result.Counts, result.Violations, err = program.Read(pkg.Fset, stderr)
	return result, err
}

func (t *Toolchain) check(text []byte) (*packages.Package, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, sourceName, text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	return loose.Check(subjectPath, fset, []*ast.File{file}, t.archives.Importer(fset))
}

// entries returns the names of the functions that the driver can call.
func entries(pkg *types.Package) []string {
	return slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool {
		fn, ok := pkg.Scope().Lookup(name).(*types.Func)
		return !ok || !fn.Exported() || fn.Signature().TypeParams() != nil || fn.Signature().Variadic()
	})
}

// witnessArguments reports false if c has no witness, or one too large to allocate.
func witnessArguments(c *claim.Claim) (map[int]driver.Argument, bool) {
	const maxLenBits = 17
	args := map[int]driver.Argument{}
	for _, a := range c.Witness {
		if (a.Part == cfa.Len || a.Part == cfa.Cap) && a.Value.BitLen() > maxLenBits {
			return nil, false
		}
		arg := args[a.Index]
		switch a.Part {
		case cfa.Value:
			arg.Bits = a.Value.Low()
		case cfa.Len:
			arg.Len = int(a.Value.Low())
		case cfa.Cap:
			arg.Cap = int(a.Value.Low())
		case cfa.NonNil:
			arg.Nil = a.Value.Sign() == 0
		}
		args[a.Index] = arg
	}
	return args, c.Witness != nil
}
