// Package engine analyses a whole package. It lowers and solves each function, callees first, and refines
// those whose callers are known by what they are passed. It then infers the invariants of the package's
// types, and does both steps again for the functions that can gain from them.
package engine

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/unset"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/sentinel"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
)

// A Config says how to analyse a package.
type Config struct {
	lower.Source
	// Imported holds the facts of the direct imports.
	Imported map[*types.Package]Facts
	// Tune adjusts the options of each solution. It may be nil.
	Tune func(*invariant.Options)
}

// A Package is the analysis of one package. Hold its lock while using it or its functions.
type Package struct {
	sync.Mutex
	*lower.Package
	config Config

	functions []*Function
	byFunc    map[*ssa.Function]*Function
	// groups lists the recursive groups of functions, callees first.
	groups   [][]*Function
	tables   map[*types.Package]*summary.Table
	complete bool
	// invariants holds those of the package's types and variables.
	invariants map[record.Layout][]*record.Invariant
	// lowering is the function that is being lowered, or nil.
	lowering *Function
	// failingCalls holds, by the position of a check, a call that makes it fail.
	failingCalls map[token.Pos]FailingCall
	flows        *origin.Analysis
	scope        *evidence.Scope
	zeros        *unset.Index
}

// A Function is the analysis of one function.
type Function struct {
	SSA *ssa.Function
	// Lowered is nil if lowering failed.
	Lowered *lower.Function
	// Invariants is nil if Err is set. It assumes Given.
	Invariants *invariant.Result
	// Given holds for the inputs at every call, if all the callers are known.
	Given   []linear.Cond
	Summary *contract.Contract
	// OneSided says that, whatever the arguments, some branch can go only one way.
	OneSided bool
	// Err says why the function could not be analysed: an InternalError or fixpoint.ErrBudget.
	Err error

	pkg *Package
	// index is its place among the functions.
	index            int
	callees, callers []*Function
	recursive        bool
	// seen holds what was known of its callees when it was lowered.
	seen map[*ssa.Function]callee
	// wanted lists the inputs whose values could settle a check here or in a callee.
	wanted []contract.Slot
	// general holds its invariants whatever it is given, and asked what Invariants was last asked to assume.
	general *invariant.Result
	asked   []linear.Cond
	// doomed says that a failing check cuts off some of the function.
	doomed bool
	entry

	points   []cfa.Point
	operands [][]linear.Var
	model    *evidence.Model
	inquiry  *evidence.Inquiry
	modelled bool
}

// An InternalError is a panic in the analysis of one function.
type InternalError struct{ Value string }

func (e *InternalError) Error() string { return "internal error: " + e.Value }

// New builds the package's SSA form and call graph. The functions are analysed on demand.
func New(config Config) *Package {
	config.ImportedSentinels = func(imported *types.Package) []sentinel.Sentinel { return config.Imported[imported].Sentinels }
	p := &Package{
		Package: lower.NewPackage(config.Source),
		config:  config,
		byFunc:  map[*ssa.Function]*Function{},
		tables:  map[*types.Package]*summary.Table{},
	}
	p.Summary = p.summaryOf
	for i, fn := range p.Package.Functions {
		f := &Function{SSA: fn, pkg: p, index: i}
		p.functions, p.byFunc[fn] = append(p.functions, f), f
	}
	p.scope = evidence.NewScope(p.Package, p.origins, p.modelOf)
	p.buildCallGraph()
	return p
}

// Analyzed returns all the functions, analysed, in source order.
func (p *Package) Analyzed() []*Function {
	if p.complete {
		return p.functions
	}
	p.complete = true
	for _, group := range p.groups {
		p.summarize(group)
	}
	p.specialize()
	p.inferInvariants()
	redone := false
	for _, f := range slices.Concat(p.groups...) {
		given, lowered := f.Given, f.Lowered
		if f.Err == nil && f.isStale() {
			f.guard(f.solve)
			redone = true
		}
		f.guard(func() { redone = f.sharpen(given, lowered) || redone })
	}
	if redone {
		p.specialize()
	}
	return p.functions
}

// Config returns what p was made from.
func (p *Package) Config() Config { return p.config }

// Function returns the analysis of fn, or nil if the package has no body for it.
func (p *Package) Function(fn *ssa.Function) *Function { return p.byFunc[fn] }

// guard runs a step of f's analysis, unless an earlier one failed, and turns a panic into f.Err.
func (f *Function) guard(step func()) {
	if f.Err == nil {
		if err := Recover(step); err != nil {
			f.Err, f.Invariants = err, nil
		}
	}
}

// Recover runs step, and returns a panic in it as an InternalError.
func Recover(step func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &InternalError{fmt.Sprint(r)}
		}
	}()
	step()
	return nil
}
