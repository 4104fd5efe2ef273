// Memory can be reached in more ways than its name.
package memory

import (
	"math"
	"sort"
)

type Pair struct {
	A, B int
	Row  [2]int
}

func LoopVariables() (n int) {
	var last *int
	for i := 0; i < 4; i++ {
		if last != nil {
			*last = 100
		}
		last = &i
		func() { *last += 2 }()
		n = i
	}
	return n
}

func ArrayPointer(s []int) int {
	s[1] = 1
	*(*[2]int)(s) = [2]int{5, 6}
	n := s[1]
	return n
}

func Overlapping(s []int) int {
	t := s[1:]
	s[1] = 1
	t[0] = 7
	n := s[1]
	return n
}

func AppendInPlace() int {
	var a [3]int
	_ = append(a[:1], 8)
	n := a[1]
	return n
}

func Literal(p *Pair) int {
	p.A, p.B = 1, 2
	*p = Pair{A: p.B, B: p.A}
	n := p.B
	return n
}

func RangeCopies(p *Pair) (n int) {
	p.Row = [2]int{1, 1}
	for _, v := range p.Row {
		p.Row[1] = 9
		n = v
	}
	for _, v := range &p.Row {
		p.Row[1] = 20
		n = v
	}
	return n
}

func RangeAssigns(s []int, p *Pair) int {
	p.A = 0
	for p.A = range s {
	}
	n := p.A
	return n
}

type counter int

func (c *counter) Add() { *c += 5 }

func MethodValue() int {
	var c counter
	add := c.Add
	c = 1
	add()
	n := int(c)
	return n
}

func ThroughMap() int {
	x := 1
	m := map[int]*int{0: &x}
	x = 2
	*m[0] = 8
	n := x
	return n
}

func Goroutine() int {
	x, done := 1, make(chan bool)
	go func() { x = 8; close(done) }()
	<-done
	n := x
	return n
}

func Callback(s []int) int {
	n := 0
	sort.Slice(s, func(i, j int) bool { n = -1; return false })
	m := n
	return m
}

var (
	sparse  = [...]int{1: 3, 3: 2}
	shared  = []int{1, 2}
	another = shared
	grid    = [2][2]int{{1, 2}, {3, 4}}
	pointed = &[2]int{1, 2}
	zeroed  = [2]int{0, 5}
)

func Tables(i int) int {
	another[0], pointed[1] = 9, 9
	a, b, c, d, e := sparse[i&3], shared[i&1], grid[i&1][1], pointed[i&1], zeroed[i&1]
	return a + b + c + d + e
}

func before(s []struct{}, i int) { _ = s[i-2] }

func HugeLength(i int) int {
	before(make([]struct{}, math.MaxInt), i)
	return i
}

func ZeroLengthArray(s []int) bool {
	if (*[0]int)(s) == nil {
		return true
	}
	return false
}

func EmptyConversion(s string) int {
	b := []byte(s)
	if b == nil {
		return 0
	}
	return len(b[:cap(b)])
}
