// Package referent describes the Go value that a variable of an automaton stands for.
package referent

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// A Referent is a Go value, with the way by which the code got to it.
type Referent struct {
	// Value is the first SSA value that had it, or nil.
	Value ssa.Value
	// Step leads to it from From, which may be nil.
	Step Step
	From *Referent

	Field  *types.Var // of a Field step; nil if type arguments decide it
	Index  *Referent  // of an Element step
	Result int        // of a Returned step
}

// A Step says how one value is taken from another.
type Step uint8

// The steps.
const (
	Direct   Step = iota // it is not taken from another
	Field                // a field, or its address
	Element              // an element, or its address
	Load                 // what an address holds
	Member               // one of a tuple, or a struct or array that is copied out of memory
	Returned             // a result of the function itself
)

// Root returns the referent at the start of the way to r.
func (r *Referent) Root() *Referent {
	for r.From != nil {
		r = r.From
	}
	return r
}
