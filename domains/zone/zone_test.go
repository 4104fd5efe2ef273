package zone_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/rangevet/rangevet/domains/zone"
	"github.com/rangevet/rangevet/internal/dev/lawtest"
)

type (
	Z     = zone.Zone[int32]
	point [4]int64
)

func TestMain(m *testing.M) {
	lawtest.Seed("300")
	m.Run()
}

func none(_, _ int32) int64 { return zone.None }

func contains(z Z, p point) bool {
	for x := range p {
		for y := range p {
			if p[x]-p[y] > z.Bound(int32(x), int32(y)) {
				return false
			}
		}
	}
	return true
}

// grid lists points whose first coordinate is 0, since only differences matter.
func grid() (points []point) {
	for n := range int64(7 * 7 * 7) {
		points = append(points, point{0, n%7 - 3, n/7%7 - 3, n/49 - 3})
	}
	return points
}

var differences = rapid.SliceOfN(rapid.Custom(func(t *rapid.T) zone.Difference[int32] {
	variable := rapid.Int32Range(0, 3)
	return zone.Difference[int32]{X: variable.Draw(t, "x"), Y: variable.Draw(t, "y"), Bound: rapid.Int64Range(-2, 3).Draw(t, "c")}
}), 0, 6)

// zones leaves out each constraint that would make the zone empty.
var zones = rapid.Map(differences, func(list []zone.Difference[int32]) (z Z) {
	for _, d := range list {
		if next, ok := z.Add(d.X, d.Y, d.Bound, none); ok {
			z = next
		}
	}
	return z
})

func TestLaws(t *testing.T) {
	lawtest.Check(t, lawtest.Domain[Z, point]{
		Elements: zones, Points: grid(), Contains: contains,
		Leq:    func(a, b Z) bool { return a.Leq(b, none) },
		Join:   func(a, b Z) Z { return a.Join(b, none, none, none) },
		Widen:  func(a, b Z, _ int) Z { return a.Widen(b, none, none) },
		Narrow: Z.Narrow, Height: 12,
	})
}

func TestAddIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var z Z
		list, satisfiable := differences.Draw(t, "list"), true
		for _, d := range list {
			var ok bool
			z, ok = z.Add(d.X, d.Y, d.Bound, none)
			satisfiable = satisfiable && ok
		}
		for _, p := range grid() {
			want := true
			for _, d := range list {
				want = want && p[d.X]-p[d.Y] <= d.Bound
			}
			if got := satisfiable && contains(z, p); got != want {
				t.Fatalf("%v: contains %v is %t", z, p, got)
			}
		}
	})
}

func TestForgetAndDefine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		z := zones.Draw(t, "z")
		defined := z.Forget(3).Define(3, 1, 2)
		for _, p := range grid() {
			if q := (point{p[0], p[1], p[2], p[1] + 2}); contains(z, p) && !contains(defined, q) {
				t.Fatalf("%v lacks %v", defined, q)
			}
		}
		if c := z.Bound(1, 2); defined.Bound(3, 1) != 2 || c != zone.None && defined.Bound(3, 2) != c+2 {
			t.Fatalf("%v does not relate the new variable as %v does", defined, z)
		}
	})
}

func TestLongChain(t *testing.T) {
	const n = 500
	var z Z
	for x := range int32(n) {
		z, _ = z.Add(x, x+1, -1, none)
	}
	for x := int32(10); x < n; x += 7 {
		z = z.Forget(x)
	}
	if fuel := 1 << 20; !z.Implies(0, n, -n, &fuel) || z.Implies(0, n, -n-1, &fuel) {
		t.Error("the chain does not give exactly its sum")
	}
	if fuel := 10; z.Implies(0, n, -n, &fuel) {
		t.Error("the search went on without fuel")
	}
}

func BenchmarkAddJoinForget(b *testing.B) {
	var z Z
	for x := range int32(6) {
		z, _ = z.Add(x, x+1, 0, none)
	}
	b.ReportAllocs()
	for b.Loop() {
		next, _ := z.Define(7, 2, 1).Add(7, 3, -1, none)
		z.Join(next.Forget(7), none, none, none)
	}
}
