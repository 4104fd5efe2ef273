package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/contract"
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
	// Foreign reports whether code that is not Go, such as assembly, may refer to a name of the package.
	Foreign func(name string) bool
}

// A Package holds the SSA form of a package and what its functions' lowerings share.
// It is not safe for concurrent use.
type Package struct {
	Source
	SSA *ssa.Package
	// Functions lists the functions with a body in source order, each before its closures, and the initializer last.
	Functions []*ssa.Function
	// Summary returns what is known of a function with no library contract, or nil.
	Summary func(*ssa.Function) *contract.Contract

	sizes *sizes
	// checked holds the index and slice expressions that need a run-time check, by their "[".
	checked map[token.Pos]ast.Expr
	// cases holds the case expressions of switches with a tag, by their start.
	cases map[token.Pos]ast.Expr
	// lastCases marks those that end a switch on a defined type with no default.
	lastCases   map[token.Pos]bool
	neighbours  map[token.Pos]*neighbourhood
	premature   []span
	unevaluated []span
	closures    map[*ssa.Function][]*ssa.MakeClosure
	// valued holds the functions that have a use other than an immediate call.
	valued map[*ssa.Function]bool
	tables map[*ssa.Global]*table
	// linked holds the names that directives tie to code elsewhere.
	linked  map[string]bool
	library map[*ssa.Function]*contract.Contract
	unknown *contract.Contract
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
		Source:     src,
		SSA:        src.Built,
		Summary:    func(*ssa.Function) *contract.Contract { return nil },
		sizes:      newSizes(src.Sizes),
		checked:    map[token.Pos]ast.Expr{},
		cases:      map[token.Pos]ast.Expr{},
		closures:   map[*ssa.Function][]*ssa.MakeClosure{},
		lastCases:  map[token.Pos]bool{},
		neighbours: map[token.Pos]*neighbourhood{},
		valued:     map[*ssa.Function]bool{},
		linked:     map[string]bool{},
		library:    map[*ssa.Function]*contract.Contract{},
		unknown:    contract.Unknown(),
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
	p.indexInstructions()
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
		p.noteEvaluation(n)
		switch n := n.(type) {
		case *ast.CallExpr:
			p.noteOrder(n, n.Lparen, stack)
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				p.noteOrder(n, n.OpPos, stack)
			}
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
		}
		return true
	})
}

func (p *Package) noteCases(stmt *ast.SwitchStmt) {
	if stmt.Tag == nil {
		return
	}
	_, exhaustive := types.Unalias(p.Info.TypeOf(stmt.Tag)).(*types.Named)
	var last ast.Expr
	for _, clause := range stmt.Body.List {
		list := clause.(*ast.CaseClause).List
		exhaustive = exhaustive && list != nil
		for _, last = range list {
			p.cases[last.Pos()] = last
		}
	}
	if exhaustive && last != nil {
		p.lastCases[last.Pos()] = true
	}
}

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

// Linked reports whether code outside the package's Go files may use the named function or variable.
func (p *Package) Linked(name string) bool {
	// The compiler itself calls into the runtime.
	return p.linked[name] || p.Types.Path() == "runtime" || p.Foreign != nil && p.Foreign(name)
}

// Callee returns the declared function or the closure that a call certainly runs, or nil.
// For an instance of a generic function it returns the generic one.
func Callee(call *ssa.CallCommon) *ssa.Function {
	fn := call.StaticCallee()
	if fn == nil {
		return nil
	}
	if origin := fn.Origin(); origin != nil {
		fn = origin
	}
	// A wrapper's parameters are not its method's.
	if fn.Synthetic != "" && fn.Parent() == nil && !strings.HasPrefix(fn.Synthetic, "from type information") {
		return nil
	}
	return fn
}

// QualifiedName returns path.Name or path.Type.Name for a declared function, and otherwise "".
func QualifiedName(fn *ssa.Function) string {
	obj, ok := fn.Object().(*types.Func)
	if !ok || obj.Pkg() == nil {
		return ""
	}
	name := obj.Name()
	if recv := obj.Signature().Recv(); recv != nil {
		t := types.Unalias(recv.Type())
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		named, ok := t.(*types.Named)
		if !ok {
			return ""
		}
		name = named.Obj().Name() + "." + name
	}
	return obj.Pkg().Path() + "." + name
}

// contractOf returns what may be assumed of a call. In a portable lowering that
// is only what the library documents, and that a function does not return.
func (p *Package) contractOf(call *ssa.CallCommon, portable bool) *contract.Contract {
	fn := Callee(call)
	if fn == nil || within(p.premature, call.Pos()) {
		return p.unknown
	}
	c, known := p.library[fn]
	if !known {
		c = contract.Library(QualifiedName(fn))
		p.library[fn] = c
	}
	if c == nil {
		if c = p.Summary(fn); c == nil || portable && !c.NoReturn {
			return p.unknown
		}
	}
	return c
}

// Returns reports whether a call may return.
func (p *Package) Returns(call *ssa.CallCommon) bool { return !p.contractOf(call, false).NoReturn }

// mayRecover reports whether a call that fn defers may stop a panic.
func (p *Package) mayRecover(fn *ssa.Function, portable bool) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			switch instr := instr.(type) {
			case *ssa.Defer:
				if _, builtin := instr.Call.Value.(*ssa.Builtin); !builtin && p.contractOf(instr.Common(), portable).Recovers {
					return true
				}
			case *ssa.MakeClosure:
				// The body of a range over a function defers on fn's behalf.
				if body := instr.Fn.(*ssa.Function); body.Parent() == fn && body.Synthetic != "" && p.mayRecover(body, portable) {
					return true
				}
			}
		}
	}
	return false
}

// CallsRecover reports whether fn itself calls recover.
func CallsRecover(fn *ssa.Function) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(ssa.CallInstruction); ok {
				if builtin, ok := call.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
					return true
				}
			}
		}
	}
	return false
}
