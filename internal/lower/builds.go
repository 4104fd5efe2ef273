package lower

import (
	"go/ast"
	"go/build/constraint"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
)

// VariesByBuild reports whether another build may declare obj differently, as seen from the file own.
func (p *Package) VariesByBuild(obj types.Object, own *token.File) bool {
	file := p.Fset.File(obj.Pos())
	switch path := obj.Pkg().Path(); {
	case file == own:
		return false
	case path == "syscall" || strings.Contains(path, "golang.org/x/sys/") || strings.HasPrefix(obj.Name(), "_Ctype_"):
		return true
	case file == nil:
		return false
	}
	if i := slices.IndexFunc(p.Files, func(f *ast.File) bool { return p.Fset.File(f.FileStart) == file }); i >= 0 {
		syntax := p.Files[i]
		for _, group := range syntax.Comments {
			if group.Pos() < syntax.Package && slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return constraint.IsGoBuild(c.Text) }) {
				return true
			}
		}
	}
	name := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(file.Name()), ".go"), "_test")
	return slices.ContainsFunc(strings.Fields(platforms), func(platform string) bool { return strings.HasSuffix(name, "_"+platform) })
}

// platforms lists the endings of file names that mark one build.
const platforms = "unix posix aix android darwin dragonfly freebsd illumos ios js linux netbsd openbsd plan9 solaris wasip1 windows zos " +
	"386 amd64 arm arm64 loong64 mips mips64 mips64le mipsle ppc64 ppc64le riscv64 s390x wasm"

// InOtherBuilds reports whether a file that this build leaves out may mention a name.
func (p *Package) InOtherBuilds(name string) bool { return p.Excluded != nil && p.Excluded(name) }
