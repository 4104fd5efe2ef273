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
	"runtime"
	"slices"

	"github.com/rangevet/rangevet/internal/cfa"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/soundness/claim"
	"github.com/rangevet/rangevet/internal/soundness/instrument"
	"github.com/rangevet/rangevet/internal/soundness/trial/driver"
)

// sourceName is the name of the file in positions.
const sourceName = "subject.go"

// Options adjust a trial.
type Options struct {
	// Judge rules on each check. The default is the engine, with witnesses at every level.
	Judge claim.Judge
	// Runs is the number of calls of each function. The default is 64.
	Runs int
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
	src, err := t.Check(text)
	if err != nil {
		return nil, err
	}
	if options.Judge == nil {
		options.Judge = claim.UpTo(level.Possible)
	}
	claims, err := claim.Collect(engine.New(engine.Config{Source: src}), options.Judge)
	if err != nil {
		return nil, err
	}
	program := &instrument.Program{ProbePath: probePath, Fuel: true}
	rewritten := program.Rewrite(instrument.Source{Fset: src.Fset, Info: src.Info, File: src.Files[0], Text: text}, claims)

	entries := entries(src.Types)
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
	result.Counts, result.Violations, err = program.Read(src.Fset, stderr)
	return result, err
}

// Check parses and type-checks a file that is a whole package.
func (t *Toolchain) Check(text []byte) (lower.Source, error) {
	src := lower.Source{Fset: token.NewFileSet(), Sizes: types.SizesFor("gc", runtime.GOARCH), Info: &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}}
	file, err := parser.ParseFile(src.Fset, sourceName, text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return src, err
	}
	src.Files = []*ast.File{file}
	config := types.Config{Importer: t.importer(src.Fset), Sizes: src.Sizes}
	if src.Types, err = config.Check(subjectPath, src.Fset, src.Files, src.Info); err != nil {
		return src, fmt.Errorf("the program does not compile: %w", err)
	}
	return src, nil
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
