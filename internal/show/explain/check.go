package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// checkedOperators have a run-time check on their right operand.
var checkedOperators = []token.Token{token.QUO, token.REM, token.SHL, token.SHR}

// A check is one run-time check with its syntax and verdict.
type check struct {
	*cfa.Check
	f *engine.Function
	// node is nil if the operation is implicit.
	node    ast.Node
	verdict invariant.Verdict
	failure *evidence.Failure
	// call is the line of a call that makes it fail, if it has no failure of its own, and level says how surely.
	call  int
	level level.Level
}

// An operationIndex holds the syntax that can have a check, by the position that the check has.
type operationIndex map[token.Pos]ast.Node

func operations(roots ...*ast.File) operationIndex {
	index := operationIndex{}
	for _, root := range roots {
		for n := range ast.Preorder(root) {
			switch n := n.(type) {
			case *ast.IndexExpr:
				index[n.Lbrack] = n
			case *ast.SliceExpr:
				index[n.Lbrack] = n
			case *ast.CallExpr:
				index[n.Lparen] = n
			case *ast.BinaryExpr:
				index[n.OpPos] = n
			case *ast.AssignStmt, *ast.IncDecStmt:
				index[n.Pos()] = n
			}
		}
	}
	return index
}

// examine judges a check as rangevet report does.
func examine(p *engine.Package, f *engine.Function, c *cfa.Check, syntax operationIndex) check {
	examined := check{Check: c, f: f, node: syntax[c.Pos], verdict: f.Invariants.Checks[c.ID].Verdict, failure: f.Examine(c.ID, level.Likely)}
	if at, fails := f.Fails(c.ID); fails {
		examined.verdict, examined.level = invariant.Fails, at
		if call, ok := p.FailingCall(c.Pos); ok && (examined.failure == nil || call.Level < examined.failure.Level) {
			examined.failure, examined.call = nil, p.Fset.Position(call.Pos).Line
		}
	}
	return examined
}

// checksOn describes the checks of f on a line.
func (s source) checksOn(f *engine.Function, line int) (lines []string) {
	syntax := operations(s.file)
	var checks []check
	var probes []*probe
	for _, c := range f.Lowered.Checks {
		if c.Kind == cfa.Panic || s.line(c.Pos) != line {
			continue
		}
		// The store of s[i]++ checks again what its load did.
		if c.Kind == cfa.Index && slices.ContainsFunc(checks, func(earlier check) bool { return earlier.Pos == c.Pos }) {
			continue
		}
		// Most arithmetic could overflow, so only that which is seen to is worth a mention.
		if examined := examine(s.Package, f, c, syntax); c.Kind.IsRange() || examined.failure != nil {
			checks, probes = append(checks, examined), append(probes, examined.probe())
		}
	}
	if len(checks) == 0 {
		return nil
	}
	err := s.look(f, probes...)
	for i, c := range checks {
		lines = append(lines, s.place(c.Pos)+": "+c.sentence())
		if known := probes[i]; err == nil && c.verdict > invariant.Safe && !known.state.IsBottom() && len(known.all()) > 0 {
			lines = append(lines, "  known there: "+strings.Join(known.all(), ", "))
		}
		failure := c.failure
		if c.verdict == invariant.Unknown {
			failure = f.Examine(c.ID, level.Possible)
		}
		if failure != nil && failure.Witness != nil {
			lines = append(lines, fmt.Sprintf("  a run that fails it (level %v):", failure.Level))
			lines = append(lines, indent(indent(s.narrate(c, failure.Witness)))...)
			lines = append(lines, indent(s.grounds(failure))...)
		}
	}
	return lines
}

// probe asks about the operands of the check.
func (c check) probe() *probe {
	p := &probe{at: c.f.Lowered.Sites[c.ID].Instr}
	bind := func(e ast.Expr, v ssa.Value) {
		if _, literal := e.(*ast.BasicLit); e != nil && v != nil && !literal {
			p.bindings = append(p.bindings, binding{text(e), v})
		}
	}
	switch instr := p.at.(type) {
	case *ssa.IndexAddr, *ssa.Index:
		if n, ok := c.node.(*ast.IndexExpr); ok {
			operands := instr.Operands(nil)
			bind(n.Index, *operands[1])
			bind(n.X, *operands[0])
		}
	case *ssa.Slice:
		if n, ok := c.node.(*ast.SliceExpr); ok {
			bind(n.Low, instr.Low)
			bind(n.High, instr.High)
			bind(n.Max, instr.Max)
			bind(n.X, instr.X)
		}
	case *ssa.BinOp:
		bind(rightOperand(c.node), instr.Y)
	}
	return p
}

func rightOperand(n ast.Node) ast.Expr {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return n.Y
	case *ast.AssignStmt:
		return n.Rhs[0]
	}
	return nil
}

func (c check) subject() string {
	if c.node == nil {
		return "the " + c.Kind.String() + " check"
	}
	return text(c.node)
}

func (c check) sentence() string {
	if c.verdict == invariant.Fails {
		return fmt.Sprintf("%s fails (%v): %s", c.subject(), c.level, c.reason())
	}
	return fmt.Sprintf("%s is %v: %s", c.subject(), c.verdict, c.reason())
}

// missing words the reasons of [engine.Function.Reason].
var missing = map[string]string{
	"arithmetic":  "arithmetic that the analysis cannot follow",
	"parameter":   "a parameter",
	"field":       "a field, a global or a captured variable",
	"element":     "an element of a string, slice, array or map",
	"overwritten": "memory that a call or a store may have changed",
	"call result": "the result of a call",
	"order":       "the order in which Go evaluates the statement",
	"unmodelled":  "an operation that is not modelled",
}

// reason says why the check has its verdict.
func (c check) reason() string {
	open := c.f.Invariants.Checks[c.ID].Open
	if c.failure != nil && c.failure.Witness != nil {
		open = 1 << c.failure.Witness.Cond
	}
	switch {
	case c.verdict == invariant.Unreachable:
		return unreached
	case c.verdict == invariant.Safe:
		return c.conditions(^uint32(0)) + " always holds"
	case c.verdict == invariant.Unknown:
		source := c.f.Reason(c.ID)
		if words, ok := missing[source]; ok {
			source = words
		}
		return fmt.Sprintf("no proof of %s, which depends on %s", c.conditions(open), source)
	case c.call > 0:
		return fmt.Sprintf("the call at line %d breaks %s", c.call, c.conditions(open))
	case c.failure.Always:
		return "every run breaks " + c.conditions(open)
	case c.failure.Level == level.Certain:
		return "the loop cannot avoid an iteration that breaks " + c.conditions(open)
	}
	return "there is evidence for a value that breaks " + c.conditions(open)
}

// conditions returns those of the check's conditions that mask selects, less the obvious ones.
func (c check) conditions(mask uint32) string {
	if c.Kind == cfa.Overflow {
		return "the limits of its type"
	}
	written := c.written()
	var texts []string
	for i, cond := range c.Conds {
		switch {
		case mask&(1<<i) == 0:
		case len(written) != len(c.Conds):
			texts = append(texts, formatCond(c.f.Lowered.Automaton, cond, c.name))
		case c.verdict != invariant.Safe || i == len(written)-1 || !isObvious(written[i]):
			texts = appendToChain(texts, written[i])
		}
	}
	return strings.Join(texts, " and ")
}

// appendToChain writes a <= b and b < c as a <= b < c.
func appendToChain(texts []string, next string) []string {
	if middle, rest, _ := strings.Cut(next, " <"); len(texts) > 0 && strings.HasSuffix(texts[len(texts)-1], "<= "+middle) {
		texts[len(texts)-1] += " <" + rest
		return texts
	}
	return append(texts, next)
}

// isObvious reports whether a true comparison has two literals, or the same text twice.
func isObvious(comparison string) bool {
	left, right, _ := strings.Cut(comparison, " <= ")
	return left == right || strings.Trim(left+right, "0123456789") == ""
}

func (c check) name(v linear.Var) string {
	if name := c.f.Lowered.Namer(v); name != "" {
		return operand(name)
	}
	return "an operand"
}

// written returns the check's conditions in the words of its syntax, or nil.
func (c check) written() []string {
	var chain []string
	switch n := c.node.(type) {
	case *ast.IndexExpr:
		return []string{"0 <= " + text(n.Index), text(n.Index) + " < len(" + text(n.X) + ")"}
	case *ast.SliceExpr:
		for _, bound := range [...]ast.Expr{n.Low, n.High, n.Max} {
			if bound != nil {
				chain = append(chain, text(bound))
			}
		}
		limit := "len("
		if c.ByLen != nil {
			limit = "cap("
		}
		chain = append(chain, limit+text(n.X)+")")
	case *ast.CallExpr:
		if c.Kind != cfa.Make || len(n.Args) < 2 {
			return nil
		}
		chain = []string{text(n.Args[1]), text(n.Args[len(n.Args)-1]), "the largest allocation"}
	default:
		if y := rightOperand(n); y != nil && c.Kind == cfa.Divide {
			return []string{text(y) + " != 0"}
		} else if y != nil {
			chain = []string{text(y)}
		}
	}
	conds := slices.Clone(chain)
	for i, low := range slices.Concat([]string{"0"}, chain)[:len(chain)] {
		conds[i] = low + " <= " + chain[i]
	}
	return conds
}
