package claim

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"regexp"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
)

// These find the name and the value in what uninit and deadbranch say.
var (
	firstZero = regexp.MustCompile(`^(.+?) is always (nil|0|""|false|zero) (?:here|when)`)
	unchanged = regexp.MustCompile(`, as (\w+) is always (nil|true|false|-?\d+|"\w*"):`)
)

// ofFindings returns what the findings themselves claim: that a variable has one value, or that some statements never run.
func ofFindings(files []*ast.File, findings []analysis.Diagnostic) (claims []*Claim) {
	for _, d := range findings {
		for _, pattern := range [...]*regexp.Regexp{firstZero, unchanged} {
			match := pattern.FindStringSubmatch(d.Message)
			for n := range within(files, d.Pos, d.End) {
				if e, ok := n.(ast.Expr); ok && match != nil && match[2] != "zero" && isPlainRead(e) && types.ExprString(e) == match[1] {
					claims = append(claims, &Claim{Kind: Fixed, Node: e, Pos: e.Pos(), Value: match[2], NeverFalse: true})
				}
			}
		}
		for _, note := range d.Related {
			for n := range within(files, note.Pos, note.End) {
				if stmt, ok := n.(ast.Stmt); ok && note.Message == finding.DeadCode {
					claims = append(claims, &Claim{Kind: Unrun, Node: stmt, Pos: stmt.Pos(), NeverTrue: true})
				}
			}
		}
	}
	return claims
}

// within yields the nodes that lie in a range.
func within(files []*ast.File, pos, end token.Pos) iter.Seq[ast.Node] {
	return func(yield func(ast.Node) bool) {
		goesOn := true
		for _, file := range files {
			ast.Inspect(file, func(n ast.Node) bool {
				if n == nil || !goesOn || n.End() <= pos || end <= n.Pos() {
					return false
				}
				goesOn = n.Pos() < pos || end < n.End() || yield(n)
				return goesOn
			})
		}
	}
}

// isPlainRead reports whether e is names alone, so that it can be evaluated twice.
func isPlainRead(e ast.Expr) bool {
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return isPlainRead(selector.X)
	}
	_, isName := e.(*ast.Ident)
	return isName
}
