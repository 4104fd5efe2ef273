package fix

func operator(s []int) {
	for i := 0; i <= len(s); i++ {
		s[i]++ // want `out of range`
	}
}

func copiedLength(s []int, x int) int {
	n := len(s)
	for i := 0; n >= i; i++ {
		if s[i] == x { // want `out of range`
			return i
		}
	}
	return -1
}

func array() (a [4]int) {
	for i := 0; i <= len(a); i++ {
		a[i] = i // want `out of range`
	}
	return a
}

func guard(names []string, n int) string {
	if n < 0 || n > len(names) {
		return ""
	}
	return names[n] // want `out of range`
}

func downward(s []int) {
	for i := len(s); i >= 0; i-- {
		s[i-1]++ // want `out of range`
	}
}

// The second bug shows only once the first is fixed, which is no reason to withhold the fix.
func twice(s, t []int) {
	for i := 0; i <= len(s); i++ {
		s[i]++ // want `out of range`
	}
	for i := 0; i <= len(t); i++ {
		t[i]++
	}
}

// In the rest, the obvious edit removes the panic, but something else may have been meant.

func countsFromOne(a []int) (sum int) {
	for i := 1; i <= len(a); i++ {
		sum += a[i] // want `out of range`
	}
	return sum
}

func oneBased(a []string, n int) string {
	if n < 1 || n > len(a) {
		return ""
	}
	return a[n] // want `out of range`
}

func indexMayBeWrong(s []byte) byte {
	if len(s) < 3 {
		return 0
	}
	return s[3] // want `out of range`
}

func tableMayBeShort(s []int) []int {
	table := make([]int, len(s))
	for i := 0; i <= len(s); i++ {
		table[i] = i // want `out of range`
	}
	return table
}

func lastLapFillsAnother(s []int) []int {
	sums, total := make([]int, len(s)+1), 0
	for i := 0; i <= len(s); i++ {
		sums[i] = total
		total += s[i] // want `out of range`
	}
	return sums
}

func lastLapFlushes(s []int, flush func()) {
	for i := 0; i <= len(s); i++ {
		if i == len(s) {
			flush()
		}
		s[i]++ // want `out of range`
	}
}

func lastLapMayPass(s []int, verbose bool) (laps int) {
	for i := 0; i <= len(s); i++ {
		if verbose {
			println(s[i]) // want `out of range`
		}
		laps++
	}
	return laps
}

func panicMovesOn(s []int) int {
	i := 0
	for ; i <= len(s); i++ {
		if s[i] > 0 { // want `out of range`
			break
		}
	}
	return s[i]
}

func stillNegative(names []string, n int) string {
	if n > len(names) {
		return ""
	}
	return names[n] // want `out of range`
}
