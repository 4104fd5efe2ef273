package trial

import (
	"context"
	"fmt"
	"iter"

	"github.com/rangevet/rangevet/internal/soundness/generate"
)

// batchSize is large enough to make linking cheap, and small enough to keep the compiler's memory low.
const batchSize = 250

// Random tries the generated functions of count seeds, from first on, and yields a result for each batch.
func (t *Toolchain) Random(ctx context.Context, first uint64, count int, options Options) iter.Seq2[*Result, error] {
	return func(yield func(*Result, error) bool) {
		for done := 0; done < count; done += batchSize {
			seed, size := first+uint64(done), min(batchSize, count-done)
			result, err := t.Run(ctx, generate.Program(seed, size), options)
			if err != nil {
				err = fmt.Errorf("the %d functions from seed %d: %w", size, seed, err)
			}
			if !yield(result, err) {
				return
			}
		}
	}
}
