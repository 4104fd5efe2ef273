// Package suppress reads the comments that suppress findings:
//
//	//rangevet:ignore NAME[,NAME] reason
//	//nolint:rangevet
//
// After code, one covers its line. On a line of its own, it covers the first
// line after its comment group, or the function whose doc comment it is in.
package suppress

import (
	"go/ast"
	"go/token"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
)

// A set holds the directives of one package, and what they have done so far.
type set struct {
	mu         sync.Mutex
	scopes     []scope
	problems   []analysis.Diagnostic // malformed directives that are yet to be reported
	applied    []string              // the analyzers that have run
	suppressed []finding.Finding
}

// A scope is a run of whole lines in which some analyzers are silent.
type scope struct {
	start, end token.Pos
	analyzers  []string
	comment    *ast.Comment
	needed     bool // it has suppressed something, or is not the user's to remove
}

// parse finds the directives in files. It needs their syntax only, since some
// drivers cannot read source files.
func parse(fset *token.FileSet, files []*ast.File) *set {
	s := new(set)
	for _, file := range files {
		var layout *layout
		for _, group := range file.Comments {
			for _, comment := range group.List {
				analyzers, err := parseComment(comment.Text)
				if err != nil {
					s.problems = append(s.problems, analysis.Diagnostic{
						Pos: comment.Pos(), End: comment.End(), Category: finding.Directive, Message: err.Error(),
					})
				} else if len(analyzers) > 0 {
					if layout == nil {
						layout = newLayout(fset, file)
					}
					start, end := layout.covered(group, comment)
					s.scopes = append(s.scopes, scope{start, end, analyzers, comment, finding.IsGenerated(fset, file)})
				}
			}
		}
	}
	return s
}

// suppresses reports whether a finding of analyzer that starts at pos is to be
// dropped, and notes the directives that say so.
func (s *set) suppresses(analyzer string, pos token.Pos) (dropped bool) {
	for i, c := range s.scopes {
		if c.start <= pos && pos < c.end && slices.Contains(c.analyzers, analyzer) {
			s.scopes[i].needed, dropped = true, true
		}
	}
	return dropped
}

// A layout knows what the lines of a file hold. It ignores //line directives.
type layout struct {
	file    *token.File
	hasCode map[int]bool
	funcs   map[*ast.CommentGroup]*ast.FuncDecl
}

func newLayout(fset *token.FileSet, file *ast.File) *layout {
	l := &layout{fset.File(file.FileStart), make(map[int]bool), make(map[*ast.CommentGroup]*ast.FuncDecl)}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil, *ast.CommentGroup:
			return false
		case *ast.FuncDecl:
			l.funcs[n.Doc] = n
		}
		l.hasCode[l.line(n.Pos())] = true
		l.hasCode[l.line(n.End())] = true
		return true
	})
	return l
}

func (l *layout) line(pos token.Pos) int { return l.file.PositionFor(pos, false).Line }

// covered returns the positions to which a directive applies.
func (l *layout) covered(group *ast.CommentGroup, directive *ast.Comment) (start, end token.Pos) {
	if decl := l.funcs[group]; decl != nil {
		return decl.Pos(), decl.End()
	}
	line := l.line(directive.Pos())
	for line <= l.line(group.End()) && !l.hasCode[line] {
		line++
	}
	return l.lineStart(line), l.lineStart(line + 1)
}

func (l *layout) lineStart(line int) token.Pos {
	if line > l.file.LineCount() {
		return l.file.Pos(l.file.Size())
	}
	return l.file.LineStart(line)
}
