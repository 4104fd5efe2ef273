// Package odd holds what a careless rewriting would break.
package odd

type Flag bool

type Counter struct {
	n    uint8
	rows [2][2]int
}

func (c *Counter) next() uint8 {
	c.n++
	return 0
}

// Late returns c.n as it is after the call, which is when the compiler reads it.
func (c *Counter) Late() (uint8, uint8) {
	c.n = 1
	return c.n, c.next()
}

func (c *Counter) Rows(i int) (n int) {
	for range c.rows[i] {
		n++
	}
	c.rows[i&1][0]++
	return n
}

func Shifts(x uint8, k int) uint8 {
	k &= 3
	return x/(1<<k) + 1<<k
}

func Flags(f Flag, n uint8) Flag {
	if n &= 1; f && n < 2 {
		return true
	}
	switch n {
	case 1:
		fallthrough
	case 2:
		return false
	}
	return f
}
