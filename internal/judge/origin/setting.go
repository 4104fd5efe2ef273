package origin

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A usage is what a package does with a field or a package variable.
type usage struct {
	// filled says that a decoder or a flag sets it, and computed that the package assigns it something other than a constant.
	filled, computed bool
	// isFlag says that it is a flag that fills it.
	isFlag bool
	// receives says that a reader fills it with bytes, and kernelPath that it names a file of the kernel.
	receives, kernelPath bool
	// testers lists up to two of the functions that compare it or its length, and validators those among them that can refuse it.
	testers, validators []*ssa.Function
}

func addFew(functions []*ssa.Function, fn *ssa.Function) []*ssa.Function {
	if len(functions) < 2 && !slices.Contains(functions, fn) {
		return append(functions, fn)
	}
	return functions
}

func hasOther(functions []*ssa.Function, fn *ssa.Function) bool {
	return slices.ContainsFunc(functions, func(other *ssa.Function) bool { return other != fn })
}

func (a *Analysis) usageOf(variable *types.Var) *usage {
	if a.usages[variable] == nil {
		a.usages[variable] = &usage{}
	}
	return a.usages[variable]
}

// isSetting reports whether only a decoder or a flag gives a variable a value that is not constant, and no function but fn tests it.
func (a *Analysis) isSetting(variable *types.Var, fn *ssa.Function) bool {
	u := a.usages[variable.Origin()]
	if u != nil && (u.computed || hasOther(u.testers, fn)) {
		return false
	}
	if variable.Pkg() == a.pkg.Types {
		return u != nil && u.filled
	}
	return variable.IsField() && a.importedSettings(variable.Pkg())[variable.Origin()]
}

func (a *Analysis) settingKind(setting *types.Var) Kind {
	if u := a.usages[setting.Origin()]; u != nil && u.isFlag {
		return Flag
	}
	return Setting
}

// isValidated reports whether a function other than fn refuses some values of a field.
func (a *Analysis) isValidated(field *types.Var, fn *ssa.Function) bool {
	u := a.usages[field.Origin()]
	return u != nil && hasOther(u.validators, fn)
}

// survey notes what a function does with fields and package variables.
func (a *Analysis) survey(fn *ssa.Function) {
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			switch instr := instr.(type) {
			case *ssa.Call:
				a.noteFilling(instr)
			case *ssa.Store:
				a.noteStore(instr)
			case *ssa.Field:
				a.noteTests(typeset.Field(instr.X.Type(), instr.Field), instr)
			case *ssa.UnOp:
				if instr.Op == token.MUL {
					a.noteTests(variableAt(instr.X), instr)
				}
			}
		}
	}
}

// variableAt returns the field or package variable at an address, or nil.
func variableAt(addr ssa.Value) *types.Var {
	switch addr.(type) {
	case *ssa.FieldAddr, *ssa.Global:
		return cellOf(addr).variable
	}
	return nil
}

func (a *Analysis) noteTests(variable *types.Var, read ssa.Value) {
	isNumeric := func(test *ssa.BinOp) bool {
		return typeset.Is(test.X.Type().Underlying(), types.IsInteger) && !isRangeTest(test)
	}
	if variable == nil || !isTested(read, comparisonReach, isNumeric) {
		return
	}
	u := a.usageOf(variable.Origin())
	u.testers = addFew(u.testers, read.Parent())
	if isTested(read, comparisonReach, func(test *ssa.BinOp) bool { return isNumeric(test) && refuses(test) }) {
		u.validators = addFew(u.validators, read.Parent())
	}
}

// isRangeTest reports whether a comparison is the one that ends a range loop.
func isRangeTest(test *ssa.BinOp) bool { return !test.Pos().IsValid() }

// refuses reports whether one outcome of a test at once returns an error or ends the program.
func refuses(test *ssa.BinOp) bool {
	return slices.ContainsFunc(test.Block().Succs, func(next *ssa.BasicBlock) bool {
		switch last := next.Instrs[len(next.Instrs)-1].(type) {
		case *ssa.Return:
			if results := next.Parent().Signature.Results(); results.Len() == 0 || !types.Implements(results.At(results.Len()-1).Type(), errorType()) {
				return false
			}
			_, isNil := last.Results[len(last.Results)-1].(*ssa.Const)
			return !isNil
		case *ssa.Panic:
			return true
		}
		return false
	})
}

func errorType() *types.Interface {
	return types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
}

// ReturnsError reports whether the last result of a function is an error.
func ReturnsError(signature *types.Signature) bool {
	results := signature.Results()
	return results.Len() > 0 && results.At(results.Len()-1).Type() == types.Universe.Lookup("error").Type()
}

func (a *Analysis) noteStore(store *ssa.Store) {
	variable := variableAt(store.Addr)
	if variable != nil && isKernelPath(store.Val) {
		a.usageOf(variable).kernelPath = true
	}
	if _, fixed := store.Val.(*ssa.Const); fixed || variable == nil || a.isPartOf(store.Val, variable) {
		return
	}
	if call, ok := store.Val.(*ssa.Call); ok {
		if source, listed := a.sourceOf(call.Common()); listed && source.Role == contract.Flags {
			a.usageOf(variable).filled, a.usageOf(variable).isFlag = true, true
			return
		} else if listed && source.Role == contract.Builds && slices.ContainsFunc(spread(call.Call.Args), isKernelPath) {
			a.usageOf(variable).kernelPath = true
		}
	}
	a.usageOf(variable).computed = true
}

func (a *Analysis) noteFilling(call *ssa.Call) {
	source, listed := a.sourceOf(call.Common())
	args := Arguments(call.Common())
	if !listed || source.Into == 0 || source.Into > len(args) {
		return
	}
	switch target := args[source.Into-1]; source.Role {
	case contract.Flags:
		if variable := variableAt(target); variable != nil {
			a.usageOf(variable).filled, a.usageOf(variable).isFlag = true, true
		}
	case contract.Passes:
		if variable := cellOf(target).variable; variable != nil && isBytes(variable.Type()) {
			a.usageOf(variable).receives = true
		}
	case contract.Decodes:
		if boxed, ok := target.(*ssa.MakeInterface); ok {
			a.noteDecoded(boxed.X.Type())
		}
	}
}

// noteDecoded marks the fields of the package that a decoder reaches from a value of type t.
func (a *Analysis) noteDecoded(t types.Type) {
	const maxIndirections = 4
	for range maxIndirections {
		if container, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			t = container.Elem()
		}
	}
	s, ok := t.Underlying().(*types.Struct)
	for i := 0; ok && i < s.NumFields(); i++ {
		if field := s.Field(i).Origin(); field.Pkg() == a.pkg.Types && (field.Exported() || field.Embedded()) && !a.usageOf(field).filled {
			a.usageOf(field).filled = true
			a.noteDecoded(field.Type())
		}
	}
}

// isPartOf reports whether v is cut from what a variable holds.
func (a *Analysis) isPartOf(v ssa.Value, variable *types.Var) bool {
	switch v := v.(type) {
	case *ssa.Slice:
		return a.isPartOf(v.X, variable)
	case *ssa.UnOp:
		return variableAt(v.X) == variable
	case *ssa.Call:
		source, listed := a.sourceOf(v.Common())
		return listed && source.Role == contract.Passes && a.isPartOf(Arguments(v.Common())[source.From], variable)
	}
	return false
}

// isLeftToCallers reports whether only other packages give a field of this one a value that is not constant.
func (a *Analysis) isLeftToCallers(field *types.Var) bool {
	u := a.usages[field.Origin()]
	return field.Pkg() == a.pkg.Types && a.pkg.Types.Name() != "main" && (u == nil || !u.computed && !u.filled)
}

// IsDecoded reports whether the package has a decoder fill a field.
func (a *Analysis) IsDecoded(field *types.Var) bool {
	u := a.usages[field.Origin()]
	return u != nil && u.filled && !u.isFlag
}

// Decodes reports whether call is one of a decoder, which fills the structure that target points to.
func (a *Analysis) Decodes(call *ssa.CallCommon, target ssa.Value) bool {
	source, listed := a.sourceOf(call)
	args := Arguments(call)
	return listed && source.Role == contract.Decodes && source.Into <= len(args) && args[source.Into-1] == target
}
