package p

import (
	"encoding/binary"
	"errors"
	"log"
	"regexp"
	"sort"
	"strings"
)

var pair = regexp.MustCompile(`(\w+)=(\w+)`)

func Library(s string, b []byte, n []int) {
	if i := strings.Index(s, "::"); i >= 0 {
		_ = s[i+2:] // safe
		rest := s[i:]
		if j := strings.IndexByte(rest, '/'); j >= 0 {
			_ = s[i+j] // safe
		}
	}
	_ = strings.Split(s, ",")[0] // safe
	_ = strings.Split(s, "")[0]  // unknown
	if m := pair.FindStringSubmatch(s); m != nil {
		_ = m[2] // safe
	}
	if len(b) >= 6 {
		binary.BigEndian.Uint32(b[2:]) // safe
		binary.BigEndian.Uint64(b)     // unknown
	}
	_ = n[sort.Search(len(n), func(int) bool { return true }):] // safe
}

func find(s []int, x int) (int, error) {
	for i := range s {
		if s[i] == x {
			return i, nil
		}
	}
	return -1, errors.New("missing")
}

func depth(s []int) uint8 {
	if len(s) == 0 {
		return 0
	}
	return depth(s[1:]) & 3 // safe
}

func die() { log.Fatal("stop") }

func Summaries(s []int) {
	i, err := find(s, 1)
	if err == nil {
		_ = s[i] // safe
	}
	_ = [4]int{}[depth(s)] // safe
	if len(s) < 2 {
		die()
	}
	_ = s[1] // safe
	_ = s[i] // unknown
}

func kept(s []int) int     { return s[0] } // safe
func broken(s []int) int   { return s[0] } // unknown
func escaping(s []int) int { return s[0] } // unknown

type list []int

func (l list) head() int { return l[0] } // unknown

func Callers(s []int, h interface{ head() int }) func([]int) int {
	if len(s) > 0 {
		kept(s)
		escaping(s)
		list(s).head()
	}
	h.head()
	broken(s) // unknown
	return escaping
}

func alwaysFails(s []int) {
	for i := 0; i <= len(s); i++ {
		s[i] = 0 // unknown
	}
	afterFailure(nil)
}

func afterFailure(s []int) int { return s[0] } // unknown

func OneBugAtATime(s []int) int {
	afterFailure([]int{1})
	alwaysFails(s)
	return s[len(s)] // fails
}
