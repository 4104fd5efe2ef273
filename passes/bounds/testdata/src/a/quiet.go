package a

import (
	"lib"
	"os"
	"slices"
	"strings"
)

func unguarded(s []int, i int) int { return s[0] + s[i] }

func grow(s []int) []int { return s[:len(s)+1] }

func searchedBefore(s string) string {
	if !strings.Contains(s, "=") {
		return ""
	}
	return strings.SplitN(s, "=", 2)[1]
}

func Bracketed(s string) string {
	if len(s) == 0 || s[0] != '[' {
		return ""
	}
	if end := strings.IndexByte(s, ']'); end >= 0 {
		return s[1:end]
	}
	return ""
}

func DifferentEnds(s string) string {
	if strings.HasPrefix(s, "<") && strings.HasSuffix(s, ">") {
		return s[1 : len(s)-1]
	}
	return s
}

func environment() (values []string) {
	for _, entry := range os.Environ() {
		values = append(values, strings.SplitN(entry, "=", 2)[1])
	}
	return values
}

type row struct{ names []string }

func (r *row) knownMember(values []int) int { return values[slices.Index(r.names, "id")] }

func Validated(s []int) int {
	if len(s) > 0 && lib.Valid(s) {
		return s[1]
	}
	return 0
}

type failer interface{ Fatal(...any) }

func guardedByFatal(t failer, s []int) int {
	if len(s) == 0 {
		t.Fatal("empty")
	}
	return s[0]
}

type window struct {
	buf      []byte
	from, to int
	spans    []int
}

// That two positions differ does not suggest that they are in the wrong order.
func (w *window) Unread() []byte {
	if w.from != w.to {
		return w.buf[w.from:w.to]
	}
	return nil
}

// A private list of pairs has an even length, and one that exists is not empty.
func (w *window) Total() (total int) {
	if w.spans != nil {
		total = w.spans[0]
	}
	for i := 0; i < len(w.spans); i += 2 {
		total += w.spans[i+1]
	}
	return total
}

func AfterLoop(s []int) int {
	var copied []int
	for _, x := range s {
		copied = append(copied, x)
	}
	return copied[0]
}

func Counted(groups [][]int, n int) []int {
	if n <= 0 {
		return nil
	}
	all, i := make([]int, n), 0
	for _, g := range groups {
		all[i] = len(g)
		i++
	}
	return all
}

func nextEntry(list []int) []int {
	if len(list) == 0 {
		return nil
	}
	return list[:1]
}

func PassesOnEmptiness(list []int) int { return nextEntry(list)[0] }

func evens(s []int) (kept []int) {
	if len(s) > 100 {
		return nil
	}
	for _, x := range s {
		if x%2 == 0 {
			kept = append(kept, x)
		}
	}
	return kept
}

func NilMeansEmpty(s []int) int {
	if kept := evens(s); kept != nil {
		return kept[0]
	}
	return 0
}

// The operation says how many operands were collected.
func Format(op int, operands [4]string) string {
	var args []string
	for _, operand := range operands {
		if operand == "" {
			break
		}
		args = append(args, operand)
	}
	if op == 2 {
		return args[1]
	}
	return ""
}

func Between(uri string) string {
	from, to := 0, len(uri)
	for i, c := range uri {
		if c == '?' && from == 0 {
			from = i + 1
		} else if c == '#' && from > 0 {
			to = i
			break
		}
	}
	return uri[from:to]
}

const floatRegisters = 0

type registers struct{ floats [floatRegisters]uint64 }

func (r *registers) float(i uint) uint64 { return r.floats[i] }
