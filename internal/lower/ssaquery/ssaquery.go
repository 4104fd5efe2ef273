// Package ssaquery answers small questions about one SSA value or call.
package ssaquery

import (
	"go/constant"
	"go/token"
	"go/types"
	"iter"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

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

// StaticName returns the qualified name of the function that a call certainly runs, or "".
func StaticName(call *ssa.CallCommon) string {
	if fn := Callee(call); fn != nil {
		return QualifiedName(fn)
	}
	return ""
}

// Users returns the instructions that use v, apart from the references to its syntax.
func Users(v ssa.Value) []ssa.Instruction {
	return slices.DeleteFunc(slices.Clone(*v.Referrers()), func(user ssa.Instruction) bool {
		_, debug := user.(*ssa.DebugRef)
		return debug
	})
}

// ClosureOf returns the instruction that makes the function literal fn, or nil if it captures nothing or is never reached.
func ClosureOf(fn *ssa.Function) *ssa.MakeClosure {
	if fn.Parent() != nil {
		for _, user := range *fn.Referrers() {
			if closure, ok := user.(*ssa.MakeClosure); ok && closure.Fn == fn {
				return closure
			}
		}
	}
	return nil
}

// Binding returns the address that a captured variable has in the enclosing function, or nil.
func Binding(v *ssa.FreeVar) ssa.Value {
	if closure, i := ClosureOf(v.Parent()), slices.Index(v.Parent().FreeVars, v); closure != nil && i >= 0 {
		return closure.Bindings[i]
	}
	return nil
}

// Listed returns the values of a variadic argument, if the call spells them out.
func Listed(arg ssa.Value) (values []ssa.Value, ok bool) {
	if c, ok := arg.(*ssa.Const); ok {
		return nil, c.Value == nil
	}
	whole, ok := arg.(*ssa.Slice)
	if !ok {
		return nil, false
	}
	array, ok := whole.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" {
		return nil, false
	}
	for _, user := range *array.Referrers() {
		if element, ok := user.(*ssa.IndexAddr); ok {
			values = append(values, (*element.Referrers())[0].(*ssa.Store).Val)
		}
	}
	return values, true
}

// CalleeName returns the plain name of the function, method, field or variable that is called.
func CalleeName(call *ssa.CallCommon) string {
	if call.IsInvoke() {
		return call.Method.Name()
	}
	switch callee := call.Value.(type) {
	case *ssa.Function:
		if obj := callee.Object(); obj != nil {
			return obj.Name()
		}
	case *ssa.UnOp:
		if field, ok := callee.X.(*ssa.FieldAddr); ok {
			if s, ok := typeset.Core(typeset.Elem(field.X.Type())).(*types.Struct); ok {
				return s.Field(field.Field).Name()
			}
		}
		return callee.X.Name()
	}
	return call.Value.Name()
}

// IsBuiltin reports whether call is one of the named built-in function.
func IsBuiltin(call *ssa.Call, name string) bool {
	builtin, ok := call.Call.Value.(*ssa.Builtin)
	return ok && builtin.Name() == name
}

// Integer returns an integer or boolean constant as a number. A nil value is the zero of its type.
func Integer(c constant.Value) (num.Int, bool) {
	if c == nil {
		return num.Int{}, true
	}
	if c.Kind() == constant.Bool {
		if constant.BoolVal(c) {
			return num.Of(1), true
		}
		return num.Int{}, true
	}
	if c = constant.ToInt(c); c.Kind() != constant.Int {
		return num.Int{}, false
	}
	if n, ok := constant.Int64Val(c); ok {
		return num.Of(n), true
	}
	n, ok := constant.Uint64Val(c)
	return num.OfUint(n), ok
}

// HasOneUse reports whether v has a single use, in its own block, so nothing can have changed its bytes before it.
func HasOneUse(v ssa.Value) bool {
	uses := 0
	for _, ref := range *v.Referrers() {
		if _, debug := ref.(*ssa.DebugRef); !debug {
			if uses++; ref.Block() != v.(ssa.Instruction).Block() {
				return false
			}
		}
	}
	return uses == 1
}

// IsRegexp reports whether t is *regexp.Regexp.
func IsRegexp(t types.Type) bool {
	named, ok := types.Unalias(typeset.Elem(t)).(*types.Named)
	return ok && named.Obj().Name() == "Regexp" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "regexp"
}

// Operands yields each operand of each instruction of some functions, apart from the references to their syntax.
func Operands(functions []*ssa.Function) iter.Seq2[ssa.Instruction, *ssa.Value] {
	return func(yield func(ssa.Instruction, *ssa.Value) bool) {
		var operands []*ssa.Value
		for _, fn := range functions {
			for _, b := range fn.Blocks {
				for _, instr := range b.Instrs {
					if _, debug := instr.(*ssa.DebugRef); debug {
						continue
					}
					operands = instr.Operands(operands[:0])
					if slices.ContainsFunc(operands, func(operand *ssa.Value) bool { return !yield(instr, operand) }) {
						return
					}
				}
			}
		}
	}
}

// Obstacle says whether instr can panic for a reason other than a range: when needed is nil, or for a reason of its own.
func Obstacle(instr ssa.Instruction) (needed ssa.Value, own bool) {
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		needed = instr.X
	case *ssa.IndexAddr:
		needed = ifPointer(instr.X)
	case *ssa.Slice:
		needed = ifPointer(instr.X)
	case *ssa.UnOp:
		if instr.Op == token.MUL {
			needed = instr.X
		}
	case *ssa.Store:
		needed = instr.Addr
	case *ssa.MapUpdate:
		needed = instr.Map
	case *ssa.TypeAssert:
		wrapped, known := instr.X.(*ssa.MakeInterface)
		return nil, !instr.CommaOk && !(known && types.Identical(wrapped.X.Type(), instr.AssertedType))
	case *ssa.Call:
		if _, generic := types.Unalias(instr.Call.Value.Type()).(*types.TypeParam); generic && instr.Call.IsInvoke() || IsBuiltin(instr, "close") {
			return nil, true
		}
		needed = instr.Call.Value
	case *ssa.Go:
		needed = instr.Call.Value
	}
	switch needed.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FreeVar, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.SliceToArrayPointer,
		*ssa.Function, *ssa.Builtin, *ssa.MakeClosure, *ssa.MakeMap:
		return nil, false
	}
	return needed, false
}

func ifPointer(v ssa.Value) ssa.Value {
	if _, ok := typeset.Core(v.Type()).(*types.Pointer); ok {
		return v
	}
	return nil
}

// WrittenMap returns the map whose entries instr assigns, deletes or clears, or nil.
func WrittenMap(instr ssa.Instruction) ssa.Value {
	switch instr := instr.(type) {
	case *ssa.MapUpdate:
		return instr.Map
	case *ssa.Call:
		if IsBuiltin(instr, "delete") || IsBuiltin(instr, "clear") {
			return instr.Call.Args[0]
		}
	}
	return nil
}

// HasTypes reports whether a signature has the parameters and results that want lists, as in "[]byte -> int error".
func HasTypes(signature *types.Signature, want string) bool {
	var words []string
	for v := range signature.Params().Variables() {
		words = append(words, v.Type().String())
	}
	words = append(words, "->")
	for v := range signature.Results().Variables() {
		words = append(words, v.Type().String())
	}
	return strings.Join(words, " ") == want
}

// IsError reports whether t is the type error.
func IsError(t types.Type) bool { return types.Unalias(t) == types.Universe.Lookup("error").Type() }

// Unconverted returns what v is a conversion of, or else v.
func Unconverted(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.Convert:
		return Unconverted(v.X)
	case *ssa.ChangeType:
		return Unconverted(v.X)
	}
	return v
}
