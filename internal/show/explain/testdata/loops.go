package p

func unknown() bool

// Each comment is what the loop on its line must say.

func Textbook(x int) {
	x = x % 5
	y := 42
	for x < y { // runs at most 46 times
		if unknown() {
			x = x + 2
		} else {
			x = x + 1
		}
	}
}

func Counted(s []int, n, lo, hi int, small uint8) {
	for i := 0; i < 10; i++ { // runs at most 10 times
	}
	for i := 0; i < len(s); i++ { // runs at most len(s) times
	}
	for i := 1; i < n; i++ { // runs at most n-1 times
	}
	for i := lo; i < hi; i++ { // runs at most hi-lo times
	}
	for i := len(s) - 1; i >= 0; i-- { // runs at most len(s) times
	}
	for i := 0; i < len(s); i += 2 { // runs at most (len(s)+1)/2 times
	}
	for i := 0; i < len(s)/2; i++ { // runs at most len(s) / 2 times
	}
	for i, j := 0, len(s)-1; i < j; i, j = i+1, j-1 { // runs at most len(s)/2 times
	}
	for i := 0; i < int(small); i++ { // runs at most min(small, 255) times
	}
	for i := 0; i < len(s) && s[i] > 0; i++ { // runs at most len(s) times
	}
	for i := 0; i <= n; i++ { // runs at most n+1 times, unless its arithmetic overflows
	}
	for i := 5; i < 5; i++ { // never runs
	}
}

func Ranges(s []int, a [8]int, text string, n int, m map[int]int, c chan int, seq func(func(int) bool)) {
	for _, v := range s { // runs at most len(s) times
		println(v)
	}
	for i := range a { // runs at most 8 times
		println(i)
	}
	for i := range n { // runs at most n times
		println(i)
	}
	for range 3 { // runs at most 3 times
	}
	for _, r := range text { // runs at most len(text) times
		println(r)
	}
	for k := range m { // has no known bound
		m[k+1] = 0
	}
	for v := range c { // has no known bound
		println(v)
	}
	for v := range seq { // has no known bound
		for i := 0; i < v; i++ { // runs at most v times
		}
	}
}

func Decode(words []uint16, bytes []byte) {
	bytes[0] = 0
	for i := range words { // runs at most len(words) times
		words[i] = uint16(bytes[i])
	}
}

func Nested(s []int) (total int) {
	for range 3 { // runs at most 3 times
		for range 4 { // runs at most 4 times
			total++
		}
	}
	for i := range s { // runs at most len(s) times
		for j := 0; j < i; j++ { // runs at most i times
			total++
		}
	}
	return total
}

func Shrinking(s []byte, n int, word uint32) {
	for len(s) >= 4 { // runs at most len(s)/4 times
		s = s[4:]
	}
	for n > 0 { // runs at most min(n, 19) times
		n /= 10
	}
	for word != 0 { // runs at most min(word, 32) times
		word >>= 1
	}
	for size := 1; size < 1000; size *= 2 { // runs at most 10 times
	}
}

func Breaks(s []int, n int) {
	i := 0
	for { // runs at most max(n+1, 1) times
		if i >= n {
			break
		}
		i++
	}
	for _, v := range s { // runs at most once
		println(v)
		break
	}
}

func Search(s []int, x int) int {
	lo, hi := 0, len(s)
	for lo < hi { // runs at most min(len(s), 46) times
		if mid := (lo + hi) / 2; s[mid] < x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

func MayNotAdvance(s []int) {
	for i := 0; i < len(s); { // has no known bound
		if unknown() {
			i++
		}
	}
	for len(s) > 0 { // has no known bound
		if s = s[1:]; unknown() {
			s = append(s, 1)
		}
	}
}

func Wraps() {
	for b := uint8(0); b <= 255; b++ { // has no known bound
	}
}

func Jumps(n int) {
	for i := 0; i < 3; i++ { // runs at most 3 times
		k := 0
	again:
		if k++; k < 100 {
			goto again
		}
	}
}
