package a

import (
	"lib"
	"strings"
)

func loop(rainfall []int) {
	for day := 0; day <= len(rainfall); day++ {
		_ = rainfall[day] // want `^rainfall\[day\] is out of range when day == len\(rainfall\): the loop at line 9 runs while day <= len\(rainfall\)$`
	}
}

func lateIteration() (table [300]int) {
	for i := 0; i <= 300; i++ {
		if i%2 == 0 {
			table[i] = i // want `when i == 300 and len\(table\) == 300`
		}
	}
	return table
}

func library(mode string) string {
	sides := strings.Split(mode, "x")
	return sides[1] // want `^sides\[1\] is out of range when mode has no "x": strings.Split at line 24 then returns one part$`
}

func imported(s []int) int {
	if len(s) == 1 {
		return lib.Second(s) // want `^lib.Second\(s\) panics every time: its check at lib.go:3 needs len\(s\) >= 2, and gets len\(s\) == 1; the test`
	}
	return s[lib.Find(s, 7)] // want `lib.Find at line 32 can return -1`
}

func head(s string) byte {
	return s[0] // want `^s\[0\] is out of range in the call head\(strings.TrimSpace\(line\)\) at line 40 when line is blank`
}

func caller(line string) byte {
	return head(strings.TrimSpace(line))
}

func kinds(s []byte, n int) {
	if n >= -1 {
		_ = make([]int, n) // want `^make\(\[\]int, n\) has an impossible size when n == -1`
	}
	if len(s) == 3 {
		_ = [4]byte(s) // want `^\[4\]byte\(s\) converts too short a slice every time: the test at line 47 lets len\(s\) == 3 through`
	}
}

func shift(x, n int) int {
	if n < 0 {
		return x << n // want `^x << n shifts by a negative count every time`
	}
	return x
}

func firstCauseOnly(s []int) {
	_ = s[len(s)] // want `every time`
	_ = s[len(s)+1]
}

func suppressed(s []int) {
	_ = s[len(s)] //rangevet:ignore bounds it is meant to stop the program
}

func oneCause(record string, first bool) string {
	parts := strings.Split(record, ",")
	if first {
		return parts[1] // want `has no ","`
	}
	return parts[2]
}
