package engine

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/houdini"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/record"
)

// inferInvariants finds those of the package's types and variables. If it crashes, there are none, and the function at hand is blamed.
func (p *Package) inferInvariants() {
	var current *Function
	src := houdini.Source{Package: p.Package, Analyzed: map[*ssa.Function]*houdini.Function{}, Imported: p.Proved}
	for _, f := range p.functions {
		if f.Err != nil {
			continue
		}
		current = f
		src.Analyzed[f.SSA] = &houdini.Function{
			Lowered: f.Lowered, Solved: f.Invariants, Callers: f.soundCallers(),
			Lower: func(options lower.Options) *lower.Function {
				current = f
				return f.Lower(options)
			},
			Options: func(lowered *lower.Function) invariant.Options {
				current = f
				return f.Options(lowered)
			},
		}
	}
	if err := Recover(func() { p.invariants = houdini.Infer(src) }); err != nil {
		current.Err, current.Invariants = err, nil
	}
}

// soundCallers returns the callers of f if they are all known, and their analyses cover all their calls.
func (f *Function) soundCallers() (callers []*ssa.Function) {
	if !f.pkg.Targets.CallersInView(f.SSA) {
		return nil
	}
	for _, caller := range f.callers {
		if caller.Err != nil || caller.doomed {
			return nil
		}
		callers = append(callers, caller.SSA)
	}
	return callers
}

func provedOf(all []*record.Invariant) []*record.Invariant {
	if i := slices.IndexFunc(all, func(inv *record.Invariant) bool { return inv.Constructed }); i >= 0 {
		return all[:i:i]
	}
	return all
}

// Proved returns what holds for every value of a layout whose unexported fields belong to owner.
func (p *Package) Proved(layout record.Layout, owner *types.Package) []*record.Invariant {
	return provedOf(p.Respected(layout, owner))
}

// Respected returns what holds for every such value that owner builds, with what is proved first.
func (p *Package) Respected(layout record.Layout, owner *types.Package) []*record.Invariant {
	if owner == p.Types {
		return p.invariants[layout]
	}
	if table := p.tableOf(owner); table != nil {
		return table.Invariants(layout)
	}
	return nil
}
