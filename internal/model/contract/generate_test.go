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
	pieces := []string{"a", "a", "b", ",", " ", ".", "/", "\n", "1", "7f", "-", `"`, "é", "€", "\u212a", "Ⱥ", "k", "\xff", "\x80", "𝄞", "\u00a0", "\xc2"}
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
	return [...]io.Reader{r, iotest.OneByteReader(r), nonEmptyReads{iotest.DataErrReader(r)}, iotest.TimeoutReader(r)}[g.IntN(4)]
}

// nonEmptyReads keeps empty buffers from iotest.DataErrReader, which would try to fill one forever.
type nonEmptyReads struct{ io.Reader }

func (r nonEmptyReads) Read(b []byte) (int, error) {
	if len(b) == 0 {
		return 0, nil
	}
	return r.Reader.Read(b)
}

func (g generator) value(t reflect.Type) reflect.Value {
	// Any package can make the zero value of a type, whatever its constructors promise. A zero bufio.Reader or Writer never returns.
	if t.Kind() == reflect.Pointer && t != reflect.TypeFor[*bufio.Reader]() && t != reflect.TypeFor[*bufio.Writer]() && g.IntN(16) == 0 {
		return reflect.New(t.Elem())
	}
	if sample := g.sample(t); sample != nil {
		return reflect.ValueOf(sample)
	}
	switch t {
	case reflect.TypeFor[time.Time]():
		if g.IntN(8) == 0 {
			return reflect.ValueOf(g.decodedTime())
		}
		return reflect.ValueOf(time.Unix(int64(g.Uint64())>>g.IntN(64), 0).In(time.FixedZone("", int(g.Int32()))))
	case reflect.TypeFor[io.Reader]():
		return reflect.ValueOf(g.reader())
	case reflect.TypeFor[*bufio.Reader]():
		return reflect.ValueOf(bufio.NewReader(g.reader()))
	case reflect.TypeFor[*bufio.Scanner]():
		s := bufio.NewScanner(g.reader())
		s.Buffer(make([]byte, 32), bufio.MaxScanTokenSize) // The default is slow to describe.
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
		return reflect.ValueOf(regexp.MustCompile(oneOf(g, ``, `a`, `(a)(b)?`, `((,)|(\d))`, `(?i)k`, `^.{2}`, `(a){0}\b`, `\S\S+$`, `é|\x{FFFD}`)))
	case reflect.TypeFor[*rand.Rand]():
		return reflect.ValueOf(g.Rand)
	case reflect.TypeFor[*oldrand.Rand]():
		return reflect.ValueOf(oldrand.New(source(g)))
	case reflect.TypeFor[[]byte]():
		if g.IntN(32) == 0 {
			return reflect.Zero(t)
		}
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
		v = reflect.MakeFunc(t, func([]reflect.Value) []reflect.Value {
			var results []reflect.Value
			for out := range t.Outs() {
				results = append(results, g.value(out))
			}
			return results
		})
	case reflect.Complex128:
		v.SetComplex(complex(float64(g.number()), float64(g.number())))
	case reflect.Struct, reflect.Interface:
	default:
		// A huge count would only exhaust memory; the wide types try the rest.
		n := g.number()
		if t.Kind() == reflect.Int {
			n %= 1 << 16
		} else if g.IntN(4) == 0 {
			n = g.anyWidth()
		}
		v = reflect.ValueOf(n).Convert(t)
	}
	return v
}

type source struct{ *rand.Rand }

func (s source) Int63() int64 { return s.Int64() }
func (source) Seed(int64)     {}

// describe shows the values that are plain data. Of a slice it shows the spare capacity too.
func describe(values []reflect.Value) string {
	var parts []string
	for _, v := range values {
		switch kind := v.Kind(); {
		case kind == reflect.Func, kind == reflect.Pointer:
		case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
			parts = append(parts, fmt.Sprintf("%x[:%d]", v.Bytes()[:v.Cap()], v.Len()))
		case kind == reflect.Slice:
			parts = append(parts, fmt.Sprintf("%#v[:%d]", v.Slice(0, v.Cap()), v.Len()))
		default:
			parts = append(parts, fmt.Sprintf("%#v", v))
		}
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// describeTargets shows what the pointers among the values point to.
func describeTargets(values []reflect.Value) string {
	var targets []reflect.Value
	for _, v := range values {
		if v.Kind() == reflect.Pointer && !v.IsNil() {
			targets = append(targets, v.Elem())
		}
	}
	return describe(targets)
}
