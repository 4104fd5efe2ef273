package fixpoint

// Lookahead widening, after Gopan and Reps, runs two states side by side. The main one
// is only joined, and decides which arcs are taken; the pilot is widened, and
// replaces the main one once it is stable. So each phase of a loop is solved on its own.
type pair[S any] struct{ main, pilot S }

type lookahead[S any] struct{ Problem[S] }

func solveWithLookahead[S any](order *Order, p Problem[S], strategy Strategy) (*Solution[S], error) {
	pairs, err := solve(order, lookahead[S]{p}, strategy)
	if err != nil {
		return nil, err
	}
	mains := func(pairs []pair[S]) []S {
		states := make([]S, len(pairs))
		for i := range pairs {
			states[i] = pairs[i].main
		}
		return states
	}
	return &Solution[S]{mains(pairs.Nodes), mains(pairs.Arcs), pairs.Steps}, nil
}

func both[S any](s S) pair[S] { return pair[S]{s, s} }

func (l lookahead[S]) Bottom() pair[S]          { return both(l.Problem.Bottom()) }
func (l lookahead[S]) Initial(node int) pair[S] { return both(l.Problem.Initial(node)) }
func (l lookahead[S]) Cost(arc int) int         { return 2 * l.Problem.Cost(arc) }

// Leq needs no look at the pilots: only the main states make the solution.
func (l lookahead[S]) Leq(a, b pair[S]) bool { return l.Problem.Leq(a.main, b.main) }

func (l lookahead[S]) Join(node int, a, b pair[S]) pair[S] {
	return pair[S]{l.Problem.Join(node, a.main, b.main), l.Problem.Join(node, a.pilot, b.pilot)}
}

// maxPhases limits the widenings for which a main state waits, so that the iteration ends.
const maxPhases = 12

func (l lookahead[S]) Widen(node, round int, old, next pair[S]) pair[S] {
	main := l.Problem.Join(node, old.main, next.main)
	switch {
	case round >= maxPhases:
		return both(l.Problem.Widen(node, round, old.main, next.main))
	case l.Problem.Leq(next.pilot, old.pilot):
		return both(l.Problem.Join(node, main, next.pilot))
	}
	return pair[S]{main, l.Problem.Widen(node, round/2, old.pilot, next.pilot)}
}

func (l lookahead[S]) Narrow(node int, old, next pair[S]) pair[S] {
	return both(l.Problem.Narrow(node, old.main, next.main))
}

func (l lookahead[S]) Transfer(arc int, before pair[S]) pair[S] {
	// The main state goes last, since a problem may record what it sees.
	pilot := l.Problem.Transfer(arc, before.pilot)
	main := l.Problem.Transfer(arc, before.main)
	if l.Problem.Leq(main, l.Problem.Bottom()) {
		return both(main)
	}
	return pair[S]{main, pilot}
}

func (l lookahead[S]) Trace(node int, step Step, s pair[S]) { l.Problem.Trace(node, step, s.main) }
