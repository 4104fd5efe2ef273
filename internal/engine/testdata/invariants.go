package p

import (
	"encoding/json"
	"strings"
)

type Scanner struct {
	text string
	pos  int
}

func (s *Scanner) Reset(text string) { s.pos, s.text = 0, text }
func (s *Scanner) advance()          { s.pos++ }

// The writer keeps the invariant only because of what its callers test.
func (s *Scanner) Skip() {
	for s.pos < len(s.text) {
		s.advance()
	}
}

func (s *Scanner) Rest() string { return s.text[s.pos:] } // safe
func (s *Scanner) Byte() byte   { return s.text[s.pos] }  // unknown

// Unknown code may move the position, but not out of range.
func (s *Scanner) After(f func()) string {
	f()
	return s.text[:s.pos] // safe
}

// A copy has the invariants too.
func Copied(s Scanner) string { return s.text[s.pos:] } // safe

type Columns struct {
	names  []string
	widths []int
}

func (c *Columns) Add(name string) {
	c.names = append(c.names, name)
	c.widths = append(c.widths, len(name))
}

func (c *Columns) Total() (total int) {
	for i := range c.names {
		total += c.widths[i] // safe
	}
	return total
}

// A failing index between the two writes leaves them out of step.
type Torn struct{ left, right []int }

func (t *Torn) Add(from []int) {
	t.left = append(t.left, 0)
	t.right = append(t.right, from[0]) // unknown
}

func (t *Torn) Each() {
	for i := range t.left {
		_ = t.right[i] // unknown
	}
}

type Machine struct{ state uint8 }

var stateNames = [...]string{"idle", "busy", "done"}

func (m *Machine) enter(state uint8) { m.state = state }
func (m *Machine) Start()            { m.enter(1) }
func (m *Machine) Stop()             { m.enter(2) }
func (m *Machine) String() string    { return stateNames[m.state] } // safe

// Another package can set an exported field.
type Open struct{ State uint8 }

func (o *Open) Start()         { o.State = 1 }
func (o *Open) String() string { return stateNames[o.State] } // unknown

// A conversion gives the same memory to the writers of another type.
type Slot struct{ at int }
type twin struct{ at int }

func (s *Slot) Next()       { s.at = (s.at + 1) & 1 }
func (s *Slot) Set(n int)   { (*twin)(s).at = n }
func (s *Slot) Get() string { return stateNames[s.at] } // unknown

// What holds only once constructed proves nothing.
type Board struct{ cells []int }

func NewBoard() *Board       { return &Board{make([]int, 9)} }
func (b *Board) Centre() int { return b.cells[4] } // unknown

// A literal is a writer.
type Window struct{ side int }

func Facing(side int) Window  { return Window{side} }
func (w *Window) Flip()       { w.side = ^w.side & 1 }
func (w Window) Name() string { return stateNames[w.side] } // unknown

// A 64-bit count that only ever steps does not come round to below zero.
type Dealer struct{ dealt int }

func (d *Dealer) Deal() string {
	d.dealt++
	return stateNames[d.dealt%3] // safe/unknown
}

type Skipper struct{ dealt, _ int }

func (d *Skipper) Deal(n uint32) string {
	d.dealt += int(n)
	return stateNames[d.dealt%3] // unknown
}

var (
	turn  int
	parts = make([]string, 2)
	words []string
)

func Turn() string {
	turn = (turn + 1) % 2
	return parts[turn] // safe
}

func Grow()         { parts = append(parts, "") }
func init()         { words = strings.Split("a b", " ") }
func First() string { return words[0] } // unknown

// Unknown code has no way to a struct that the package never hands out.
type tally struct{ rows []int }

func (t *tally) drop() { t.rows = nil }

func Sheltered(rows []int, f func()) {
	t := &tally{rows}
	t.show(f)
}

func (t *tally) show(f func()) {
	if len(t.rows) > 0 {
		f()
		_ = t.rows[0] // safe
		defer t.drop()
		func() { t.rows = t.rows[1:] }()
		_ = t.rows[0] // unknown
	}
}

type lent struct{ loans []int }

func Lent(loans []int, f func(func())) {
	l := &lent{loans}
	if len(l.loans) > 0 {
		f(func() { l.loans = nil })
		_ = l.loans[0] // unknown
	}
}

type decoded struct{ items []int }

func (d *decoded) UnmarshalJSON([]byte) error { d.items = nil; return nil }

func Decoded(items []int, data []byte) {
	d := &decoded{items}
	if len(d.items) > 0 && json.Unmarshal(data, d) == nil {
		_ = d.items[0] // unknown
	}
}

// The compiler stores the line before it divides.
type Reading struct {
	line       string
	at, factor int
}

func (r *Reading) Restart(line string, a, b int) { r.line, r.factor, r.at = line, a/b, 0 }
func (r *Reading) Finish()                       { r.at = len(r.line) }
func (r *Reading) Rest() string                  { return r.line[r.at:] } // unknown
