// Package engine analyses a whole package: it lowers and solves each function once,
// callees first, and then refines private functions by what their callers pass.
package engine

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Config says how to analyse a package.
type Config struct {
	lower.Source
	// Imported holds the encoded summaries of the direct imports.
	Imported map[*types.Package][]byte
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
	// failingCalls holds, by the position of a check, a call that makes it fail.
	failingCalls map[token.Pos]FailingCall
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

	pkg       *Package
	callees   []*Function
	recursive bool
	done      bool
	// doomed says that a failing check cuts off some of the function.
	doomed bool
	// private says that every use of the function is a call in this package.
	private bool
	entry   entry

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
	p := &Package{
		Package: lower.NewPackage(config.Source),
		config:  config,
		byFunc:  map[*ssa.Function]*Function{},
		tables:  map[*types.Package]*summary.Table{},
	}
	p.Summary = p.summaryOf
	for _, fn := range p.Package.Functions {
		f := &Function{SSA: fn, pkg: p}
		p.functions, p.byFunc[fn] = append(p.functions, f), f
	}
	p.buildCallGraph()
	return p
}

func (p *Package) summaryOf(fn *ssa.Function) *contract.Contract {
	if f := p.byFunc[fn]; f != nil {
		return f.Summary
	}
	if fn.Object() == nil || p.config.Imported[fn.Object().Pkg()] == nil {
		return nil
	}
	from := fn.Object().Pkg()
	if p.tables[from] == nil {
		p.tables[from] = summary.NewTable(p.config.Imported[from])
	}
	return p.tables[from].Lookup(strings.TrimPrefix(ssaquery.QualifiedName(fn), from.Path()))
}

// Export analyses the functions that other packages can call, and returns their encoded summaries.
func (p *Package) Export() []byte {
	var exported []*Function
	for _, f := range p.functions {
		if f.SSA.Parent() == nil && token.IsExported(f.SSA.Name()) && p.Types.Name() != "main" && !p.isTestEntry(f.SSA) {
			exported = append(exported, f)
		}
	}
	p.Summarize(exported...)
	summaries := map[string]*contract.Contract{}
	for _, f := range exported {
		if c := f.Summary; len(c.Ensures)+len(c.Requires)+len(c.Outcomes) > 0 || c.NoReturn || !c.Recovers || c.Writes != effect.Everything() {
			if p.Standard && !c.NoReturn {
				// Nearly all of the library can reach a panic for a broken invariant, a lock or a method of an interface.
				c = new(*c)
				c.Halts &= cfa.Exits
			}
			summaries[strings.TrimPrefix(ssaquery.QualifiedName(f.SSA), p.Types.Path())] = c
		}
	}
	return summary.Encode(summaries)
}

// Summarize analyses the given functions and their callees, knowing nothing of their callers.
func (p *Package) Summarize(functions ...*Function) {
	needed := map[*Function]bool{}
	for queue := slices.Clone(functions); len(queue) > 0; queue = queue[1:] {
		if f := queue[0]; !needed[f] {
			needed[f], queue = true, append(queue, f.callees...)
		}
	}
	for _, group := range p.groups {
		if needed[group[0]] {
			p.analyze(group)
		}
	}
}

func (p *Package) isTestEntry(fn *ssa.Function) bool {
	return fn.Signature.Results().Len() == 0 && fn.Signature.Recv() == nil && p.InTestFile(fn)
}

// Analyzed returns all the functions, analysed, in source order.
func (p *Package) Analyzed() []*Function {
	if !p.complete {
		p.complete = true
		for _, group := range p.groups {
			p.analyze(group)
		}
		for _, group := range slices.Backward(p.groups) {
			for _, f := range group {
				if f.guard(f.specialize); f.Err != nil || f.doomed {
					for _, callee := range f.callees {
						callee.entry.unknown = true
					}
				}
			}
		}
	}
	return p.functions
}

// Config returns what p was made from.
func (p *Package) Config() Config { return p.config }

// Function returns the analysis of fn, or nil if the package has no body for it.
func (p *Package) Function(fn *ssa.Function) *Function { return p.byFunc[fn] }

// analyze summarizes a group. Until its own turn, a member's summary says only what the whole group writes.
func (p *Package) analyze(group []*Function) {
	if group[0].done {
		return
	}
	for _, f := range group {
		f.done, f.Summary = true, &contract.Contract{}
	}
	var writes effect.Set
	for _, f := range group {
		f.guard(func() { writes = writes.Union(p.Writes(f.SSA)) })
		if f.Err != nil {
			writes = effect.Everything()
		}
	}
	for _, f := range group {
		f.Summary = &contract.Contract{Writes: writes, Recovers: ssaquery.CallsRecover(f.SSA), Halts: cfa.Unseen}
	}
	for _, f := range group {
		f.guard(f.solve)
	}
}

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

// Lower translates f again, with the same checks. The variables may be numbered differently.
func (f *Function) Lower(options lower.Options) *lower.Function {
	options.Watch = evidence.SuspiciousWrap(f.pkg.Sizes)
	return f.pkg.Lower(f.SSA, options)
}

// Options returns how to solve a lowering of f, given what is known of its callers.
func (f *Function) Options(lowered *lower.Function) invariant.Options {
	options := invariant.Defaults(lowered.Automaton)
	if f.pkg.config.Tune != nil {
		f.pkg.config.Tune(&options)
	}
	for _, c := range f.Given {
		options.Given = append(options.Given, c.Map(func(v linear.Var) linear.Expr {
			if i := slices.Index(lowered.Slots, f.Lowered.Slots[slices.Index(f.Lowered.Interface, v)]); i >= 0 {
				return linear.Of(lowered.Interface[i])
			}
			return linear.Invalid()
		}))
	}
	return options
}

func (f *Function) solve() {
	f.Lowered = f.Lower(lower.Options{})
	if f.Invariants, f.Err = invariant.Solve(f.Lowered.Automaton, f.Options(f.Lowered)); f.Err != nil {
		return
	}
	f.OneSided = slices.ContainsFunc(f.Lowered.Branches, func(b lower.Branch) bool {
		return b.Expr != nil && f.Invariants.Feasible(b.True) != f.Invariants.Feasible(b.False)
	})
	if isCgoStub(f.SSA) {
		f.Summary = contract.Unknown()
		return
	}
	basis := f.Invariants
	if lenient := f.pastFailures(); lenient != nil {
		basis, f.doomed = lenient, true
	}
	c := summary.Of(f.Lowered, basis)
	c.Writes, c.Recovers = f.Summary.Writes, f.Summary.Recovers
	c.WantsArgs = f.private && !f.recursive && f.canUseArgs()
	f.Summary = c
}

// pastFailures returns invariants that do not assume the checks, if some code is dead only because a check
// before it fails. One bug should not make the code of its callers and callees look unreachable or safe.
func (f *Function) pastFailures() *invariant.Result {
	dead := func(e *cfa.Edge) bool {
		return !f.Invariants.Feasible(e) && (e.To == cfa.Exit || len(f.Lowered.Locs[e.To].Out) > 0)
	}
	if !slices.ContainsFunc(f.Lowered.Edges, dead) || !f.Invariants.MayFail() {
		return nil
	}
	options := f.Options(f.Lowered)
	options.DistrustChecks = true
	lenient, err := invariant.Solve(f.Lowered.Automaton, options)
	if err != nil || !slices.ContainsFunc(f.Lowered.Edges, func(e *cfa.Edge) bool { return dead(e) && lenient.Feasible(e) }) {
		return nil
	}
	return lenient
}

// isCgoStub reports whether C code writes fn's results behind its back.
func isCgoStub(fn *ssa.Function) bool {
	return strings.HasPrefix(fn.Name(), "_C") || strings.HasPrefix(fn.Name(), "_cgo")
}

// canUseArgs reports whether knowing the inputs could settle a check here or in a callee.
func (f *Function) canUseArgs() bool {
	if !slices.ContainsFunc(f.Lowered.Slots, func(s contract.Slot) bool { return !s.Result }) {
		return false
	}
	return slices.ContainsFunc(f.Lowered.Checks, func(c *cfa.Check) bool {
		return c.Kind != cfa.Panic && f.Invariants.Checks[c.ID].Verdict == invariant.Unknown
	}) || slices.ContainsFunc(f.callees, func(callee *Function) bool { return callee.Summary != nil && callee.Summary.WantsArgs })
}
