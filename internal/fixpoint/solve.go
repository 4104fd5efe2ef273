// Package fixpoint solves data flow equations over any lattice, in weak
// topological order, with widening and narrowing.
//
// A backward analysis is a forward one on the reversed graph.
package fixpoint

import "errors"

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
	order   *Order
	p       Problem[S]
	updates []int // how often each node has grown since its loop was entered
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
	pass := func(update func(node int) bool) bool {
		if depth >= restartDepth || s.Widening == Everywhere {
			return s.flatPass(nodes, update)
		}
		changed := update(nodes[0])
		if changed {
			s.sequence(nodes[1:], depth+1)
		}
		return changed
	}
	for !s.exhausted() && pass(s.ascend) {
	}
	for i := 0; i < s.Narrowing && !s.exhausted() && pass(s.descend); i++ {
	}
}

func (s *solver[S]) widensAt(node int) bool { return s.order.IsHead(node) || s.Widening == Everywhere }

// flatPass goes over nodes once, whatever loops they hold, and reports whether an update changed something.
func (s *solver[S]) flatPass(nodes []int, update func(node int) bool) (changed bool) {
	for _, node := range nodes {
		if s.widensAt(node) {
			changed = update(node) || changed
		} else if changed {
			s.set(node, s.incoming(node))
		}
	}
	return changed
}

func (s *solver[S]) ascend(node int) bool { return s.raise(node, s.incoming(node)) }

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
	next := s.p.Narrow(node, old, s.incoming(node))
	if s.p.Leq(old, next) {
		return false
	}
	s.p.Trace(node, Narrowed, next)
	s.set(node, next)
	return true
}
