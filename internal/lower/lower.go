// Package lower translates SSA functions into control flow automata.
// It is the only package that knows Go's semantics.
//
// Lowering is driven by demand. Checks, branches, calls and returns ask for
// parts of values (an integer, a length, whether it is nil), and each part is
// computed once, at the place where its value is defined. A load finds the
// store or the earlier load that it must agree with, so the automaton's
// variables are in SSA form even when the program's are in memory.
package lower

import (
	"go/ast"
	"go/types"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/lower/table"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/record"
)

// Options adjust one lowering.
type Options struct {
	// Contents models the elements of strings and slices as tables, which replay and refinement need.
	Contents bool
	// Observe, if set, is called before each instruction, and may put Observe operations there.
	Observe func(ssa.Instruction, Observer)
	// Watch chooses the arithmetic and conversions that get an Overflow check. It may be nil.
	Watch func(ssa.Value) bool
	// Portable, if set, gives an automaton that covers every build with these sizes:
	// named constants outside enumerations become unknowns, and only library contracts are trusted.
	Portable types.Sizes

	// Obstacles adds a Panic check wherever a nil, a type assertion or the like may end a run.
	Obstacles bool
	// Open, if set, chooses values that are taken to be unknown.
	Open func(ssa.Value) bool

	// Wanted, if set, returns the inputs of a function whose values Entries is to give.
	Wanted func(*ssa.Function) []contract.Slot
	// Invariants, if set, returns what may be assumed of a layout whose unexported fields belong to a package.
	Invariants func(record.Layout, *types.Package) []*record.Invariant
	// Customary takes for granted what only a program that goes out of its way breaks: that the command line has
	// the program's name, and does not change. It is for runs, and proves nothing.
	Customary bool
	// Oblige asks for the places at which the invariants must be shown.
	Oblige bool

	// extend, if set, may ask for more parts of values once every instruction is lowered.
	extend func(*lowerer)
}

// A Function is the automaton of an SSA function, with what ties it to the source.
type Function struct {
	*cfa.Automaton
	*naming.Names
	SSA *ssa.Function
	// Slots says what each variable of the automaton's Interface stands for.
	Slots []contract.Slot
	// Sites holds the origin of each check, by its ID.
	Sites []Site
	// Branches lists the two-way branches.
	Branches []Branch
	// Calls maps each call operation to its instruction.
	Calls map[*cfa.Call]*ssa.Call
	// Heads holds the location at which each block starts, by its index.
	Heads []cfa.Loc
	// Entries holds the functions of the package that each operation may start.
	Entries map[*cfa.Call][]Entry
	// Assumptions lists the operations that state invariants of types, and Obligations those before which some must be shown.
	Assumptions []Assumption
	Obligations map[*cfa.Call][]Obligation

	lowerer *lowerer
}

// A Site is the origin of a check.
type Site struct {
	Instr ssa.Instruction
	// For a Precondition check, Requirement is one of those of Callee.
	Requirement *contract.Requirement
	Callee      *contract.Contract
}

// A Branch is a test of one condition that has no && or || in it.
type Branch struct {
	// Expr is the condition, or the case of a switch with a tag. It is nil if the user did not write one.
	Expr        ast.Expr
	If          *ssa.If
	True, False *cfa.Edge
	// Decided is nil unless the identity of a text or an error settles it.
	Decided *Decision
}

// A point numbers the places where operations can go, in an order that follows
// dominance: first the prologue, then for each block its head and its instructions.
type point int32

const prologue point = 0

type block struct {
	*ssa.BasicBlock
	head    point
	writers []writer
	// moves holds the phi assignments of each incoming edge.
	moves [][]cfa.Pair
	// predecessors speeds up the search among many.
	predecessors map[*ssa.BasicBlock]int
	// guards holds the assumptions of each outgoing edge.
	guards [2][]cfa.Op
	// identityTest and decided describe the branch that ends it, and findings the tests before it. Each may be nil.
	identityTest *identityTest
	decided      *Decision
	findings     *finding
	// results holds the assignments of a return.
	results []cfa.Pair
	// body is the edge with the block's operations, if it has one, and ops their range among all.
	body *cfa.Edge
	ops  struct{ first, end int }
}

func (b *block) at(index int) point { return b.head + 1 + point(index) }

type placedOp struct {
	at point
	op cfa.Op
}

type lowerer struct {
	*Function
	Options
	pkg   *Package
	sizes *sizes

	order   *fixpoint.Order
	blocks  []block
	blockAt []*block
	// current is the instruction that is being lowered, and here its point.
	current ssa.Instruction
	here    point
	ops     []placedOp

	terms     map[ssa.Value]*term
	derived   map[derivation]*term
	offsets   map[offset]*term
	origins   []*term // of each variable
	available map[computation][]occurrence
	// pending holds the phis whose operands are yet to be lowered, which breaks their cycles.
	pending []pendingPhi
	// unapplied holds the facts about text that wait until their operands are in place.
	unapplied []func()
	memory
	invariants
	texts   map[textKey]*textFacts
	answers map[mapQuery]*term
	lookups []*ssa.Lookup
	// countsMaps reports whether the function asks for the length of some map.
	countsMaps func() bool
	// elementLoads lists the loads of elements that are yet to be described.
	elementLoads []*ssa.UnOp
	families     map[ssa.Value]*family
	tableReads   map[*table.Table]tableRead
	// makers holds the calls whose contracts describe the elements of their results.
	makers map[ssa.Value]*instantiation
	// leaving lists the calls whose callees say how they leave memory, and leftBehind counts the slots in which this function does.
	leaving    []*instantiation
	leftBehind int
	calls      map[*ssa.Call]*cfa.Call
	// arguments gives, for a Precondition check, the value of each slot that it mentions.
	arguments map[*cfa.Check]func(linear.Var) linear.Expr
	needles   map[*cfa.Call]string
	inspected map[cfa.Op][]ssa.Value
	symbols   *symbols
}

// Lower translates fn, which has a body and belongs to p.
func (p *Package) Lower(fn *ssa.Function, options Options) *Function {
	l := &lowerer{
		Function:   &Function{Automaton: cfa.New(), Names: naming.For(fn), SSA: fn, Calls: map[*cfa.Call]*ssa.Call{}, Entries: map[*cfa.Call][]Entry{}},
		Options:    options,
		pkg:        p,
		sizes:      p.sizes,
		terms:      map[ssa.Value]*term{},
		derived:    map[derivation]*term{},
		offsets:    map[offset]*term{},
		tableReads: map[*table.Table]tableRead{},
		available:  map[computation][]occurrence{},
		arguments:  map[*cfa.Check]func(linear.Var) linear.Expr{},
		needles:    map[*cfa.Call]string{},
		inspected:  map[cfa.Op][]ssa.Value{},
		answers:    map[mapQuery]*term{},
		makers:     map[ssa.Value]*instantiation{},
		calls:      map[*ssa.Call]*cfa.Call{},
	}
	l.lowerer, l.Namer, l.countsMaps = l, l.nameOf, sync.OnceValue(l.asksLengthOfMap)
	if options.Oblige {
		l.Obligations, l.debuts = map[*cfa.Call][]Obligation{}, map[ssa.Instruction][]*ssa.Alloc{}
	}
	if options.Portable != nil {
		l.sizes, l.symbols = newSizes(options.Portable, "", ""), p.findSymbols(fn)
	}
	l.number()
	l.findWriters()
	results := l.declareResults()
	for _, index := range l.order.Nodes {
		b := &l.blocks[index]
		l.inheritFindings(b)
		for i, instr := range b.Instrs {
			l.current, l.here = instr, b.at(i)
			l.instruction(b, l.here, instr, results)
		}
	}
	if options.extend != nil {
		options.extend(l)
	} else {
		l.completePhis()
		l.declareLeft()
		l.assumeLeft()
	}
	l.describeElements()
	for _, lookup := range l.lookups {
		l.missingIsZero(lookup)
	}
	l.completePhis()
	l.assemble()
	return l.Function
}

// completePhis does what was put off, which may put off more.
func (l *lowerer) completePhis() {
	for len(l.pending)+len(l.unapplied) > 0 {
		if last := len(l.pending) - 1; last >= 0 {
			phi := l.pending[last]
			l.pending = l.pending[:last]
			l.completePhi(phi)
			continue
		}
		apply := l.unapplied[0]
		l.unapplied = l.unapplied[1:]
		apply()
	}
}

// number orders the blocks and gives each instruction its point.
func (l *lowerer) number() {
	graph := fixpoint.Graph{Nodes: len(l.SSA.Blocks)}
	size := 1
	for _, b := range l.SSA.Blocks {
		size += 1 + len(b.Instrs)
		for _, succ := range b.Succs {
			graph.Arcs = append(graph.Arcs, fixpoint.Arc{From: b.Index, To: succ.Index})
		}
	}
	roots := []int{0}
	if l.SSA.Recover != nil && l.pkg.mayRecover(l.SSA, l.Portable != nil) {
		roots = append(roots, l.SSA.Recover.Index)
	}
	l.order = fixpoint.NewOrder(graph, roots...)
	l.blocks = make([]block, len(l.SSA.Blocks))
	l.blockAt = append(make([]*block, 0, size), &l.blocks[0])
	for _, index := range l.order.Nodes {
		b := &l.blocks[index]
		*b = block{BasicBlock: l.SSA.Blocks[index], head: point(len(l.blockAt))}
		l.blockAt = append(l.blockAt, b)
		for range b.Instrs {
			l.blockAt = append(l.blockAt, b)
		}
	}
}

// place returns the point of an instruction, or the prologue for one that is never reached.
func (l *lowerer) place(instr ssa.Instruction) point {
	switch b := &l.blocks[instr.Block().Index]; {
	case instr == l.current:
		return l.here
	case b.BasicBlock == nil:
		return prologue
	default:
		return b.at(l.pkg.Census.Places.Of(instr))
	}
}

func (l *lowerer) emit(at point, op cfa.Op) { l.ops = append(l.ops, placedOp{at, op}) }

func (l *lowerer) assume(at point, c linear.Cond) {
	if c.Expr.Valid() {
		l.emit(at, &cfa.Assume{Cond: c})
	}
}

// dominates reports whether every path to q passes p.
func (l *lowerer) dominates(p, q point) bool {
	a, b := l.blockAt[p], l.blockAt[q]
	return p <= q && (a == b || p == prologue || a.Dominates(b.BasicBlock))
}
