package witness

import "github.com/rangevet/rangevet/internal/model/cfa"

// A Budget limits the work on all the checks of one function, in proportion to its size.
// It counts the edges that are followed and the constraints that are looked at.
type Budget struct {
	// each is what one search may take: enough to walk the function several times.
	left, each int
	// Overruns counts the searches that ran out of steps.
	Overruns int
}

const (
	minimumSteps      = 60_000
	stepsPerOperation = 40
	// leadSteps is the least that the leads of one check get.
	leadSteps = 1000
)

// NewBudget returns a budget that covers the given number of full searches in a.
func NewBudget(a *cfa.Automaton, searches int) *Budget {
	each := minimumSteps + stepsPerOperation*a.Size()
	return &Budget{left: searches * each, each: each}
}

// Spent reports whether too little is left for a full search.
func (b *Budget) Spent() bool { return b.left < b.each }
