package failure

import (
	"cmp"
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

func (s *story) name(v linear.Var) string { return cmp.Or(s.fn.Namer(v), "a computed value") }

// A quantity is one of the numbers that a check compares. It has no text if it is a literal.
type quantity struct {
	text  string
	value num.Int
}

func equations(quantities ...quantity) string {
	var parts []string
	for _, q := range quantities {
		if text := q.text + " == " + q.value.String(); q.text != "" && !slices.Contains(parts, text) {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " and ")
}

func label(e ast.Expr) string {
	if _, literal := e.(*ast.BasicLit); literal || e == nil {
		return ""
	}
	return lint.Text(ast.Unparen(e))
}

// values returns the values with which the witness fails, or "". Without a cause, and unless
// a caller can choose them, they may never occur: it then gives only the comparison that they make true.
func (s *story) values(node ast.Node, blamed bool) string {
	if s.Witness == nil {
		return ""
	}
	// The conditions of a check compare each of its quantities with the next.
	labels := s.labels(node)
	if len(labels) != len(s.check.Conds)+1 {
		return s.variables(&s.check.Conds[s.Witness.Cond].Expr)
	}
	chain := []quantity{{}}
	if s.check.Kind == cfa.Convert {
		chain[0].value = s.arrayLength()
	}
	for i, c := range s.check.Conds {
		next := chain[i].value.Sub(c.Expr.Eval(s.Witness.Value))
		if s.check.Kind == cfa.Index && i == 1 {
			next = next.Plus(1)
		}
		chain = append(chain, quantity{labels[i+1], next})
	}
	low, high := chain[s.Witness.Cond], chain[s.Witness.Cond+1]
	if !blamed && !s.Always && s.check.Kind != cfa.Divide && !s.f.DependsOnlyOnInputs(s.id) {
		return exceeding(low, high, s.check.Kind == cfa.Index && s.Witness.Cond == 1)
	}
	if low.text != "" && high.text != "" && low.value == high.value && s.check.Conds[s.Witness.Cond].Expr.Len() == 2 {
		return low.text + " == " + high.text
	}
	return equations(low, high)
}

// exceeding says that low is more than high or, with orEqual, no less.
func exceeding(low, high quantity, orEqual bool) string {
	equal := ""
	if orEqual {
		equal = "="
	}
	switch {
	case low.text != "":
		return low.text + " >" + equal + " " + cmp.Or(high.text, high.value.String())
	case high.text == "":
		return ""
	case orEqual && low.value.Sign() == 0:
		return high.text + " == 0"
	}
	return high.text + " <" + equal + " " + low.value.String()
}

// operands returns the values of the operands of arithmetic or a conversion, or "".
func (s *story) operands(node ast.Node) string {
	var written []ast.Expr
	switch n := node.(type) {
	case *ast.BinaryExpr:
		written = []ast.Expr{n.X, n.Y}
	case *ast.AssignStmt:
		written = []ast.Expr{n.Lhs[0], n.Rhs[0]}
	case *ast.IncDecStmt:
		written = []ast.Expr{n.X}
	case *ast.CallExpr:
		written = n.Args
	}
	var quantities []quantity
	for i, operand := range s.Instr.Operands(nil) {
		if e, lowered := s.fn.Part(*operand, cfa.Value); lowered && s.Witness != nil && i < len(written) && s.Info.Types[written[i]].Value == nil {
			quantities = append(quantities, quantity{label(s.unconverted(written[i], e)), e.Eval(s.Witness.Value)})
		}
	}
	return equations(quantities...)
}

// unconverted returns x for a conversion T(x) that leaves its value e as it is.
func (s *story) unconverted(written ast.Expr, e linear.Expr) ast.Expr {
	call, ok := ast.Unparen(written).(*ast.CallExpr)
	if v, plain := e.Shifted(); ok && plain && e == linear.Of(v) && s.Info.Types[call.Fun].IsType() && s.fn.Namer(v) == label(call.Args[0]) {
		return call.Args[0]
	}
	return written
}

func (s *story) arrayLength() num.Int {
	return num.Of(typeset.Array(s.Instr.(ssa.Value).Type()).Len())
}

// labels returns the texts of the quantities that the check at node compares.
func (s *story) labels(node ast.Node) []string {
	switch n := node.(type) {
	case *ast.IndexExpr:
		return []string{"", label(n.Index), "len(" + lint.Text(ast.Unparen(n.X)) + ")"}
	case *ast.SliceExpr:
		labels := []string{""}
		for _, bound := range [...]ast.Expr{n.Low, n.High, n.Max} {
			if bound != nil {
				labels = append(labels, label(bound))
			}
		}
		if s.check.ByLen != nil {
			return append(labels, "cap("+lint.Text(ast.Unparen(n.X))+")")
		}
		return append(labels, "len("+lint.Text(ast.Unparen(n.X))+")")
	case *ast.CallExpr:
		if s.check.Kind == cfa.Make {
			return []string{"", label(n.Args[1]), label(n.Args[len(n.Args)-1]), ""}
		} else if typeset.Array(s.Instr.(ssa.Value).Type()) != nil {
			return []string{"", "len(" + lint.Text(ast.Unparen(n.Args[0])) + ")"}
		}
	case *ast.BinaryExpr:
		return []string{"", label(n.Y)}
	case *ast.AssignStmt:
		return []string{"", label(n.Rhs[0])}
	}
	return nil
}

// variables returns the witness's values for the named variables of e.
func (s *story) variables(e *linear.Expr) string {
	var quantities []quantity
	for _, t := range e.Terms() {
		quantities = append(quantities, quantity{s.fn.Namer(t.Var), s.Witness.Value(t.Var)})
	}
	return equations(quantities...)
}
