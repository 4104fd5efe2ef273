// An equality between counters holds only as long as neither wraps, and only where both have stepped.
package counter

// The difference of the two is 0 modulo 256.
func NarrowFollower() {
	var j uint8
	for i := range 5 {
		_ = [1]int{}[int(j)-100*i] // panics
		j += 100
	}
}

// Both sides wrap alike, so they stay equal, but the order of i says nothing of j.
func EqualButWrapped() {
	var i, j int8
	for ; i < 70; i, j = i+1, j+2 {
		_ = 1 << j // panics
	}
}

func WideStride() {
	const stride = int(^uint(0)>>2) + 1
	j := 0
	for range 3 {
		_ = 1 << j // panics
		j += stride
	}
}

// The first iterations fit an equality that later ones break.
func Quadratic() {
	j := 0
	for i := range 4 {
		_ = [1]int{}[j-i] // panics
		j += max(i, 1)
	}
}

func Runes(s string) {
	j := 0
	for i := range s {
		_ = [1]int{}[i-j] // panics
		j++
	}
}

func AppendedRunes(runes []rune) {
	s := ""
	for i, r := range runes {
		_ = [1]int{}[len(s)-i] // panics
		s += string(r + 200)
	}
}

func OuterContinue(s []int) []int {
	var out []int
next:
	for i, v := range s {
		for range v & 1 {
			continue next
		}
		out = append(out, v)
		out[i]++ // panics
	}
	return out
}

// Assigning to the variable of a range does not change the next iteration.
func AssignedIndex(s []int) {
	j := 0
	for i := range s {
		_ = s[j] // panics
		i, j = i+1, j+2
	}
}

// Each iteration has its own i, and the closure steps the first.
func StaleCopy() {
	var step func()
	j := 0
	for i := 0; i < 6; i++ {
		if step == nil {
			step = func() { i, j = i+1, j+1 }
		}
		_ = [1]int{}[j-i] // panics
		step()
		j++
	}
}
