// A loop's bound is in names as they are when it is entered.
package bound

type Queue struct{ Items []int }

func Field(q *Queue) {
	n := len(q.Items)
	q.Items = nil
	for i := 0; i < n; i++ {
		_ = i
	}
}

func Resliced(s []int) {
	n := len(s)
	s = s[:0]
	for i := range n {
		_ = i
	}
}

func Swapped(a, b uint8) {
	a, b = b, a
	for i := uint8(0); i < a; i++ {
		_ = b
	}
}

func Shadowed(n uint8) {
	limit := n
	for i, n := uint8(0), 0; i < limit; i++ {
		_ = n
	}
}

func Captured(n uint8) {
	limit := n
	func() { n = 0 }()
	for i := uint8(0); i < limit; i++ {
		_ = i
	}
}
