package explain

import (
	"go/token"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
)

// A Note gives the reason for the verdict of a run-time check in one sentence.
type Note struct {
	// Pos is the position of the check, and End the end of its expression.
	Pos, End token.Pos
	Verdict  invariant.Verdict
	Text     string
}

// Notes returns a note for each run-time check of p, in the functions that could be analysed.
func Notes(p *engine.Package) (notes []Note) {
	p.Lock()
	defer p.Unlock()
	syntax := operations(p.Files...)
	for _, f := range p.Analyzed() {
		if f.Err == nil {
			// The report itself says so when looking for a witness crashes.
			_ = engine.Recover(func() { notes = append(notes, notesOf(p, f, syntax)...) })
		}
	}
	return notes
}

func notesOf(p *engine.Package, f *engine.Function, syntax operationIndex) (notes []Note) {
	for _, c := range f.Lowered.Checks {
		if c.Kind.IsRange() && c.Pos.IsValid() {
			notes = append(notes, examine(p, f, c, syntax).note())
		}
	}
	return notes
}

func (c check) note() Note {
	n := Note{Pos: c.Pos, End: c.Pos + 1, Verdict: c.verdict, Text: c.sentence()}
	if c.node != nil {
		n.End = c.node.End()
	}
	if c.failure != nil && c.failure.Witness != nil {
		n.Text += prefixed(", as when ", failingValues(c.f.Model(), c.failure.Witness))
	}
	return n
}
