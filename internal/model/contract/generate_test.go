package contract

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strings"
	"testing/iotest"
	"time"
)

// A generator makes small arguments that are rich in edge cases.
type generator struct{ *rand.Rand }

func (g generator) text() string {
	pieces := []string{"a", "a", "b", ",", " ", ".", "/", "\n", "1", "7f", "-", `"`, "é", "€", "\u212a", "Ⱥ", "k", "\xff", "\x80", "𝄞"}
	if g.IntN(8) == 0 {
		return [...]string{`""`, "300", "-40000", "5000000000", "true", strings.Repeat("\xff", 9) + "\x7f", strings.Repeat("\xff", 12)}[g.IntN(7)]
	}
	var b strings.Builder
	for range g.IntN(2 + g.IntN(5)) {
		b.WriteString(pieces[g.IntN(len(pieces))])
	}
	return b.String()
}

func (g generator) number() int64 {
	switch g.IntN(8) {
	case 0:
		return [...]int64{8, 10, 16, 32, 36, 37, 64, ',', '\n', '€', 0xFFFD, -1}[g.IntN(12)]
	case 1:
		return int64(g.IntN(2)) << 62 * int64(1-2*g.IntN(2))
	}
	return int64(g.IntN(6) - 1)
}

func (g generator) reader() io.Reader {
	r := io.Reader(strings.NewReader(g.text()))
	return [...]io.Reader{r, iotest.OneByteReader(r), iotest.DataErrReader(r), iotest.TimeoutReader(r)}[g.IntN(4)]
}

func (g generator) value(t reflect.Type) reflect.Value {
	// Any package can make the zero value of a type, whatever its constructors promise. A zero bufio.Reader never returns.
	if t.Kind() == reflect.Pointer && t != reflect.TypeFor[*bufio.Reader]() && g.IntN(16) == 0 {
		return reflect.New(t.Elem())
	}
	switch t {
	case reflect.TypeFor[time.Time]():
		return reflect.ValueOf(time.Unix(int64(g.Uint64())>>g.IntN(64), 0).In(time.FixedZone("", int(g.Int32()))))
	case reflect.TypeFor[io.Reader]():
		return reflect.ValueOf(g.reader())
	case reflect.TypeFor[*bufio.Reader]():
		return reflect.ValueOf(bufio.NewReader(g.reader()))
	case reflect.TypeFor[*bufio.Scanner]():
		s := bufio.NewScanner(g.reader())
		s.Scan()
		return reflect.ValueOf(s)
	case reflect.TypeFor[*bytes.Buffer]():
		return reflect.ValueOf(bytes.NewBufferString(g.text()))
	case reflect.TypeFor[*bytes.Reader]():
		return reflect.ValueOf(bytes.NewReader([]byte(g.text())))
	case reflect.TypeFor[*strings.Reader]():
		return reflect.ValueOf(strings.NewReader(g.text()))
	case reflect.TypeFor[*strings.Builder]():
		return reflect.ValueOf(new(strings.Builder))
	case reflect.TypeFor[*regexp.Regexp]():
		return reflect.ValueOf(regexp.MustCompile([...]string{``, `a`, `(a)(b)?`, `((,)|(\d))`}[g.IntN(4)]))
	case reflect.TypeFor[*rand.Rand]():
		return reflect.ValueOf(g.Rand)
	case reflect.TypeFor[*oldrand.Rand]():
		return reflect.ValueOf(oldrand.New(source(g)))
	case reflect.TypeFor[[]byte]():
		return reflect.ValueOf([]byte(g.text()))
	}
	v := reflect.New(t).Elem()
	switch t.Kind() {
	case reflect.String:
		v.SetString(g.text())
	case reflect.Bool:
		v.SetBool(g.IntN(2) == 0)
	case reflect.Float64:
		v.SetFloat(float64(g.number()))
	case reflect.Slice:
		for range g.IntN(4) {
			v = reflect.Append(v, g.value(t.Elem()))
		}
	case reflect.Func:
		// A callback that answers at random keeps no promise, and the contracts must hold anyway.
		v = reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value { return []reflect.Value{g.value(t.Out(0))} })
	case reflect.Struct, reflect.Interface:
	default:
		// A huge count would only exhaust memory; the wide types try the rest.
		n := g.number()
		if t.Kind() == reflect.Int {
			n %= 1 << 16
		}
		v = reflect.ValueOf(n).Convert(t)
	}
	return v
}

type source struct{ *rand.Rand }

func (s source) Int63() int64 { return s.Int64() }
func (source) Seed(int64)     {}

// describe shows the values that are plain data.
func describe(values []reflect.Value) string {
	var parts []string
	for _, v := range values {
		if kind := v.Kind(); kind != reflect.Func && kind != reflect.Pointer {
			parts = append(parts, fmt.Sprintf("%#v", v))
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
