package engine

import (
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/lower/sentinel"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/record"
)

// summaryOf keeps to what the function that is being lowered saw at first, so that all its lowerings have the same checks.
func (p *Package) summaryOf(fn *ssa.Function) *contract.Contract {
	if f := p.byFunc[fn]; f != nil {
		if p.lowering != nil && p.lowering.seen[fn].summary != nil {
			return p.lowering.seen[fn].summary
		}
		return f.Summary
	}
	if fn.Object() == nil || p.tableOf(fn.Object().Pkg()) == nil {
		return nil
	}
	from := fn.Object().Pkg()
	return p.tableOf(from).Lookup(strings.TrimPrefix(ssaquery.QualifiedName(fn), from.Path()))
}

// tableOf returns what an imported package has exported, or nil.
func (p *Package) tableOf(imported *types.Package) *summary.Table {
	if p.tables[imported] == nil && p.config.Imported[imported].Summaries != nil {
		p.tables[imported] = summary.NewTable(p.config.Imported[imported].Summaries)
	}
	return p.tables[imported]
}

// Facts is what a package tells its importers.
type Facts struct {
	// Summaries holds those of the functions that other packages can call, and the invariants of the package's types.
	Summaries []byte
	// Origins says where the results of those functions come from.
	Origins []byte
	// Sentinels lists its exported sentinel errors.
	Sentinels []sentinel.Sentinel
}

// Export returns the facts of p.
func (p *Package) Export() (facts Facts) {
	// Only its own tests can import a command.
	if p.Types.Name() == "main" {
		return facts
	}
	facts.Summaries, facts.Sentinels = p.exportSummaries(), p.Sentinels.Exported()
	// The table of sources speaks for the standard library. A crash here is met again, and reported, with the package's findings.
	if !p.Standard {
		_ = Recover(func() { facts.Origins = p.origins().Export() })
	}
	return facts
}

func (p *Package) origins() *origin.Analysis {
	if p.flows == nil {
		var order []*ssa.Function
		for _, f := range slices.Concat(p.groups...) {
			order = append(order, f.SSA)
		}
		p.flows = origin.Analyze(p.Package, order, func(imported *types.Package) []byte { return p.config.Imported[imported].Origins })
	}
	return p.flows
}

func (p *Package) exportSummaries() []byte {
	summaries := map[string]*contract.Contract{}
	for _, f := range p.Analyzed() {
		c := f.Summary
		saysSomething := len(c.Ensures)+len(c.Leaves)+len(c.Requires)+len(c.Outcomes) > 0 || c.NoReturn || !c.Recovers || c.Writes != effect.Everything()
		if f.SSA.Parent() != nil || !token.IsExported(f.SSA.Name()) || p.isTestEntry(f.SSA) || !saysSomething {
			continue
		}
		if p.Standard && !c.NoReturn {
			// Nearly all of the library can reach a panic for a broken invariant, a lock or a method of an interface.
			c = new(*c)
			c.Halts &= cfa.Exits
		}
		summaries[strings.TrimPrefix(ssaquery.QualifiedName(f.SSA), p.Types.Path())] = c
	}
	ofTypes := maps.Clone(p.invariants)
	delete(ofTypes, record.Variables)
	return summary.Encode(summaries, ofTypes)
}

func (p *Package) isTestEntry(fn *ssa.Function) bool {
	return fn.Signature.Results().Len() == 0 && fn.Signature.Recv() == nil && p.InTestFile(fn)
}
