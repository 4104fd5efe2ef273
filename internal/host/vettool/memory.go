package vettool

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection is the size of the heap at which the collector starts. Most of what
// a run allocates stays alive to its end, and most packages never need a collection.
const firstCollection = 160 << 20

// tuneCollector delays the first collection, unless the user has set the collector.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(firstCollection)
	// From then on the limit is lifted, so that a large package does not fight it, and the
	// heap grows in small steps, since this process is now the largest of the run.
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		debug.SetGCPercent(50)
		debug.SetMemoryLimit(math.MaxInt64)
	}, struct{}{})
}
