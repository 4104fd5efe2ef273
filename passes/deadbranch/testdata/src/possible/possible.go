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

func needlessGuard() (a [100]int) {
	for i := 0; i <= 42; i++ {
		if i >= 0 && i < 100 { // want `^i >= 0 && i < 100 is always true: i is between 0 and 42 here$`
			a[i] = i
		}
	}
	return a
}

func madeToSize(size uint16, name string) bool {
	if buf := make([]byte, size); size != uint16(len(buf)) { // want `always false: the two sides are always equal$`
		return false
	}
	if name += "/"; name == "" { // want `always false`
		return false
	}
	return true
}
