// The standard library calls back into the package, with arguments that are known only within limits.
package callback

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand"
	"reflect"
	"sort"
	"strings"
)

// The write comes after the reads, and spoils the next call.
func ShortenedLast(s []int) {
	sort.Slice(s, func(i, j int) bool {
		less := s[i] < s[j] // panics
		s = s[:1]
		return less
	})
}

// The length is taken before the other argument is made.
func ShortenedByArgument(s []int) {
	shorten := func(swap func(i, j int)) func(i, j int) {
		s = s[:len(s)/2]
		return swap
	}
	rand.New(rand.NewSource(1)).Shuffle(len(s), shorten(func(i, j int) {
		s[i], s[j] = s[j], s[i] // panics
	}))
}

func Recursive(s []int) {
	var found func(i int) bool
	found = func(i int) bool {
		return s[i] > 0 || found(i+1) // panics
	}
	sort.Search(len(s), found)
}

func TwoCalls(s, longer []int) {
	less := func(i, j int) bool { return s[i] < s[j] } // panics
	sort.Slice(s, less)
	sort.Slice(longer, less)
}

// The argument is below n in each call, but nothing is called for an empty slice.
func NeverCalled(s []int) int {
	last := 0
	sort.Search(len(s), func(i int) bool { last = i; return true })
	return s[last] // panics
}

type byValue []int

func (s byValue) Len() int           { return len(s) }
func (s byValue) Less(i, j int) bool { return s[i] < s[j] } // panics
func (s byValue) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }

type padded struct{ byValue }

func (p padded) Len() int { return len(p.byValue) + 1 }

func OverriddenLen(s []int) { sort.Sort(padded{s}) }

type queue struct{ items []int }

type drain struct{ q *queue }

func (d drain) Error() string { d.q.items = nil; return "" }

func WrappedError(items []int) int {
	q := &queue{items}
	err := errors.Join(drain{q})
	if len(q.items) == 0 {
		return 0
	}
	_ = fmt.Sprint(err)
	return q.items[0] // panics
}

// Package fmt prints what a reflect.Value holds.
func Reflected(items []int) int {
	q := &queue{items}
	v := reflect.ValueOf(drain{q})
	if len(q.items) == 0 {
		return 0
	}
	_ = fmt.Sprint(v)
	return q.items[0] // panics
}

type bomb struct{ value any }

func (b bomb) String() string { panic(b.value) }

// The method writes nothing, but fmt recovers from its panic and prints the value.
func PrintedPanic(items []int) int {
	q := &queue{items}
	b := bomb{drain{q}}
	if len(q.items) == 0 {
		return 0
	}
	_ = fmt.Sprint(b)
	return q.items[0] // panics
}

var pending []int

type code byte

func (code) String() string { pending = nil; return "" }

func NamedBytes(items []int) int {
	if pending = items; len(pending) == 0 {
		return 0
	}
	_ = fmt.Sprint([]code{1})
	return pending[0] // panics
}

// The buffer is the library's, but its memory is ours.
func BufferOverSlice() int {
	b := make([]byte, 1)
	w := bytes.NewBuffer(b[:0])
	b[0] = 0
	fmt.Fprint(w, 7)
	return [4]int{}[b[0]] // panics
}

type scanner struct{ buf []byte }

func (s *scanner) Read(p []byte) (int, error) { s.buf = nil; return len(p), nil }

func ReaderDropsBuffer() []byte {
	s := &scanner{make([]byte, 2)}
	n, _ := io.Reader(s).Read(s.buf)
	return s.buf[:n] // panics
}

// A reader may return nothing with no error.
func EmptyRead(buf []byte) byte {
	var r io.Reader = strings.NewReader("a")
	if n, err := r.Read(buf); err == nil {
		return buf[n-1] // panics
	}
	return 0
}

// This Read is not that of io.Reader.
type sizer interface{ Read([]byte) (int, bool) }

type wants struct{}

func (wants) Read([]byte) (int, bool) { return 99, false }

func OtherRead(buf []byte) []byte {
	n, _ := sizer(wants{}).Read(buf)
	return buf[n:] // panics
}

type padding struct{ binary.ByteOrder }

func (padding) Uint16([]byte) uint16 { return 0 }

func OwnByteOrder(b []byte, c bool) byte {
	var order binary.ByteOrder = binary.BigEndian
	if c {
		order = padding{order}
	}
	order.Uint16(b)
	return b[1] // panics
}
