package trial

import (
	"context"
	"fmt"
	"iter"
	"sync"

	"github.com/rangevet/rangevet/internal/dev/soundness/generate"
)

// batchSize is large enough to make linking cheap, and small enough to keep the compiler's memory low.
const batchSize = 250

// Random tries the generated functions of count seeds, from first on, and yields a result for each batch in turn.
func (t *Toolchain) Random(ctx context.Context, first uint64, count int, options Options) iter.Seq2[*Result, error] {
	type batch struct {
		running sync.WaitGroup
		result  *Result
		err     error
	}
	return func(yield func(*Result, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		var started []*batch
		defer func() {
			cancel()
			for _, b := range started {
				b.running.Wait()
			}
		}()
		for done := 0; done < count || len(started) > 0; started = started[1:] {
			for ; done < count && len(started) < max(options.Parallel, 1); done += batchSize {
				b, seed, size := new(batch), first+uint64(done), min(batchSize, count-done)
				b.running.Go(func() {
					if b.result, b.err = t.Run(ctx, generate.Program(seed, size), options); b.err != nil {
						b.err = fmt.Errorf("the %d functions from seed %d: %w", size, seed, b.err)
					}
				})
				started = append(started, b)
			}
			if started[0].running.Wait(); !yield(started[0].result, started[0].err) {
				return
			}
		}
	}
}
