package p

import (
	"fmt"
	"math/rand"
	"os"
	"sort"
)

type Stack struct{ items []int }

func (s *Stack) Push(x int) { s.items = append(s.items, x) }
func (s *Stack) Clear()     { s.items = s.items[:0] }
func (s *Stack) Len() int   { return len(s.items) }

func NewStack(n uint8) *Stack { return &Stack{make([]int, int(n)+1)} }

func (s *Stack) Top() int {
	if len(s.items) == 0 {
		return 0
	}
	return s.items[len(s.items)-1]&0xff + 1
}

func Leaves(s, other *Stack, n uint8) {
	s.Push(1)
	_ = s.items[0]           // safe
	_ = NewStack(n).items[n] // safe
	other.Clear()
	_ = s.items[0] // unknown
}

func EdgeResult(s *Stack) {
	if s.Top() > 0 {
		_ = s.items[0] // safe
	}
}

func twice(n int) int { return 2 * n }

// The summary of a function whose callers are known rests on what they pass.
func Sharpened(c uint8) int { return [511]int{}[twice(int(c))] } // safe

func shelves(books int) int {
	if uint(books) > 1000 {
		return -1
	}
	return books / 10
}

// No caller passes what gives the edge result.
func Shelved(books uint8) []int { return make([]int, shelves(int(books))) } // safe

func search(s []int, from int) int {
	if from == len(s) {
		return -1
	}
	if s[from] == 0 { // safe
		return from
	}
	return search(s, from+1)
}

func Search(s []int) int { return search(s, 0) }

func leap(s []int, from int) int {
	if from == len(s) || s[from] == 0 { // unknown
		return from
	}
	return leap(s, from+2)
}

func Leap(s []int) int { return leap(s, 0) }

func report(s []int, i int) { _ = s[i] }       // safe
func late(s *Stack)         { _ = s.items[0] } // unknown

func Later(s []int, stack *Stack) {
	for i := range s {
		go report(s, i)
	}
	stack.Push(1)
	defer late(stack)
	stack.Clear()
}

type shape interface{ sides() int }
type triangle struct{}
type square struct{}

func (triangle) sides() int { return 3 }
func (square) sides() int   { return 4 }

type Shape interface{ Sides() int }

func Targets(closed shape, open Shape, c bool) {
	_ = [5]int{}[closed.sides()] // safe
	pick := func() int { return 1 }
	if c {
		pick = func() int { return 2 }
	}
	_ = [3]int{}[pick()]         // safe
	_ = [4]int{}[closed.sides()] // unknown
	_ = [5]int{}[open.Sides()]   // unknown
}

type byValue []int

func (b byValue) Len() int           { return len(b) }
func (b byValue) Less(i, j int) bool { return b[i] < b[j] }      // safe
func (b byValue) Swap(i, j int)      { b[i], b[j] = b[j], b[i] } // safe

func Callbacks(s, other []int) {
	sort.Sort(byValue(s))
	rand.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] }) // safe
	sort.Search(len(s)+1, func(i int) bool { return s[i] > 0 })      // unknown
	sort.Slice(other, func(i, j int) bool {
		other = other[:1]
		return other[i] < 0 // unknown
	})
}

func Printing(s *Stack, x any) {
	if len(s.items) > 1 {
		fmt.Fprintln(os.Stderr, len(s.items), "items")
		_ = s.items[0] // safe
		fmt.Println(x)
		_ = s.items[1] // unknown
	}
}

// Another package can make a value of a type that an exported constraint names.
type named struct{}

func (named) At(i int) int { return [4]int{}[i] } // unknown

type Named interface {
	named
	At(int) int
}

func First() int { return named{}.At(0) }

func Endless[T ~struct{ next T }, A ~[1]A](p *T, v T, q *A, w A, s []int) int {
	*p, *q = v, w
	return s[0] // unknown
}

type nullary struct{ run func() bool }
type unary struct{ run func(int) bool }

func Twins(s []int) bool {
	never, positive := nullary{func() bool { return false }}, unary{func(i int) bool { return s[i] > 0 }} // missed
	return never.run() || sort.Search(len(s), positive.run) > 0
}

// IsSorted starts one below the length, which may wrap.
type bottomless []int

func (bottomless) Len() int             { return ^int(^uint(0) >> 1) }
func (b bottomless) Less(i, _ int) bool { return b[i] < 0 } // unknown
func (bottomless) Swap(_, _ int)        {}

func Bottomless() bool { return bottomless{1}.Less(0, 0) || sort.IsSorted(bottomless{1}) }
