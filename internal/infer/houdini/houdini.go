// Package houdini infers invariants of struct types and of package variables.
//
// It guesses candidates from the checks that are still open, assumes them all,
// and drops those that some function fails to restore, until none does.
package houdini

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/record"
)

// A Function is one of the package, as it was analysed without the invariants.
type Function struct {
	Lowered *lower.Function
	Solved  *invariant.Result
	// Callers lists the functions that may run it, if they are all known and were analysed.
	Callers []*ssa.Function
	// Lower translates it again, and Options says how to solve the result.
	Lower   func(lower.Options) *lower.Function
	Options func(*lower.Function) invariant.Options
}

// A Source is the package in which invariants are looked for.
type Source struct {
	*lower.Package
	// Analyzed lacks the functions whose analysis failed.
	Analyzed map[*ssa.Function]*Function
	// Imported returns the proved invariants of the types of other packages.
	Imported func(record.Layout, *types.Package) []*record.Invariant
}

type inference struct {
	Source
	candidates []*candidate
	byLayout   map[record.Layout][]*candidate
	byCond     map[*record.Invariant]*candidate
	// duties holds the candidates that each function may break.
	duties map[*ssa.Function][]*candidate
	trials map[*ssa.Function]*trial
}

// Infer returns the invariants of each layout, with the proved ones first.
func Infer(src Source) map[record.Layout][]*record.Invariant {
	in := &inference{
		Source: src, byLayout: map[record.Layout][]*candidate{}, byCond: map[*record.Invariant]*candidate{},
		duties: map[*ssa.Function][]*candidate{}, trials: map[*ssa.Function]*trial{},
	}
	for _, fn := range src.Functions {
		if f := src.Analyzed[fn]; f != nil {
			in.guess(f)
		}
	}
	// Most candidates fall to the first function that is tried, so the cheap ones go first.
	authors := slices.DeleteFunc(slices.Clone(src.Functions), func(fn *ssa.Function) bool { return in.duties[fn] == nil })
	slices.SortStableFunc(authors, func(a, b *ssa.Function) int { return cmp.Compare(in.cost(a), in.cost(b)) })

	in.settle(authors)
	constructed := in.survivors()
	for _, c := range in.candidates {
		in.admitZero(c)
	}
	in.settle(authors)

	found := map[record.Layout][]*record.Invariant{}
	proved := in.survivors()
	for _, inv := range proved {
		found[inv.Layout] = append(found[inv.Layout], inv)
	}
	for _, inv := range constructed {
		if !slices.ContainsFunc(found[inv.Layout], inv.Equal) {
			inv.Constructed = true
			found[inv.Layout] = append(found[inv.Layout], inv)
		}
	}
	return found
}

func (in *inference) cost(fn *ssa.Function) int {
	f := in.Analyzed[fn]
	size := f.Lowered.Size()
	for _, caller := range f.Callers {
		size += in.Analyzed[caller].Lowered.Size()
	}
	return size
}

// settle drops candidates until each function keeps the rest, given that all the others do.
func (in *inference) settle(authors []*ssa.Function) {
	for tried := true; tried; {
		tried = false
		for _, fn := range authors {
			if slices.ContainsFunc(in.duties[fn], (*candidate).isAlive) && in.try(in.trialOf(fn)) {
				tried = true
			}
		}
	}
}

// assumed returns the candidates of a layout that have not been dropped.
func (in *inference) assumed(layout record.Layout, owner *types.Package) (alive []*record.Invariant) {
	if owner != in.Types {
		return in.Imported(layout, owner)
	}
	for _, c := range in.byLayout[layout] {
		if c.isAlive() {
			alive = append(alive, &c.Invariant)
		}
	}
	return alive
}
