// Package probe asserts claims from inside a running program.
//
// It imports only the runtime and reports through println, so that almost any
// package of the standard library can import it. Goroutines race on its flags,
// which at worst repeats a line.
package probe

// Each line of a report is Prefix, an event, the index of a claim and a value.
const (
	Prefix   = "rangevet-probe"
	Tested   = "tested"   // a run put the claim to the test
	Broken   = "broken"   // a run contradicted it
	Unplaced = "unplaced" // a range panic came from no known check; the value is its line
)

// SiteFile is the file name that line directives give to each check. Its line is one more than the index of the claim.
const SiteFile = "rangevet-site"

// A Claim is what may happen at one place. Its zero value allows anything.
type Claim struct {
	// NoPass and NoFail forbid the outcomes of a check, or the values true and false of a condition.
	NoPass, NoFail bool
	// Doomed says that a run which passes the check goes on to panic.
	Doomed bool
	// NoHalt forbids a call to end the run, or to panic with Stop, before a range panic.
	NoHalt bool
	// Laps bounds a loop.
	Laps Limits

	// The limits of the negative values, and of the others.
	MinNegative, MaxNegative int64
	Min, Max                 uint64
	// Unless Modulus is 0, each value is congruent to Residue.
	Modulus, Residue uint64
	// Outside turns the limits into those of the values that do not occur.
	Outside bool

	tested, broken bool
}

// Claims is the table that the instrumented code refers to. Until it is set, nothing is asserted.
var Claims []Claim

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Int asserts the range of v.
func Int[T integer](id int, v T) T {
	observe(id, v < 0, uint64(v))
	return v
}

// Zero asserts that v is 0.
func Zero[T ~float32 | ~float64](id int, v T) T {
	if c := active(id); c != nil && c.contradicted(id, v != 0) {
		println(Prefix, Broken, id, v)
	}
	return v
}

// Text asserts the range of len(s).
func Text[S ~string | ~[]byte](id int, s S) S {
	observe(id, false, uint64(len(s)))
	return s
}

// Slice asserts the range of len(s).
func Slice[S ~[]E, E any](id int, s S) S {
	observe(id, false, uint64(len(s)))
	return s
}

// Cond asserts that a condition can have the value v.
func Cond(id int, v bool) bool {
	Outcome(id, v)
	return v
}

// Holds asserts an invariant, and returns v.
func Holds[T any](id int, invariant bool, v T) T {
	Outcome(id, invariant)
	return v
}

// Number returns n, cut down to where a few such can be added.
func Number[T integer](n T) int64 {
	const limit = 1 << 60
	if n > 0 && uint64(n) > limit {
		return limit
	}
	return max(int64(n), -limit)
}

// Length, Capacity and TextLength stand in for built-in functions whose names the program may have taken.
func Length[S ~[]E, E any](s S) int64   { return int64(len(s)) }
func Capacity[S ~[]E, E any](s S) int64 { return int64(cap(s)) }
func TextLength[S ~string](s S) int64   { return int64(len(s)) }

// Passed asserts that the check which gave v can pass.
func Passed[T any](id int, v T) T {
	Outcome(id, true)
	return v
}

// Operand returns v. It gives an operand a position of its own.
func Operand[T any](v T) T { return v }

// Wraps returns x op y, and asserts that it can wrap or not, as it does. A wrap counts as failing.
func Wraps[T integer](id int, op byte, x, y T) T {
	result, exact := apply(op, x, y)
	Outcome(id, exact)
	return result
}

func apply[T integer](op byte, x, y T) (result T, exact bool) {
	switch op {
	case '+':
		return x + y, (x+y < x) == (y < 0)
	case '-':
		return x - y, (x-y > x) == (y < 0)
	}
	return x * y, x == 0 || x*y/x == y && !(x < 0 && y < 0 && x*y < 0)
}

// Outcome asserts that a check can pass, or that it can fail.
func Outcome(id int, passed bool) {
	c := active(id)
	if c == nil {
		return
	}
	if passed && c.Doomed {
		run.doomed = id
	}
	if c.contradicted(id, passed && c.NoPass || !passed && c.NoFail) {
		println(Prefix, Broken, id, passed)
	}
}

func observe(id int, negative bool, bits uint64) {
	c := active(id)
	switch {
	case c == nil || !c.contradicted(id, c.contains(negative, bits) == c.Outside):
	case negative:
		println(Prefix, Broken, id, int64(bits))
	default:
		println(Prefix, Broken, id, bits)
	}
}

func active(id int) *Claim {
	if Claims == nil || run.exhausted {
		return nil
	}
	return &Claims[id]
}

func (c *Claim) contains(negative bool, bits uint64) bool {
	if negative {
		return c.MinNegative <= int64(bits) && int64(bits) <= c.MaxNegative && (c.Modulus == 0 || (-bits%c.Modulus+c.Residue)%c.Modulus == 0)
	}
	return c.Min <= bits && bits <= c.Max && (c.Modulus == 0 || bits%c.Modulus == c.Residue)
}

// contradicted notes one test of c, and reports whether it is the first that c did not stand.
func (c *Claim) contradicted(id int, wrong bool) bool {
	if !c.tested {
		c.tested = true
		println(Prefix, Tested, id, "-")
	}
	if !wrong || c.broken {
		return false
	}
	c.broken, run.broke = true, true
	return true
}
