package lower

import (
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
	fn := ssaquery.Callee(call)
	if fn == nil || p.Order.Premature(call.Pos()) {
		return p.unknown
	}
	c, known := p.library[fn]
	if !known {
		c = contract.Library(ssaquery.QualifiedName(fn))
		p.library[fn] = c
	}
	if c == nil {
		if c = p.Summary(fn); c == nil || portable && !c.NoReturn {
			return p.unknown
		}
	}
	return c
}

// IsLibrary reports whether the table of the standard library has a contract for a call.
func (p *Package) IsLibrary(call *ssa.CallCommon) bool { return p.contractOf(call, true).Library }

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
