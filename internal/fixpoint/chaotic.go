package fixpoint

import "slices"

// An Iteration is an order in which to apply the equations.
type Iteration uint8

// The choices of Iteration.
const (
	WTO        Iteration = iota // stabilize each loop before going on
	Kleene                      // update every node from the states of the previous round
	RoundRobin                  // update the nodes in turn, by their numbers
	Worklist                    // update whichever node has waited longest since its inputs changed
)

// chaotic solves the equations in one of the classic orders, and then narrows.
func (s *solver[S]) chaotic() {
	pending := slices.Sorted(slices.Values(s.order.Nodes))
	waiting := make([]bool, len(s.Nodes))
	for _, node := range pending {
		waiting[node] = true
	}
	for len(pending) > 0 && !s.exhausted() {
		batch := pending
		if pending = nil; s.Iteration == RoundRobin {
			batch = slices.Sorted(slices.Values(s.order.Nodes))
		}
		var frozen []S
		if s.Iteration == Kleene {
			for _, node := range batch {
				frozen, waiting[node] = append(frozen, s.incoming(node)), false
			}
		}
		for i, node := range batch {
			var next S
			switch {
			case frozen != nil:
				next = frozen[i]
			case waiting[node]:
				next, waiting[node] = s.incoming(node), false
			default:
				continue
			}
			if !s.widensAt(node) {
				s.set(node, next)
			} else if !s.raise(node, next) {
				continue
			}
			for _, arc := range s.order.out.at(node) {
				if to := s.order.Graph.Arcs[arc].To; !waiting[to] {
					waiting[to], pending = true, append(pending, to)
				}
			}
		}
	}
	for i := 0; i < s.Narrowing && !s.exhausted() && s.flatPass(s.order.Nodes, false, s.descend); i++ {
	}
}
