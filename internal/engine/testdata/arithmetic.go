package p

func Wraps(s []int, i int, b uint8, u uint) {
	var table [256]int
	_ = table[b+1]      // safe
	_ = table[int(b)+1] // unknown
	_ = table[int8(b)]  // unknown
	if i >= 0 && i+1 < len(s) {
		_ = s[i] // unknown
	}
	if u-1 < uint(len(s)) {
		_ = s[u-1] // safe
	}
}

func UnsignedTrick(s []int, i int, c byte) {
	if uint(i) < uint(len(s)) {
		_ = s[i] // safe
	}
	if c-'0' <= 9 {
		_ = [58]int{}[c] // safe
	}
}

func WordSize(x uint64, s []byte) {
	_ = [2]int{}[uint(x)>>31] // unknown/safe
	_ = 1 / (len(s) + 1)      // safe
	_ = 1 << (len(s) + 1)     // safe/unknown
}

func Operators(s []int, x int, h uint32) {
	if len(s) > 0 {
		_ = s[x&(len(s)-1)]             // safe
		_ = s[min(max(x, 0), len(s)-1)] // safe
		_ = s[len(s)/2]                 // safe
		_ = s[x%len(s)]                 // unknown
	}
	_ = [16]int{}[h>>28] // safe
	_ = 1 / (h | 1)      // safe
}

func Strides(s []byte) {
	for i := 0; i < len(s)/3*3; i += 3 {
		_ = s[i+2] // safe
	}
	if len(s)%2 == 0 {
		for i := 0; i < len(s); i += 2 {
			_ = s[i+1] // safe
		}
	}
}

func OddLength(s []byte) {
	for i := 0; i < len(s); i += 2 {
		_ = s[i+1] // unknown
	}
}

func Search(s []int, x int) {
	for lo, hi := 0, len(s); lo < hi; {
		mid := lo + (hi-lo)/2
		if s[mid] < x { // safe
			lo = mid + 1
		} else {
			hi = mid
		}
	}
}

func ThreeVariables(s []byte, off, n uint8) {
	if int(off)+int(n) <= len(s) && n > 0 {
		field := s[off : int(off)+int(n)] // safe
		_ = field[n-1]                    // safe
	}
}

func Product(s []int, rows, columns uint8) {
	grid := make([]int, int(rows)*int(columns)) // safe
	for r := range int(rows) {
		for c := range int(columns) {
			grid[r*int(columns)+c] = 0 // missed
		}
	}
}
