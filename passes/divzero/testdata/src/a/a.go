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

type Unit int

const (
	Bytes Unit = iota
	Words
)

// The cases of an enumeration are meant to be all there are.
func Count(size int, unit Unit) int {
	width := 0
	switch unit {
	case Bytes:
		width = 1
	case Words:
		width = 8
	}
	return size / width
}

func CountByName(size int, unit string) int {
	width := 0
	switch unit {
	case "bytes":
		width = 1
	}
	return size / width // want `when width == 0`
}
