package explain

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A mention is a place where a variable or a field is read or assigned.
type mention struct {
	*ssa.DebugRef
	word     *ast.Ident
	variable *types.Var
	// name has the whole selector of a field.
	name    string
	assigns bool
}

// A scope knows the variables of one function, and finds their values at an instruction.
type scope struct {
	fn       *ssa.Function
	mentions map[ssa.Instruction]*mention
	// locals lists the variables that are SSA values, in the order of their declarations.
	// The others live in memory, where they can change with no mention.
	locals []*types.Var
}

func (s source) scopeOf(fn *ssa.Function) *scope {
	sc := &scope{fn: fn, mentions: map[ssa.Instruction]*mention{}}
	assigned, selectors := indexNames(s.file)
	seen, inMemory := map[ast.Expr]bool{}, map[token.Pos]bool{}
	for _, b := range fn.DomPreorder() {
		for _, instr := range b.Instrs {
			switch instr := instr.(type) {
			case *ssa.Alloc:
				inMemory[instr.Pos()] = true
			case *ssa.DebugRef:
				name := lastName(instr.Expr)
				// A composite literal mentions its elements again as it stores them.
				if v, ok := s.Info.ObjectOf(name).(*types.Var); ok && !instr.IsAddr && !seen[name] {
					whole := cmp.Or(selectors[name], instr.Expr)
					seen[name], sc.mentions[instr] = true, &mention{instr, name, v, text(whole), assigned[whole]}
					sc.locals = append(sc.locals, v)
				}
			}
		}
	}
	for _, captured := range fn.FreeVars {
		inMemory[captured.Pos()] = true
	}
	for _, param := range fn.Params {
		if v, ok := param.Object().(*types.Var); ok {
			sc.locals = append(sc.locals, v)
		}
	}
	slices.SortStableFunc(sc.locals, func(v, w *types.Var) int { return cmp.Compare(v.Pos(), w.Pos()) })
	sc.locals = slices.DeleteFunc(slices.Compact(sc.locals), func(v *types.Var) bool {
		return v.Parent() == nil || v.Kind() == types.PackageVar || inMemory[v.Pos()]
	})
	return sc
}

// lastName returns e if it is an identifier, the last one if it is a selector, or nil.
func lastName(e ast.Expr) *ast.Ident {
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return selector.Sel
	}
	name, _ := e.(*ast.Ident)
	return name
}

// indexNames returns the left sides of a file's assignments and declarations, and its selectors by their last name.
func indexNames(file *ast.File) (assigned map[ast.Expr]bool, selectors map[ast.Expr]ast.Expr) {
	assigned, selectors = map[ast.Expr]bool{}, map[ast.Expr]ast.Expr{}
	for n := range ast.Preorder(file) {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.SelectorExpr:
			selectors[n.Sel] = n
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		case *ast.RangeStmt:
			targets = []ast.Expr{n.Key, n.Value}
		case *ast.ValueSpec:
			for _, name := range n.Names {
				targets = append(targets, name)
			}
		}
		for _, e := range targets {
			assigned[ast.Unparen(e)] = true
		}
	}
	return assigned, selectors
}

// where returns the mentions that match, from left to right.
func (s *scope) where(match func(*mention) bool) (found []*mention) {
	for _, m := range s.mentions {
		if match(m) {
			found = append(found, m)
		}
	}
	slices.SortFunc(found, func(a, b *mention) int { return cmp.Compare(a.Pos(), b.Pos()) })
	return found
}

// probe asks about the value of a mention, and after it about the variables in scope.
func (s *scope) probe(m *mention) *probe {
	return &probe{at: m.DebugRef, bindings: append([]binding{{m.name, m.X}}, s.before(m.DebugRef, m.Pos())...)}
}

// before returns the variables that are visible at pos and have one known value at an instruction.
func (s *scope) before(at ssa.Instruction, pos token.Pos) (bindings []binding) {
	for _, v := range s.locals {
		if _, visible := v.Pkg().Scope().Innermost(pos).LookupParent(v.Name(), pos); visible != v {
			continue
		}
		if value := s.valueOf(v, at); value != nil {
			bindings = append(bindings, binding{v.Name(), value})
		}
	}
	return bindings
}

// valueOf returns what v holds on every path to an instruction. It returns nil if
// the paths disagree, as they do where SSA has no phi for a variable that is dead.
func (s *scope) valueOf(v *types.Var, at ssa.Instruction) ssa.Value {
	var found ssa.Value
	seen := map[*ssa.BasicBlock]bool{}
	for queue := []ssa.Instruction{at}; len(queue) > 0; queue = queue[1:] {
		b := queue[0].Block()
		earlier, _ := splitAt(queue[0])
		value := s.lastValue(v, earlier)
		if value == nil && len(b.Preds) > 0 {
			for _, pred := range b.Preds {
				if !seen[pred] {
					seen[pred], queue = true, append(queue, pred.Instrs[len(pred.Instrs)-1])
				}
			}
			continue
		}
		if i := slices.IndexFunc(s.fn.Params, func(p *ssa.Parameter) bool { return p.Object() == v }); value == nil && i >= 0 {
			value = s.fn.Params[i]
		}
		if value == nil || found != nil && found != value {
			return nil
		}
		found = value
	}
	return found
}

func (s *scope) lastValue(v *types.Var, instrs []ssa.Instruction) ssa.Value {
	for _, instr := range slices.Backward(instrs) {
		if m := s.mentions[instr]; m != nil && m.variable == v {
			return m.X
		}
		if phi, ok := instr.(*ssa.Phi); ok && phi.Pos() == v.Pos() && phi.Comment == v.Name() {
			return phi
		}
	}
	return nil
}

// splitAt cuts the block of an instruction just before it.
func splitAt(at ssa.Instruction) (before, rest []ssa.Instruction) {
	instrs := at.Block().Instrs
	i := max(0, slices.Index(instrs, at))
	return instrs[:i], instrs[i:]
}
