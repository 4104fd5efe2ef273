package cfa

import (
	"go/token"
	"slices"

	"github.com/rangevet/rangevet/internal/model/linear"
)

// An Op is one step of an edge: a pointer to an Assign, Test, Move, Havoc,
// Read, Match, Call, Assume, Check or Observe.
type Op interface {
	// Uses visits the expressions that the operation evaluates.
	Uses(visit func(*linear.Expr))
	// Defs visits the variables that it sets.
	Defs(visit func(linear.Var))
}

// An Assign sets Dst to X Op Y.
type Assign struct {
	Dst  linear.Var
	Op   Operator
	X, Y linear.Expr
	// Wrap brings the result into the type of Dst.
	Wrap bool
	// Watch, if set, is an Overflow check that the wrap changes nothing. A run goes on past it.
	Watch *Check
}

// A Test sets Dst to 1 if Cond holds, and otherwise to 0.
type Test struct {
	Dst  linear.Var
	Cond linear.Cond
}

// A Move performs its assignments all at once.
type Move struct{ Pairs []Pair }

// A Pair is one assignment of a Move.
type Pair struct {
	Dst linear.Var
	Src linear.Expr
}

// A Havoc sets Dst to any value of its range.
type Havoc struct{ Dst linear.Var }

// A Read sets Dst to the entry at Address of an unknown table that never changes.
// Column tells the parts of one entry apart. Table 0 holds the bytes of all strings.
type Read struct {
	Dst            linear.Var
	Table, Address linear.Expr
	Column         Part
}

// A Match sets Dst to 1 if the Len bytes at Address of Table hold Text in the given Place, and otherwise to 0.
type Match struct {
	Dst                 linear.Var
	Table, Address, Len linear.Expr
	Text                string
	Place               Place
	Pos                 token.Pos
}

// A Place is where a Match looks for its text.
type Place uint8

// The places.
const (
	Whole Place = iota
	Prefix
	Suffix
)

// Fits returns the condition on Len without which the text cannot match.
func (m *Match) Fits() linear.Cond {
	size := linear.Int(int64(len(m.Text)))
	if m.Place == Whole {
		return linear.Eq(m.Len, size)
	}
	return linear.Le(size, m.Len)
}

// Start returns the address at which the text must begin.
func (m *Match) Start() linear.Expr {
	if m.Place == Suffix {
		return m.Address.Add(m.Len).Plus(-int64(len(m.Text)))
	}
	return m.Address
}

// A Call sets Results to any values that satisfy Ensures.
type Call struct {
	Name    string
	Pos     token.Pos
	Results []linear.Var
	Ensures []linear.Clause
	// Args holds the arguments whose values the analysis of the callee wants to know.
	Args []linear.Expr
	// Halts lists the ways in which the call may fail to come back, whatever Ensures says.
	Halts Halt
	// Outcomes lists some of the results that the callee is known to produce.
	Outcomes []Outcome
	// Library says that Ensures is a documented contract, not a summary or nothing.
	Library bool
}

// A Halt is a set of ways in which a call may fail to come back, other than a failing range check.
type Halt uint8

// The ways.
const (
	Exits  Halt = 1 << iota // it ends the process or the goroutine
	Panics                  // on purpose
	Waits                   // on a channel, or in a loop with no way out
	Unseen                  // it runs code of which nothing is known
)

// Returns reports whether Ensures lets the call return.
func (c *Call) Returns() bool {
	return !slices.Contains(c.Ensures, linear.Clause{Then: linear.False()})
}

// RangeStep names the Call that stands for one step of a range over a string.
const RangeStep = "range"

// Fact names a Call that only states what is true of some values, in whatever order its statement is evaluated.
const Fact = "fact"

// An Outcome is an edge result that a callee really produces.
type Outcome struct {
	Conds []linear.Cond
	// When describes the arguments that lead to it, and Gives the result.
	When, Gives string
	// Absent says that it is the result for a needle that is not there.
	Absent bool
	// Rare says that callers often know it cannot occur, as when they look up what they put there.
	Rare bool
}

// An Assume blocks the runs in which Cond does not hold.
type Assume struct {
	Cond linear.Cond
	// Guard is the position of the user's condition, if this is a branch on one.
	Guard token.Pos
	// Implicit marks the guard of a range loop, which the user did not spell out.
	Implicit bool
}

// Guard returns the user's condition under which e is taken, or nil.
func (e *Edge) Guard() *Assume {
	if len(e.Ops) > 0 {
		if assume, ok := e.Ops[0].(*Assume); ok && assume.Guard.IsValid() {
			return assume
		}
	}
	return nil
}

// A Check sends the runs in which one of Conds does not hold to a bad location.
type Check struct {
	ID    int
	Kind  CheckKind
	Pos   token.Pos
	Conds []linear.Cond
	// ByLen, if set, is the condition that a slice bound is within the length as well as the capacity.
	ByLen *linear.Cond
}

// A CheckKind says what a check protects.
type CheckKind uint8

// The kinds of check. Panic is an explicit panic, which fails whenever it is reached.
const (
	Index CheckKind = iota
	Slice
	Convert
	Make
	Shift
	Divide
	Precondition
	Panic
	Overflow
)

func (k CheckKind) String() string {
	return [...]string{"index", "slice", "convert", "make", "shift", "divide", "call", "panic", "overflow"}[k]
}

// IsRange reports whether k is one of Go's run-time range checks, or a callee's.
func (k CheckKind) IsRange() bool { return k < Panic }

// CheckOf returns the check that op performs, or nil.
func CheckOf(op Op) *Check {
	switch op := op.(type) {
	case *Check:
		return op
	case *Assign:
		return op.Watch
	}
	return nil
}

// HaltOf returns the ways in which op may end a run, other than a failing range check.
func HaltOf(op Op) Halt {
	switch op := op.(type) {
	case *Call:
		return op.Halts
	case *Check:
		if op.Kind == Panic {
			return Panics
		}
	}
	return 0
}

// An Observe does nothing, but keeps Expr alive so that its values can be looked at.
type Observe struct {
	Expr linear.Expr
	Part Part
}

func (op *Assign) Uses(visit func(*linear.Expr))  { visit(&op.X); visit(&op.Y) }
func (op *Test) Uses(visit func(*linear.Expr))    { visit(&op.Cond.Expr) }
func (op *Havoc) Uses(func(*linear.Expr))         {}
func (op *Read) Uses(visit func(*linear.Expr))    { visit(&op.Table); visit(&op.Address) }
func (op *Match) Uses(visit func(*linear.Expr))   { visit(&op.Table); visit(&op.Address); visit(&op.Len) }
func (op *Assume) Uses(visit func(*linear.Expr))  { visit(&op.Cond.Expr) }
func (op *Observe) Uses(visit func(*linear.Expr)) { visit(&op.Expr) }

func (op *Move) Uses(visit func(*linear.Expr)) {
	for i := range op.Pairs {
		visit(&op.Pairs[i].Src)
	}
}

// Uses visits the clauses too, which mention the call's own results.
func (op *Call) Uses(visit func(*linear.Expr)) {
	for i := range op.Ensures {
		visit(&op.Ensures[i].When.Expr)
		visit(&op.Ensures[i].Then.Expr)
	}
	for i := range op.Args {
		visit(&op.Args[i])
	}
}

func (op *Check) Uses(visit func(*linear.Expr)) {
	for i := range op.Conds {
		visit(&op.Conds[i].Expr)
	}
	if op.ByLen != nil {
		visit(&op.ByLen.Expr)
	}
}

func (op *Assign) Defs(visit func(linear.Var)) { visit(op.Dst) }
func (op *Test) Defs(visit func(linear.Var))   { visit(op.Dst) }
func (op *Havoc) Defs(visit func(linear.Var))  { visit(op.Dst) }
func (op *Read) Defs(visit func(linear.Var))   { visit(op.Dst) }
func (op *Match) Defs(visit func(linear.Var))  { visit(op.Dst) }
func (op *Assume) Defs(func(linear.Var))       {}
func (op *Check) Defs(func(linear.Var))        {}
func (op *Observe) Defs(func(linear.Var))      {}

func (op *Move) Defs(visit func(linear.Var)) {
	for i := range op.Pairs {
		visit(op.Pairs[i].Dst)
	}
}

func (op *Call) Defs(visit func(linear.Var)) {
	for _, v := range op.Results {
		visit(v)
	}
}
