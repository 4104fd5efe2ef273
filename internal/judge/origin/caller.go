package origin

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// Through returns what o, an origin in callee, is in the function that makes a call of it.
func (a *Analysis) Through(o Origin, callee *ssa.Function, call ssa.CallInstruction) Origin {
	args, caller := a.argumentsFor(callee, call), a.bodyOf(call.Parent())
	return o.given(func(i int) flow {
		if i < len(args) {
			return caller.of(args[i])
		}
		return a.inputsOf(callee)[i]
	})
}

// argumentsFor returns the arguments that a call passes to callee. A function that is called back gets others.
func (a *Analysis) argumentsFor(callee *ssa.Function, call ssa.CallInstruction) []ssa.Value {
	if args := Arguments(call.Common()); len(args) == len(callee.Params) && slices.Contains(a.pkg.Targets.Of(call.Common()), callee) {
		return args
	}
	return nil
}

// Resolve returns the freest that o, an origin in fn, is by any way to start fn.
func (a *Analysis) Resolve(o Origin, fn *ssa.Function) Origin {
	if !o.IsOpen() {
		return o
	}
	return o.given(func(i int) flow { return a.inputsOf(fn)[i] })
}

// Callers returns the calls in the package that may start fn. Tests are left out, unless fn is part of one.
func (a *Analysis) Callers(fn *ssa.Function) []ssa.CallInstruction {
	if a.callers == nil {
		a.callers = map[*ssa.Function][]ssa.CallInstruction{}
		for _, caller := range a.pkg.Functions {
			a.noteCalls(caller)
		}
	}
	return a.callers[fn]
}

func (a *Analysis) noteCalls(caller *ssa.Function) {
	inTest := a.pkg.InTestFile(caller)
	for _, block := range caller.Blocks {
		for _, instr := range block.Instrs {
			call, ok := instr.(ssa.CallInstruction)
			if !ok {
				continue
			}
			for _, callee := range a.pkg.Targets.Run(call.Common()) {
				if !inTest || a.pkg.InTestFile(callee) {
					a.callers[callee] = append(a.callers[callee], call)
				}
			}
		}
	}
}

// IsEntry reports whether code that is not in view may start fn, or nothing in the package does.
func (a *Analysis) IsEntry(fn *ssa.Function) bool {
	return !a.pkg.Targets.CallersInView(fn) || !a.isCalled(fn)
}

func (a *Analysis) isCalled(fn *ssa.Function) bool {
	return slices.ContainsFunc(a.Callers(fn), func(call ssa.CallInstruction) bool { return call.Parent() != fn })
}

func (a *Analysis) inputsOf(fn *ssa.Function) []flow {
	if a.received != nil {
		return a.received[fn]
	}
	a.received = map[*ssa.Function][]flow{}
	for _, fn := range a.order {
		a.received[fn] = make([]flow, len(fn.Params)+len(fn.FreeVars))
	}
	// The second round is for recursion.
	for range 2 {
		for _, fn := range slices.Backward(a.order) {
			a.receive(fn)
		}
	}
	return a.received[fn]
}

func (a *Analysis) receive(fn *ssa.Function) {
	inputs := a.received[fn]
	take := func(i int, from *ssa.Function, v ssa.Value) {
		f := a.bodyOf(from).of(v)
		inputs[i] = inputs[i].or(f.each(func(o Origin) Origin { return a.Resolve(o, from).atLeast(Own) }))
	}
	for _, call := range a.Callers(fn) {
		// A run is not followed into the callers of an entry point, so what they test would be lost.
		if a.IsEntry(fn) {
			break
		}
		for i, arg := range a.argumentsFor(fn, call) {
			take(i, call.Parent(), arg)
		}
	}
	for i, captured := range fn.FreeVars {
		if binding := ssaquery.Binding(captured); binding != nil {
			take(len(fn.Params)+i, fn.Parent(), binding)
		}
	}
	for i := range fn.Params {
		if a.IsEntry(fn) || inputs[i] == (flow{}) {
			inputs[i] = inputs[i].or(uniform(a.unseen(fn, i)))
		}
	}
}

// unseen returns who chooses a parameter of fn at the calls that are not in view.
func (a *Analysis) unseen(fn *ssa.Function, i int) Origin {
	param := fn.Params[i]
	entering := func(k Kind) Origin {
		return a.enteringAt(k, Source{Name: param.Name(), Of: fn.Name(), Pos: param.Pos()})
	}
	isExported := fn.Parent() == nil && token.IsExported(fn.Name()) && a.pkg.Types.Name() != "main"
	isUncalled := fn.Parent() == nil && !a.isCalled(fn) && (a.pkg.Targets.CallersInView(fn) || a.pkg.Targets.IsUnused(fn) || token.IsExported(fn.Name()))
	isData := isBytes(param.Type()) || types.Unalias(param.Type()) == types.Typ[types.String]
	switch {
	case a.pkg.InTestFile(fn), i == 0 && fn.Signature.Recv() != nil:
		return Origin{Kind: Own}
	case isReader(param.Type()):
		return entering(Input)
	case validatesItself(param.Type()):
		return Origin{Kind: Foreign}
	case isDefined(param.Type()) && !typeset.Is(param.Type().Underlying(), types.IsString):
		return Origin{Kind: Program} // A type of its own stands for rules that its values keep.
	case !isUncalled && !isExported, isExported && a.isInternal():
		return Origin{Kind: Program}
	case isCalledByLibrary(fn):
		return Origin{Kind: Program}
	case isExported && isData && ReturnsError(fn.Signature) && a.bodyOf(fn).written&bit(i, content) == 0:
		return entering(Promised)
	}
	return entering(Caller)
}

func isDefined(t types.Type) bool {
	_, named := types.Unalias(t).(*types.Named)
	return named
}

// isInternal reports whether only its own module can import the package, which then promises nothing to anyone else.
func (a *Analysis) isInternal() bool {
	return strings.Contains("/"+a.pkg.Types.Path()+"/", "/internal/")
}

// validatesItself reports whether t, or the type of its elements, has a method by which its users are meant to refuse bad values.
func validatesItself(t types.Type) bool {
	if list, ok := t.(*types.Slice); ok {
		t = list.Elem()
	}
	method, _, _ := types.LookupFieldOrMethod(t, true, nil, "Validate")
	return method != nil
}

// isCalledByLibrary reports whether fn is one that a decoder hands a whole, valid value, or a Scanner some data unless it has ended.
func isCalledByLibrary(fn *ssa.Function) bool {
	return fn.Name() == "UnmarshalJSON" || ssaquery.HasTypes(fn.Signature, "[]byte bool -> int []byte error")
}
