// A summary must hold for aliased arguments, and a call may have a target that is easy to miss.
package summary

import "strings"

type stack struct{ items []int }

func (s *stack) moveTo(other *stack) {
	s.items = append(s.items, 1)
	other.items = nil
}

func AliasedArgument() int {
	var s stack
	s.moveTo(&s)
	return s.items[0] // panics
}

func (s stack) push() { s.items = append(s.items, 1) }

func ValueReceiver(s *stack) int {
	s.push()
	return s.items[0] // panics
}

func (s *stack) size() int {
	defer func() { s.items = nil }()
	return len(s.items)
}

// The result is a length from before the call, not after it.
func StaleResult(items []int) int {
	s := &stack{items}
	if n := s.size(); n > 0 {
		return s.items[n-1] // panics
	}
	return 0
}

func (s *stack) pushOther(other *stack) {
	s = other
	s.items = append(s.items, 1)
}

func ReassignedReceiver() int {
	s := new(stack)
	s.pushOther(new(stack))
	return s.items[0] // panics
}

type holder struct{ top *stack }

func (h *holder) fill(other *stack) {
	h.top.items = append(h.top.items, 1)
	h.top = other
}

func ReplacedOnTheWay() int {
	h := holder{new(stack)}
	h.fill(new(stack))
	return h.top.items[0] // panics
}

func (s stack) filled() bool { return len(s.items) > 0 }

// A method value copies its receiver when it is made.
func BoundEarly(items []int) int {
	s := stack{items}
	filled := s.filled
	if s.items = nil; filled() {
		return s.items[0] // panics
	}
	return 0
}

type ranker interface{ rank() int }

type low struct{}

func (low) rank() int { return 1 }

type high struct{}

func (*high) rank() int { return 4 }

// Only a type without a name is ever converted to the interface.
func Promoted(c bool) int {
	var r ranker = low{}
	if c {
		r = &struct{ high }{}
	}
	return [4]int{}[r.rank()] // panics
}

type grader interface{ grade() int }

type fair struct{}

func (fair) grade() int { return 1 }

type harsh[E any] struct{}

func (harsh[E]) grade() int { return 4 }

func boxed[E any]() any { return harsh[E]{} }

func Asserted(c bool) int {
	var g grader = fair{}
	if c {
		g = boxed[int]().(grader)
	}
	return [4]int{}[g.grade()] // panics
}

// Anyone can implement an unexported interface whose methods are exported.
type counter interface{ Len() int }

type one struct{}

func (one) Len() int { return 1 }

func slot(c counter) int { return [4]int{}[c.Len()] } // panics

func Foreign(s string) int { return slot(one{}) + slot(strings.NewReader(s)) }

var next = func() int { return 0 }

func Rearm() { next = func() int { return 4 } }

func ReplacedVariable() int {
	Rearm()
	return [4]int{}[next()] // panics
}

func constant(n int) func() int { return func() int { return n } }

// Both values have one body, with different captured variables.
func OneBodyTwice(c bool) int {
	f := constant(1)
	if c {
		f = constant(4)
	}
	return [4]int{}[f()] // panics
}
