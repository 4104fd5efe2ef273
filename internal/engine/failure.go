package engine

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/judge/unset"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
)

// Model returns the function with the contents of its strings and slices, as replay needs it.
// It returns nil if that is past the budget.
func (f *Function) Model() *evidence.Model {
	if !f.modelled {
		f.modelled = true
		lowered := f.Lower(lower.Options{Contents: true, Customary: true, Invariants: f.pkg.Respected, Wanted: f.pkg.inputsOf})
		if inv, err := invariant.Solve(lowered.Automaton, f.Options(lowered)); err == nil {
			f.model = f.pkg.scope.NewModel(lowered, inv)
		}
	}
	return f.model
}

// modelOf returns the model of a function of the package, or nil if it could not be analysed.
func (p *Package) modelOf(fn *ssa.Function) *evidence.Model {
	if f := p.byFunc[fn]; f != nil && f.Err == nil {
		return f.Model()
	}
	return nil
}

// inputsOf returns the inputs of a function that a run may have to take from its caller.
func (p *Package) inputsOf(fn *ssa.Function) []contract.Slot {
	if f := p.byFunc[fn]; f != nil && f.Err == nil {
		return f.Lowered.Inputs()
	}
	return nil
}

// Point returns the place in Lowered of the check with the given ID.
func (f *Function) Point(id int) cfa.Point {
	if f.points == nil {
		f.points = f.Lowered.CheckPoints()
	}
	return f.points[id]
}

// Examine returns how the check with the given ID can fail, or nil if nothing shows that up to the given level.
func (f *Function) Examine(id int, upTo level.Level) *evidence.Failure {
	if f.Invariants.Checks[id].Verdict <= invariant.Safe {
		return nil
	}
	return f.inquire().Examine(id, upTo)
}

// Gap returns what kept Examine from finishing with a check.
func (f *Function) Gap(id int, upTo level.Level) evidence.Gap {
	if f.Invariants.Checks[id].Verdict <= invariant.Safe {
		return evidence.Gap{}
	}
	return f.inquire().Gap(id, upTo)
}

func (f *Function) inquire() *evidence.Inquiry {
	if f.inquiry == nil {
		f.inquiry = evidence.NewInquiry(f.pkg.scope.NewModel(f.Lowered, f.Invariants))
	}
	return f.inquiry
}

// A FailingCall makes a check of a private function fail.
type FailingCall struct {
	Pos   token.Pos
	Level level.Level
}

// FailingCall returns the surest call, up to the level Likely, for which the linter reports the check at pos.
func (p *Package) FailingCall(pos token.Pos) (call FailingCall, found bool) {
	if p.failingCalls == nil {
		p.failingCalls = map[token.Pos]FailingCall{}
		for _, f := range p.Analyzed() {
			// A crash is reported with the checks of f itself.
			_ = Recover(f.noteFailingCalls)
		}
	}
	call, found = p.failingCalls[pos]
	return call, found
}

func (f *Function) noteFailingCalls() {
	if f.Err != nil {
		return
	}
	for id, site := range f.Lowered.Sites {
		if r := site.Requirement; r != nil && r.Private {
			failure := f.Examine(id, level.Likely)
			if old, known := f.pkg.failingCalls[r.Origin]; failure != nil && (!known || failure.Level < old.Level) {
				f.pkg.failingCalls[r.Origin] = FailingCall{site.Instr.Pos(), failure.Level}
			}
		}
	}
}

// Fails reports whether the linter would, by default, report the check with the given ID, on its own or through a call, and at which level.
func (f *Function) Fails(id int) (at level.Level, fails bool) {
	if f.Invariants.Checks[id].Verdict <= invariant.Safe {
		return at, false
	}
	call, throughCall := f.pkg.FailingCall(f.Lowered.Checks[id].Pos)
	if own := f.Examine(id, level.Likely); own != nil && (!throughCall || own.Level < call.Level) {
		return own.Level, true
	}
	return call.Level, throughCall
}

// FirstZeros returns what the package does with its fields and variables.
func (p *Package) FirstZeros() *unset.Index {
	if p.zeros == nil {
		p.zeros = unset.Survey(p.Package, p.origins())
	}
	return p.zeros
}

// ShowsPanics reports whether a panic in f would surprise someone: an entry point leads to it, nothing recovers, and it promises none.
func (f *Function) ShowsPanics() bool { return f.pkg.scope.ShowsPanics(f.SSA) }
