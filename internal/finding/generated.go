package finding

import (
	"go/ast"
	"go/token"
	"strings"
)

// IsGenerated reports whether a file is generated code, which gets no findings. A file
// that cgo has rewritten is still the user's where it says that it is.
func IsGenerated(fset *token.FileSet, file *ast.File) bool {
	for _, group := range file.Comments {
		if group.Pos() > file.Package {
			break
		}
		for _, comment := range group.List {
			if strings.HasPrefix(comment.Text, "// Code generated ") && strings.HasSuffix(strings.TrimSpace(comment.Text), " DO NOT EDIT.") {
				rewritten := strings.Contains(comment.Text, "by cmd/cgo") && fset.Position(file.Package).Filename != fset.File(file.Package).Name()
				if !rewritten {
					return true
				}
			}
		}
	}
	return false
}
