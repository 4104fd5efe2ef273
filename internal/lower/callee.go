package lower

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/footprint"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// contractOf returns what may be assumed of a call. In a portable lowering that
// is only what the library documents, and that a function does not return.
func (p *Package) contractOf(call *ssa.CallCommon, portable bool) *contract.Contract {
	if p.Order.Premature(call.Pos()) {
		return p.unknown
	}
	if fn := ssaquery.Callee(call); fn != nil {
		return p.contractOfFunction(fn, portable)
	}
	if portable {
		return p.unknown
	}
	if targets := p.Targets.Of(call); targets != nil {
		return p.commonContract(targets)
	}
	return cmp.Or(p.interfaceContract(call), p.unknown)
}

func (p *Package) contractOfFunction(fn *ssa.Function, portable bool) *contract.Contract {
	c := p.libraryContract(fn)
	switch {
	case c == nil:
		if c = p.Summary(fn); c == nil || portable && !c.NoReturn {
			return p.unknown
		}
	case !portable && !c.Formats && !c.NoReturn && p.Summary(fn) != nil:
		return p.refinedContract(c, p.Summary(fn))
	}
	return c
}

func (p *Package) refinedContract(documented, computed *contract.Contract) *contract.Contract {
	if p.refined[computed] == nil {
		p.refined[computed] = contract.Refined(documented, computed)
	}
	return p.refined[computed]
}

func (p *Package) libraryContract(fn *ssa.Function) *contract.Contract {
	c, known := p.library[fn]
	if !known {
		c = contract.Library(ssaquery.QualifiedName(fn))
		p.library[fn] = c
	}
	return c
}

// merged is what some contracts have in common.
type merged struct {
	of     []*contract.Contract
	common *contract.Contract
}

func (p *Package) commonContract(targets []*ssa.Function) *contract.Contract {
	choices := make([]*contract.Contract, len(targets))
	for i, fn := range targets {
		choices[i] = p.contractOfFunction(fn, false)
	}
	if !slices.Equal(p.common[targets[0]].of, choices) {
		p.common[targets[0]] = merged{choices, contract.Common(choices)}
	}
	return p.common[targets[0]].common
}

// interfaceContract returns what every implementation promises of a method of the standard library's interfaces, or nil.
func (p *Package) interfaceContract(call *ssa.CallCommon) *contract.Contract {
	if !call.IsInvoke() {
		return nil
	}
	switch name := call.Method.Name(); {
	case name == "Read" && ssaquery.HasTypes(call.Signature(), "[]byte -> int error"):
		return contract.Library("io.Reader.Read")
	case slices.ContainsFunc(p.Targets.Methods(name), func(own *ssa.Function) bool { return p.libraryContract(own) == nil }):
		// The package has an implementation of its own, which need not be taken on trust.
	case call.Method.Pkg() != nil:
		if recv, ok := call.Method.Signature().Recv().Type().(*types.Named); ok {
			return contract.Library(call.Method.Pkg().Path() + "." + recv.Obj().Name() + "." + name)
		}
	}
	return nil
}

// doubtsCount reports whether the code tests the first result of a call through an interface for being
// negative. It then means to cope with an implementation that breaks its promise.
func doubtsCount(call *ssa.Call) bool {
	isDoubt := func(user ssa.Instruction) bool {
		test, ok := user.(*ssa.BinOp)
		if !ok || test.Op != token.LSS && test.Op != token.GEQ {
			return false
		}
		limit, fixed := test.Y.(*ssa.Const)
		return fixed && limit.Int64() == 0
	}
	return call.Call.IsInvoke() && slices.ContainsFunc(*call.Referrers(), func(user ssa.Instruction) bool {
		count, ok := user.(*ssa.Extract)
		return ok && count.Index == 0 && slices.ContainsFunc(*count.Referrers(), isDoubt)
	})
}

// calledBack returns the argument that a library function calls with values which its contract describes, or nil.
func (p *Package) calledBack(call *ssa.CallCommon) ssa.Value {
	if fn := ssaquery.Callee(call); fn != nil {
		if c := p.libraryContract(fn); c != nil && c.Callback > 0 {
			return call.Args[c.Callback-1]
		}
	}
	return nil
}

// IsLibrary reports whether the table of the standard library has a contract for a call.
func (p *Package) IsLibrary(call *ssa.CallCommon) bool { return p.contractOf(call, true).Library }

// WritesElements reports whether a call is one of a library function that sets the elements of the slices that it is given.
func (p *Package) WritesElements(call *ssa.CallCommon) bool {
	return p.contractOf(call, true).WritesElements
}

// Writes returns the memory that a call of fn may write, as far as its caller can tell.
func (p *Package) Writes(fn *ssa.Function) effect.Set {
	return footprint.OfFunction(fn, func(call *ssa.CallCommon) *contract.Contract { return p.contractOf(call, false) })
}

// Returns reports whether a call may return.
func (p *Package) Returns(call *ssa.CallCommon) bool { return !p.contractOf(call, false).NoReturn }

// mayRecover reports whether a call that fn defers may stop a panic.
func (p *Package) mayRecover(fn *ssa.Function, portable bool) bool {
	return slices.ContainsFunc(ssaquery.Defers(fn), func(d *ssa.Defer) bool {
		_, builtin := d.Call.Value.(*ssa.Builtin)
		return !builtin && p.contractOf(d.Common(), portable).Recovers
	})
}

// Halts returns the ways in which a call, or a function that it is given, may fail to come back.
func (p *Package) Halts(call *ssa.CallCommon) cfa.Halt {
	if _, builtin := call.Value.(*ssa.Builtin); builtin {
		return 0
	}
	halts := p.contractOf(call, false).Halts
	for _, arg := range call.Args {
		if _, isFunc := typeset.Core(arg.Type()).(*types.Signature); isFunc {
			halts |= p.contractOf(&ssa.CallCommon{Value: arg}, false).Halts
		}
	}
	return halts
}
