// Package fixpoint solves data flow equations over any lattice, in weak
// topological order, with widening and narrowing.
//
// A backward analysis is a forward one on the reversed graph.
package fixpoint

import (
	"errors"
	"slices"
)

// A Problem is a set of equations: the state of a node is the join of its
// initial state and of what its incoming arcs make of their sources' states.
type Problem[S any] interface {
	Bottom() S
	Leq(a, b S) bool
	Join(node int, a, b S) S
	// Widen returns an upper bound of old and next such that repeating it ends.
	// Round counts the earlier widenings at the node.
	Widen(node, round int, old, next S) S
	// Narrow returns a state between old and its meet with next.
	Narrow(node int, old, next S) S

	Initial(node int) S
	// Transfer returns the state after an arc. Its last call for each arc gets the solution.
	Transfer(arc int, before S) S
	// Cost returns the steps that a transfer along the arc takes from the budget.
	Cost(arc int) int
	// Trace is told of each new state at a node where the solver widens.
	Trace(node int, step Step, s S)
}

// A Step is a way in which the state of a node changes.
type Step uint8

// The steps.
const (
	Entered Step = iota
	Joined
	Widened
	Narrowed
)

func (s Step) String() string { return [...]string{"enter", "join", "widen", "narrow"}[s] }

// A Rebaser is a Problem that knows what a loop leaves unchanged. That matters where loops advance
// together, since the arcs back to a head then carry states from before the last change of its entry.
type Rebaser[S any] interface {
	// Rebase returns s, a state at a loop head, with what it says of unchanged things taken from the loop's entry.
	Rebase(head int, entry, s S) S
}

// Untraced provides a Problem with a Trace method that does nothing.
type Untraced[S any] struct{}

// Trace does nothing.
func (Untraced[S]) Trace(int, Step, S) {}

// A Widening says where to widen.
type Widening uint8

// The choices of Widening.
const (
	AtHeads Widening = iota
	Everywhere
	Nowhere
)

// A Strategy says how to iterate.
type Strategy struct {
	Iteration Iteration
	Widening  Widening
	// Lookahead solves each phase of a loop before it widens into the next.
	Lookahead bool
	// Delay is the number of joins at a node before the first widening.
	Delay int
	// Narrowing is the most descending passes over a loop.
	Narrowing int
	// Budget is the most steps to take; 0 is no limit.
	Budget int
}

// restartDepth is how deep loops are solved afresh on each pass of the one around them.
// That is exponential, so deeper loops advance together with the one at this depth.
const restartDepth = 2

// ErrBudget reports that the iteration was given up. Nothing follows from an unfinished one.
var ErrBudget = errors.New("step budget exhausted")

// A Solution holds states that satisfy a problem's equations, or lie above ones that do.
type Solution[S any] struct {
	Nodes []S // the state at each node
	Arcs  []S // the state after each arc
	Steps int
}

// Solve computes a solution of p on the graph that order covers.
func Solve[S any](order *Order, p Problem[S], strategy Strategy) (*Solution[S], error) {
	if strategy.Lookahead {
		return solveWithLookahead(order, p, strategy)
	}
	return solve(order, p, strategy)
}

func solve[S any](order *Order, p Problem[S], strategy Strategy) (*Solution[S], error) {
	g := order.Graph
	states := make([]S, g.Nodes+len(g.Arcs))
	for i := range states {
		states[i] = p.Bottom()
	}
	s := solver[S]{
		Solution: &Solution[S]{Nodes: states[:g.Nodes], Arcs: states[g.Nodes:]},
		Strategy: strategy, order: order, p: p, updates: make([]int, g.Nodes),
	}
	if strategy.Iteration == WTO {
		s.sequence(order.Nodes, 1)
	} else {
		s.chaotic()
	}
	if s.exhausted() {
		return nil, ErrBudget
	}
	return s.Solution, nil
}

type solver[S any] struct {
	*Solution[S]
	Strategy
	order *Order
	p     Problem[S]
	// restarted is the head of the innermost loop that is being solved afresh.
	restarted int
	updates   []int // how often each node has grown since its loop was entered
}

func (s *solver[S]) exhausted() bool { return s.Budget > 0 && s.Steps > s.Budget }

func (s *solver[S]) incoming(node int) S {
	state := s.p.Initial(node)
	for _, arc := range s.order.in.at(node) {
		state = s.p.Join(node, state, s.Arcs[arc])
	}
	return state
}

func (s *solver[S]) set(node int, state S) {
	s.Nodes[node] = state
	for _, arc := range s.order.out.at(node) {
		s.Steps += s.p.Cost(int(arc))
		s.Arcs[arc] = s.p.Transfer(int(arc), state)
	}
}

// sequence solves nodes, which hold only whole loops, from left to right.
func (s *solver[S]) sequence(nodes []int, depth int) {
	for len(nodes) > 0 && !s.exhausted() {
		loop := s.order.Loop(nodes[0])
		if loop == nil {
			s.set(nodes[0], s.incoming(nodes[0]))
			nodes = nodes[1:]
			continue
		}
		s.loop(loop, depth)
		nodes = nodes[len(loop):]
	}
}

func (s *solver[S]) loop(nodes []int, depth int) {
	for _, node := range nodes {
		s.updates[node] = 0
		for _, arc := range s.order.out.at(node) {
			s.Arcs[arc] = s.p.Bottom()
		}
	}
	flat := depth >= restartDepth || s.Widening == Everywhere
	pass := func(update func(node int) bool) bool {
		if s.restarted = nodes[0]; flat {
			return s.flatPass(nodes, false, update)
		}
		changed := update(nodes[0])
		if changed {
			s.sequence(nodes[1:], depth+1)
		}
		return changed
	}
	for !s.exhausted() && pass(s.ascend) {
		if flat && s.Widening == AtHeads && s.climb(nodes) {
			s.flatPass(nodes, true, s.ascend)
		}
	}
	for i := 0; i < s.Narrowing && !s.exhausted() && pass(s.descend); i++ {
	}
}

// climb updates the inner loops of a loop from the inside out, without going back into deeper ones.
// Passes alone would take one for each level before the outermost had gone round once.
func (s *solver[S]) climb(nodes []int) (changed bool) {
	for _, head := range slices.Backward(nodes[1:]) {
		if !s.order.IsHead(head) || !s.ascend(head) {
			continue
		}
		changed = true
		outer := s.order.Enclosing(head)
		rest := s.order.Loop(outer)[s.order.Index(head)-s.order.Index(outer)+1:]
		for own := len(s.order.Loop(head)) - 1; len(rest) > 0; {
			skip := max(1, len(s.order.Loop(rest[0])))
			if !s.order.IsHead(rest[0]) {
				s.set(rest[0], s.incoming(rest[0]))
			} else if own <= 0 {
				break // The next loop of this level has had its turn.
			}
			rest, own = rest[skip:], own-skip
		}
	}
	return changed
}

func (s *solver[S]) widensAt(node int) bool { return s.order.IsHead(node) || s.Widening == Everywhere }

// flatPass goes over nodes once, whatever loops they hold, and reports whether an update changed something.
// With stale set it recomputes even the nodes before the first change.
func (s *solver[S]) flatPass(nodes []int, stale bool, update func(node int) bool) (changed bool) {
	for _, node := range nodes {
		if s.widensAt(node) {
			changed = update(node) || changed
		} else if changed || stale {
			s.set(node, s.incoming(node))
		}
	}
	return changed
}

func (s *solver[S]) ascend(node int) bool {
	rebase, next := s.arriving(node)
	if rebase != nil && s.updates[node] > 0 && !s.p.Leq(next, s.Nodes[node]) {
		// A change of the entry alone is passed on, and is no reason to widen.
		if s.Nodes[node] = rebase(s.Nodes[node]); s.p.Leq(next, s.Nodes[node]) {
			s.set(node, s.Nodes[node])
			return true
		}
	}
	return s.raise(node, next)
}

// arriving is like incoming, but rebases the arcs back to the head of a loop that is not restarted.
// For such a head it also returns the function that does so.
func (s *solver[S]) arriving(node int) (rebase func(S) S, state S) {
	rebaser, ok := s.p.(Rebaser[S])
	if !ok || node == s.restarted || s.Iteration != WTO || s.Widening != AtHeads {
		return nil, s.incoming(node)
	}
	isBack := func(arc int32) bool { return s.order.InLoop(s.order.Graph.Arcs[arc].From, node) }
	entry := s.p.Initial(node)
	for _, arc := range s.order.in.at(node) {
		if !isBack(arc) {
			entry = s.p.Join(node, entry, s.Arcs[arc])
		}
	}
	rebase = func(old S) S { return rebaser.Rebase(node, entry, old) }
	state = entry
	for _, arc := range s.order.in.at(node) {
		if isBack(arc) {
			state = s.p.Join(node, state, rebase(s.Arcs[arc]))
		}
	}
	return rebase, state
}

// raise makes the state of node cover next, and reports whether it had to grow.
func (s *solver[S]) raise(node int, next S) bool {
	old, step := s.Nodes[node], Entered
	switch round := s.updates[node] - 1 - s.Delay; {
	case s.updates[node] == 0:
	case s.p.Leq(next, old):
		return false
	case s.p.Leq(old, s.p.Bottom()):
		s.updates[node]-- // The loop is only now reached.
	case round < 0 || s.Widening == Nowhere:
		next, step = s.p.Join(node, old, next), Joined
	default:
		next, step = s.p.Widen(node, round, old, next), Widened
	}
	s.updates[node]++
	s.p.Trace(node, step, next)
	s.set(node, next)
	return true
}

// descend narrows the state of node, and reports whether it shrank.
func (s *solver[S]) descend(node int) bool {
	old := s.Nodes[node]
	_, next := s.arriving(node)
	next = s.p.Narrow(node, old, next)
	if s.p.Leq(old, next) {
		return false
	}
	s.p.Trace(node, Narrowed, next)
	s.set(node, next)
	return true
}
