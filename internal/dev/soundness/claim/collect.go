package claim

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/internal/show/explain"
)

// Collect returns the claims about p, and those in the given findings of uninit and deadbranch.
// It is an error if the analysis of a function panics.
func Collect(p *engine.Package, judge Judge, findings []analysis.Diagnostic) ([]*Claim, error) {
	p.Lock()
	defer p.Unlock()
	c := collector{pkg: p, judge: judge, operations: operations(p.Files), zeros: map[span]bool{}, zeroDivisors: map[span]bool{}}
	for _, d := range findings {
		c.zeros[span{d.Pos, d.End}] = firstZero.MatchString(d.Message)
		c.zeroDivisors[span{d.Pos, d.End}] = d.Category == level.Certain.String() && strings.Contains(d.Message, "divisor")
	}
	for _, f := range p.Analyzed() {
		err := f.Err
		if err == nil {
			err = engine.Recover(func() { c.function(f) })
		}
		if err != nil && !errors.Is(err, fixpoint.ErrBudget) {
			return nil, fmt.Errorf("%s: %w", f.SSA, err)
		}
	}
	for _, claim := range ofFindings(p.Files, findings) {
		// Closures come after the function around them.
		for _, f := range p.Analyzed() {
			if syntax := f.SSA.Syntax(); syntax != nil && syntax.Pos() <= claim.Pos && claim.Pos < syntax.End() {
				claim.Func = f
			}
		}
		c.claims = append(c.claims, claim)
	}
	return c.claims, nil
}

type collector struct {
	pkg        *engine.Package
	judge      Judge
	operations map[token.Pos]operation
	// zeros marks the reads that uninit calls always zero, and zeroDivisors those at which it calls a division certain to panic.
	zeros, zeroDivisors map[span]bool
	claims              []*Claim

	f     *engine.Function
	steps map[ssa.Instruction]Step
}

type span struct{ pos, end token.Pos }

// An operation is a node that may hold a check, with the position at which the compiler blames it.
type operation struct {
	node ast.Node
	pos  token.Pos
}

// operations indexes the operations by the positions that go/ssa gives them.
func operations(files []*ast.File) map[token.Pos]operation {
	found := map[token.Pos]operation{}
	for _, file := range files {
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.IndexExpr:
				found[n.Lbrack] = operation{n, n.Lbrack}
			case *ast.SliceExpr:
				found[n.Lbrack] = operation{n, n.Lbrack}
			case *ast.BinaryExpr:
				found[n.OpPos] = operation{n, n.OpPos}
			case *ast.CallExpr:
				found[n.Lparen] = operation{n, n.Lparen}
			case *ast.AssignStmt:
				found[n.Pos()] = operation{n, n.TokPos}
			}
		}
	}
	return found
}

func (c *collector) function(f *engine.Function) {
	c.f, c.steps = f, map[ssa.Instruction]Step{}
	for _, b := range f.SSA.Blocks {
		for i, instr := range b.Instrs {
			c.steps[instr] = Step{b.Index, i}
		}
	}
	c.checks()
	c.branches()
	c.ranges()
	c.floats()
	c.loops()
}

func (c *collector) add(claim Claim, instr ssa.Instruction) *Claim {
	claim.Func, claim.Step = c.f, c.steps[instr]
	c.claims = append(c.claims, &claim)
	return &claim
}

// checks makes one claim for each operation, which may be several checks: s[i]++ is two, and so may a call be.
func (c *collector) checks() {
	byNode := map[ast.Node]*Claim{}
	for id, check := range c.f.Lowered.Checks {
		op, written := c.operations[check.Pos]
		instr := c.f.Lowered.Sites[id].Instr
		if written && check.Kind == cfa.Overflow && c.f.Invariants.Checks[id].Verdict == invariant.Fails {
			fits := interval.OfType(c.f.Lowered.Vars[c.f.Point(id).Op().(*cfa.Assign).Dst].Type)
			c.add(Claim{Kind: Wraps, Node: op.node, Pos: op.pos, Bounds: fits, Class: congruence.Top()}, instr)
		}
		if !written || !check.Kind.IsRange() {
			continue
		}
		ruling := c.judge(c.f, id)
		kind := kindOf(ruling, check.Kind)
		claim := byNode[op.node]
		if claim == nil {
			claim = c.add(Claim{Kind: kind, Node: op.node, Pos: op.pos, Check: check.Kind}, instr)
			byNode[op.node] = claim
		}
		claim.Kind = sequence(claim.Kind, kind)
		if r := c.f.Lowered.Sites[id].Requirement; r != nil && r.Kind != cfa.Precondition && kind == Fails {
			claim.InCallee = true
		}
		if ruling.Trace != nil && claim.Witness == nil {
			claim.Witness = arguments(ruling.Model, ruling.Trace)
		}
	}
}

func kindOf(r Ruling, check cfa.CheckKind) Kind {
	switch {
	case r.Verdict == invariant.Unreachable:
		return Unreachable
	case r.Verdict == invariant.Fails:
		return Fails
	case r.Doomed:
		return Doomed
	case r.Verdict == invariant.Safe && check != cfa.Precondition: // A callee may fail even so.
		return Safe
	}
	return Open
}

// sequence returns what holds of an operation that makes two checks in turn.
func sequence(first, second Kind) Kind {
	switch {
	case first == Unreachable || first == Fails:
		return first
	case second == Unreachable || second == Fails:
		return Fails
	case first == Safe || second == Doomed:
		return second
	}
	return first
}

func (c *collector) branches() {
	for _, b := range c.f.Lowered.Branches {
		canHold, canFail := c.f.Invariants.Feasible(b.True), c.f.Invariants.Feasible(b.False)
		if b.Decided != nil {
			canHold, canFail = canHold && b.Decided.Holds, canFail && !b.Decided.Holds
		}
		if b.Expr != nil && !(canHold && canFail) {
			c.add(Claim{Kind: Dead, Node: b.Expr, Pos: b.Expr.Pos(), NeverTrue: !canHold, NeverFalse: !canFail}, b.If)
		}
	}
}

// ranges solves the function again, since the analyzers' automaton forgets the variables that no check needs.
func (c *collector) ranges() {
	refs := map[*cfa.Observe]*ssa.DebugRef{}
	observed := c.f.Lower(lower.Options{Observe: func(instr ssa.Instruction, o lower.Observer) {
		if ref, ok := instr.(*ssa.DebugRef); ok && !ref.IsAddr {
			switch ref.Expr.(type) {
			case *ast.Ident, *ast.SelectorExpr, *ast.StarExpr:
				refs[o.Value(ref.X)] = ref
				c.invariants(ref, o)
			}
		}
	}})
	inv, err := invariant.Solve(observed.Automaton, c.f.Options(observed))
	if err != nil {
		return
	}
	for _, e := range observed.Edges {
		inv.Walk(e, func(at cfa.Point, before state.State) {
			op, ok := at.Op().(*cfa.Observe)
			if !ok {
				return
			}
			ref := refs[op]
			claim := Claim{Kind: Range, Node: ref.Expr, Pos: ref.Expr.Pos(), Part: op.Part, Bounds: before.Bounds(op.Expr), Class: before.Class(op.Expr)}
			if load, ok := ref.X.(*ssa.UnOp); ok {
				claim.InMemory = load.Op == token.MUL
			}
			if claim.Class != congruence.Top() || !c.obvious(ref.X.Type(), op.Part).Leq(claim.Bounds) {
				c.add(claim, ref)
			}
			if c.zeros[span{ref.Expr.Pos(), ref.Expr.End()}] {
				claim.Kind, claim.Bounds, claim.Class = Zero, interval.Of(0, 0), congruence.Top()
				c.add(claim, ref)
			}
		})
	}
}

// invariants claims those that are assumed where a name or a selector reads memory.
func (c *collector) invariants(ref *ssa.DebugRef, o lower.Observer) {
	instrs := ref.Block().Instrs
	// A local variable that was given such a value earlier is no read of the memory.
	if i := c.steps[ref].Index; i == 0 || !isValue(instrs[i-1], ref.X) {
		return
	}
	for _, inv := range o.Assumed(ref.X) {
		if inv.Cond.Expr.Const.Abs().Less(num.Of(cfa.CounterStart)) {
			c.add(Claim{Kind: Holds, Node: ref.Expr, Pos: ref.Expr.Pos(), Invariant: inv, NeverFalse: true}, ref)
		}
	}
}

func isValue(instr ssa.Instruction, v ssa.Value) bool {
	defined, ok := instr.(ssa.Value)
	return ok && defined == v
}

// floats restates what uninit says of floating-point numbers, of which the automaton knows nothing.
func (c *collector) floats() {
	for _, b := range c.f.SSA.Blocks {
		for _, instr := range b.Instrs {
			ref, ok := instr.(*ssa.DebugRef)
			if !ok || ref.IsAddr || !typeset.Is(ref.X.Type().Underlying(), types.IsFloat) {
				continue
			}
			if c.zeros[span{ref.Expr.Pos(), ref.Expr.End()}] {
				c.add(Claim{Kind: Zero, Node: ref.Expr, Pos: ref.Expr.Pos(), Bounds: interval.Of(0, 0), Class: congruence.Top()}, ref)
			}
			if division, ok := ref.Expr.(*ast.BinaryExpr); ok && division.Op == token.QUO && c.hasZeroDivisor(division.Y) {
				c.add(Claim{Kind: Fails, Node: division, Pos: division.OpPos, Check: cfa.Divide}, ref)
			}
		}
	}
}

func (c *collector) hasZeroDivisor(e ast.Expr) bool {
	if conversion, ok := e.(*ast.CallExpr); ok && len(conversion.Args) == 1 {
		e = conversion.Args[0]
	}
	return c.zeroDivisors[span{e.Pos(), e.End()}]
}

func (c *collector) loops() {
	for _, b := range explain.LoopBounds(c.pkg, c.f) {
		if !b.UnlessOverflow && (b.Formula != nil || b.Modest()) {
			c.add(Claim{Kind: Laps, Node: b.Loop, Pos: b.Loop.Pos(), Loop: b}, nil)
		}
	}
}

// obvious returns a range that takes no analysis, so a claim that covers it is not worth testing or counting.
func (c *collector) obvious(t types.Type, part cfa.Part) interval.Interval {
	if part == cfa.Len {
		return interval.New(num.Int{}, num.Pow2(30))
	}
	all := interval.Bottom()
	for _, member := range typeset.Of(t) {
		all = all.Join(interval.OfType(num.Type{Bits: uint8(8 * c.pkg.Sizes.Sizeof(member)), Signed: !typeset.Is(member, types.IsUnsigned)}))
	}
	return all
}
