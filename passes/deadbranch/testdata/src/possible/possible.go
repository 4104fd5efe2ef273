package possible

import "os"

func redundantPart(x int) int {
	if x < 100 {
		return 0
	}
	x /= 1
	if x >= 100 && x < 200 { // want `^x >= 100 is always true`
		return 1
	}
	return 2
}

func recheckedCount(f *os.File, buf []byte) bool {
	n, err := f.ReadAt(buf, 0)
	if err != nil {
		return false
	}
	if n != len(buf) { // want `^n != len\(buf\) is always false`
		return false
	}
	return true
}
