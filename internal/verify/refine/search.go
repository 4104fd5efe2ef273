package refine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// The limits of a search.
const (
	maxRejections = 8
	// shallowBlocks applies once a failing run is known, since a longer one is seldom more real.
	shallowBlocks = 8
	guessedBlocks = 16
	deepBlocks    = 512
	maxUnrolled   = 20_000 // edges and operations
)

// A search unrolls the loops to look for a failing run that is real.
type search struct {
	*task
	// reason is the best explanation so far of why the problem stays open.
	reason     error
	rejections int
	// avoid holds the edges whose guards made-up values decide.
	avoid map[*cfa.Edge]bool
	// element, if set, is the value of every integer element.
	element smt.Term
}

// run tries first, if there is such a path, and then others.
func (s *search) run(ctx context.Context, first []*cfa.Edge) (found *Counterexample, err error) {
	limit := deepBlocks
	if first != nil {
		limit = shallowBlocks
		found, err = s.try(ctx, first)
	}
	if found == nil && err == nil {
		found, err = s.deepen(ctx, limit)
	}
	_, madeUp := errors.AsType[*MadeUp](s.reason)
	switch {
	case found != nil:
		return found, nil
	case isBroken(err) || s.reason == nil || err != nil && !madeUp:
		return nil, cmp.Or(err, ErrNoProgress)
	}
	return nil, s.reason
}

func isBroken(err error) bool {
	_, broken := errors.AsType[*smt.Failure](err)
	return broken
}

// hashes reports whether a loop multiplies with wrap-around.
func (t *task) hashes() bool {
	return slices.ContainsFunc(t.a.Edges, func(e *cfa.Edge) bool {
		return t.order.Index(int(e.From)) >= 0 && t.order.Innermost(int(e.From)) >= 0 && slices.ContainsFunc(e.Ops, func(op cfa.Op) bool {
			assign, ok := op.(*cfa.Assign)
			return ok && assign.Wrap && (assign.Op == cfa.Mul || assign.Op == cfa.Shl ||
				slices.ContainsFunc(assign.X.Terms(), func(term linear.Term) bool { return term.Coef > 2 }))
		})
	})
}

// guess searches the inputs whose elements are all the same. That turns a hash,
// which no solver inverts in time, into a few constants to try.
func (t *task) guess(ctx context.Context) (*Counterexample, error) {
	ctx, cancel := share(ctx, 4)
	defer cancel()
	for _, element := range [...]int64{'z', 'Q'} {
		narrow := search{task: t, avoid: map[*cfa.Edge]bool{}, element: smt.Int(element)}
		if found, err := narrow.deepen(ctx, guessedBlocks); found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// deepen tries ever longer paths, up to a number of blocks.
func (s *search) deepen(ctx context.Context, limit int) (*Counterexample, error) {
	limit = min(limit, max(2, maxUnrolled/max(1, s.a.Size())))
	for blocks := 1; blocks <= limit && s.rejections < maxRejections && s.connected(); {
		path, exhaustive, err := s.within(ctx, blocks)
		if exhaustive || err != nil {
			return nil, err
		}
		if path == nil {
			blocks *= 2
		} else if found, err := s.try(ctx, path); found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// try confirms a path, or else notes what to avoid next time.
func (s *search) try(ctx context.Context, path []*cfa.Edge) (*Counterexample, error) {
	limited, cancel := share(ctx, 2)
	defer cancel()
	found, err := s.confirm(limited, path, s.element, true)
	if errors.Is(err, smt.ErrUnknown) || errors.Is(err, context.DeadlineExceeded) {
		found, err = s.confirm(ctx, path, s.element, false) // An ugly input is better than none.
	}
	rejected, ok := errors.AsType[*rejection](err)
	if !ok {
		return found, err
	}
	if s.rejections++; s.rejections == 1 || s.reason == ErrHuge {
		s.reason = rejected.error
	}
	if rejected.at != nil {
		s.avoid[rejected.at] = true
	}
	return nil, nil
}

// connected reports whether any path still leads to bad.
func (s *search) connected() bool {
	seen := map[cfa.Loc]bool{}
	for queue := []cfa.Loc{cfa.Entry}; len(queue) > 0; queue = queue[1:] {
		for _, e := range s.a.Locs[queue[0]].Out {
			if !s.avoid[e] && !seen[e.To] {
				seen[e.To], queue = true, append(queue, e.To)
			}
		}
	}
	return seen[bad]
}

// within returns one of the shortest failing paths of more than half the given number of blocks, and at most all.
// If there is none, exhaustive says that there is no longer one either.
func (s *search) within(ctx context.Context, blocks int) (path []*cfa.Edge, exhaustive bool, err error) {
	c, leave := s.encode()
	defer leave()
	c.element = s.element
	restrict := func(e *cfa.Edge) smt.Term {
		if modest := c.modest(); !s.avoid[e] {
			return modest
		}
		return smt.False
	}
	at := c.start(cfa.Entry, nil)
	for i := 0; i < blocks && len(at) > 0; i++ {
		at = c.block(at, restrict)
		if i >= blocks/2 {
			if path, err := c.pathTo(ctx, at[bad]); path != nil || err != nil {
				return path, false, err
			}
		}
		delete(at, bad)
	}
	var reached []smt.Term
	for _, p := range at {
		reached = append(reached, p.reached)
	}
	slices.Sort(reached)
	goesOn, err := s.solver.Satisfiable(ctx, s.solver.Label(smt.Or(reached...)))
	return nil, !goesOn, err
}
