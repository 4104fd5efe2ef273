package a

func Assigned(total int, guests []string, seated bool) int {
	count := 0
	if seated {
		count = len(guests) + 1
	}
	return total % count // want `^total % count divides by zero when count == 0: line 4 leaves count at 0$`
}

func inclusive(total, n int) int {
	if n >= 0 {
		total /= n // want `^total /= n divides by zero when n == 0: the test at line 12 lets n >= 0 through$`
	}
	return total
}

func share(total, n int) int { return total / n } // want `in the call share\(total, len\(s\)\)`

func callsWithZero(total int, s []int) int {
	if len(s) == 0 {
		return share(total, len(s))
	}
	return share(total, 2)
}

func unguarded(total, n int) int { return total / n }

func floats(total float64) float64 {
	var n float64
	return total / n
}

func NotOne(x, stride uint) bool { return stride == 1 || x%stride == 0 }
