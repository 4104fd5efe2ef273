package p

import (
	"sync"
	"unsafe"
)

type Reader struct {
	mu     sync.Mutex
	buf    []byte
	pos, n int
}

type sameLayout Reader

func (r *Reader) count()       { r.n++ }
func (r *Reader) reset(n int)  { r.buf = make([]byte, n&7) }
func (r *Reader) Pos() *int    { return &r.pos }
func (r *Reader) more() bool   { return r.pos >= 0 && r.pos < len(r.buf) }
func (r *Reader) peek() byte   { return r.buf[r.pos] } // safe
func (r *Reader) unsure() byte { return r.buf[r.pos] } // unknown

func (r *Reader) Fields(other *sameLayout, p *int, c chan int, f func()) {
	if r.more() {
		r.count()
		r.peek()
		_ = r.buf[r.pos] // safe
		r.reset(*p)
		r.unsure()
	}
	if r.more() {
		other.pos = 9
		_ = r.buf[r.pos] // unknown
	}
	if r.more() {
		*p = 9
		_ = r.buf[r.pos] // unknown
	}
	if r.more() {
		*other = sameLayout{}
		_ = r.buf[r.pos] // unknown
	}
	if r.more() {
		<-c
		_ = r.buf[r.pos] // unknown
	}
	if r.more() {
		r.mu.Lock()
		_ = r.buf[r.pos] // unknown
	}
	if r.more() {
		f()
		_ = r.buf[r.pos] // unknown
	}
}

func (r *Reader) Loop() {
	for r.pos = 0; r.pos < len(r.buf); r.pos++ {
		_ = r.buf[r.pos] // safe
	}
}

func Elements(a, b []int) {
	var one [1]int
	a[0], a[1] = 0, 7
	_ = one[a[0]] // safe
	copy(b, a[1:])
	_ = one[a[0]] // unknown
}

func Locals(f func(*Reader)) {
	r := &Reader{buf: make([]byte, 4)}
	f(nil)
	_ = r.buf[3] // safe
	f(r)
	_ = r.buf[3] // unknown
}

func Captured(s []int, run func(func())) {
	t := s
	run(func() {
		if len(s) > 0 && len(t) > 0 {
			run(nil)
			_ = s[0] // safe
			_ = t[0] // unknown
		}
	})
	t = nil
}

var (
	steps   = []uint8{1, 3, 2}
	changed = []uint8{1, 3, 2}
	Public  = []uint8{1, 3, 2}
)

func Tables(i uint) {
	_ = [4]int{}[steps[i%3]] // safe
	_ = changed[i%3]         // unknown
	_ = Public[i%3]          // unknown
	changed = nil
}

func Missing(m map[string][]int) {
	if s, ok := m["x"]; !ok {
		_ = s[0] // fails
	}
}

func Overlaid(data []byte) {
	var header struct{ size int }
	copy(unsafe.Slice((*byte)(unsafe.Pointer(&header)), 4), data)
	_ = [1]int{}[header.size] // unknown
}

func fill[T any](p *T, data []byte) {
	copy(unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)), data)
}

func OverlaidByCallee(data []byte) {
	var header struct{ size int }
	fill(&header, data)
	_ = [1]int{}[header.size] // unknown
}
