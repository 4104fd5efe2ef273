package driver

import (
	"math/rand/v2"
	"reflect"
	"slices"
)

// inputs makes the arguments of one call. Its pointers and slices often share memory.
type inputs struct {
	*rand.Rand
	// places lists the variables made so far.
	places []reflect.Value
}

// maxDepth is how many pointers deep new variables are made.
const maxDepth = 2

// fill sets v, which is addressable. Pointers are never nil, so that runs get to their range checks.
func (in *inputs) fill(v reflect.Value, depth int) {
	if !v.CanSet() {
		return
	}
	switch {
	case v.CanInt():
		v.SetInt(int64(in.integer(v.Type().Bits())))
	case v.CanUint():
		v.SetUint(in.integer(v.Type().Bits()))
	case v.Kind() == reflect.Bool:
		v.SetBool(in.IntN(2) == 0)
	case v.Kind() == reflect.String:
		v.SetString(in.text())
	case v.Kind() == reflect.Slice:
		in.fillSlice(v, depth)
	case v.Kind() == reflect.Pointer:
		if other, ok := in.earlier(v.Type().Elem()); ok && (depth >= maxDepth || in.IntN(3) > 0) {
			v.Set(other.Addr())
		} else {
			v.Set(reflect.New(v.Type().Elem()))
			in.fill(v.Elem(), depth+1)
		}
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			in.fill(v.Index(i), depth)
		}
	case v.Kind() == reflect.Struct:
		// The struct comes first, so that its own fields can point back to it.
		in.places = append(in.places, v)
		for i := range v.NumField() {
			in.fill(v.Field(i), depth)
		}
		return
	}
	in.places = append(in.places, v)
}

func (in *inputs) fillSlice(v reflect.Value, depth int) {
	if other, ok := in.earlier(v.Type()); ok && in.IntN(4) == 0 {
		v.Set(other.Slice(in.IntN(other.Len()/2+1), other.Len()))
		return
	}
	n := in.length()
	if n == 0 && in.IntN(2) == 0 {
		return
	}
	v.Set(reflect.MakeSlice(v.Type(), n, n+max(0, in.IntN(6)-3)))
	for i := range min(n, 6) {
		in.fill(v.Index(i), depth+1)
	}
}

// earlier picks a variable of type t that was made before.
func (in *inputs) earlier(t reflect.Type) (found reflect.Value, ok bool) {
	n := 0
	for _, place := range in.places {
		if place.Type() == t {
			if n++; in.IntN(n) == 0 {
				found = place
			}
		}
	}
	return found, n > 0
}

// forget keeps pointers away from a scalar variable.
func (in *inputs) forget(v reflect.Value) {
	if v.CanInt() || v.CanUint() {
		in.places = slices.DeleteFunc(in.places, func(place reflect.Value) bool { return place == v })
	}
}

func (in *inputs) length() int {
	if in.IntN(24) == 0 {
		return []int{16, 127, 128, 255, 256, 257}[in.IntN(6)]
	}
	return in.IntN(10)
}

// integer returns the bits of a value that is small, or next to a limit of some type.
func (in *inputs) integer(bits int) uint64 {
	near := uint64(in.IntN(5) - 2)
	switch in.IntN(16) {
	case 0, 1:
		return 1<<(bits-1) + near
	case 2, 3:
		return near
	case 4:
		return 1<<[]int{4, 7, 8, 15, 16, 31, 32, 62}[in.IntN(8)] + near
	case 5:
		return in.Uint64() >> in.IntN(64)
	case 6:
		return -uint64(in.IntN(12))
	}
	return uint64(in.IntN(10))
}

// themes are small alphabets, which often give a text that is all blank, or whose separators touch and overlap.
var themes = [...][]string{
	{" ", "\t", "\n"}, {"\u00a0", "\u2003", "\u0085", " "}, {" ", "\v", "\f", "a"},
	{":", "::", "a"}, {":", "=", ","}, {"=", "a", "1"}, {"a", "b", "AB", "é", "è"}, {",", "=", "::", "ab", "é", " "},
}

func (in *inputs) text() (s string) {
	pieces := []string{"a", "a", "b", "ab", ",", ",", " ", "1", "é", "\xff", "😀"}
	if in.IntN(2) == 0 {
		pieces = themes[in.IntN(len(themes))]
	}
	for n := in.length(); len(s) < n; {
		s += pieces[in.IntN(len(pieces))]
	}
	return s
}
