package sample

import (
	"bytes"
	"io"
	"os"
)

func Made(s []int) int {
	if len(s) > 0 {
		return s[os.Getpid()] // want unknown result of Getpid
	}
	return 0
}

func RealBesideMade(s []int, quick bool) int {
	if !quick && os.Getpid() != 1 {
		return 0
	}
	return s[0] // want fails RealBesideMade(nil, true)
}

var Limit int

func Global(s []int) int {
	if len(s) > 0 {
		return s[Limit] // want unknown Limit
	}
	return 0
}

func Buffered(b *bytes.Buffer, s []int) int {
	if len(s) > 0 {
		return s[b.Len()] // want unknown Len
	}
	return 0
}

func weight(c byte) int {
	if c&1 == 0 {
		return 2
	}
	return 4
}

func Inlined(c byte) int {
	return 1 / (weight(c) - 3) // want safe
}

type cursor struct {
	data []byte
	pos  int
}

func (c *cursor) skip() {
	if c.pos < len(c.data) && c.data[c.pos] == ' ' { // want safe
		c.pos++
	}
}

func AfterSpace(data []byte) byte {
	if len(data) == 0 {
		return 0
	}
	c := &cursor{data: data}
	c.skip()
	return data[c.pos] // want fails AfterSpace([]byte(" "))
}

// fresh reads an element before it writes it, and its caller must not take the two for one.
func fresh(i int) []int {
	s := make([]int, 4)
	if s[i&3] != 0 {
		return nil
	}
	s[i&3] = 9
	return s
}

func ReadsFresh(i int, table *[4]int) int {
	if s := fresh(i); len(s) == 4 {
		return table[s[i&3]] // want unknown
	}
	return 0
}

func assert(ok bool) {
	if !ok {
		panic("assertion failed") // want safe
	}
}

func Asserts(x uint8) { assert(x|1 != 0) }

func previous(s []int, i int) int {
	return s[i-1] // want fails Rises([]int{0})
}

func Rises(s []int) (n int) {
	for i, x := range s {
		if x == 0 && previous(s, i) < x { // want fails
			n++
		}
	}
	return n
}

func initial(name string) byte {
	return name[0] // want private initial("")
}

func Initial() byte {
	return initial(os.Getenv("USER")) // want unknown Getenv
}

func inverse(i int) int {
	return 1 / i // want private
}

// The compiler calls inverse before it checks the index.
func Overtaken(i int, flags *[1]int) int {
	return flags[i-1] + // want untestable Overtaken
		inverse(i) // want unknown Go may get to that first
}

func Literal(use func(func([]int) int)) {
	use(func(s []int) int { return s[0] }) // want unknown function literal
}

func validate(s []int) {
	defer func() { _ = recover() }()
	if len(s) == 0 {
		panic("empty") // want private
	}
}

func Validated(s []int) int {
	validate(s)
	return s[0] // want unknown whether validate
}

func touch(s []int) {
	defer func() { s[0]++ }() // want unknown
}

func Touched(s []int) int {
	touch(s)
	return s[0] // want unknown whether touch
}

func Reads(s []int, r io.Reader) int {
	if len(s) == 0 {
		r.Read(nil)
	}
	return s[0] // want untestable Reads(nil, struct{ io.Reader }{})
}

func Recovers(s []int) int {
	defer func() { _ = recover() }()
	return s[0] // want untestable Recovers(nil)
}

type Node struct {
	Next *Leaf
	Seen map[string]bool
}

type Leaf struct{ Items []string }

func (n *Node) Second(visit func(...string) error, extra ...int) string {
	n.Seen[""] = true
	if n.Next == nil || len(extra) != 1 || len(n.Next.Items) == 0 {
		return ""
	}
	items := n.Next.Items
	visit("x")
	return items[1] // want fails
}

func Last[S ~[]E, E any](s S) E {
	return s[len(s)-1] // want fails Last[[]int, int](nil)
}

type Stack[T any] struct{ items []T }

func (s *Stack[T]) Top() T {
	return s.items[len(s.items)-1] // want fails (&Stack[int]{}).Top()
}

func Long(s string, n []int) byte {
	if len(s) == 300 && s[200] == '!' && len(n) == 100 && n[50] == 7 {
		return s[300] // want fails
	}
	return 0
}
