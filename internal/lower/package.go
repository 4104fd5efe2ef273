package lower

import (
	"go/ast"
	"go/build"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/census"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/evalorder"
	"github.com/rangevet/rangevet/internal/lower/footprint"
	"github.com/rangevet/rangevet/internal/lower/sentinel"
	"github.com/rangevet/rangevet/internal/lower/table"
	"github.com/rangevet/rangevet/internal/lower/target"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/measure"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Source is a type-checked package.
type Source struct {
	Fset  *token.FileSet
	Files []*ast.File
	Types *types.Package
	Info  *types.Info
	Sizes types.Sizes
	// Built is the result of BuildSSA, if that is at hand.
	Built *ssa.Package
	// Standard says that the package is part of the standard library.
	Standard bool
	// Foreign reports whether code that is not Go, such as assembly, may refer to a name of the package.
	Foreign func(name string) bool
	// Excluded, if set, reports whether a Go file of the package that this build leaves out may mention a name.
	Excluded func(name string) bool
	// ImportedSentinels, if set, returns the sentinel errors of a direct import.
	ImportedSentinels func(*types.Package) []sentinel.Sentinel
}

// A Package holds the SSA form of a package and what its functions' lowerings share.
// It is not safe for concurrent use.
type Package struct {
	Source
	SSA *ssa.Package
	// Functions lists the functions with a body in source order, each before its closures, and the initializer last.
	Functions []*ssa.Function
	// Summary returns what is known of a function with no library contract, or nil.
	Summary   func(*ssa.Function) *contract.Contract
	Order     *evalorder.Index
	Census    *census.Census
	Targets   *target.Index
	Sentinels *sentinel.Index

	sizes    *sizes
	captured *escape.Captured
	named    footprint.Named
	// checked holds the index and slice expressions that need a run-time check, by their "[".
	checked map[token.Pos]ast.Expr
	// cases holds the case expressions of switches with a tag, by their start.
	cases  map[token.Pos]switchCase
	tables map[*ssa.Global]*table.Table
	// linked holds the names that directives tie to code elsewhere.
	linked map[string]bool
	// embedded holds the variables that the compiler fills from files.
	embedded map[string]bool
	// separators holds the counts that some search of the package asks for.
	separators []measure.Measure
	common     map[*ssa.Function]merged
	library    map[*ssa.Function]*contract.Contract
	// refined holds the contracts of library functions, by the summaries that have added to them.
	refined map[*contract.Contract]*contract.Contract
	unknown *contract.Contract
	// enumerators holds the package's own constants that belong to an enumeration, and caches the answer for others.
	enumerators map[*types.Const]bool
}

// NewInfo returns the type information that a Source needs, still empty.
func NewInfo() *types.Info {
	return &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Implicits: map[ast.Node]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{}, FileVersions: map[*ast.File]string{},
	}
}

// BuildSSA returns the SSA form of src, with the references that tie it to the syntax.
func BuildSSA(src Source) *ssa.Package {
	prog := ssa.NewProgram(src.Fset, ssa.GlobalDebug)
	for _, imported := range src.Types.Imports() {
		prog.CreatePackage(imported, nil, nil, true)
	}
	pkg := prog.CreatePackage(src.Types, src.Files, src.Info, false)
	pkg.Build()
	return pkg
}

// NewPackage prepares src for lowering.
func NewPackage(src Source) *Package {
	p := &Package{
		Source:      src,
		SSA:         src.Built,
		Summary:     func(*ssa.Function) *contract.Contract { return nil },
		sizes:       newSizes(src.Sizes, build.Default.GOOS, build.Default.GOARCH),
		checked:     map[token.Pos]ast.Expr{},
		cases:       map[token.Pos]switchCase{},
		Order:       evalorder.NewIndex(src.Info),
		linked:      map[string]bool{},
		embedded:    map[string]bool{},
		common:      map[*ssa.Function]merged{},
		library:     map[*ssa.Function]*contract.Contract{},
		refined:     map[*contract.Contract]*contract.Contract{},
		unknown:     contract.Unknown(),
		enumerators: map[*types.Const]bool{},
	}
	if p.SSA == nil {
		p.SSA = BuildSSA(src)
	}
	for _, file := range src.Files {
		p.indexSyntax(file)
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				if obj, ok := src.Info.Defs[decl.Name].(*types.Func); ok {
					p.addFunction(p.SSA.Prog.FuncValue(obj))
				}
			}
		}
	}
	p.addFunction(p.SSA.Func("init"))
	p.Census = census.Take(census.Source{
		Package: p.SSA, Bodies: p.Functions, Info: src.Info, Order: p.Order, Opaque: src.Types.Path() == "runtime", SetElsewhere: p.isSetElsewhere,
	})
	p.Targets = target.Find(target.Source{Census: p.Census, Linked: p.Linked, CalledBack: p.calledBack})
	p.Sentinels = sentinel.Find(p.SSA, p.Functions, p.Linked, src.ImportedSentinels)
	p.named = footprint.FindNamed(p.Functions)
	p.captured = escape.NewCaptured(p.Census.Places)
	p.separators = findSeparators(p.Functions)
	p.tables = table.Find(p.SSA, src.Info, p.Functions, p.Linked)
	return p
}

func (p *Package) addFunction(fn *ssa.Function) {
	if fn != nil && fn.Blocks != nil {
		p.Functions = append(p.Functions, fn)
		for _, anon := range fn.AnonFuncs {
			p.addFunction(anon)
		}
	}
}

func (p *Package) indexSyntax(file *ast.File) {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if rest, ok := strings.CutPrefix(comment.Text, "//go:linkname "); ok {
				name, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
				p.linked[name] = true
			}
		}
	}
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		p.Order.Note(n, stack)
		switch n := n.(type) {
		case *ast.IndexExpr:
			if p.needsCheck(n.X, n.Index) {
				p.checked[n.Lbrack] = n
			}
		case *ast.SliceExpr:
			if p.needsCheck(n.X, n.Low, n.High, n.Max) {
				p.checked[n.Lbrack] = n
			}
		case *ast.SwitchStmt:
			p.noteCases(n)
		case *ast.GenDecl:
			p.noteEnumeration(n)
		case *ast.ValueSpec:
			p.noteEmbedding(file, n)
		}
		return true
	})
}

type switchCase struct {
	expr ast.Expr
	stmt *ast.SwitchStmt
}

func (p *Package) noteCases(stmt *ast.SwitchStmt) {
	if stmt.Tag == nil {
		return
	}
	for _, clause := range stmt.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			p.cases[e.Pos()] = switchCase{e, stmt}
		}
	}
}

// SwitchOf returns the switch with a tag that has a case expression starting at pos, or nil.
func (p *Package) SwitchOf(pos token.Pos) *ast.SwitchStmt { return p.cases[pos].stmt }

// needsCheck reports whether x has bounds that the compiler cannot check by the language's rules.
func (p *Package) needsCheck(x ast.Expr, bounds ...ast.Expr) bool {
	operand := p.Info.Types[x]
	if !operand.IsValue() {
		return false
	}
	fixed := operand.Value != nil
	switch t := operand.Type.Underlying().(type) {
	case *types.Map, *types.Signature:
		return false
	case *types.Array:
		fixed = true
	case *types.Pointer:
		_, fixed = t.Elem().Underlying().(*types.Array)
	}
	for _, bound := range bounds {
		if bound != nil && (!fixed || p.Info.Types[bound].Value == nil) {
			return true
		}
	}
	return false
}

// Checked returns the index or slice expression whose "[" is at pos, or nil.
func (p *Package) Checked(pos token.Pos) ast.Expr { return p.checked[pos] }

// InTestFile reports whether fn is declared in a test file.
func (p *Package) InTestFile(fn *ssa.Function) bool {
	return fn.Pos().IsValid() && strings.HasSuffix(p.Fset.File(fn.Pos()).Name(), "_test.go")
}

// ServesTests reports whether fn is declared in a test file, or in another that imports the package testing.
func (p *Package) ServesTests(fn *ssa.Function) bool {
	isTesting := func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"testing"` }
	return p.InTestFile(fn) || slices.ContainsFunc(p.Files, func(file *ast.File) bool {
		return file.FileStart <= fn.Pos() && fn.Pos() < file.FileEnd && slices.ContainsFunc(file.Imports, isTesting)
	})
}

// Linked reports whether code outside the package's Go files may use the named function, method or variable.
func (p *Package) Linked(name string) bool {
	// The compiler and the linker themselves know the runtime's functions and variables.
	builtIn := p.Types.Path() == "runtime" && p.Types.Scope().Lookup(name) != nil
	return p.linked[name] || builtIn || p.Foreign != nil && p.Foreign(name)
}

// noteEmbedding records the variables of spec if they may follow a go:embed directive.
func (p *Package) noteEmbedding(file *ast.File, spec *ast.ValueSpec) {
	importsEmbed := slices.ContainsFunc(file.Imports, func(imported *ast.ImportSpec) bool { return strings.Trim(imported.Path.Value, "\"`") == "embed" })
	if importsEmbed && spec.Values == nil {
		for _, name := range spec.Names {
			p.embedded[name.Name] = true
		}
	}
}

// isSetElsewhere reports whether the compiler, the linker or code that is not Go may set a package variable.
func (p *Package) isSetElsewhere(name string) bool {
	variable := p.SSA.Var(name)
	// The linker's -X flag replaces the initial value of a string.
	return p.Linked(name) || variable != nil && (p.embedded[name] || p.sizes.shape(typeset.Elem(variable.Type())).form == text)
}
