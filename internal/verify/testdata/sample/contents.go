package sample

import (
	"bytes"
	"strings"
)

func Payload(packet []byte) []byte {
	if len(packet) < 4 || packet[0] != 0x7f || string(packet[1:2]) != "P" {
		return nil
	}
	size := int(packet[2])<<8 | int(packet[3])
	if size != 0x0102 {
		return nil
	}
	return packet[4 : 4+size] // want fails
}

func SameByteTwice(s string, i int) byte {
	digits := [10]byte{}
	if j := len(s) - 1; i >= 0 && i == j && s[i] >= '0' && s[i] <= '9' {
		return digits[s[j]-'0'] // want safe
	}
	return 0
}

func WrittenInBetween(a, b []byte) byte {
	digits := [10]byte{}
	if len(a) == 0 || len(b) == 0 || a[0] > 9 {
		return 0
	}
	b[0] = 10
	return digits[a[0]] // want unknown overwritten
}

func Unescape(in []byte) (out []byte) {
	for i := 0; i < len(in); i++ {
		if in[i] == '\\' && len(out) == 2 {
			i++
		}
		out = append(out, in[i]) // want fails
	}
	return out
}

func AppendsInPlace(in []byte, digits *[10]int) int {
	if len(in) < 2 || in[1] > 9 {
		return 0
	}
	_ = append(in[:1], 10)
	return digits[in[1]] // want unknown overwritten
}

func Runes(s string) (seen [0x800]bool) {
	for _, r := range s {
		if r != 0xFFFD && r <= 0x800 {
			seen[r] = true // want fails Runes("ࠀ")
		}
	}
	return seen
}

func Equal(words []string, key string) string {
	if len(words) == 1 && key != "" && words[0] == key {
		return words[1] // want fails
	}
	return ""
}

func Joined(a, b string) byte {
	if s := a + b; len(a) == 1 && len(s) > 1 && s[1] == '-' {
		return s[2] // want fails
	}
	return 0
}

func Nested(rows [][]int) int {
	if len(rows) == 2 && len(rows[1]) == 2 && rows[1][1] > 40 {
		return 1 / (rows[1][1] - 42) // want fails
	}
	return 0
}

func Value(line []byte) byte {
	if colon := bytes.IndexByte(line, ':'); colon > 1 {
		return line[colon+1] // want fails
	}
	return 0
}

func Extension(name string) byte {
	if dot := strings.LastIndex(name, "."); dot > 0 {
		return name[dot+1] // want fails
	}
	return 0
}

func Digit(n uint8) int {
	return 100 / int("0123456789abcdef"[n&15]-'c') // want fails
}

func Bucket(key string, table *[7]int) int {
	h := int32(1)
	for _, r := range key {
		h = h*16777619 ^ r
	}
	return table[h%7] // want fails
}

func Huge(b []int) []int {
	return make([]int, len(b)+1) // want unknown million
}

func Spare(b []byte) []byte {
	if cap(b) > len(b)+2 {
		return b[:len(b)+4] // want fails
	}
	return nil
}
