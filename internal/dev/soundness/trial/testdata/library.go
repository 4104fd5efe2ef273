// Tables and contracts must hold for aliases, zero values and the runtime's own limits.
package library

import "regexp"

var (
	pattern = regexp.MustCompile(`(a)(b)`)
	Pattern = pattern
)

func Aliased() string {
	Pattern.UnmarshalText([]byte("a"))
	if m := pattern.FindStringSubmatch("ab"); m != nil {
		return m[2]
	}
	return ""
}

func Zero() string { return new(regexp.Regexp).SubexpNames()[0] }

func Channel() {
	// The elements alone would fit.
	n := min(1<<46, ^uint(0)>>2)
	_ = make(chan int32, n)
}

func ConstantChannel() { _ = make(chan [1 << 15]byte, ^uint(0)>>2) }
