// Package contract describes what a call does: the table of standard library
// contracts, and the form that computed summaries share with it.
package contract

import (
	"go/token"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
)

// A Contract describes a function. In its conditions, variable i stands for Slots[i].
type Contract struct {
	Slots []Slot
	// Requires lists conditions without which every run of the function fails a check.
	Requires []Requirement
	// Ensures holds whenever the function returns.
	Ensures []linear.Clause
	// Leaves holds then too. Its clauses are about memory as the function leaves it.
	Leaves []linear.Clause
	// Each holds for every element of the only result, and for every element of those, until they are written.
	Each []linear.Clause
	// Spans says that the integers in that result come in pairs, each a start and an end. Only the first pair cannot be -1.
	Spans bool
	// EnsuresGiven holds too if Given does. It stands in for a second premise, and is used when Given is constant.
	Given        linear.Cond
	EnsuresGiven []linear.Clause
	// Outcomes lists edge results that really occur. In their texts, {i} stands for argument i.
	Outcomes []cfa.Outcome

	Writes effect.Set
	// WritesElements adds to Writes the elements of the slices among the arguments.
	WritesElements bool
	// CallsBack adds to Writes whatever the functions among the arguments write.
	CallsBack bool
	// Formats says that it writes only by calling methods of its operands and its writer, as package fmt does.
	Formats bool
	// Callback is one more than the index of an argument that is called, and not kept, or 0. Passes holds at each such call.
	Callback int
	Passes   []linear.Clause
	// PassesMatch says that the callback gets a match of the regular expression that is argument 0.
	PassesMatch bool

	NoReturn bool
	// Halts lists the ways in which it may fail to come back, other than a failing range check.
	Halts cfa.Halt
	// Recovers says that the function may stop a panic when it is deferred.
	Recovers bool

	// Library says that the contract is documented behaviour, and not a summary.
	Library bool
	// Needle is one more than the index of the argument that is searched for, or 0.
	Needle int
	// Mark is a text that is searched for though no argument gives it, or "".
	Mark string
	// Locates says that the result, unless it is negative, is an index at which the first argument has the needle.
	Locates bool
	// Count is one more than the index of the argument that says how much to allocate, or 0.
	Count int
	// Affix, unless it is Whole, says that the result tells whether the first argument has the needle there.
	Affix cfa.Place
}

// A Slot is a part of an argument or result. A receiver is argument 0.
type Slot struct {
	Result bool
	Index  int
	// Path leads from an argument to a value that is read on entry: each byte is a field's index, or Deref.
	Path string
	Part cfa.Part
	// Measure, if set, is taken of the text in place of a Part. In the library table, the call supplies its Text.
	Measure measure.Measure

	// Depth is 1 for an element of the result, and 2 for an element of one of those.
	Depth int
	// After says that Path is followed as the function returns.
	After bool
	// Captured says that Index counts the variables that a closure captures.
	Captured bool
	// Passed says that Index counts the parameters of the callback.
	Passed bool
	// Shortest says that the slot is the least length of a match, of an argument that is a regular expression.
	Shortest bool
	// State, if set, names a number that the library keeps for itself, and the rest of the slot is unused.
	State string
}

// IsInput reports whether s has its value before the function starts.
func (s Slot) IsInput() bool { return !s.Result && !s.After }

// IsPlain reports whether s is a part of a result or of an argument, or of memory that an argument leads to on entry.
func (s Slot) IsPlain() bool {
	return s == Slot{Result: s.Result, Index: s.Index, Path: s.Path, Part: s.Part}
}

// Deref is the step of a Slot's path that follows a pointer.
const Deref = 0xff

// A Requirement is a precondition.
type Requirement struct {
	Cond linear.Cond
	// Kind is the kind of the check that fails without it.
	Kind cfa.CheckKind
	// Origin is the position of that check if it is in the package being analysed.
	Origin token.Pos
	// Private says that only unexported functions lead there.
	Private bool
	// Place is the file and line of that check, for other packages. The library table has none.
	Place string
}

// Unknown returns the contract of a function that may do anything.
func Unknown() *Contract {
	return &Contract{Writes: effect.Everything(), Recovers: true, Halts: cfa.Unseen}
}
