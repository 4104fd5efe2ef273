package witness

import (
	"iter"
	"slices"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A repair is a condition that must hold each time after the operation at a point.
type repair struct {
	at   cfa.Point
	cond linear.Cond
}

// Survives reports whether some run through a point may still fail the check of w in the same way,
// with no wrap before it, if cond must hold each time after the operation there.
func (f Finder) Survives(w *Witness, at cfa.Point, cond linear.Cond) bool {
	start := func() (*search, bool) {
		s := f.newSearch(w.end, newPath(f.Invariants.Automaton, f.Policy))
		s.repair, s.path.neverWraps, s.goal = &repair{at, cond}, true, w.goal
		return s, w.goal.require(s.path, w.end)
	}
	// The edges of w itself are the likeliest way, however long that is.
	s, ok := start()
	for point := range w.backward() {
		ok = ok && s.prepend(point)
	}
	if s.path.edges = reversed(w.Edges); ok && s.path.replay(w.Check) != nil {
		return true
	}
	s, ok = start()
	s.path.edges = append(s.path.edges, w.end.Edge)
	// Among several causes, one is not to be singled out on the strength of a search that gave up.
	return ok && (s.complete(w.end) || s.exhausted() && len(w.Causes) > 1)
}

// backward yields the operations that w performs before its check, the last first.
func (w *Witness) backward() iter.Seq[cfa.Point] {
	return func(yield func(cfa.Point) bool) {
		for n, e := range slices.Backward(w.Edges) {
			at := end(e)
			if n == len(w.Edges)-1 {
				at = w.end
			}
			for at.Index--; at.Index >= 0; at.Index-- {
				if !yield(at) {
					return
				}
			}
		}
	}
}

// Suffices reports whether the operation at a point, with some facts after it, makes the rest of w fail, whatever the guards after it test.
func (f Finder) Suffices(w *Witness, at cfa.Point, facts []linear.Cond) bool {
	var rest []cfa.Op
	for point := range w.backward() {
		if guard, ok := point.Op().(*cfa.Assume); point == at || !ok || !guard.Guard.IsValid() {
			rest = append(rest, point.Op())
		}
		if point == at {
			break
		}
	}
	s := f.Invariants.Before(at)
	for i, op := range slices.Backward(rest) {
		if s.Apply(op); i == len(rest)-1 {
			for _, fact := range facts {
				s.Assume(fact)
			}
		}
	}
	return s.Entails(w.goal.bad) || w.goal.byLen && s.Entails(w.goal.fails)
}

// maxDoomedEdges limits how far Dooms looks.
const maxDoomedEdges = 64

// Dooms reports whether every run that takes an edge with cond true goes on to fail a check, before it can do anything else for good:
// return, end in another way, or go round a loop.
func Dooms(inv *invariant.Result, e *cfa.Edge, cond linear.Cond) bool {
	fuel := maxDoomedEdges
	var fails func(s state.State, e *cfa.Edge) bool
	fails = func(s state.State, e *cfa.Edge) bool {
		for _, op := range e.Ops {
			if s.IsBottom() {
				return true
			}
			if cfa.HaltOf(op) != 0 {
				return false
			}
			s.Apply(op)
		}
		out := inv.Automaton.Locs[e.To].Out
		if fuel--; s.IsBottom() || fuel < 0 || len(out) == 0 || inv.Order.IsHead(int(e.To)) {
			return s.IsBottom()
		}
		return !slices.ContainsFunc(out, func(next *cfa.Edge) bool { return !fails(s, next) })
	}
	s := inv.At(e.From)
	s.Assume(cond)
	return !s.IsBottom() && fails(s, e)
}
