package interval_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
)

type integer interface {
	int8 | uint8 | int64 | uint64
}

// An operation pairs an abstract operator with Go's own, which reports false where it panics.
type operation[T integer] struct {
	name     string
	abstract func(a, b interval.Interval) interval.Interval
	concrete func(x, y T) (T, bool)
}

func operations[T integer]() []operation[T] {
	type I = interval.Interval
	guarded := func(ok func(y T) bool, f func(x, y T) T) func(x, y T) (T, bool) {
		return func(x, y T) (T, bool) {
			if !ok(y) {
				return 0, false
			}
			return f(x, y), true
		}
	}
	nonZero, natural := func(y T) bool { return y != 0 }, func(y T) bool { return y >= 0 }
	return []operation[T]{
		{"+", I.Add, func(x, y T) (T, bool) { return x + y, true }},
		{"-", I.Sub, func(x, y T) (T, bool) { return x - y, true }},
		{"*", I.Mul, func(x, y T) (T, bool) { return x * y, true }},
		{"/", I.Quo, guarded(nonZero, func(x, y T) T { return x / y })},
		{"%", I.Rem, guarded(nonZero, func(x, y T) T { return x % y })},
		{"&", I.And, func(x, y T) (T, bool) { return x & y, true }},
		{"|", I.Or, func(x, y T) (T, bool) { return x | y, true }},
		{"^", I.Xor, func(x, y T) (T, bool) { return x ^ y, true }},
		{"&^", I.AndNot, func(x, y T) (T, bool) { return x &^ y, true }},
		{"<<", I.Shl, guarded(natural, func(x, y T) T { return x << y })},
		{">>", I.Shr, guarded(natural, func(x, y T) T { return x >> y })},
		{"min", I.Min, func(x, y T) (T, bool) { return min(x, y), true }},
		{"max", I.Max, func(x, y T) (T, bool) { return max(x, y), true }},
		{"neg", func(a, _ I) I { return a.Neg() }, func(x, _ T) (T, bool) { return -x, true }},
		{"not", func(a, _ I) I { return a.Not() }, func(x, _ T) (T, bool) { return ^x, true }},
	}
}

func exact[T integer](x T) num.Int {
	if x < 0 {
		return num.Of(int64(x))
	}
	return num.OfUint(uint64(x))
}

func between[T integer](lo, hi T) interval.Interval { return interval.New(exact(lo), exact(hi)) }

// checkAll compares op with every pair of values of two intervals.
func checkAll[T integer](t *testing.T, op operation[T], typ num.Type, aLo, aHi, bLo, bHi int) {
	a, b := between(T(aLo), T(aHi)), between(T(bLo), T(bHi))
	got, want := op.abstract(a, b).Wrap(typ), interval.Bottom()
	least, most := math.MaxInt, math.MinInt
	for x := aLo; x <= aHi; x++ {
		for y := bLo; y <= bHi; y++ {
			if r, ok := op.concrete(T(x), T(y)); ok {
				least, most = min(least, int(r)), max(most, int(r))
			}
		}
	}
	if least <= most {
		want = interval.Of(int64(least), int64(most))
	}
	// On single values the result is exact, unless a shift takes it past 128 bits.
	if !want.Leq(got) || a.IsPoint() && b.IsPoint() && got != want && (op.name != "<<" || bLo < 100) {
		t.Fatalf("%v %s %v in %v = %v, but the results span %v", a, op.name, b, typ, got, want)
	}
}

func checkNarrowType[T integer](t *testing.T, typ num.Type, lowest int) {
	for _, op := range operations[T]() {
		random := rand.New(rand.NewPCG(1, 2))
		for lo := lowest; lo < lowest+256; lo++ {
			for hi := lowest; hi < lowest+256; hi++ {
				// Every pair of values, and every interval as each operand.
				checkAll(t, op, typ, lo, lo, hi, hi)
				if other := lowest + random.IntN(255); lo <= hi {
					checkAll(t, op, typ, lo, hi, other, other+random.IntN(2))
					checkAll(t, op, typ, other, other+random.IntN(2), lo, hi)
				}
			}
		}
		for range 1000 {
			p, q, r, s := lowest+random.IntN(256), lowest+random.IntN(256), lowest+random.IntN(256), lowest+random.IntN(256)
			checkAll(t, op, typ, min(p, q), max(p, q), min(r, s), max(r, s))
		}
	}
}

func TestInt8(t *testing.T)  { checkNarrowType[int8](t, num.Type{Bits: 8, Signed: true}, -128) }
func TestUint8(t *testing.T) { checkNarrowType[uint8](t, num.Type{Bits: 8}, 0) }

func checkWideType[T integer](t *testing.T, typ num.Type, values *rapid.Generator[T]) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func() (T, interval.Interval) {
			x, p, q := values.Draw(t, "value"), values.Draw(t, "bound"), values.Draw(t, "bound")
			return x, between(min(x, p), max(x, q))
		}
		x, a := draw()
		y, b := draw()
		for _, op := range operations[T]() {
			r, ok := op.concrete(x, y)
			if got := op.abstract(a, b).Wrap(typ); ok && !got.Contains(exact(r)) {
				t.Fatalf("%v %s %v = %v, but %d %s %d = %d", a, op.name, b, got, x, op.name, y, r)
			}
		}
		if got := a.Wrap(num.Type{Bits: 16, Signed: true}); !got.Contains(num.Of(int64(int16(x)))) {
			t.Fatalf("int16(%v) = %v, which lacks int16(%d)", a, got, x)
		}
		if got := a.Without(exact(y)); x != y && !got.Contains(exact(x)) {
			t.Fatalf("%v without %d = %v, which lacks %d", a, y, got, x)
		}
	})
}

func TestInt64(t *testing.T)  { checkWideType(t, num.Type{Bits: 64, Signed: true}, rapid.Int64()) }
func TestUint64(t *testing.T) { checkWideType(t, num.Type{Bits: 64}, rapid.Uint64()) }
