// Package instrument rewrites source files so that they assert claims as they run, and reads what they report.
//
// A check is left to the compiler. A line directive gives it a position of its
// own, so that the real panic tells which check failed, and a call after it
// tells that it passed.
package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math"
	"slices"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/probe"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// alias is the name under which rewritten files import the probe.
const alias = "rangevetprobe"

// A Program gathers the claims that its rewritten files assert.
type Program struct {
	// ProbePath is the import path of package probe.
	ProbePath string
	// Fuel adds a call of probe.Tick to each function, loop and goto.
	Fuel bool

	// Claims lists the claims by the index that the probe knows them by.
	Claims []*claim.Claim
}

// A Source is a type-checked file.
type Source struct {
	Fset *token.FileSet
	Info *types.Info
	File *ast.File
	Text []byte
}

// Rewrite returns the file with assertions of those claims that are about it. Lines keep their numbers.
func (p *Program) Rewrite(src Source, claims []*claim.Claim) []byte {
	r := &rewriter{Program: p, Source: src, byNode: map[ast.Node][]*claim.Claim{}, units: map[ast.Node]*unit{}}
	for _, c := range claims {
		r.byNode[c.Node] = append(r.byNode[c.Node], c)
	}
	var places []place
	ast.PreorderStack(src.File, nil, func(n ast.Node, stack []ast.Node) bool {
		if e, ok := n.(ast.Expr); ok && src.Info.Types[e].Value != nil && r.byNode[n] == nil {
			return false
		}
		r.support(n, stack)
		for _, c := range r.byNode[n] {
			switch c.Kind {
			case claim.Laps:
				r.assertLaps(c, stack)
			case claim.Unrun:
				r.assertUnrun(c, stack[len(stack)-1])
			default:
				places = append(places, r.locate(c, stack))
			}
		}
		return true
	})
	for _, at := range places {
		r.assert(at)
	}
	return r.apply()
}

type rewriter struct {
	*Program
	Source
	byNode map[ast.Node][]*claim.Claim
	units  map[ast.Node]*unit
	edits  []edit
	// imports says that some edit calls the probe.
	imports bool
}

// An edit inserts text in place of some bytes.
type edit struct {
	pos     token.Pos
	rank    int
	text    string
	replace int
}

// levels is the room at each depth of the syntax for calls: around a condition, around any node, and around its operand.
const levels = 3

// At one position, closing text goes first, from the innermost node out, and opening text last, from the outermost in.
func closing(depth int) int { return -1 - depth }
func opening(depth int) int { return 1 + depth }

// wrap surrounds a node at the given depth with a call of the probe.
func (r *rewriter) wrap(n ast.Node, depth int, prefix, suffix string) {
	r.imports = true
	r.edits = append(r.edits, edit{pos: n.Pos(), rank: opening(depth), text: " " + prefix}, edit{pos: n.End(), rank: closing(depth), text: suffix})
}

func (r *rewriter) statement(pos token.Pos, rank int, text string) {
	r.imports = true
	r.edits = append(r.edits, edit{pos: pos, rank: rank, text: text})
}

func (r *rewriter) apply() []byte {
	if r.imports {
		r.edits = append(r.edits, edit{pos: r.File.Name.End(), text: fmt.Sprintf("; import %s %q", alias, r.ProbePath)})
	}
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.pos, b.pos), cmp.Compare(a.rank, b.rank)) })
	var out []byte
	file, done := r.Fset.File(r.File.FileStart), 0
	for _, e := range r.edits {
		offset := file.Offset(e.pos)
		out = append(append(out, r.Text[done:offset]...), e.text...)
		done = offset + e.replace
	}
	return append(out, r.Text[done:]...)
}

// support adds what the probe needs besides the assertions: the results of recover, and the ticks.
func (r *rewriter) support(n ast.Node, stack []ast.Node) {
	const tick = alias + ".Tick();"
	var body *ast.BlockStmt
	switch n := n.(type) {
	case *ast.CallExpr:
		switch stack[len(stack)-1].(type) {
		case *ast.GoStmt:
		case *ast.DeferStmt:
			if r.builtin(n) == "recover" {
				r.statement(n.End(), 0, "; defer "+alias+".Recovering()")
			}
		default:
			if r.builtin(n) == "recover" {
				r.wrap(n, levels*len(stack), alias+".Recovered(", ")")
			}
		}
	case *ast.BranchStmt:
		if r.Fuel && n.Tok == token.GOTO {
			r.statement(n.Pos(), 0, tick)
		}
	case *ast.ForStmt:
		body = n.Body
	case *ast.RangeStmt:
		body = n.Body
	case *ast.FuncDecl:
		body = n.Body
	case *ast.FuncLit:
		body = n.Body
	}
	if r.Fuel && body != nil {
		r.statement(body.Lbrace+1, 0, tick)
	}
}

// assert adds the assertion of one claim, if it can be made without changing what the program does.
func (r *rewriter) assert(at place) {
	if !at.IsCheck() && at.overtakes() {
		return
	}
	// A witness ends at its check, so it says nothing of a call or another check that the compiler makes first.
	if at.unit.lastCall >= at.Node.End() || len(at.unit.unproved) > 1 {
		at.Witness = nil
	}
	id := len(r.Claims)
	var asserted bool
	switch at.Kind {
	case claim.Range, claim.Zero:
		asserted = r.assertRange(at, id)
	case claim.Dead:
		asserted = r.assertBranch(at, id)
	case claim.Holds:
		asserted = r.assertInvariant(at, id)
	case claim.Fixed:
		asserted = r.assertValue(at, id)
	case claim.Wraps:
		asserted = r.assertWrap(at, id)
	default:
		asserted = true
		r.assertCheck(at, id)
	}
	if asserted {
		r.Claims = append(r.Claims, at.Claim)
	}
}

func call(function string, id int) string { return fmt.Sprintf("%s.%s(%d, ", alias, function, id) }

func (r *rewriter) assertRange(at place, id int) bool {
	e := at.Node.(ast.Expr)
	if !at.wrappable || !r.isRead(e, at.parent) {
		return false
	}
	function := "Int"
	if typeset.Is(r.Info.TypeOf(e).Underlying(), types.IsFloat) {
		function = "Zero"
	} else if _, isSlice := typeset.Core(r.Info.TypeOf(e)).(*types.Slice); isSlice {
		function = "Slice"
	} else if at.Part == cfa.Len {
		function = "Text"
		if slices.ContainsFunc(typeset.Of(r.Info.TypeOf(e)), func(t types.Type) bool {
			return !typeset.Is(t, types.IsString) && !types.Identical(t, types.NewSlice(types.Typ[types.Byte]))
		}) {
			return false
		}
	}
	r.wrap(e, at.depth+1, call(function, id), ")")
	return true
}

func (r *rewriter) assertValue(at place, id int) bool {
	e := at.Node.(ast.Expr)
	_, isSelected := at.parent.(*ast.SelectorExpr)
	if !at.wrappable || !r.isRead(e, at.parent) && !(isSelected && at.Value == "nil") {
		return false
	}
	r.wrap(e, at.depth+1, call("Holds", id)+types.ExprString(e)+" == "+at.Value+", ", ")")
	return true
}

// assertUnrun puts its call before a statement that stands in a list.
func (r *rewriter) assertUnrun(c *claim.Claim, parent ast.Node) {
	switch c.Node.(type) {
	case *ast.CaseClause, *ast.CommClause:
		return
	}
	switch parent.(type) {
	case *ast.BlockStmt, *ast.CaseClause:
		r.statement(c.Node.Pos(), 0, call("Outcome", len(r.Claims))+"true);")
		r.Claims = append(r.Claims, c)
	}
}

func (r *rewriter) assertBranch(at place, id int) bool {
	if clause, ok := at.parent.(*ast.CaseClause); ok && at.tagged != nil {
		// The body of a case stands for its test only if nothing else leads there.
		i := slices.Index(at.tagged.Body.List, ast.Stmt(clause))
		if !at.NeverTrue || len(clause.List) > 1 || i > 0 && fallsThrough(at.tagged.Body.List[i-1].(*ast.CaseClause)) {
			return false
		}
		r.statement(clause.Colon+1, 0, call("Outcome", id)+"true);")
		return true
	}
	if !types.Identical(types.Default(r.Info.TypeOf(at.Node.(ast.Expr))), types.Typ[types.Bool]) {
		return false
	}
	r.wrap(at.Node, at.depth, call("Cond", id), ")")
	return true
}

func fallsThrough(clause *ast.CaseClause) bool {
	for n := range ast.Preorder(clause) {
		if branch, ok := n.(*ast.BranchStmt); ok && branch.Tok == token.FALLTHROUGH {
			return true
		}
	}
	return false
}

func (r *rewriter) assertWrap(at place, id int) bool {
	switch n := at.Node.(type) {
	case *ast.CallExpr:
		if at.wrappable && r.Info.Types[n.Fun].IsType() && !r.takesTypeFromContext(n.Args[0]) && r.Info.Types[n.Args[0]].Value == nil {
			r.wrap(n.Args[0], at.depth+2, call("Int", id), ")")
			return true
		}
	case *ast.BinaryExpr:
		if at.wrappable && (n.Op == token.ADD || n.Op == token.SUB || n.Op == token.MUL) && !r.takesTypeFromContext(n.X) && !r.takesTypeFromContext(n.Y) {
			r.wrap(n, at.depth+1, call("Wraps", id)+"'"+n.Op.String()+"', ", ")")
			r.edits = append(r.edits, edit{pos: n.OpPos, text: ",", replace: 1})
			return true
		}
	}
	return false
}

func (r *rewriter) assertCheck(at place, id int) {
	width := 1
	switch n := at.Node.(type) {
	case *ast.BinaryExpr:
		width = len(n.Op.String())
	case *ast.AssignStmt:
		width = len(n.Tok.String())
	}
	position := r.Fset.Position(at.Pos)
	site, back := fmt.Sprintf(" /*line %s:%d*/", probe.SiteFile, id+1), fmt.Sprintf(" /*line %s:%d*/", position.Filename, position.Line)
	r.edits = append(r.edits, edit{pos: at.Pos, text: site}, edit{pos: at.Pos + token.Pos(width), rank: closing(math.MaxInt16), text: back})
	if conversion, ok := at.Node.(*ast.CallExpr); ok && at.Check == cfa.Convert && at.wrappable {
		// The compiler blames a conversion to an array on its operand.
		r.wrap(conversion.Args[0], at.depth+2, alias+".Operand"+site+"("+back, ")")
	}

	switch e, _ := at.Node.(ast.Expr); {
	case at.Kind == claim.Open: // A call around it would take the order out of the compiler's hands.
	case at.wrappable && r.Info.Types[e].Addressable():
		r.wrap(e, at.depth+1, "(*"+call("Passed", id)+"&", "))")
	case at.wrappable:
		r.wrap(e, at.depth+1, call("Passed", id), ")")
	case at.statement != nil:
		r.statement(at.statement.End(), 0, ";"+call("Outcome", id)+"true)")
	}
}
