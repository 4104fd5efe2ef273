package verify

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/verify/smt"
)

// A worker settles one check after another, with a solver process of its own.
type worker struct {
	Options
	solver *smt.Solver
	// job holds what the checks of one function share.
	job *job
}

func work(jobs []func(*worker), options Options) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			w := &worker{Options: options, solver: smt.New(options.Solver)}
			for i := int(next.Add(1)); i <= len(jobs); i = int(next.Add(1)) {
				jobs[i-1](w)
			}
			w.solver.Close()
		})
	}
	workers.Wait()
}

// grace is how long the work on a check may take to notice that its time is up.
const grace = 2 * time.Second

// decide keeps to the time limit even if some step does not look at it. It then leaves that step behind.
func (w *worker) decide(ctx context.Context, p *engine.Package, c *Check, fn *ssa.Function) outcome {
	ctx, cancel := context.WithTimeout(ctx, w.Timeout)
	defer cancel()
	if w.job == nil {
		w.job = &job{pkg: p, solver: w.solver}
	}
	j, done := w.job, make(chan outcome, 1)
	go func() { done <- j.decide(ctx, c, fn) }()
	select {
	case o := <-done:
		return o
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o
	case <-time.After(grace):
	}
	go func() {
		<-done
		j.solver.Close()
	}()
	w.job, w.solver = nil, smt.New(w.Solver)
	return outcome{reason: outOfTime}
}
