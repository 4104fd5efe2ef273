package a

import (
	"bytes"
	"encoding/binary"
	"os"
	"sort"

	"lib"
)

func UpperLimitIsNotToBlame(rows []int, row int) int {
	if len(rows) == 0 {
		println("no rows")
	}
	if len(rows) < row {
		return 0
	}
	return rows[row-1] // want `^rows\[row-1\] is out of range when row - 1 == -1$`
}

func constantSize() uint32 {
	var b [4]byte
	return binary.BigEndian.Uint32(b[:2]) // want `panics every time: it needs len\(b\) >= 4, and gets len\(b\) == 2$`
}

func constantArgument() {
	lib.Second([]int{1}) // want `panics every time: its check at lib.go:3 needs len\(s\) >= 2, and gets len\(s\) == 1$`
}

func emptyFile(path string) byte {
	data, err := os.ReadFile(path)
	if err != nil {
		return 0
	}
	return data[0] // want `when the file that path names is empty`
}

func pointerToSlice(data *[]byte) []byte {
	if len(*data) < 3 {
		return nil
	}
	return (*data)[:4] // want `when cap\(\*data\) == 3`
}

func roundTheAdjustment(keys []int, key int, exact bool) int {
	i := sort.Search(len(keys), func(i int) bool { return i >= key })
	if !exact {
		i = 0
	}
	return keys[i] // want `when nothing matches and exact: `
}

func escapeInSource() byte {
	return lastOf(`[2J`[:0])
}

func lastOf(s string) byte {
	return s[len(s)-1] // want "in the call lastOf\\(`\\\\x1b\\[2J`"
}

// Two searches cannot find different bytes at one index.
func BetweenBrackets(b []byte) []byte {
	open, end := bytes.LastIndexByte(b, '<'), bytes.LastIndexByte(b, '>')
	if open == -1 || end == -1 || end < open {
		return nil
	}
	return b[open+1 : end]
}

// A store into a new slice cannot change an older one.
func Columns(rows [][]int) [][]int {
	if len(rows) == 0 {
		return nil
	}
	columns := make([][]int, len(rows[0]))
	for i := 0; i < len(rows[0]); i++ {
		columns[i] = make([]int, len(rows))
	}
	return columns
}

func weakCall(s []int, n int) int {
	if len(s) >= 1 {
		return second(s)
	}
	return n
}

func sureCall() int { return second(nil) }

func second(s []int) int {
	return s[1] // want `in the call second\(nil\) at line \d+ every time`
}

// Neither call gets to the index.
func exitsFirst(args []string, version bool) string {
	if version {
		os.Exit(0)
	}
	return args[0]
}

func stopsFirst(args []string, stop func()) string {
	stop()
	return args[0]
}

func callsThatEndEarly() {
	exitsFirst(nil, true)
	stopsFirst(nil, func() { os.Exit(0) })
}

// One guard is too short for both.
func twoFaults(b []byte) (byte, byte) {
	if len(b) < 2 {
		return 0, 0
	}
	return b[20], b[2] // want `^b\[20\] is out of range when len\(b\) == 2`
}
