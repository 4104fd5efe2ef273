package witness

import (
	"slices"

	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

const (
	// constraintsPerEdge weighs the two kinds of work.
	constraintsPerEdge = 8

	// These limit the search for one condition of one check.
	leadEdges  = 500
	maxReplays = 12
	// loopFailures is how many dead ends the search accepts before a loop, until it tries one more iteration.
	loopFailures = 24
)

// A frame is the part of a search that belongs to the function at the front of the path.
type frame struct {
	a   *cfa.Automaton
	inv *invariant.Result
	// path is nil when the search only asks whether there is a lead.
	path *path
	// overtaken lists the checks just before the end of the path that the run need not pass.
	overtaken []*cfa.Check
	// failures counts the dead ends.
	failures, farthest, replaysLeft int
}

type search struct {
	frame
	policy Policy
	// check is nil when any run along the path will do.
	check *cfa.Check
	goal  goal
	end   cfa.Point
	avoid func(*cfa.Edge) bool
	// repair, if set, changes the automaton, and runs must pass it.
	repair *repair
	// inCondition says that the check is part of the condition of a branch.
	inCondition bool

	budget *Budget
	// allowed is the most steps that this search may take.
	allowed int
	visits  map[visit]int
	// edges counts those that were followed, and forks those at which the lead was still open.
	edges, forks, ops int
	// depth is the most edges that a lead may have, and cut says that some lead was stopped by it.
	depth int
	cut   bool
	// crosses says that runs go on into callers, of which calls have been tried. gaveUp says that some were left open.
	crosses, gaveUp bool
	calls           int
	// proved is the lead that the search is completing.
	proved Lead
	found  *Witness
}

func (f Finder) newSearch(at cfa.Point, p *path) *search {
	inv, budget := f.Invariants, f.Budget
	s := &search{frame: frame{a: inv.Automaton, inv: inv, path: p, replaysLeft: maxReplays}, policy: f.Policy, budget: budget}
	s.allowed = min(budget.left, budget.each)
	if at.Index < len(at.Edge.Ops) {
		s.check = cfa.CheckOf(at.Op())
		if inv.Checks[s.check.ID].OnlyByOrder {
			s.overtaken = s.a.Overtaken(s.check)
		}
		s.inCondition = slices.ContainsFunc(s.a.Locs[at.Edge.To].Out, func(e *cfa.Edge) bool {
			return e.Guard() != nil && e.Guard().Guard <= s.check.Pos
		})
	}
	return s
}

func (f Finder) first(at cfa.Point, run func(*search, goal) bool) *Witness {
	for _, g := range goals(f.Invariants, at) {
		s := f.newSearch(at, newPath(f.Invariants.Automaton, f.Policy))
		s.path.edges, s.crosses = append(s.path.edges, at.Edge), true
		s.goal, s.end, s.proved.Cond = g, at, g.cond
		found := g.require(s.path, at) && run(s, g)
		if s.settle(found); found {
			return s.found
		}
	}
	return nil
}

func (s *search) steps() int {
	if s.path == nil {
		return constraintsPerEdge*s.edges + s.ops
	}
	return constraintsPerEdge*s.edges + s.ops + s.path.Steps + len(s.a.Vars)/constraintsPerEdge
}

// settle charges the search to the budget.
func (s *search) settle(found bool) {
	s.budget.left -= s.steps()
	if !found && (s.steps() > s.allowed || s.gaveUp) {
		s.budget.Overruns++
	}
}

func (s *search) exhausted() bool {
	return s.steps() > s.allowed || s.replaysLeft <= 0 || s.path == nil && (s.forks > leadEdges || s.ops > 10*leadEdges+s.edges)
}

// predecessors returns the feasible edges into loc, with those from earlier in the order first.
func (s *search) predecessors(loc cfa.Loc) []*cfa.Edge {
	in := s.a.Locs[loc].In
	if len(in) > 1 || s.avoid != nil {
		in = slices.DeleteFunc(slices.Clone(in), func(e *cfa.Edge) bool { return !s.inv.Feasible(e) || s.avoid != nil && s.avoid(e) })
		slices.SortStableFunc(in, func(a, b *cfa.Edge) int { return s.inv.Order.Index(int(a.From)) - s.inv.Order.Index(int(b.From)) })
	}
	return in
}

func end(e *cfa.Edge) cfa.Point { return cfa.Point{Edge: e, Index: len(e.Ops)} }

// complete extends the path from a point to the entry, and reports whether a replay then fails the check.
func (s *search) complete(at cfa.Point) bool {
	return s.completeWithin(at, 1<<30)
}

func (s *search) completeWithin(at cfa.Point, failures int) bool {
	s.edges++
	for at.Index > 0 && s.prepend(cfa.Point{Edge: at.Edge, Index: at.Index - 1}) {
		at.Index--
		s.path.Steps++
	}
	if at.Index > 0 || !s.path.arrive(s.inv, at.Edge.From) {
		s.failures++
		return false
	}
	// A dead end that is put right at once is not held against the search.
	if len(s.path.edges) > s.farthest {
		s.farthest = len(s.path.edges)
		failures += 2
	}
	if at.Edge.From == cfa.Entry {
		return s.finish()
	}
	for _, e := range s.predecessors(at.Edge.From) {
		if s.exhausted() || s.failures > failures {
			break
		}
		limit := failures
		if head := int(e.To); s.inv.Order.IsHead(head) && !s.inv.Order.InLoop(int(e.From), head) {
			limit = min(limit, s.failures+loopFailures)
		}
		mark := s.path.mark()
		if s.path.edges = append(s.path.edges, e); s.completeWithin(end(e), limit) {
			return true
		}
		s.path.undo(mark)
	}
	return false
}

func reversed[T any](items []T) []T {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}

func (s *search) finish() bool {
	s.replaysLeft--
	s.failures += loopFailures / 4
	if s.repair != nil && !slices.Contains(s.path.edges, s.repair.at.Edge) {
		return false
	}
	w := s.path.replay(s.check)
	if w == nil {
		return false
	}
	if w.Lead, w.goal, w.end = s.proved, s.goal, s.end; !s.policy.Believes(w) {
		return false
	}
	if s.crosses {
		if calls, vital := s.policy.Callers(w); calls != nil {
			if s.extend(calls) {
				return true
			}
			// Another way through this function seldom changes what its callers can pass.
			if s.replaysLeft -= maxReplays / 4; vital || !s.gaveUp {
				return false
			}
		}
	}
	s.found = w
	return true
}

// prepend puts the operation at a point in front of the path.
func (s *search) prepend(at cfa.Point) bool {
	if check, ok := at.Op().(*cfa.Check); ok && len(s.path.edges) <= 1 && slices.Contains(s.overtaken, check) {
		return true
	}
	return (s.repair == nil || s.repair.at != at || s.path.assume(s.repair.cond)) && s.path.prepend(at.Op())
}
