package origin

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/referent"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// An Analysis holds the origins of the values of one package.
type Analysis struct {
	pkg *lower.Package
	// order lists the functions, callees first.
	order    []*ssa.Function
	imported func(*types.Package) []byte
	tables   map[*types.Package]*table

	sources   map[Source]*Source
	usages    map[*types.Var]*usage
	summaries map[*ssa.Function]*summary
	bodies    map[*ssa.Function]*body
	// callers and received are nil until they are needed. The latter holds the freest flow that each input gets.
	callers  map[*ssa.Function][]ssa.CallInstruction
	received map[*ssa.Function][]flow
}

// Analyze summarizes the functions of a package, which are listed callees first. imported returns what Export gave for an import, or nil.
func Analyze(pkg *lower.Package, order []*ssa.Function, imported func(*types.Package) []byte) *Analysis {
	a := &Analysis{
		pkg: pkg, order: order, imported: imported, tables: map[*types.Package]*table{}, sources: map[Source]*Source{},
		usages: map[*types.Var]*usage{}, summaries: map[*ssa.Function]*summary{}, bodies: map[*ssa.Function]*body{},
	}
	for _, fn := range order {
		if !pkg.InTestFile(fn) {
			a.survey(fn)
		}
	}
	for _, fn := range order {
		a.summaries[fn] = a.follow(fn).summarize()
	}
	return a
}

func (a *Analysis) summaryOf(call *ssa.CallCommon) *summary {
	fn := ssaquery.Callee(call)
	if targets := a.pkg.Targets.Of(call); fn == nil && len(targets) == 1 {
		fn = targets[0]
	}
	if fn == nil || a.summaries[fn] != nil || fn.Object() == nil {
		return a.summaries[fn]
	}
	return a.tableOf(fn.Object().Pkg()).summaries[ssaquery.QualifiedName(fn)]
}

func (a *Analysis) bodyOf(fn *ssa.Function) *body {
	if a.bodies[fn] == nil {
		a.bodies[fn] = a.follow(fn)
	}
	return a.bodies[fn]
}

// Content returns who chooses v, a value of fn, or what it holds.
func (a *Analysis) Content(fn *ssa.Function, v ssa.Value) Origin { return a.bodyOf(fn).of(v)[content] }

// Behind returns who chooses what a call makes of its arguments: the data that it yields, or else the first text or list that it is given.
// Of a library function, a number will do too.
func (a *Analysis) Behind(call *ssa.Call) Origin {
	b := a.bodyOf(call.Parent())
	o := b.call(call, 0)[content]
	if source, listed := a.sourceOf(call.Common()); listed && source.Role != contract.Builds {
		return o
	}
	if o.Kind > Foreign || o.IsOpen() || o.Kind == Fixed {
		return o
	}
	for _, arg := range Arguments(call.Common()) {
		if types.TypeString(arg.Type(), nil) == "time.Time" {
			return Origin{Kind: Caller} // Every date comes round.
		}
		if isSequence(arg.Type()) {
			return b.of(arg)[content].atLeast(Own)
		}
	}
	if a.pkg.IsLibrary(call.Common()) && len(call.Call.Args) > 0 && typeset.Is(call.Call.Args[0].Type(), types.IsInteger) {
		return b.of(call.Call.Args[0]).number().atLeast(Own)
	}
	return Origin{Kind: Own}
}

// Of returns who chooses a part of a value of fn.
func (a *Analysis) Of(fn *ssa.Function, r *referent.Referent, part cfa.Part) Origin {
	f := a.bodyOf(fn).reach(r)
	switch {
	case part == cfa.Len || part == cfa.Cap:
		return f[extent]
	case r != nil && r.Value != nil && typeset.Is(r.Value.Type().Underlying(), types.IsInteger|types.IsBoolean):
		return f.number()
	}
	return f[content]
}

// Number returns who chooses the data that a number of fn is read from. A length is no data.
func (a *Analysis) Number(fn *ssa.Function, r *referent.Referent) Origin {
	f := a.bodyOf(fn).reach(r)
	if f[content] == (Origin{}) {
		return Origin{Kind: Own}
	}
	return f[content]
}

func (b *body) reach(r *referent.Referent) flow {
	switch {
	case r == nil:
		return flow{}
	case r.Value != nil:
		return b.of(r.Value)
	case r.Step == referent.Field:
		return b.field(b.reach(r.From), r.Field)
	case r.Step == referent.Element:
		return b.reach(r.From).element()
	}
	return b.reach(r.From)
}
