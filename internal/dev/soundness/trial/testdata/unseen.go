// Writes and calls that no instruction of the package shows, and values that are older or newer than they look.
package unseen

import "sort"

var four [4]int

type notch int

func (n *notch) Put(to int) { *n = notch(to) }

type gauge struct{ notch }

func (g *gauge) reset() { g.notch = 1 }

func PromotedWrite(n int) int {
	g := new(gauge)
	g.reset()
	(*gauge).Put(g, n)
	return four[g.notch] // panics
}

type picker func(int) int

func (p picker) Pick(i int) int { return p(i) }

type picking struct{ picker }

func pick(i int) int { return four[i] } // panics

func PromotedCall(n int) int {
	p := picking{pick}
	return p.picker(0) + picking.Pick(p, n)
}

var (
	depth  = 1
	levels []int
)

func setLevels(x []int) {
	if len(x) > 0 {
		levels, depth = x, len(x)
	}
}

func BeforeTheFirstWrite(x []int) int {
	if len(x) > 1000 {
		setLevels(x)
	}
	return levels[depth-1] // panics
}

func MadeAgain(n int) (sum int) {
	var last []int
	for lap := range 2 {
		s := make([]int, n&3+1)
		if lap == 0 {
			s[0] = 5
		}
		divisor := s[0]
		sum += len(last) + 100/divisor // panics
		last = s
	}
	return sum
}

func EitherArray(n int, c bool) int {
	var a, b [4]int
	p := &a
	if c {
		p = &b
	}
	p[0] = 5
	divisor := p[n&3]
	return 100 / divisor // panics
}

type numbers []int

var converted numbers = []int{1, 2}

func ConvertedTable(n int) int {
	converted[0] = 9
	i := converted[n&1]
	return four[i] // panics
}

var words = [2]string{"ab", "cd"}

func ByteOfTable() (sum int) {
	for _, word := range words {
		first := word[0]
		sum += four[first] // panics
	}
	return sum
}

type source func() int

func (s source) Len() int         { return four[s()] } // panics
func (source) Less(_, _ int) bool { return false }
func (source) Swap(_, _ int)      {}

func SortedFunction() {
	source(func() int { return 1 }).Len()
	sort.Sort(source(func() int { return 9 }))
}

type bundle struct{ sticks []int }

func SortedStructs(x []int) int { return firstStick([]bundle{{x}, {nil}}) }

func firstStick(all []bundle) int {
	if len(all) < 2 || len(all[0].sticks) == 0 {
		return 0
	}
	sort.Slice(all, func(i, j int) bool { return len(all[i].sticks) < len(all[j].sticks) })
	return all[0].sticks[0] // panics
}
