package ssaquery

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A Sortable is a value with the methods of sort.Interface, all declared on its own type.
type Sortable struct {
	Value           ssa.Value
	Len, Less, Swap *ssa.Function
}

// OnlySorted returns what is in an interface whose one use is to be sorted, or nil.
func OnlySorted(boxed *ssa.MakeInterface) *Sortable {
	use := soleCall(boxed)
	if use != nil && StaticName(use.Common()) == "sort.Reverse" {
		use = soleCall(use)
	}
	if use == nil || !sorts(use.Common()) {
		return nil
	}
	method := func(name string) *ssa.Function { return DeclaredMethod(boxed.Parent().Prog, boxed.X.Type(), nil, name) }
	s := &Sortable{boxed.X, method("Len"), method("Less"), method("Swap")}
	if s.Len == nil || s.Less == nil || s.Swap == nil {
		return nil
	}
	return s
}

// Sorted returns what a call sorts, if [OnlySorted] knows that.
func Sorted(call *ssa.CallCommon) *Sortable {
	if !sorts(call) {
		return nil
	}
	arg := call.Args[0]
	if inner, ok := arg.(*ssa.Call); ok && StaticName(inner.Common()) == "sort.Reverse" {
		arg = inner.Call.Args[0]
	}
	if boxed, ok := arg.(*ssa.MakeInterface); ok {
		return OnlySorted(boxed)
	}
	return nil
}

func sorts(call *ssa.CallCommon) bool {
	return len(call.Args) == 1 && slices.Contains([]string{"sort.Sort", "sort.Stable"}, StaticName(call))
}

// soleCall returns the call that is the only use of v, or nil.
func soleCall(v ssa.Value) *ssa.Call {
	users := Users(v)
	if len(users) != 1 {
		return nil
	}
	call, _ := users[0].(*ssa.Call)
	return call
}

// DeclaredMethod returns the method with a body whose receiver has just the type t, or nil. An unexported name needs its package.
func DeclaredMethod(prog *ssa.Program, t types.Type, pkg *types.Package, name string) *ssa.Function {
	obj, _, _ := types.LookupFieldOrMethod(t, false, pkg, name)
	method, ok := obj.(*types.Func)
	if !ok || types.IsInterface(t) || !types.Identical(method.Signature().Recv().Type(), t) {
		return nil
	}
	if fn := prog.FuncValue(method.Origin()); fn != nil && fn.Blocks != nil {
		return fn
	}
	return nil
}
