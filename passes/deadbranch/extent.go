package deadbranch

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
)

// deadCode returns the statements that never run for the verdict, as related information, or nil.
func (d *verdict) deadCode() *analysis.RelatedInformation {
	dead := d.dead
	switch parent := d.parents[0].(type) {
	case *ast.ForStmt:
		if !d.holds {
			dead = parent.Body.List
		}
	case *ast.CaseClause:
		clauses := d.parents[1].(*ast.BlockStmt).List
		if len(parent.List) > 1 || slices.ContainsFunc(clauses, fallsThrough) {
			return nil
		}
	}
	// A goto may lead into what follows.
	if i := slices.IndexFunc(dead, isLabelled); i >= 0 {
		dead = dead[:i]
	}
	if d.partial || len(dead) == 0 {
		return nil
	}
	return &analysis.RelatedInformation{Pos: dead[0].Pos(), End: dead[len(dead)-1].End(), Message: finding.DeadCode}
}

func isLabelled(stmt ast.Stmt) bool {
	_, ok := stmt.(*ast.LabeledStmt)
	return ok
}

func fallsThrough(clause ast.Stmt) bool {
	body := clause.(*ast.CaseClause).Body
	if len(body) == 0 {
		return false
	}
	last := body[len(body)-1]
	for isLabelled(last) {
		last = last.(*ast.LabeledStmt).Stmt
	}
	jump, ok := last.(*ast.BranchStmt)
	return ok && jump.Tok == token.FALLTHROUGH
}
