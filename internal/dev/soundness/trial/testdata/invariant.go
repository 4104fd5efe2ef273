// An invariant of a type must survive every way in which a value of it comes to be.
package invariant

import (
	"encoding/json"
	"slices"
)

type deck struct{ cards []int }

func newDeck() deck { return deck{make([]int, 4)} }

func (d deck) Top() int { return d.cards[3] } // panics

// The only zero value is the one that Delete leaves behind.
func DeletedTail() int {
	decks := []deck{newDeck(), newDeck()}
	_ = slices.Delete(decks, 0, 1)
	return decks[1].Top()
}

type scale struct{ unit int }

func newScale(n int) (s scale) {
	defer func() { recover() }()
	return scale{max(1, 8/n)}
}

func (s scale) Of(n int) int { return n / s.unit } // panics

func RecoveredConstructor(n int) int { return newScale(n).Of(n) }

type dial struct{ at int }

func (d *dial) Turn()     { d.at = (d.at + 1) & 3 }
func (d *dial) Mark() int { return [4]int{}[d.at] } // panics

// No conversion is written: the types are assignable.
func Assignable(n int) int {
	var d dial = struct{ at int }{n}
	return d.Mark()
}

type knob struct{ notch int }

func (k *knob) Mark() int { return [4]int{}[k.notch] } // panics

func build[S ~struct{ notch int }](n int) S { return S{n} }

func GenericLiteral(n int) int {
	k := build[knob](n)
	return k.Mark()
}

type cell[E any] struct {
	slot int
	item E
}

func (c *cell[E]) Mark() int { return [4]int{}[c.slot] } // panics

// The writer names the field of an instance, and the reader that of the generic type.
func Instance(n int) int {
	c := cell[string]{}
	c.slot = n
	return c.Mark()
}

type base struct{ Level int }

type gauge struct{ base }

func (g *gauge) Mark() int { return [4]int{}[g.Level] } // panics

// The field is promoted through an unexported one, and is still exported.
func DecodedPromoted() int {
	var g gauge
	json.Unmarshal([]byte(`{"Level": 4}`), &g)
	return g.Mark()
}

type lever struct{ step int }

func (l *lever) Mark() int { return [4]int{}[l.step] } // panics

func DecodedAddress() int {
	var l lever
	json.Unmarshal([]byte("[4]"), &[]*int{&l.step})
	return l.Mark()
}

type span struct{ from, to int }

func (s *span) Set(n uint8)  { s.from, s.to = int(n&3), int(n&3) }
func (s *span) Size() []bool { return make([]bool, s.to-s.from) } // panics

// Each store alone restores the invariant, unless both are to one object.
func (s *span) Stretch(other *span) {
	s.to = 9
	other.Set(0)
	s.from = 9
}

func SameObject() []bool {
	var s span
	s.Stretch(&s)
	return s.Size()
}

type pair struct{ keys, values []int }

func (p *pair) Last() int {
	if len(p.keys) == 0 {
		return 0
	}
	return p.values[len(p.keys)-1] // panics
}

// The assignments of one statement happen in turn, and the one in the middle may panic.
func (p *pair) Add(counts []int) {
	p.keys, counts[0], p.values = append(p.keys, 1), 1, append(p.values, 1)
}

func HalfAssigned(counts []int) int {
	var p pair
	func() {
		defer func() { recover() }()
		p.Add(counts)
	}()
	return p.Last()
}

type tally struct{ count int8 }

func (t *tally) Add()       { t.count++ }
func (t *tally) Mask() uint { return 1 << t.count } // panics

func Wrapped() uint {
	var t tally
	for range 128 {
		t.Add()
	}
	return t.Mask()
}

type cursor struct {
	data []byte
	pos  int
}

func (c *cursor) Load(data []byte) { c.data, c.pos = data, 0 }
func (c *cursor) Rest() []byte     { return c.data[c.pos:] } // panics

// The slice expression passes up to the capacity, which is not the length.
func (c *cursor) Seek(n int) {
	_ = c.data[:n]
	c.pos = n
}

func BeyondLength() []byte {
	var c cursor
	c.Load(make([]byte, 1, 4))
	c.Seek(3)
	return c.Rest()
}

type link struct {
	depth int
	next  *link
}

func (l *link) Mark() int { return [4]int{}[l.depth] } // panics

// One store in the loop stands for many objects, and only the last is mended.
func (l *link) Sink() {
	for ; ; l = l.next {
		if l.depth = 4; l.next == nil {
			break
		}
	}
	l.depth = 0
}

func OnlyLastMended() int {
	l := &link{next: new(link)}
	l.Sink()
	return l.Mark()
}

type meter struct{ tick int }

func (m *meter) Mark() int { return [4]int{}[m.tick] } // panics

// The object is fresh, but a closure has seen it before it is finished.
func Unfinished(n int) int {
	m := new(meter)
	mark := m.Mark
	m.tick = n
	sum := mark()
	m.tick = 0
	return sum
}

type phase struct{ stage int }

func (p *phase) Steps(yield func() bool) {
	p.stage = 4
	if yield() {
		p.stage = 0
	}
}

func (p *phase) Mark() int { return [4]int{}[p.stage] } // panics

func BrokenOff() int {
	var p phase
	for range p.Steps {
		break
	}
	return p.Mark()
}

var level int

func Raise(n int) { level = n & 3 }

func levelRef() *int { return &level }

func VariableAddress(n int) int {
	*levelRef() = n
	return [4]int{}[level] // panics
}
