// Package cfa defines control flow automata over integer variables.
//
// An automaton has locations, and edges that carry a sequence of operations.
// Arithmetic is over the mathematical integers, with an explicit wrap to a
// machine type. [Run] gives the reference semantics.
package cfa

import (
	"go/token"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Loc numbers a location.
type Loc int32

// Every automaton has these two locations. No edge enters Entry or leaves Exit.
const (
	Entry Loc = iota
	Exit
)

// An Automaton models one function.
type Automaton struct {
	Vars   []Variable
	Locs   []Location
	Edges  []*Edge
	Checks []*Check // indexed by Check.ID

	// Shortcuts lists the other ways to the checks and calls whose order Go leaves open.
	Shortcuts []Shortcut

	// Interface lists the variables whose values at Exit matter to callers.
	Interface []linear.Var
	// Namer returns the user's name for a variable, or "". It may be nil.
	Namer func(linear.Var) string
}

// A Location is a point between edges.
type Location struct{ In, Out []*Edge }

// An Edge performs its operations in order. Where several edges leave a
// location, each starts with the assumptions under which it is taken.
type Edge struct {
	ID       int
	From, To Loc
	Ops      []Op
}

// A Variable describes an integer variable.
type Variable struct {
	Type num.Type
	// Range holds every value that the variable can have; a run that would leave it does not exist.
	Range  interval.Interval
	Part   Part
	Source Source
}

// A 64-bit counter that starts below CounterStart and moves by at most CounterStep at a time
// takes 2^57 steps to get to CounterLimit, which is a number that no program mentions. No run is that long.
const (
	CounterStart = 1 << 62
	CounterStep  = 16
	CounterLimit = 0x6DB6_DB6D_B6DB_6DB6
)

// A Part says which aspect of a program's value a variable stands for.
type Part uint8

// The parts.
const (
	Value   Part = iota // an integer, or a boolean as 0 or 1
	Len                 // of a string or slice
	Cap                 // of a slice
	NonNil              // 0 for nil, otherwise 1
	Address             // of the first element of a string or slice, counted in elements
	Table               // names the contents of memory between two writes; see Read
)

// A Source says where a variable's value comes from.
type Source uint8

// The sources.
const (
	Computed  Source = iota // from other variables
	Parameter               // the caller's argument
	Memory                  // a field, global or captured variable as it was on entry
	Element                 // an element of a string, slice, array or map
	Forgotten               // memory that something may have written
	Result                  // of a call
	Opaque                  // of an operation that is not modelled
)

// New returns an automaton with only its Entry and Exit.
func New() *Automaton { return &Automaton{Locs: make([]Location, 2)} }

// AddLoc adds a location.
func (a *Automaton) AddLoc() Loc {
	a.Locs = append(a.Locs, Location{})
	return Loc(len(a.Locs) - 1)
}

// AddVar adds a variable.
func (a *Automaton) AddVar(v Variable) linear.Var {
	a.Vars = append(a.Vars, v)
	return linear.Var(len(a.Vars) - 1)
}

// AddEdge adds an edge.
func (a *Automaton) AddEdge(from, to Loc, ops ...Op) *Edge {
	e := &Edge{ID: len(a.Edges), From: from, To: to, Ops: ops}
	a.Edges = append(a.Edges, e)
	a.Locs[from].Out = append(a.Locs[from].Out, e)
	a.Locs[to].In = append(a.Locs[to].In, e)
	return e
}

// NewCheck numbers a check, which the caller then puts on an edge.
func (a *Automaton) NewCheck(kind CheckKind, pos token.Pos, conds ...linear.Cond) *Check {
	c := &Check{ID: len(a.Checks), Kind: kind, Pos: pos, Conds: conds}
	a.Checks = append(a.Checks, c)
	return c
}

// Name returns the user's name for v, or else one made from its number.
func (a *Automaton) Name(v linear.Var) string {
	if a.Namer != nil {
		if name := a.Namer(v); name != "" {
			return name
		}
	}
	return v.String()
}

// RangeOf returns the declared range of v.
func (a *Automaton) RangeOf(v linear.Var) interval.Interval { return a.Vars[v].Range }

// Size returns the number of edges and operations, to which budgets are proportional.
func (a *Automaton) Size() int {
	size := len(a.Edges)
	for _, e := range a.Edges {
		size += len(e.Ops)
	}
	return size
}

// A Point is the place just before operation Index of an edge, or the end of the edge.
type Point struct {
	Edge  *Edge
	Index int
}

// Op returns the operation at p.
func (p Point) Op() Op { return p.Edge.Ops[p.Index] }

// A Shortcut is a way to a check or a call that leaves out what the edges put first, but Go need not.
// What is proved there must hold this way too.
type Shortcut struct {
	From Point
	// Ops compute the operands of To.
	Ops []Op
	To  Op
	// Overtaken lists the nearest of the checks that it leaves out.
	Overtaken []*Check
}

// Overtaken returns the checks that Go may make after c, though they stand before it.
func (a *Automaton) Overtaken(c *Check) []*Check {
	if i := slices.IndexFunc(a.Shortcuts, func(s Shortcut) bool { return s.To == Op(c) }); i >= 0 {
		return a.Shortcuts[i].Overtaken
	}
	return nil
}

// CheckPoints returns the place of each check, indexed by its ID.
func (a *Automaton) CheckPoints() []Point {
	points := make([]Point, len(a.Checks))
	for _, e := range a.Edges {
		for i, op := range e.Ops {
			if c := CheckOf(op); c != nil {
				points[c.ID] = Point{e, i}
			}
		}
	}
	return points
}
